import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Bytes } from './binary.ts';
import { bytes, u16, u32, wide } from './binary.ts';
import { toneWav } from './epub.ts';
import { writeFiles } from './folders.ts';
import { ffmpeg } from './system-tools.ts';

export const box = (type: string, ...content: Bytes[]) =>
  bytes(u32(bytes(content).length + 8), type, content);
export const full = (type: string, ...content: Bytes[]) => box(type, u32(0), content);

const textSample = (text: Uint8Array | string, ...modifiers: Bytes[]) =>
  bytes(u16(Buffer.from(text).length), Buffer.from(text), modifiers);

/** ITU-T J.124 §8. The date is in seconds since 1904. */
export const copyGuard = (flags: number, { date = 0, days = 0, plays = 0 } = {}) =>
  box('uuid', 'cpgd', Buffer.from('a88c11d48197009027087703', 'hex'), u32(flags, 1, date, days, plays));

/** Adds a text track to a file that ends with its movie box. Each sample lasts one second. Its sizes are compact, and its offset is wide. */
function withTextTrack(file: Buffer, samples: Buffer[]) {
  const at = file.lastIndexOf('moov') - 4;
  const count = samples.length;
  const table = box(
    'stbl',
    full('stsd', u32(1), box('tx3g', Buffer.alloc(38))),
    full('stts', u32(1, count, 1000)),
    full('stsc', u32(1, 1, count, 1)),
    full('stz2', u32(16, count), u16(...samples.map(({ length }) => length))),
    full('co64', u32(1, 0, at + 8)),
  );
  // 0x1a41 is French.
  const media = box(
    'mdia',
    full('mdhd', u32(0, 0, 1000, 1000 * count), u16(0x1a41, 0)),
    full('hdlr', u32(0), 'text', Buffer.alloc(13)),
    box('minf', table),
  );
  return bytes(
    file.subarray(0, at),
    box('mdat', samples),
    box('moov', file.subarray(at + 8), box('trak', box('tkhd', u32(1, 0, 0, 9), Buffer.alloc(68)), media)),
  );
}

/** `toneWav` as AAC, in the form that the options give. */
export function toneMp4(names: string, ...options: string[]) {
  const folder = writeFiles({ 'in.wav': toneWav(names) });
  ffmpeg(
    '-i',
    join(folder, 'in.wav'),
    ...options,
    '-ar',
    '44100',
    '-c:a',
    'aac',
    '-aac_pns',
    '0',
    join(folder, 'out.mp4'),
  );
  return readFileSync(join(folder, 'out.mp4'));
}

export const karaokeMp4 = () =>
  withTextTrack(toneMp4('abcdefab'), [
    textSample('😀 un <deux>', box('styl', u16(1, 2, 4, 1), 3, 12, u32(0)), box('hlit', u16(3, 7))),
    textSample(''),
    textSample(
      wide('\ufefftrois\nquatre'),
      box('krok', u32(0), u16(2), u32(400), u16(0, 5), u32(900), u16(6, 12)),
    ),
    textSample('le lien', box('href', u16(3, 7), 19, 'https://example.org', 0)),
  ]);
