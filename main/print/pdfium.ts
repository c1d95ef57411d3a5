import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { init, type WrappedPdfiumModule } from '@embedpdf/pdfium';
import { PRINT_TOOLS } from '../app-paths.ts';

/** The package's own types leave out the memory. Each view is replaced when the memory grows. */
interface Memory {
  readonly HEAPU8: Uint8Array;
  readonly HEAPU32: Uint32Array;
  readonly HEAPF32: Float32Array;
  readonly HEAPF64: Float64Array;
  readonly wasmExports: { malloc(size: number): number; free(pointer: number): void };
}

/** a to f of ISO 32000 §8.3.4. */
export type Matrix = readonly [number, number, number, number, number, number];

const SCRATCH_BYTES = 64 * 1024;

/** PDFium, compiled to WebAssembly with no JavaScript engine and no network, and the means to read what it writes. */
export class Pdfium {
  /** Room for the answer of one call. */
  readonly scratch: number;
  private readonly memory: Memory;

  private constructor(readonly api: WrappedPdfiumModule) {
    this.memory = api.pdfium as unknown as Memory;
    this.scratch = this.allocate(SCRATCH_BYTES);
  }

  static async load(): Promise<Pdfium> {
    const silently = (): void => {};
    const options = {
      wasmBinary: await readFile(join(PRINT_TOOLS, 'pdfium.wasm')),
      print: silently,
      printErr: silently,
    };
    const api = await init(options);
    api.PDFiumExt_Init();
    return new Pdfium(api);
  }

  allocate(size: number): number {
    const pointer = this.memory.wasmExports.malloc(size) >>> 0;
    if (pointer === 0) throw new RangeError('PDFium is out of memory.');
    return pointer;
  }

  free(pointer: number): void {
    this.memory.wasmExports.free(pointer);
  }

  copyIn(bytes: Uint8Array): number {
    const pointer = this.allocate(Math.max(1, bytes.length));
    this.memory.HEAPU8.set(bytes, pointer);
    return pointer;
  }

  /** A view that holds only until the next call. */
  bytesAt(pointer: number, length: number): Uint8Array {
    return this.memory.HEAPU8.subarray(pointer >>> 0, (pointer >>> 0) + length);
  }

  /** The number at an index of the scratch room. */
  float(index: number): number {
    return this.memory.HEAPF32[(this.scratch >>> 2) + index] as number;
  }

  double(index: number): number {
    return this.memory.HEAPF64[(this.scratch >>> 3) + index] as number;
  }

  integer(index: number): number {
    return this.memory.HEAPU32[(this.scratch >>> 2) + index] as number;
  }

  setFloats(values: readonly number[]): void {
    this.memory.HEAPF32.set(values, this.scratch >>> 2);
  }

  matrix(): Matrix {
    return [this.float(0), this.float(1), this.float(2), this.float(3), this.float(4), this.float(5)];
  }

  /** For a call that fills a buffer with text and a closing zero, and gives how many bytes that takes. */
  text(call: (buffer: number, size: number) => number, encoding: 'utf16le' | 'utf8' = 'utf16le'): string {
    const length = call(this.scratch, SCRATCH_BYTES);
    if (length <= 0 || length > SCRATCH_BYTES) return '';
    return Buffer.from(this.bytesAt(this.scratch, length))
      .toString(encoding)
      .replace(/[\0\ufeff]+/g, '');
  }

  /** The same for a call that puts the length somewhere, and gives whether it succeeded. */
  textWithLength(call: (buffer: number, size: number, length: number) => boolean, encoding?: 'utf8'): string {
    const last = SCRATCH_BYTES / 4 - 1;
    return this.text(
      (buffer, size) => (call(buffer, size - 4, buffer + 4 * last) ? this.integer(last) : 0),
      encoding,
    );
  }
}

export function times([a, b, c, d, e, f]: Matrix, [g, h, i, j, k, l]: Matrix): Matrix {
  return [a * g + b * i, a * h + b * j, c * g + d * i, c * h + d * j, e * g + f * i + k, e * h + f * j + l];
}
