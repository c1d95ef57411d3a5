/** The parts that a tone book is described with. A plain string is a phrase of that name. */

export interface PhrasePart {
  kind: 'phrase';
  name: string;
  /** Its DTBook element. */
  tag?: string;
  words?: string;
  textAttributes?: string;
  seconds?: number;
  /** How many separate clips it is cut into. With none, it has text alone. */
  clips?: number;
  test?: string;
  /** The id of a phrase or group, or a URL. */
  link?: string;
  image?: string;
  level?: number;
  page?: string;
  navList?: string;
  /** Seconds of silence in the middle of it. */
  silence?: number;
}

export interface GroupPart {
  kind: 'group';
  children: Part[];
  id?: string;
  /** Its DTBook element, if it has one. */
  tag?: string;
  textAttributes?: string;
  role?: string;
  test?: string;
  /** `LAST` stands for the id of its last child. */
  end?: string;
  /** It is in the text, and has no seq. */
  textOnly?: boolean;
}

export type Part = string | PhrasePart | GroupPart | { kind: 'new-file' };

const ESCAPE = 'DTBuserEscape;LAST.end';

export const phrase = (name: string, more: Partial<PhrasePart> = {}): PhrasePart => ({
  kind: 'phrase',
  name,
  ...more,
});
export const group = (more: Partial<GroupPart>, ...children: Part[]): GroupPart => ({
  kind: 'group',
  children,
  ...more,
});

/** Starts a new SMIL file and a new audio file. */
export const newFile = { kind: 'new-file' } as const;

export const heading = (level: number, name: string) => phrase(name, { level, tag: `h${level}` });
export const page = (label: string) =>
  phrase(`page-${label}`, { page: label, words: label, tag: 'pagenum', test: 'pagenum' });
export const paragraph = (...names: string[]) =>
  group({ tag: 'p', textOnly: true }, ...names.map((name) => phrase(name, { tag: 'sent' })));
export const sidebar = (...children: Part[]) =>
  group(
    { tag: 'sidebar', textAttributes: 'render="optional"', role: 'sidebar', test: 'sidebar', end: ESCAPE },
    ...children,
  );
export const note = (id: string, ...children: Part[]) =>
  group({ id, tag: 'note', role: 'note', test: 'note', end: ESCAPE }, ...children);
export const noteref = (name: string, id: string) =>
  phrase(name, { tag: 'noteref', textAttributes: `idref="#${id}"`, test: 'noteref', link: id });

/** An array is one item with several parts. */
export const list = (...items: (Part | Part[])[]) =>
  group(
    { tag: 'list', textAttributes: 'type="ul"', role: 'list', end: ESCAPE },
    ...items.map((item) => group({ tag: 'li', textOnly: true }, ...[item].flat())),
  );

export const table = (...rows: (string | PhrasePart)[][]) =>
  group(
    { tag: 'table', role: 'table', end: ESCAPE },
    ...rows.map((cells) =>
      group(
        { tag: 'tr' },
        ...cells.map((cell) => (typeof cell === 'string' ? phrase(cell, { tag: 'td' }) : cell)),
      ),
    ),
  );

export const producerPause = (seconds: number | undefined, ...children: Part[]) =>
  group({ end: seconds === undefined ? 'DTBuserResume' : `DTBuserResume;LAST.end+${seconds}s` }, ...children);

export const unrecorded = (name: string, words: string, more: Partial<PhrasePart> = {}) =>
  phrase(name, { words, clips: 0, ...more });
