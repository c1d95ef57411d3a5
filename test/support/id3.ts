import iconv from 'iconv-lite';
import { type Bytes, bytes, u32 } from './binary.ts';

/** ID3v2.3 tags, built frame by frame. */

export const frame = (id: string, ...body: Bytes[]) => bytes(id, u32(bytes(body).length), 0, 0, body);

/** With a code page, the frame claims Latin-1 all the same. */
export const textFrame = (id: string, text: string, codePage?: string) =>
  codePage
    ? frame(id, 0, iconv.encode(text, codePage))
    : frame(id, 1, Buffer.from(`\ufeff${text}`, 'utf16le'));

export const chapterFrame = (id: string, seconds: number, title?: string) =>
  frame(
    'CHAP',
    id,
    0,
    u32(seconds * 1000, seconds * 1000 + 500, 0xffffffff, 0xffffffff),
    title ? textFrame('TIT2', title) : [],
  );

export const contentsFrame = (id: string, isTop: boolean, children: string[], title?: string) =>
  frame(
    'CTOC',
    id,
    0,
    isTop ? 3 : 1,
    children.length,
    children.map((child) => [child, 0]),
    title ? textFrame('TIT2', title) : [],
  );

export function id3(frames: Bytes[], { isUnsynchronised = false } = {}) {
  const plain = bytes(frames);
  const body = isUnsynchronised ? bytes([...plain].map((byte) => (byte === 0xff ? [byte, 0] : byte))) : plain;
  return bytes(
    'ID3',
    3,
    0,
    isUnsynchronised ? 0x80 : 0,
    [21, 14, 7, 0].map((shift) => (body.length >> shift) & 127),
    body,
  );
}
