import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import { BookError } from '../../player-core/book/book-error.ts';
import {
  type BookFiles,
  type ByteSource,
  type ListedFile,
  sourceOf,
} from '../../player-core/book/book-files.ts';
import { coded } from '../../player-core/book/coded-message.ts';
import type { PrintFormat } from '../../player-core/formats/documents/document-names.ts';
import { type PrintRequest, requestFor } from '../../player-core/formats/print/print-files.ts';
import { PrintedDocument } from '../../player-core/formats/print/printed-document.ts';
import { emptyPage } from '../../player-core/formats/print/printed-page.ts';
import { loadOnce } from '../../player-core/load-once.ts';
import { PAGES_AT_ONCE, PageRecogniser } from './page-recogniser.ts';
import { passwordOf } from './passwords.ts';
import { Overwhelmed, PrintThread } from './print-thread.ts';
import { RecognisedPages } from './recognised-pages.ts';
import { installedScanLanguages } from './scan-languages.ts';

const MOST_BYTES = 512 * 2 ** 20;
const LONGEST_TASK_MS = 30_000;
/** Up to so many pages, a document is read whole before it is shown, which takes a moment. */
const FEW_PAGES = 60;
/** A browser has only six connections to the host, so no request for a scan waits for long. */
const LONGEST_WAIT_MS = 1000;
/** Pixels to a point: 200 to the inch, which bears some zooming. */
const SHOWN_SCALE = 200 / 72;

interface Opened {
  readonly document: PrintedDocument;
  readonly thread: PrintThread;
  readonly recogniser: PageRecogniser;
  readonly pageCount: number;
  /** The page that the reader last waited for, from which recognition goes on. */
  wanted: number;
}

/** The one that is open, the one that is being opened, and one that a job reads. */
const recent = new LRUCache<string, Promise<Opened>>({
  max: 3,
  // Otherwise a check of a folder would leave an idle thread behind for each file.
  dispose: (opening) => void opening.then(({ thread }) => thread.rest()).catch(() => {}),
});

/** The files that a PDF or a picture is read through. `print-files.ts` in the core names them. Nothing is loaded until one is asked for. */
export class PrintedFiles implements BookFiles {
  private readonly opened = loadOnce(() => this.findOrOpen());
  /** Serving a picture opens it more than once. */
  private lastPicture: { key: string; png: Uint8Array } | undefined;

  /** `path` is that of the file, and `name` is what `files` has it under. */
  constructor(
    private readonly files: BookFiles,
    private readonly name: string,
    private readonly path: string,
    private readonly format: PrintFormat,
  ) {}

  async read(path: string): Promise<Uint8Array> {
    const request = path === this.name ? undefined : requestFor(path);
    return request ? this.answer(request) : this.files.read(path);
  }

  async open(path: string): Promise<ByteSource> {
    return path !== this.name && requestFor(path) ? sourceOf(await this.read(path)) : this.files.open(path);
  }

  list(folder: string): Promise<readonly ListedFile[]> {
    return this.files.list(folder);
  }

  /** It rejects if the file is locked or damaged. */
  async mustOpen(): Promise<void> {
    await this.opened();
  }

  /** Whether any page is left to recognise. It looks at every page to know. */
  async hasScansLeft(): Promise<boolean> {
    const { document } = await this.opened();
    await document.survey();
    return !document.isWhole;
  }

  /** Gives the number of pages in the document, and why they could not be kept on the disk if that is so. */
  async recogniseAll(
    onProgress: (share: number) => void,
    signal?: AbortSignal,
  ): Promise<{ pages: number; fault: unknown }> {
    const opened = await this.opened();
    const finishing = opened.document.finish(
      PAGES_AT_ONCE,
      () => opened.wanted,
      onProgress,
      () => signal?.aborted === true,
    );
    try {
      await Promise.race([finishing, ...(signal && !signal.aborted ? [once(signal, 'abort')] : [])]);
    } finally {
      await opened.recogniser.stop();
    }
    signal?.throwIfAborted();
    return { pages: opened.pageCount, fault: opened.recogniser.kept.fault };
  }

  /** For the window: it rejects with "not yet" for a page that waits for recognition. One that `isHeard` is done next. */
  async mustBeReady(path: string, isHeard: boolean): Promise<void> {
    const request = requestFor(path);
    if (request?.kind !== 'text') return;
    const opened = await this.opened();
    const { document } = opened;
    if (request.page >= opened.pageCount || (await document.isReady(request.page))) return;
    if (isHeard || !document.hasText) opened.wanted = request.page;
    // A book cannot open with nothing to read, so its first text is waited for.
    if (!document.hasText) return;
    const isDone =
      isHeard && (await Promise.race([document.pageFile(request.page), sleep(LONGEST_WAIT_MS, false)]));
    if (!isDone) throw new BookError('not-yet', path, coded('This page has not been recognised yet.'));
  }

  private async answer(request: PrintRequest): Promise<Uint8Array> {
    const { document, thread, pageCount } = await this.opened();
    const json = (value: unknown): Uint8Array => Buffer.from(JSON.stringify(value));
    if (request.kind === 'overview') {
      if (request.stage === 'whole' || pageCount <= FEW_PAGES) await document.survey();
      // A page that cannot be read is told of when the reader comes to it.
      else if (request.stage === 'later') document.survey().catch(() => {});
      if (request.stage === 'whole' && !document.isWhole) await this.recogniseAll(() => {});
      return json(document.overview());
    }
    const { page } = request;
    if (page >= pageCount) throw BookError.missing(`page-${page + 1}`);
    if (request.kind === 'text') return Buffer.from(await document.pageFile(page));
    if (request.kind === 'place') return json(await document.placeOf(page, request.id, request.charOffset));
    const rendering = {
      turn: await document.turnOf(page),
      scale: SHOWN_SCALE,
      isGrey: false,
      part: request.part,
    };
    const key = JSON.stringify(request);
    if (this.lastPicture?.key !== key)
      this.lastPicture = {
        key,
        png: await thread.run('renderPng', page, rendering).catch((error: unknown) => this.explain(error)),
      };
    return this.lastPicture.png;
  }

  private async findOrOpen(): Promise<Opened> {
    const { size, stamp } = await this.files.open(this.name);
    if (size > MOST_BYTES)
      throw BookError.unsupported(
        this.name,
        coded('it is larger than 512 MB. Divide it into smaller documents'),
      );
    const [password, languages] = [passwordOf(this.path), await installedScanLanguages()];
    const key = JSON.stringify([this.path, size, stamp ?? Math.random(), password, languages]);
    const known = recent.get(key);
    if (known) return known;
    const thread = new PrintThread(LONGEST_TASK_MS, async () => [
      await this.content(stamp),
      this.format,
      this.name,
      password,
    ]);
    const digest = loadOnce(async () => (password ? undefined : thread.run('digest')));
    const opening = this.openWith(thread, new PageRecogniser(thread, new RecognisedPages(digest), languages));
    recent.set(key, opening);
    opening.catch(() => {
      recent.delete(key);
      return thread.rest();
    });
    return opening;
  }

  private async openWith(thread: PrintThread, recogniser: PageRecogniser): Promise<Opened> {
    const facts = await thread.run('facts').catch((error: unknown) => this.explain(error));
    const document = await PrintedDocument.open({
      name: this.name,
      facts,
      readPage: (page) =>
        thread.run('readPage', page).catch((error: unknown) => {
          if (error instanceof Overwhelmed) return emptyPage('too-full');
          throw error;
        }),
      recalled: (page) => recogniser.recalled(page),
      recognise: (page, isUrgent) => recogniser.recognise(page, isUrgent),
      scanLanguage: () => recogniser.language,
    });
    return { document, thread, recogniser, pageCount: facts.pageCount, wanted: 0 };
  }

  /** A thread that starts again reads the file again, and must find the same. The bytes are its own, to be handed over. */
  private async content(stamp: string | undefined): Promise<Uint8Array> {
    const source = await this.files.open(this.name);
    if (source.stamp !== stamp)
      throw BookError.unreadable(this.name, coded('it has changed since it was opened. Open it again'));
    const room = new Uint8Array(source.size);
    const bytes = await source.read(0, source.size, room);
    return bytes.buffer === room.buffer ? bytes : new Uint8Array(bytes);
  }

  private explain(error: unknown): never {
    throw error instanceof Overwhelmed
      ? BookError.unsupported(this.name, coded('it takes too much time or memory'))
      : error;
  }
}
