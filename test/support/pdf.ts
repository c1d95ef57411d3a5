import { createHash } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import { Pdfium } from '../../main/print/pdfium.ts';
import { PrintFile } from '../../main/print/print-file.ts';

/** Builds PDFs of A4 pages in the fonts that every reader has. Places are in points from the top left. */

export const [WIDTH, HEIGHT] = [595, 842];

const FONTS = { plain: 'Times-Roman', bold: 'Times-Bold', italic: 'Times-Italic', code: 'Courier' };

interface Type {
  size?: number;
  font?: keyof typeof FONTS;
}

const literal = (words: string) => `(${words.replace(/[()\\]/g, '\\$&').replaceAll('•', '\x95')})`;

/** A part in braces, as in "leaf.{1}", is raised. */
export function text(x: number, y: number, words: string, { size = 11, font = 'plain' }: Type = {}) {
  const parts = words
    .split(/[{}]/)
    .map((part, at) =>
      at % 2 === 1
        ? `/${font} ${0.65 * size} Tf ${0.35 * size} Ts ${literal(part)} Tj`
        : `/${font} ${size} Tf 0 Ts ${literal(part)} Tj`,
    );
  return `BT ${x} ${HEIGHT - y} Td ${parts.join(' ')} ET\n`;
}

/** One line under another. */
export const lines = (x: number, y: number, all: string[], type: Type = {}) =>
  all.map((words, at) => text(x, y + at * 1.25 * (type.size ?? 11), words, type));

export const rule = (x1: number, y1: number, x2: number, y2: number) =>
  `${x1} ${HEIGHT - y1} m ${x2} ${HEIGHT - y2} l S\n`;
export const marked = (id: number, content: string) => `/P <</MCID ${id}>> BDC ${content} EMC\n`;
export const artifact = (content: string) => `/Artifact BMC ${content} EMC\n`;

/** A number is marked content on the first page. */
export interface Tag {
  type: string;
  entries?: string;
  children: (Tag | number)[];
}

export const tag = (type: string, children: Tag['children'], entries = ''): Tag => ({
  type,
  children,
  entries,
});

export interface Grey {
  width: number;
  height: number;
  data: Uint8Array;
  /** What is drawn on top of it. */
  over?: string[];
}

/** What is drawn, or a picture that fills the page. */
export type Page = string | string[] | Grey;

export interface Extras {
  /** More entries of the catalogue, and of each page. */
  catalogue?: string;
  page?: string;
  outline?: [title: string, page: number][];
  tags?: Tag[];
  password?: string;
}

export function pdf(
  pages: Page[],
  { catalogue = '', page: ofPage = '', outline, tags, password }: Extras = {},
) {
  const objects: (string | Buffer)[] = ['', ''];
  const add = (object: string | Buffer) => `${objects.push(object)} 0 R`;
  const lock = password === undefined ? undefined : lockOf(password);
  const stream = (entries: string, content: Uint8Array) => {
    const packed = deflateSync(content);
    const body = lock?.encrypt(objects.length + 1, packed) ?? packed;
    return add(
      Buffer.concat([
        Buffer.from(`<<${entries} /Filter /FlateDecode /Length ${body.length}>>\nstream\n`),
        body,
        Buffer.from('\nendstream'),
      ]),
    );
  };
  const fonts = Object.entries(FONTS).map(
    ([name, font]) =>
      `/${name} ${add(`<</Type /Font /Subtype /Type1 /BaseFont /${font} /Encoding /WinAnsiEncoding>>`)}`,
  );
  const pictures = new Map<Grey, string>();
  const kids = pages.map((page, index) => {
    const isPicture = typeof page === 'object' && 'data' in page;
    if (isPicture && !pictures.has(page))
      pictures.set(
        page,
        stream(
          `/Subtype /Image /Width ${page.width} /Height ${page.height} /ColorSpace /DeviceGray /BitsPerComponent 8`,
          page.data,
        ),
      );
    const drawn = isPicture
      ? `q ${WIDTH} 0 0 ${HEIGHT} 0 0 cm /scan Do Q ${page.over?.join('') ?? ''}`
      : [page].flat().join('');
    const resources = `/Font <<${fonts.join(' ')}>> ${isPicture ? `/XObject <</scan ${pictures.get(page)}>>` : ''}`;
    const content = stream('', Buffer.from(drawn, 'latin1'));
    return add(
      `<</Type /Page /Parent 2 0 R /MediaBox [0 0 ${WIDTH} ${HEIGHT}] /Resources <<${resources}>> /Contents ${content} /StructParents ${index} ${ofPage}>>`,
    );
  });
  objects[1] = `<</Type /Pages /Kids [${kids.join(' ')}] /Count ${kids.length}>>`;
  const more = [
    catalogue,
    outline && `/Outlines ${addOutline(objects, outline, kids)}`,
    tags && `/MarkInfo <</Marked true>> /StructTreeRoot ${addTags(objects, tags, kids[0])}`,
  ];
  objects[0] = `<</Type /Catalog /Pages 2 0 R ${more.filter(Boolean).join(' ')}>>`;
  return fileOf(objects, lock ? `/Encrypt ${add(lock.dictionary)} /ID [<00> <00>]` : '');
}

function fileOf(objects: (string | Buffer)[], trailer: string) {
  const parts = [Buffer.from('%PDF-1.7\n')];
  let offset = parts[0].length;
  const offsets = objects.map((object, at) => {
    parts.push(
      Buffer.concat(
        [`${at + 1} 0 obj\n`, object, '\nendobj\n'].map((part) =>
          typeof part === 'string' ? Buffer.from(part, 'latin1') : part,
        ),
      ),
    );
    offset += parts.at(-1).length;
    return `${String(offset - parts.at(-1).length).padStart(10, '0')} 00000 n \n`;
  });
  const table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n${offsets.join('')}`;
  return Buffer.concat([
    ...parts,
    Buffer.from(
      `${table}trailer\n<</Size ${objects.length + 1} /Root 1 0 R ${trailer}>>\nstartxref\n${offset}\n%%EOF\n`,
    ),
  ]);
}

function addOutline(objects: unknown[], entries: Extras['outline'], pages: string[]) {
  const root = objects.length + 1;
  objects.push(`<</First ${root + 1} 0 R /Last ${root + entries.length} 0 R>>`);
  for (const [at, [title, page]] of entries.entries()) {
    const next = at + 1 < entries.length ? `/Next ${root + at + 2} 0 R` : '';
    objects.push(`<</Title ${literal(title)} /Parent ${root} 0 R ${next} /Dest [${pages[page]} /Fit]>>`);
  }
  return `${root} 0 R`;
}

function addTags(objects: unknown[], tags: Tag[], page: string) {
  const root = objects.push('');
  const owners: string[] = [];
  const addTag = ({ type, entries, children }: Tag, parent: number): string => {
    const own = objects.push('');
    for (const child of children) if (typeof child === 'number') owners[child] = `${own} 0 R`;
    const kids = children.map((child) => (typeof child === 'number' ? child : addTag(child, own)));
    objects[own - 1] =
      `<</Type /StructElem /S /${type} /P ${parent} 0 R /Pg ${page} /K [${kids.join(' ')}] ${entries}>>`;
    return `${own} 0 R`;
  };
  const top = addTag(tag('Document', tags), root);
  const parents = Array.from(owners, (owner) => owner ?? 'null').join(' ');
  objects[root - 1] =
    `<</Type /StructTreeRoot /K ${top} /ParentTree <</Nums [0 [${parents}]]>> /RoleMap <</Chapter /H1>>>>`;
  return `${root} 0 R`;
}

/** ISO 32000 §7.6.3, revision 2. */
function lockOf(password: string) {
  const padding = Buffer.from('28bf4e5e4e758a4164004e56fffa01082e2e00b6d0683e802f0ca9fe6453697a', 'hex');
  const md5 = (...parts: Uint8Array[]) => createHash('md5').update(Buffer.concat(parts)).digest();
  const owner = Buffer.alloc(32, 1);
  const key = md5(
    Buffer.concat([Buffer.from(password, 'latin1'), padding], 32),
    owner,
    Buffer.from('fcffffff00', 'hex'),
  ).subarray(0, 5);
  return {
    dictionary: `<</Filter /Standard /V 1 /R 2 /P -4 /O <${owner.toString('hex')}> /U <${rc4(key, padding).toString('hex')}>>>`,
    encrypt: (object: number, bytes: Uint8Array) =>
      rc4(md5(key, Uint8Array.of(object, object >> 8, 0, 0, 0)).subarray(0, 10), bytes),
  };
}

function rc4(key: Uint8Array, bytes: Uint8Array) {
  const state = Uint8Array.from({ length: 256 }, (_, at) => at);
  let [i, j] = [0, 0];
  const swap = (step: number) => {
    j = (j + state[i] + step) % 256;
    [state[i], state[j]] = [state[j], state[i]];
  };
  for (; i < 256; i++) swap(key[i % key.length]);
  [i, j] = [0, 0];
  return Buffer.from(
    bytes.map((byte) => {
      i = (i + 1) % 256;
      swap(0);
      return byte ^ state[(state[i] + state[j]) % 256];
    }),
  );
}

let pdfium: Promise<Pdfium> | undefined;

/** A page as a scanner would see it, if it lay turned by so many degrees. */
export async function scanned(page: Page, { turn = 0, dpi = 200 } = {}): Promise<Grey> {
  pdfium ??= Pdfium.load();
  return new PrintFile(await pdfium, pdf([page]), 'PDF', 'a.pdf', '').render(0, {
    turn,
    scale: dpi / 72,
    isGrey: true,
  });
}

export const LEFT_COLUMN = [
  'The frog sat on a leaf in the middle of the',
  'pond and waited for the evening to come.',
  'Nothing moved but the reeds along the bank,',
  'and nobody came down the path from the old',
  'house until the sun had gone down behind the',
];

export const RIGHT_COLUMN = [
  'roof of the barn. Then the heron came over',
  'the hedge and stood in the shallow water. It',
  'was a patient bird, and it had all the night',
  'before it. The frog did not move at all, but',
  'thought of the mud at the bottom of the pond.',
];

export const TWO_COLUMNS_SAY = [
  'The frog sat on a leaf in the middle of the pond and waited for the evening to come.',
  'Nothing moved but the reeds along the bank, and nobody came down the path from the old house until the sun had gone down behind the roof of the barn.',
  'Then the heron came over the hedge and stood in the shallow water.',
  'It was a patient bird, and it had all the night before it.',
  'The frog did not move at all, but thought of the mud at the bottom of the pond.',
];

/** A heading over two columns, which are drawn row by row. */
export const twoColumns = (heading = 'Evening at the Pond') => [
  text(70, 150, heading, { size: 20, font: 'bold' }),
  ...lines(70, 200, LEFT_COLUMN).flatMap((left, at) => [left, lines(305, 200, RIGHT_COLUMN)[at]]),
];
