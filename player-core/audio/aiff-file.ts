import { BookError } from '../book/book-error.ts';
import type { ByteSource } from '../book/book-files.ts';
import { coded } from '../book/coded-message.ts';
import type { AudioFile } from './audio-file.ts';
import { ByteReader, readingFields } from './byte-reader.ts';
import { ascii } from './bytes.ts';
import { unsupportedCoding } from './codings.ts';
import type { PcmLayout, SampleReader } from './pcm-file.ts';
import { checkFormat, finite, pcmFile } from './pcm-file.ts';

const MAX_CHUNKS = 1000;

/** By compression type and bytes to a sample. A sample of fewer bits is padded at its low end. */
const SAMPLE_READERS: ReadonlyMap<string, SampleReader> = new Map<string, SampleReader>([
  ['none/1', (view, at) => view.getInt8(at) / 2 ** 7],
  ['none/2', (view, at) => view.getInt16(at) / 2 ** 15],
  ['none/3', (view, at) => ((view.getInt8(at) << 16) | view.getUint16(at + 1)) / 2 ** 23],
  ['none/4', (view, at) => view.getInt32(at) / 2 ** 31],
  ['sowt/2', (view, at) => view.getInt16(at, true) / 2 ** 15],
  ['fl32/4', (view, at) => finite(view.getFloat32(at))],
  ['fl64/8', (view, at) => finite(view.getFloat64(at))],
]);

export function isAiff(start: Uint8Array): boolean {
  return ascii(start, 0, 4) === 'FORM' && ['AIFF', 'AIFC'].includes(ascii(start, 8, 4));
}

/** Linear audio in AIFF or AIFF-C (ISO/IEC 16500-6 §6.9 and Annex B). Its chunks may come in any order. */
export async function openAiff(source: ByteSource, path: string): Promise<AudioFile> {
  const isAifc = ascii(await source.read(8, 4), 0, 4) === 'AIFC';
  let layout: PcmLayout | undefined;
  let sound: { start: number; end: number } | undefined;
  for (let offset = 12, chunks = 0; chunks < MAX_CHUNKS && offset + 12 <= source.size; chunks++) {
    const chunk = new ByteReader(await source.read(offset, 32));
    const [name, size] = [chunk.ascii(4), chunk.u32()];
    const end = offset + 8 + size;
    if (name === 'COMM')
      layout = readingFields(path, coded('common chunk'), () => readLayout(chunk, isAifc, path));
    // A program that wrote to a pipe leaves a size of zero.
    if (name === 'SSND')
      sound = { start: offset + 16 + chunk.u32(), end: size ? Math.min(end, source.size) : source.size };
    if (layout && sound) return pcmFile(source, layout, sound.start, Math.max(0, sound.end - sound.start));
    offset = end + (size % 2);
  }
  throw BookError.damaged(path, layout ? 'it has no audio data' : 'it has no common chunk');
}

function readLayout(chunk: ByteReader, isAifc: boolean, path: string): PcmLayout {
  const channels = chunk.u16();
  const bits = chunk.skip(4).u16();
  // The rate is an 80-bit floating-point number.
  const sampleRate = Math.round(2 ** (chunk.u16() - 16383 - 31) * chunk.u32());
  const coding = isAifc ? chunk.skip(4).ascii(4).toLowerCase().replace('twos', 'none') : 'none';
  const sampleBytes = Math.ceil(bits / 8);
  const readSample = SAMPLE_READERS.get(`${coding}/${sampleBytes}`);
  if (!readSample) throw unsupportedCoding(path, `"${coding.replace(/\W/g, '')}" of ${bits} bits in AIFF`);
  checkFormat(path, sampleRate, channels);
  return { sampleRate, channels, sampleBytes, readSample };
}
