/** English abbreviations that stand before a name, so that their full stop ends no sentence. */
export const BEFORE_NAME: Readonly<Record<string, string>> = {
  Capt: 'Captain',
  Col: 'Colonel',
  Dr: 'Doctor',
  Gen: 'General',
  Gov: 'Governor',
  Hon: 'Honourable',
  Lt: 'Lieutenant',
  Messrs: 'Messers',
  Mr: 'Mister',
  Mrs: 'Missus',
  Ms: 'Miz',
  Mt: 'Mount',
  Prof: 'Professor',
  Rev: 'Reverend',
  Sen: 'Senator',
  Sgt: 'Sergeant',
  St: 'Saint',
};

/** English abbreviations that stand before a number, in small letters. */
export const BEFORE_NUMBER: Readonly<Record<string, string>> = {
  apr: 'April',
  apt: 'apartment',
  aug: 'August',
  ca: 'circa',
  ch: 'chapter',
  chap: 'chapter',
  dec: 'December',
  eq: 'equation',
  feb: 'February',
  fig: 'figure',
  jan: 'January',
  no: 'number',
  nov: 'November',
  oct: 'October',
  p: 'page',
  pp: 'pages',
  sept: 'September',
  tel: 'telephone',
  vol: 'volume',
};

/** The kinds of road, which stand after its name. */
export const ROADS: Readonly<Record<string, string>> = {
  Ave: 'Avenue',
  Blvd: 'Boulevard',
  Dr: 'Drive',
  Ln: 'Lane',
  Rd: 'Road',
  St: 'Street',
};

/** The source of a pattern that matches any key of a table. */
export function anyOf(table: Readonly<Record<string, unknown>>): string {
  return `(?:${Object.keys(table).join('|')})`;
}

/** The source of a pattern for what comes before the "St." of "21 Baker St." or "on Main St.", and not of "visit St. Paul". */
export const ROAD_NAME =
  '(?:\\d(?:st|nd|rd|th)|(?:\\d,?|\\b(?:on|in|at|of|off|to|along|down|up)) (?:\\p{Lu}[\\p{L}.]* ){0,2}\\p{Lu}\\p{L}+) ';

const TITLE = new RegExp(
  `(?:(?<!${ROAD_NAME})\\b${anyOf(BEFORE_NAME)}|\\b(?:vs|cf|e\\.g|i\\.e|Mme|Mlle|Sra))\\.\\s+$`,
  'u',
);
const INITIAL = /(?:^|[\s(])(?![IVX]\.)\p{Lu}\.\s+$|\b\p{Lu}\. \p{Lu}\.\s+$/u;
const NUMBERING = new RegExp(`\\b${anyOf(BEFORE_NUMBER)}\\.\\s+$`, 'i');
const LIST_NUMBER = /^\s*(?:\d{1,3}(?:\.\d{1,3})*|\p{L}|[ivxIVX]+)\.\s+$/u;

/** Whether the full stop at the end of `before` is that of an abbreviation, an initial or a list's number, and the sentence goes on in `after`. */
export function isFalseStop(before: string, after: string): boolean {
  const end = before.slice(-80);
  return (
    TITLE.test(end) ||
    INITIAL.test(end) ||
    LIST_NUMBER.test(before) ||
    (NUMBERING.test(end) && /^\d/.test(after))
  );
}

/** eSpeak knows the shortest titles by their stops, and pauses at those of the others. */
const STOP_OF_TITLE = new RegExp(
  `(?<=\\b${anyOf(BEFORE_NAME)})(?<!\\b(?:Mrs?|Ms|Dr|St|Mt))\\.(?=\\s+\\p{Lu})`,
  'gu',
);

/** Every character keeps its index. */
export function withoutStopsOfTitles(text: string): string {
  return text.replace(STOP_OF_TITLE, ' ');
}
