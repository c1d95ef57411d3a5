import { ByteReader, readingFields } from '../../audio/byte-reader.ts';
import { BookError } from '../../book/book-error.ts';
import { coded } from '../../book/coded-message.ts';

/** A file of the book, with what the root file says of it. */
export interface Part {
  readonly path: string;
  readonly size: number;
  readonly checksum: number;
}

export interface Flow {
  /** A cell flow has none. */
  readonly body: Part | undefined;
  readonly control: Part;
  readonly pictures: readonly number[];
}

export interface RootFile {
  readonly title: string;
  readonly subtitle: string;
  readonly id: string;
  readonly author: string;
  readonly language: string | undefined;
  readonly cover: string | undefined;
  readonly flows: readonly Flow[];
  readonly index: Flow | undefined;
  readonly pictures: readonly Part[];
}

const PICTURE_EXTENSIONS = ['jpg', 'pbm', 'mig', 'gif'];
/** The format has no field for the language, so the character set stands in for it. */
const LANGUAGES = ['ja', 'zh-TW', 'zh-CN', 'ko'];
const UTF_16 = 1;
const SOUND_RECORD_BYTES = 10;

/** §A.2.1. */
export function checksumOf(bytes: Uint8Array): number {
  return bytes.reduce((sum, byte) => (sum + byte) >>> 0, 0);
}

export function wideText(bytes: Uint8Array): string {
  return new TextDecoder('utf-16be').decode(bytes);
}

/** §A.2.6. */
export function readString(fields: ByteReader): string {
  return wideText(fields.bytes(fields.u8()));
}

/** IEC 62524 §A.4.1, Table A.6. */
export function readRootFile(bytes: Uint8Array, file: string): RootFile {
  return readingFields(file, coded('list of contents'), () => {
    const fields = new ByteReader(bytes);
    if (fields.ascii(4) !== 'CMDF') throw BookError.damaged(file, 'it does not start with CMDF');
    if (checksumOf(bytes.subarray(0, -4)) !== new ByteReader(bytes.subarray(-4)).u32())
      throw BookError.damaged(file, 'its checksum is wrong');
    const version = fields.ascii(4);
    if (!/^1[.,]40$/.test(version))
      throw BookError.unsupported(file, coded('it is of version {version}, not 1.40', { version }));
    const characterSets = fields.list(fields.u8(), () => fields.u8());
    if (fields.u8() !== UTF_16) throw BookError.unsupported(file, 'its text is not in UTF-16');
    if (fields.skip(1).u16() !== 0) throw BookError.unsupported(file, 'it uses an extension of the format');
    // Five sizes for downloading, and then the size of the screen if there is one.
    if (fields.skip(20).u8() === 1) fields.skip(4);

    const part = (path: string): Part => ({ path, size: fields.u16(), checksum: fields.u32() });
    const numbers = (): number[] => fields.list(fields.u16(), () => fields.u16());
    const flow = (body: Part | undefined, control: Part, unusedBytes = 0): Flow => {
      fields.skip(unusedBytes);
      const [pictures] = [numbers(), numbers()];
      return { body, control, pictures };
    };
    const flows = fields.list(fields.u16(), (number) => {
      const isText = fields.u8() === 0;
      fields.skip(1);
      return isText
        ? flow(part(`f${number}.txt`), part(`f${number}.ctl`))
        : flow(undefined, part(`f${number}.kom`));
    });
    const index = fields.u8() & 0x80 ? flow(part('index.txt'), part('index.ctl'), 8) : undefined;
    const pictures = fields.list(fields.u16(), (number) => ({
      path: `i${number}.${PICTURE_EXTENSIONS[fields.skip(1).u8()] ?? 'unknown'}`,
      size: fields.skip(4).u32(),
      checksum: fields.u32(),
    }));
    fields.skip(fields.u16() * SOUND_RECORD_BYTES);

    const stored = fields.u16();
    const [title = '', , subtitle = '', id = '', author = ''] = [7, 6, 5, 4, 3, 2, 1].map((bit) =>
      stored & (1 << bit) ? readString(fields) : '',
    );
    const cover = stored & 1 ? pictures[fields.u16()]?.path : undefined;
    const language = characterSets.map((set) => LANGUAGES[set]).find(Boolean);
    return { title, subtitle, id, author, language, cover, flows, index, pictures };
  });
}
