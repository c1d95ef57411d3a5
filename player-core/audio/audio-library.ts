import type { BookFiles } from '../book/book-files.ts';
import type { Seconds } from '../book/position.ts';
import type { AudioFile } from './audio-file.ts';
import { openAudio } from './open-audio.ts';

const KEPT_OPEN = 6;
/** The narration, and the notes or labels that break into it. */
const KEPT_DECODING = 2;

/** The audio files of a book. The few used last stay open, with their indexes and decoders. */
export class AudioLibrary {
  private readonly recent = new Map<string, AudioFile>();

  constructor(private readonly files: Pick<BookFiles, 'open'>) {}

  /** `near` is the time that will be read first. */
  async open(path: string, near?: Seconds): Promise<AudioFile> {
    const file = this.recent.get(path) ?? (await openAudio(await this.files.open(path, near), path, near));
    this.recent.delete(path);
    this.recent.set(path, file);
    const open = [...this.recent];
    for (const [, older] of open.slice(0, -KEPT_DECODING)) older.rest?.();
    for (const [oldest] of open.slice(0, -KEPT_OPEN)) this.recent.delete(oldest);
    return file;
  }

  isOpen(path: string): boolean {
    return this.recent.has(path);
  }
}
