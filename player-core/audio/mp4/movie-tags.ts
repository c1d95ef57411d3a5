import { bodyAt, boxesIn } from './boxes.ts';
import type { Movie } from './movie.ts';

/** The iTunes tags of a movie, by their types or, for the free-form ones, their names. */
export function movieTags({ moov }: Movie): Map<string, Uint8Array> {
  const meta = bodyAt(moov, 'udta', 'meta');
  // QuickTime leaves out the version and flags.
  const items = boxesIn(bodyAt(meta?.subarray(4), 'ilst') ?? bodyAt(meta, 'ilst'));
  return new Map(
    items.map(({ type, body }) => [
      type === '----' ? tagText(bodyAt(body, 'name')?.subarray(4)) : type,
      bodyAt(body, 'data')?.subarray(8) ?? new Uint8Array(),
    ]),
  );
}

export function tagText(bytes: Uint8Array = new Uint8Array()): string {
  const isWide = bytes[0] === 0xfe && bytes[1] === 0xff;
  return new TextDecoder(isWide ? 'utf-16be' : 'utf-8').decode(bytes).replaceAll('\0', '');
}
