import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { CodedError, coded } from '../../player-core/book/coded-message.ts';
import { isDeviceName } from '../../player-core/book/file-name.ts';
import { mainFilesAmong } from '../../player-core/formats/open-book.ts';
import { AUDIO_FILE, byName } from '../../player-core/formats/recordings/audio-names.ts';
import type { Resource } from '../../player-core/libraries/library-service.ts';
import type { WebConnection } from '../files/web-connection.ts';
import { downloadFile, errorPageRefusal, sizeOf } from './download-file.ts';
import { DownloadQueue } from './download-queue.ts';
import { isErrorPage, isErrorPageForText, targetsIn } from './error-pages.ts';
import { partOf } from './loan-on-disk.ts';

const PICTURE_FILE = /\.(jpe?g|png|gif|svg|webp|tiff?)$/i;
/** A smaller size for an audio file is a library's stand-in for one that it does not know. */
const SMALLEST_AUDIO = 1000;
/** What such a file is taken to weigh, until another audio file has shown its size. */
const USUAL_AUDIO = 2 ** 22;

/** The files that must be there before a book can be opened: all but its audio and pictures. */
export function isDocument(path: string): boolean {
  return !AUDIO_FILE.test(path) && !PICTURE_FILE.test(path);
}

/** A book of one file, or of plain audio, opens only when it is whole. */
export function opensEarly(paths: readonly string[]): boolean {
  return mainFilesAmong(paths.map((path) => path.replace(/.*\//, ''))).length > 0;
}

/** What tells whether a file has changed at the library. */
export function stampOf({ size, modified }: Resource): string {
  return `${size} ${modified}`;
}

/** A name must stay inside the folder on every system. One that does not refuses the whole book, so that none is left out unsaid. */
export function withSafePaths(resources: readonly Resource[]): Resource[] {
  const safe = new Map<string, Resource>();
  for (const resource of resources) {
    const parts = resource.path
      .split(/[/\\]/)
      .filter((part, index) => part !== '.' && (part !== '' || index === 0));
    const isUnsafe = (part: string): boolean => /^[. ]*$|[\p{Cc}:]/u.test(part) || isDeviceName(part);
    if (parts.length === 0 || parts.some(isUnsafe))
      throw new CodedError(
        coded('This book has a file named {file}, which is not safe to write. Tell the library.', {
          file: resource.path,
        }),
      );
    safe.set(parts.join('/'), { ...resource, path: parts.join('/') });
  }
  return [...safe.values()];
}

export interface DownloadOptions {
  readonly connection: WebConnection;
  readonly folder: string;
  readonly signal: AbortSignal;
  /** Audio and pictures are fetched only as the reader comes to them. */
  readonly isOnDemand: boolean;
  onProgress(share: number): void;
}

/** The files of one loan on their way: the documents first, and then the audio and the pictures side by side. */
export class LoanDownload {
  private readonly documents: DownloadQueue;
  private readonly media: readonly DownloadQueue[];
  private readonly sizes = new Map<Resource, { have: number; total: number }>();

  constructor(
    private readonly resources: readonly Resource[],
    private readonly options: DownloadOptions,
  ) {
    const inOrder = resources.toSorted((one, other) => byName(one.path, other.path));
    const queueOf = (isMember: (path: string) => boolean, isOnDemand: boolean): DownloadQueue =>
      new DownloadQueue(
        inOrder.filter(({ path }) => isMember(path)),
        (resource, signal) => this.fetchFile(resource, signal),
        isOnDemand,
      );
    this.documents = queueOf(isDocument, false);
    this.media = [AUDIO_FILE, PICTURE_FILE].map((kind) =>
      queueOf((path) => kind.test(path), options.isOnDemand),
    );
  }

  async fetchDocuments(): Promise<void> {
    await this.lookAtWhatIsThere();
    await this.documents.run(this.options.signal);
    await this.refuseErrorPagesForTexts();
  }

  /** Whatever fails, nothing is still being written when this settles. */
  async fetchMedia(): Promise<void> {
    const failing = new AbortController();
    const signal = AbortSignal.any([this.options.signal, failing.signal]);
    const stopsAll = (error: unknown): boolean =>
      this.options.isOnDemand || !DownloadQueue.isOfOneFile(error);
    const failures: unknown[] = [];
    const run = (queue: DownloadQueue): Promise<void> =>
      queue.run(signal).catch((error: unknown) => {
        failures.push(error);
        if (stopsAll(error)) failing.abort();
      });
    await Promise.all(this.media.map(run));
    if (failures.length > 0) throw failures[0];
  }

  /** The reader is waiting for this file. It is fetched now, and then those that follow it. */
  prefer(path: string): void {
    for (const queue of this.media) queue.prefer(path);
  }

  /** A file that has come counts as progress from the start, unless it is an error page that an earlier release kept. */
  private async lookAtWhatIsThere(): Promise<void> {
    const { folder } = this.options;
    for (const resource of this.resources) {
      const { path, size: stated = 1 } = resource;
      const target = join(folder, path);
      if (await isErrorPage(target, path).catch(() => false)) await rm(target);
      const whole = await sizeOf(target);
      const have = whole ?? (await sizeOf(partOf(folder, path, stampOf(resource)))) ?? 0;
      this.sizes.set(resource, { have, total: whole ?? Math.max(have, stated) });
    }
  }

  /** A text of the size that the library states is taken as it is, whatever the book makes of it. */
  private async refuseErrorPagesForTexts(): Promise<void> {
    const { folder } = this.options;
    const suspects = this.resources.filter(
      (resource) => /\.x?html?$/i.test(resource.path) && this.sizes.get(resource)?.have !== resource.size,
    );
    if (suspects.length === 0) return;
    const smilTexts: string[] = [];
    for (const { path } of this.resources)
      if (/\.smil$/i.test(path)) smilTexts.push(await readFile(join(folder, path), 'utf8'));
    const targets = smilTexts.flatMap(targetsIn);
    const refused: string[] = [];
    for (const { path } of suspects)
      if (await isErrorPageForText(join(folder, path), targets)) refused.push(path);
    for (const path of refused) await rm(join(folder, path));
    if (refused[0]) throw errorPageRefusal(refused[0]);
  }

  private async fetchFile(resource: Resource, signal: AbortSignal): Promise<void> {
    const { connection, folder } = this.options;
    const target = join(folder, resource.path);
    const part = partOf(folder, resource.path, stampOf(resource));
    const onBytes = (have: number, total = Math.max(resource.size ?? 0, 2 * have)): void => {
      this.sizes.set(resource, { have, total });
      this.reportProgress();
    };
    if ((await sizeOf(target)) !== undefined) return;
    await downloadFile(connection, { resource, target, part, signal, onBytes });
    const size = (await sizeOf(target)) ?? 0;
    onBytes(size, size);
  }

  private reportProgress(): void {
    let have = 0;
    let total = 0;
    let unknown = 0;
    const audioSizes: number[] = [];
    for (const [{ path }, size] of this.sizes) {
      have += size.have;
      total += size.total;
      if (!AUDIO_FILE.test(path)) continue;
      if (size.have > 0 || size.total >= SMALLEST_AUDIO) audioSizes.push(size.total);
      else unknown += 1;
    }
    const meanAudio = audioSizes.reduce((sum, size) => sum + size, 0) / audioSizes.length;
    total += unknown * (meanAudio || USUAL_AUDIO);
    this.options.onProgress(have / total);
  }
}
