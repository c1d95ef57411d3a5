import { LRUCache } from 'lru-cache';
import type { BookFiles } from '../book/book-files.ts';
import type { AudioFile } from './audio-file.ts';
import { buffered } from './buffered-source.ts';
import { openAudio } from './containers.ts';
import { Resampler } from './resampler.ts';

const KEPT_OPEN = 6;
/** The narration, and the notes or labels that break into it. */
const KEPT_DECODING = 2;

/** The audio files of a book. The few used last stay open, with their indexes and decoders. */
export class AudioLibrary {
  private readonly recent = new LRUCache<string, AudioFile>({ max: KEPT_OPEN });
  private readonly opening = new Map<string, Promise<AudioFile>>();

  constructor(private readonly files: Pick<BookFiles, 'open'>) {}

  async open(path: string): Promise<AudioFile> {
    const file = this.recent.get(path) ?? (await this.openOnce(path));
    this.recent.set(path, file);
    const latestFirst = [...this.recent.values()];
    for (const older of latestFirst.slice(KEPT_DECODING)) older.rest?.();
    return file;
  }

  isOpen(path: string): boolean {
    return this.recent.has(path);
  }

  private openOnce(path: string): Promise<AudioFile> {
    const open = async (): Promise<AudioFile> => openAudio(buffered(await this.files.open(path)), path);
    const file = this.opening.get(path) ?? open().finally(() => this.opening.delete(path));
    this.opening.set(path, file);
    return file;
  }
}

/** Loads what nearly every narrated book needs, so that its first sound does not wait for that. */
export async function preloadDecoders(): Promise<void> {
  const [, { prepareDecoder }] = await Promise.all([
    import('./frames/frame-stream.ts'),
    import('./mpeg/frame-decoder.ts'),
    Resampler.load(),
  ]);
  prepareDecoder();
}
