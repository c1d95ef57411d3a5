import type { Book } from '../book/book.ts';
import { asBookError } from '../book/book-error.ts';
import type { BookFiles } from '../book/book-files.ts';
import { quickFingerprintOf } from '../formats/recordings/fingerprint.ts';

export interface SoundPrint {
  readonly fingerprint: string;
  /** In seconds for a book of plain audio, whose codings may differ, and otherwise in bytes. */
  readonly length: number;
}

/** The fingerprints of the audio files of one book. */
export class SoundPrints {
  private readonly files: BookFiles;
  private readonly known = new Map<string, SoundPrint>();

  constructor(book: Book) {
    this.files = book.files;
    for (const { path, fingerprint, seconds = 0 } of book.tracks ?? [])
      this.known.set(path, { fingerprint, length: seconds });
  }

  /** Undefined while the file cannot be read. */
  async of(path: string): Promise<SoundPrint | undefined> {
    try {
      const print = this.known.get(path) ?? (await this.read(path));
      this.known.set(path, print);
      return print;
    } catch (error) {
      asBookError(error);
      return undefined;
    }
  }

  private async read(path: string): Promise<SoundPrint> {
    const source = await this.files.open(path);
    return { fingerprint: await quickFingerprintOf(source), length: source.size };
  }
}
