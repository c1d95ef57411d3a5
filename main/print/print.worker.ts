import { type MessagePort, parentPort } from 'node:worker_threads';
import { type PackedError, packError } from '../../player-core/book/book-error.ts';
import type { PrintFormat } from '../../player-core/formats/documents/document-names.ts';
import type { PrintedPage, PrintFacts } from '../../player-core/formats/print/printed-page.ts';
import { SerialQueue } from '../../player-core/serial-queue.ts';
import { yieldToPlayback } from '../thread-priority.ts';
import type { PrintFile, RenderedPage, Rendering } from './print-file.ts';
import type { ScanLanguage } from './scan-languages.ts';
import { turnToLevel } from './straighten.ts';
import type { Recognition, Tesseract } from './tesseract.ts';

let file: PrintFile;
const recognisers = new Map<string, Tesseract>();

/** The work of a `PrintThread`. One thread either holds a file or recognises pictures. */
const tasks = {
  async open(bytes: Uint8Array, format: PrintFormat, name: string, password: string): Promise<void> {
    const [{ Pdfium }, { PrintFile }] = await Promise.all([import('./pdfium.ts'), import('./print-file.ts')]);
    file = new PrintFile(await Pdfium.load(), bytes, format, name, password);
  },
  facts: (): PrintFacts => file.facts(),
  digest: (): string => file.digest(),
  readPage: (page: number): PrintedPage => file.readPage(page),
  render: (page: number, rendering: Rendering): RenderedPage => file.render(page, rendering),
  turnToLevel: (page: number): number | undefined =>
    turnToLevel(file.render(page, { turn: 0, scale: 1.4, isGrey: true })),
  async renderPng(page: number, rendering: Rendering): Promise<Uint8Array> {
    return (await import('./scanned-picture.ts')).toPng(file.render(page, rendering));
  },
  /** With no picture, it only loads the language. */
  async recognise(
    picture: RenderedPage | undefined,
    language: ScanLanguage,
  ): Promise<Recognition | undefined> {
    if (recognisers.size === 0) yieldToPlayback();
    const tesseract =
      recognisers.get(language.file) ?? (await (await import('./tesseract.ts')).Tesseract.load(language));
    recognisers.set(language.file, tesseract);
    return picture && tesseract.recognise(picture);
  },
};

export type PrintTasks = typeof tasks;
export type PrintAnswer =
  { readonly result: unknown } | { readonly error: PackedError; readonly isCrash: boolean };

const port = parentPort as MessagePort;
const queue = new SerialQueue();
port.on('message', ({ name, args }: { name: keyof PrintTasks; args: unknown[] }) => {
  void queue.run(async () => {
    try {
      port.postMessage({ result: await Reflect.apply(tasks[name], tasks, args) } satisfies PrintAnswer);
    } catch (error) {
      const isCrash = error instanceof WebAssembly.RuntimeError || error instanceof RangeError;
      port.postMessage({ error: packError(error), isCrash } satisfies PrintAnswer);
    }
  });
});
