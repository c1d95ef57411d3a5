import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { CodedError, coded } from '../../player-core/book/coded-message.ts';
import { isDeviceName } from '../../player-core/book/file-name.ts';
import { mainFilesAmong } from '../../player-core/formats/open-book.ts';
import { AUDIO_FILE } from '../../player-core/formats/recordings/audio-names.ts';
import type { Resource } from '../../player-core/libraries/library-service.ts';
import type { WebConnection } from '../files/web-connection.ts';
import { digest } from '../store/store.ts';
import { downloadFile, sizeOf } from './download-file.ts';

const isMedia = ({ path }: Resource): boolean =>
  AUDIO_FILE.test(path) || /\.(jpe?g|png|gif|svg|webp|tiff?)$/i.test(path);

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

/** The files of one loan on their way: the navigation and text first, then the audio, and before all whatever the reader is waiting for. */
export class LoanDownload {
  /** Resolves once the book can be opened. */
  readonly playable: Promise<void>;
  readonly whole: Promise<void>;
  private readonly waiting: Resource[];
  private readonly sizes = new Map<Resource, { have: number; total: number }>();
  private readonly wanted = new Set<Resource>();
  private readonly stopping = new AbortController();
  private readonly active = new Map<Resource, { work: Promise<void>; yielding: AbortController }>();

  constructor(
    private readonly connection: WebConnection,
    resources: readonly Resource[],
    readonly folder: string,
  ) {
    const byName = (one: Resource, other: Resource): number =>
      one.path.localeCompare(other.path, 'en', { numeric: true });
    const documents = resources.filter((resource) => !isMedia(resource));
    this.waiting = [...documents, ...resources.filter(isMedia).sort(byName)];
    for (const resource of resources) this.sizes.set(resource, { have: 0, total: resource.size ?? 1 });
    const hasNavigation = mainFilesAmong(documents.map(({ path }) => path.replace(/.*\//, ''))).length > 0;
    const navigation = this.fetchAll(documents);
    this.whole = navigation
      .then(() => this.fetchAll([...this.waiting]))
      .then(() => rm(`${folder}.parts`, { recursive: true, force: true }));
    this.playable = hasNavigation ? navigation : this.whole;
    this.playable.catch(() => {});
  }

  /** From 0 to 1. */
  get progress(): number {
    const sum = (part: 'have' | 'total'): number =>
      [...this.sizes.values()].reduce((all, size) => all + size[part], 0);
    return Math.min(1, sum('have') / Math.max(1, sum('total')));
  }

  /** Resolves when the file is there, or will not come. The files that nobody waits for give way, and are taken up again afterwards. */
  async hurry(path: string): Promise<void> {
    const resource = this.waiting.find(
      (one) => join(this.folder, one.path).toLowerCase() === path.toLowerCase(),
    );
    if (!resource || this.stopping.signal.aborted) return;
    this.wanted.add(resource);
    for (const [other, { yielding }] of this.active) if (!this.wanted.has(other)) yielding.abort();
    // A file that has just given way must come to rest before it is started again.
    for (let tries = 0; tries < 2 && this.waiting.includes(resource); tries++)
      await this.fetch(resource).catch(() => {});
    this.wanted.delete(resource);
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    for (const { yielding } of this.active.values()) yielding.abort();
    await Promise.allSettled([this.whole, ...[...this.active.values()].map(({ work }) => work)]);
  }

  private async fetchAll(resources: readonly Resource[]): Promise<void> {
    for (const resource of resources) {
      while (this.waiting.includes(resource)) {
        if (this.stopping.signal.aborted)
          throw new CodedError(coded('The download is stopped. Borrow the book again to go on with it.'));
        const [first] = this.active.values();
        await (first ? first.work.catch(() => {}) : this.fetch(resource));
      }
    }
  }

  /** It also resolves if the file gives way. */
  private fetch(resource: Resource): Promise<void> {
    const yielding = new AbortController();
    if (this.stopping.signal.aborted) return Promise.resolve();
    const running = this.active.get(resource) ?? {
      yielding,
      work: this.fetchFile(resource, yielding.signal)
        .catch((error: unknown) => {
          if (!yielding.signal.aborted) throw error;
        })
        .finally(() => this.active.delete(resource)),
    };
    this.active.set(resource, running);
    return running.work;
  }

  private async fetchFile(resource: Resource, signal: AbortSignal): Promise<void> {
    const { path, size: stated, modified } = resource;
    const [target, part] = [
      join(this.folder, path),
      join(`${this.folder}.parts`, digest(JSON.stringify([path, stated, modified]))),
    ];
    const onBytes = (have: number, total = stated ?? 2 * have): void =>
      void this.sizes.set(resource, { have, total });
    if ((await sizeOf(target)) === undefined)
      await downloadFile(this.connection, { resource, target, part, signal, onBytes });
    const size = (await sizeOf(target)) ?? 0;
    onBytes(size, size);
    this.waiting.splice(this.waiting.indexOf(resource), 1);
  }
}
