import type { Bytes } from './binary.ts';
import { bytes, u16, u32, wide } from './binary.ts';
import type { FileSet } from './folders.ts';

const sum = (content: Uint8Array) => content.reduce((total, byte) => total + byte, 0);
const string = (text: string) => bytes(2 * text.length, wide(text));

/** The text that the tag comes before, its number, and its parameters. */
export type Tag = [before: string, type: number, ...parameters: Bytes[]];

/** Tables A.8 and A.9, with a text size, a background picture and colours, in one block. */
export function textFlow(text: string, tags: Tag[]) {
  const head = bytes('FC', 0x20, 0x89, 2, u16(0), [1, 2, 3], 200, u16(1));
  const blockAt = head.length + 7;
  let at = blockAt + 5 + 5 * tags.length;
  const entries = tags.map(([before, type, ...parameters]) => {
    const offset = parameters.length > 0 ? at : 0xffff;
    at += bytes(parameters).length;
    return [u16(2 * text.indexOf(before)), type, u16(offset)];
  });
  const block = bytes(
    'BC',
    u16(tags.length),
    entries,
    0,
    tags.map(([, , ...parameters]) => parameters),
  );
  return { body: wide(text), control: bytes(head, u16(0, blockAt, block.length), 0, block) };
}

/** Tables A.11 and A.12. */
function cellFlow(pictures: number[]) {
  const cells = pictures.map((picture) => bytes('KI', u16(picture), 0, 1, 1, 0, 0, 0));
  const first = 7 + 2 * cells.length;
  return {
    body: undefined,
    control: bytes(
      'KC',
      1,
      128,
      u16(cells.length),
      cells.map((cell, index) => u16(first + index * cell.length)),
      0,
      cells,
    ),
  };
}

type Flow = { body: Buffer | undefined; control: Buffer };

/** Table A.6. Every flow is said to use every picture, and each picture is a PBM. */
export function cxmdf(flows: Flow[], index: Flow, pictures: Buffer[]): FileSet {
  const part = (content: Buffer | undefined) => (content ? [u16(content.length), u32(sum(content))] : []);
  const used = [u16(pictures.length, ...pictures.keys()), u16(1, 0)];
  const root = bytes(
    'CMDF',
    '1.40',
    1,
    4,
    1,
    0xc0,
    u16(0),
    u32(0, 0, 0, 0, 0),
    1,
    u16(240, 320),
    u16(flows.length),
    flows.map(({ body, control }) => [body ? 0 : 1, 0, part(body), part(control), used]),
    0x80,
    part(index.body),
    part(index.control),
    u32(0, 0),
    used,
    u16(pictures.length),
    pictures.map((picture) => [2, 1, u16(2, 8), u32(picture.length, sum(picture))]),
    u16(1),
    [0x40, 1, u32(0, 0)],
    u16(0xfb),
    ['Tides', 'taidz', 'A guide', 'x-1', 'Harbour Office', 'Press'].map(string),
    u16(0),
    0,
  );
  const files: FileSet = {
    'root.cxf': bytes(root, u32(sum(root))),
    'index.txt': index.body,
    'index.ctl': index.control,
  };
  for (const [number, { body, control }] of flows.entries())
    Object.assign(
      files,
      body ? { [`f${number}.txt`]: body, [`f${number}.ctl`]: control } : { [`f${number}.kom`]: control },
    );
  for (const [number, picture] of pictures.entries()) files[`i${number}.pbm`] = picture;
  return files;
}

export const PBM = bytes('P4\n8\n2\n', 0xf0, 0x0f);

/** It has all twelve tags. */
export const tidesBook = () =>
  cxmdf(
    [
      textFlow('TidesThe moon pu\r\nlls hard.Twice a day, 12 times 〓 secret. See ebb, web or mail.Last', [
        ['Tides', 0, 0xc0],
        ['The moon', 0],
        ['moon', 3, 0x58, 9, 9, 9],
        [' pu', 3, 0xb0],
        ['hard', 4, 8, string('haad')],
        ['Twice', 1, 1],
        ['12', 5, 4],
        ['〓', 6, 0xc0, 2, u16(0, 0)],
        ['secret', 8, 0, 12],
        ['ebb', 9, 0xa0, 6, u16(1, 16)],
        ['web', 10, 6, 19, 'https://example.org'],
        ['mail', 11, 0x80, 8, string('a@example.org'), string('Hi there')],
        ['Last', 2],
        ['Last', 7, u16(0), 0],
      ]),
      textFlow('Flood.\t Ebb.', [['Ebb', 0]]),
      cellFlow([0, 0]),
    ],
    textFlow('Ebb', [['Ebb', 9, 0xa0, 6, u16(1, 16)]]),
    [PBM],
  );
