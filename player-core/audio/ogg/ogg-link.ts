import { BookError } from '../../book/book-error.ts';
import type { ByteSource } from '../../book/book-files.ts';
import { coded } from '../../book/coded-message.ts';
import { readingFields } from '../byte-reader.ts';
import { ascii, viewOf } from '../bytes.ts';
import { type CodingId, unsupportedCoding } from '../codings.ts';
import { readStreamInfo } from '../flac-file.ts';
import type { StreamSetup } from '../packet-decoder.ts';
import { checkFormat } from '../pcm-file.ts';
import { firstPageIn, type OggPage, PacketAssembler, pagesIn } from './ogg-pages.ts';

/** RFC 3533 §4: a file is a chain of links, and each link holds one or more streams. This is the sound of one link. */
export interface OggLink {
  readonly coding: CodingId;
  readonly setup: StreamSetup;
  /** The frames at the start that are no part of the sound. */
  readonly preSkip: number;
  /** The page on which its headers end. */
  readonly head: OggPage;
  /** Those of all the link's streams. */
  readonly serials: ReadonlySet<number>;
}

type Identity = Pick<OggLink, 'coding' | 'preSkip'> & Pick<StreamSetup, 'sampleRate' | 'channels'>;

function identify(packet: Uint8Array, path: string): Identity | undefined {
  const view = viewOf(packet);
  if (ascii(packet, 0, 8) === 'OpusHead')
    return {
      coding: 'opus',
      sampleRate: 48_000,
      channels: view.getUint8(9),
      preSkip: view.getUint16(10, true),
    };
  if (ascii(packet, 0, 7) === '\x01vorbis')
    return {
      coding: 'vorbis',
      sampleRate: view.getUint32(12, true),
      channels: view.getUint8(11),
      preSkip: 0,
    };
  if (ascii(packet, 0, 5) === '\x7fFLAC')
    return { ...readStreamInfo(packet.subarray(17), path), coding: 'flac', preSkip: 0 };
  return undefined;
}

/** RFC 9639 §10.1: the count of FLAC's headers may be unknown, but the last block of metadata is flagged. */
function hasAllHeaders(coding: CodingId, headers: readonly Uint8Array[]): boolean {
  if (coding === 'flac') return ((headers.at(-1)?.[headers.length === 1 ? 13 : 0] ?? 0) & 0x80) !== 0;
  return headers.length >= (coding === 'opus' ? 2 : 3);
}

export async function readLink(source: ByteSource, path: string, start: number): Promise<OggLink> {
  const serials = new Set<number>();
  const assembler = new PacketAssembler();
  const headers: Uint8Array[] = [];
  let sound: (Identity & { readonly serial: number }) | undefined;
  let other: string | undefined;
  for await (const page of pagesIn(source, start)) {
    if (page.isFirst) serials.add(page.serial);
    if (page.isFirst && !sound) {
      const identity = readingFields(path, coded('sound description'), () => identify(page.body, path));
      sound = identity && { ...identity, serial: page.serial };
      if (!other || other === 'fishead') other = /[a-z]+/i.exec(ascii(page.body, 0, 8))?.[0] ?? '?';
    }
    if (!sound && !page.isFirst) break;
    if (page.serial !== sound?.serial) continue;
    for (const packet of assembler.add(page)) headers.push(packet);
    const { coding, sampleRate, channels, preSkip } = sound;
    if (!hasAllHeaders(coding, headers)) continue;
    checkFormat(path, sampleRate, channels);
    // The comments may hold a picture, and no decoder needs them.
    const setup = {
      sampleRate,
      channels,
      headers: headers.slice(0, 3).map((header, index) => (index === 1 ? new Uint8Array() : header)),
    };
    return { coding, preSkip, serials, head: page, setup };
  }
  if (!sound && other) throw unsupportedCoding(path, `Ogg ${other}`);
  throw BookError.damaged(
    path,
    coded('its {part} is cut short or garbled', { part: coded('sound description') }),
  );
}

const SHORT_WALK_BYTES = 128 * 1024;

/**
 * Where the next link starts, or the end of the file. Tools that join files may give two links one serial number, so
 * pages are looked at ever further apart, and a count of pages that falls shows a new link too.
 */
export async function endOfLink(source: ByteSource, { head, serials }: OggLink): Promise<number> {
  const isOwn = ({ serial, isFirst }: OggPage): boolean => serials.has(serial) && !isFirst;
  const walkFrom = async (offset: number): Promise<number> =>
    (await firstPageIn(pagesIn(source, offset), (page) => page.isFirst))?.offset ?? source.size;
  const look = (offset: number): Promise<OggPage | undefined> =>
    firstPageIn(pagesIn(source, offset), (page) => page.serial === head.serial || !isOwn(page));
  const tail = source.size - SHORT_WALK_BYTES;
  let known = head;
  while (known.end < tail) {
    let high = Math.min(tail, known.end + Math.max(SHORT_WALK_BYTES / 8, (known.end - head.end) >>> 1));
    const page = await look(high);
    if (!page) break;
    if (serials.has(page.serial) && (page.isFirst || page.sequence <= known.sequence))
      return walkFrom(head.end);
    if (isOwn(page)) {
      known = page;
      continue;
    }
    while (high - known.end > SHORT_WALK_BYTES) {
      const middle = Math.round((known.end + high) / 2);
      const between = await look(middle);
      if (between && isOwn(between)) known = between;
      else high = middle;
    }
    break;
  }
  return walkFrom(known.end);
}
