import { ByteReader, readingFields } from '../../audio/byte-reader.ts';
import { ascii } from '../../audio/bytes.ts';
import { coded } from '../../book/coded-message.ts';
import { readString, wideText } from './root-file.ts';

/** IEC 62524 §A.5. `at` is an offset in bytes into the body of the flow. */
export type FlowTag = { readonly at: number } & (
  | { readonly kind: 'paragraph' | 'line-break' | 'rule' }
  /** Undefined leaves a setting as it was. */
  | { readonly kind: 'font'; readonly bold: boolean | undefined; readonly underline: boolean | undefined }
  | { readonly kind: 'picture'; readonly picture: number }
  | { readonly kind: 'ruby'; readonly scope: number; readonly reading: string }
  | { readonly kind: 'horizontal' | 'mask'; readonly scope: number }
  | { readonly kind: 'external-character'; readonly scope: number; readonly picture: number | undefined }
  /** With no flow, it leads to another book. */
  | {
      readonly kind: 'jump';
      readonly scope: number;
      readonly flow: number | undefined;
      readonly position: number;
    }
  | { readonly kind: 'url'; readonly scope: number; readonly url: string }
);

/** Tables A.13 to A.23, in the order of the tags' numbers. */
const TAG_READERS: readonly ((at: number, fields: ByteReader) => FlowTag)[] = [
  (at) => ({ at, kind: 'paragraph' }),
  (at) => ({ at, kind: 'line-break' }),
  (at) => ({ at, kind: 'rule' }),
  (at, fields) => {
    const flags = fields.left > 0 ? fields.u8() : 0;
    const [bold, underline] = [flags >> 6, (flags >> 4) & 3].map((value) =>
      value === 0 ? undefined : value === 1,
    );
    return { at, kind: 'font', bold, underline };
  },
  (at, fields) => ({ at, kind: 'ruby', scope: fields.u8(), reading: readString(fields) }),
  (at, fields) => ({ at, kind: 'horizontal', scope: fields.u8() }),
  (at, fields) => {
    const [flags, scope] = [fields.u8(), fields.u8()];
    return { at, kind: 'external-character', scope, picture: flags & 0x80 ? fields.u16() : undefined };
  },
  (at, fields) => ({ at, kind: 'picture', picture: fields.u16() }),
  (at, fields) => ({ at, kind: 'mask', scope: fields.skip(1).u8() }),
  (at, fields) => {
    const [flags, scope] = [fields.u8(), fields.u8()];
    const [flow, , position = 0] = [0x80, 0x40, 0x20].map((bit) => (flags & bit ? fields.u16() : undefined));
    return { at, kind: 'jump', scope, flow, position };
  },
  (at, fields) => ({ at, kind: 'url', scope: fields.u8(), url: readAddress(fields) }),
  (at, fields) => {
    const [flags, scope, to] = [fields.u8(), fields.u8(), readAddress(fields)];
    return {
      at,
      kind: 'url',
      scope,
      url: `mailto:${to}${flags & 0x80 ? `?body=${encodeURIComponent(readString(fields))}` : ''}`,
    };
  },
];

const NO_PARAMETERS = 0xffff;

/** The standard does not say whether an address has one byte to a character or two. */
function readAddress(fields: ByteReader): string {
  const bytes = fields.bytes(fields.u8());
  return bytes[0] === 0 ? wideText(bytes) : ascii(bytes, 0, bytes.length);
}

function expectId(fields: ByteReader, id: string): ByteReader {
  if (fields.ascii(2) !== id) throw new RangeError(`no ${id}`);
  return fields;
}

/** None, a level of grey, or red, green and blue. */
function colourBytes(mode: number): number {
  return [0, 1, 3][mode & 3] ?? 0;
}

/** §A.4.3, Tables A.8 and A.9. */
export function readTextControl(bytes: Uint8Array, file: string): FlowTag[] {
  return readingFields(file, coded('list of tags'), () => {
    const fields = expectId(new ByteReader(bytes), 'FC');
    const [layout, looks] = [fields.u8(), fields.u8()];
    fields.skip(
      (layout & 0x20 ? 1 : 0) +
        (looks & 0x80 ? 2 : 0) +
        (looks & 0x40 ? 2 : 0) +
        colourBytes(looks >> 2) +
        colourBytes(looks),
    );
    const blocks = fields.list(fields.u16(), () => [fields.u16(), fields.u16(), fields.u16()] as const);
    let tags = 0;
    return blocks.flatMap(([, offset]) => {
      const block = expectId(new ByteReader(bytes, offset), 'BC');
      return block
        .list(block.u16(), () => {
          if (++tags > bytes.length) throw new RangeError('blocks that overlap');
          const [at, type, parameters] = [block.u16(), block.u8(), block.u16()];
          return (
            TAG_READERS[type]?.(
              at,
              new ByteReader(bytes, parameters === NO_PARAMETERS ? bytes.length : parameters),
            ) ?? []
          );
        })
        .flat();
    });
  });
}

/** §A.4.4, Tables A.11 and A.12. Gives the number of each cell's picture. */
export function readCellControl(bytes: Uint8Array, file: string): number[] {
  return readingFields(file, coded('list of cells'), () => {
    const fields = expectId(new ByteReader(bytes), 'KC');
    fields.skip(colourBytes(fields.u8()));
    return fields.list(fields.u16(), () => expectId(new ByteReader(bytes, fields.u16()), 'KI').u16());
  });
}
