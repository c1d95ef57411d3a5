/** What the names of files and folders say of a book of plain audio. */

/** The extensions that release 1 played come first, then the other playable ones, the smaller codings before the larger. */
const PLAYED_FROM_THE_START = 'mp[1-4a]|m4[abv]|3gp|wav|aif[fc]?';
const ALSO_PLAYED = ['opus', 'ogg', 'oga', 'flac', 'aac', 'adts', 'ac3', 'eac3', 'ec3'];
/** These count as tracks too, so that the reader is told of them. */
const NOT_PLAYED = 'wma asf ape wv mpc tta spx amr awb aa aax aaxc m4p mka weba webm caf au ra dts w64'.split(
  ' ',
);

export const FIRST_AUDIO_FILE = new RegExp(`^[^.].*\\.(${PLAYED_FROM_THE_START})$`, 'i');
export const AUDIO_FILE = new RegExp(
  `^[^.].*\\.(${[PLAYED_FROM_THE_START, ...ALSO_PLAYED, ...NOT_PLAYED].join('|')})$`,
  'i',
);
/** Such a file is a whole book, unless it is plainly one part of several. */
export const AUDIO_BOOK_FILE = /\.(m4b|aa|aaxc?)$/i;
export const PLAYLIST_FILE = /^[^.].*\.(m3u8?|pls|wpl|xspf)$/i;
export const CUE_FILE = /^[^.].*\.cue$/i;
const MANIFEST_FILE = /^(publication|manifest)\.json(ld)?$/i;
/** W3C Audiobooks §4.1: a manifest may also be a script in the book's entry page. */
export const MANIFEST_OR_PAGE = /^(publication|manifest)\.json(ld)?$|^index\.html?$/i;
/** A file that lists the tracks of a book. */
export const LISTING_FILE = new RegExp(
  [PLAYLIST_FILE, CUE_FILE, MANIFEST_FILE].map(({ source }) => source).join('|'),
  'i',
);

export const byName = new Intl.Collator('en', { numeric: true }).compare;

/** A folder of recordings has no main file, and stands in for it under this name. */
export function folderAsMainFile(name: string): string {
  return `../${name}/`;
}

export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

export function baseNameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function withoutExtension(path: string): string {
  return path.replace(/\.\w+$/, '');
}

/** Of two files that differ only in their extension, the one with the lower rank is played. Those of rank 0 all are. */
export function codingRank(path: string): number {
  const extension = path.slice(path.lastIndexOf('.') + 1).toLowerCase();
  return [...ALSO_PLAYED, ...NOT_PLAYED].indexOf(extension) + 1;
}

const DISC_WORDS =
  'cd|dis[ck]|disco|disque|dysk|skiva|levy|диск|ディスク|part|pt|parte|partie|teil|deel|del|osa|część|часть|tape|cassette|kassette|side';
const NUMBER_WORDS =
  'one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen twenty'.split(
    ' ',
  );
const ROMAN_NUMBERS = 'i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix xx'.split(' ');
const DISC_NAMES = [
  new RegExp(
    `^(.*)(?<!\\p{L})(?:${DISC_WORDS})(?:[ ._#-]*(\\d{1,3})(?!\\d)|[ ._-]+(${[...NUMBER_WORDS, ...ROMAN_NUMBERS].join('|')}|[a-h])(?!\\p{L}))`,
    'iu',
  ),
  /^(.*?)(?<!\d)(\d{1,3}) ?(?:of|von|de|sur|van|av|di) ?\d{1,3}[)\]]?$/i,
  /^()(?:vol(?:ume)?|d)?[ ._-]*(\d{1,2})$/i,
];

export interface DiscName {
  /** What stands before the number, such as `Pond` in `Pond (Disc 2)`. */
  readonly stem: string;
  readonly number: number;
}

export function discOf(name: string): DiscName | undefined {
  const [, before, digits, word = ''] = DISC_NAMES.map((form) => form.exec(name)).find(Boolean) ?? [];
  if (before === undefined) return undefined;
  const spelt = [NUMBER_WORDS, ROMAN_NUMBERS, [...'abcdefgh']].map(
    (list) => list.indexOf(word.toLowerCase()) + 1,
  );
  return { stem: before.replace(/[\s._,:([{–-]+$/, ''), number: Number(digits ?? spelt.find(Boolean)) };
}

/** The names that are the discs of one book, in order. Discs of two books side by side are nobody's. */
export function discsAmong(names: readonly string[]): string[] {
  const discs = names.flatMap((name) => {
    const disc = discOf(name);
    return disc ? { name, ...disc } : [];
  });
  const isPlain = ({ name }: { name: string }): boolean => /^(cd|dis[ck]|part)[ _-]*\d+$/i.test(name);
  const stems = new Set(discs.map(({ stem }) => stem.toLowerCase()));
  // Libraries name the folders of whole books by numbers too.
  const areCounted = discs.every(({ name, number }) => /\D/.test(name) || number <= discs.length);
  return (stems.size === 1 && discs.length > 1 && areCounted ? discs : discs.filter(isPlain))
    .sort((one, other) => one.number - other.number || byName(one.name, other.name))
    .map(({ name }) => name);
}
