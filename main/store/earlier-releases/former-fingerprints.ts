import { ascii } from '../../../player-core/audio/bytes.ts';
import { isMp4 } from '../../../player-core/audio/mp4/boxes.ts';
import type { Track } from '../../../player-core/book/book.ts';
import { asBookError } from '../../../player-core/book/book-error.ts';
import type { BookFiles, ByteSource } from '../../../player-core/book/book-files.ts';
import { hashOfBytes, startOfSound } from '../../../player-core/formats/recordings/fingerprint.ts';

/** The fingerprints that 830c92d put in its records and bookmark files. The method must never change. */

const SAMPLE_BYTES = 32 * 1024;
const ID3V1_BYTES = 128;

/** Those of the files that can be read. With `mostBytes`, each is taken as if it ended there. */
export async function formerTracks(
  files: BookFiles,
  paths: readonly string[],
  mostBytes = Infinity,
): Promise<Track[]> {
  const tracks: Track[] = [];
  for (const path of paths) {
    try {
      const source = await files.open(path);
      const size = Math.min(source.size, mostBytes);
      const read = (offset: number, length: number): Promise<Uint8Array> =>
        source.read(offset, Math.min(length, size - offset));
      tracks.push({ path, fingerprint: await formerFingerprintOf({ size, read }) });
    } catch (error) {
      // A file that cannot be read had no fingerprint then either.
      asBookError(error);
    }
  }
  return tracks;
}

/** Such a fingerprint starts with the length of its file, ID3 tags aside. */
export function bytesOf({ fingerprint }: Track): number {
  return Number.parseInt(fingerprint, 10);
}

async function formerFingerprintOf(source: ByteSource): Promise<string> {
  const start = await startOfSound(source);
  const head = await source.read(start, SAMPLE_BYTES);
  if (start === 0 && isMp4(head)) return `${source.size}-${hashOfBytes([head])}`;
  const tagAt = source.size - ID3V1_BYTES;
  const end = tagAt >= start && ascii(await source.read(tagAt, 3), 0, 3) === 'TAG' ? tagAt : source.size;
  const length = Math.min(SAMPLE_BYTES, end - start);
  return `${end - start}-${hashOfBytes([head.subarray(0, length), await source.read(end - length, length)])}`;
}
