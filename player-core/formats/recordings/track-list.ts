import { asBookError, BookError } from '../../book/book-error.ts';
import type { BookFiles } from '../../book/book-files.ts';
import { foldName, resolveReference } from '../../book/reference.ts';
import { decodePlainText } from '../../xml/encoding.ts';
import { decodeAs } from '../../xml/text-decoder.ts';
import { BookReading } from '../book-reading.ts';
import {
  AUDIO_FILE,
  baseNameOf,
  byName,
  CUE_FILE,
  codingRank,
  discsAmong,
  folderOf,
  LISTING_FILE,
  MANIFEST_OR_PAGE,
  PLAYLIST_FILE,
  withoutExtension,
} from './audio-names.ts';
import { withoutAudioNotes } from './audio-notes.ts';
import type { Listing } from './listing.ts';

/** A listing whose `uri`s have become the paths of files that are there. */
export interface FoundListing extends Listing {
  readonly file: string;
  /** What it names in vain. */
  readonly missing: readonly string[];
}

/** Which files of a folder make a book. Paths start at that folder. */
export interface TrackList {
  /** The folder's own files, then each disc, each by name. Last come any others that a listing names. */
  readonly tracks: readonly string[];
  /** The order that a manifest, playlists or cue sheets give, if they cover most of the book. */
  readonly ordered: readonly string[];
  /** Those that apply, the most trusted first. */
  readonly listings: readonly FoundListing[];
  /** Playlists of this folder that give no order, since too few of their tracks are there. */
  readonly mostlyLost: readonly FoundListing[];
  /** Audio in other folders under it. */
  readonly elsewhere: readonly string[];
  /** Tracks that are there a second time, in another coding. */
  readonly copies: readonly string[];
  /** All that was seen. */
  readonly files: readonly string[];
  readonly faults: readonly BookError[];
}

const DEEPEST = 3;
const MOST_FOLDERS = 300;
const MOST_LISTINGS = 200;
/** A folder with one of these is a book of another format, or what is left of one. */
const OTHER_BOOK = /\.(smil|opf)$|^ncc\.html?$/i;
const ENTRY_PAGE = /^index\.html?$/i;

/** The files of a folder, as if it were the root. */
export function filesWithin(files: BookFiles, folder: string): BookFiles {
  const inside = (path: string): string => [folder, path].filter(Boolean).join('/');
  return {
    read: (path) => files.read(inside(path)),
    open: (path) => files.open(inside(path)),
    list: (path) => files.list(inside(path)),
  };
}

/** With `only`, the book is that one audio file, or what that one listing names. */
export async function listTracks(files: BookFiles, only?: string): Promise<TrackList> {
  const isOneFile = only !== undefined && AUDIO_FILE.test(only);
  const { seen, discs } = await lookThrough(files, isOneFile);
  const audio = await withoutAudioNotes(files, seen, isOneFile);
  const isOwn = (path: string): boolean =>
    !path.includes('/') || discs.some((disc) => path.startsWith(`${disc}/`));
  const names =
    only && !isOneFile ? [only] : seen.filter((path) => isOwn(path) && isListing(path, isOneFile, audio));
  const faults: BookError[] = [];
  const all = await readListings(files, names, audio, (fault) => {
    if (!isOneFile && (only || fault.kind === 'unsupported')) throw fault;
    faults.push(fault);
  });
  if (isOneFile) {
    const listings = all.filter((listing) => pathsOf(listing).includes(only));
    const isOwnSheet = ({ file }: BookError): boolean =>
      audio.length === 1 || [only, withoutExtension(only)].includes(withoutExtension(file));
    const own = faults.filter(isOwnSheet);
    return {
      tracks: [only],
      ordered: [],
      listings,
      mostlyLost: [],
      elsewhere: [],
      copies: [],
      files: seen,
      faults: own,
    };
  }
  const distinct = new Set(audio.map(withoutExtension)).size;
  const orders = [MANIFEST_OR_PAGE, PLAYLIST_FILE, CUE_FILE].map((kind) =>
    all.filter(({ file }) => kind.test(baseNameOf(file))),
  );
  const leading =
    orders
      .map(leadersOf)
      .find(
        (some, rank) =>
          some.length > 0 && (only || rank === 0 || 2 * new Set(some.flatMap(pathsOf)).size > distinct),
      ) ?? [];
  const ordered = [...new Set(leading.flatMap(pathsOf))];
  const candidates = [...new Set([...(only ? [] : audio.filter(isOwn)), ...ordered])];
  const copies = copiesAmong(candidates, new Set(ordered));
  const tracks = candidates.filter((path) => !copies.includes(path));
  const cueSheets = (orders[2] ?? []).filter((listing) => pathsOf(listing).length > 0);
  const elsewhere = only ? [] : audio.filter((path) => !isOwn(path) && !ordered.includes(path));
  return {
    tracks,
    ordered,
    listings: [...new Set([...leading, ...cueSheets])],
    mostlyLost: leading.length > 0 ? [] : (orders[1] ?? []).filter(namesLostTracksBesideIt),
    elsewhere,
    copies,
    files: seen,
    faults,
  };
}

/** A list of favourites names tracks in other folders, which are no part of this book. */
function namesLostTracksBesideIt({ tracks, missing }: FoundListing): boolean {
  return tracks.length > 0 && missing.length > 0 && missing.every((uri) => !/[/\\]/.test(uri));
}

function isListing(path: string, isOneFile: boolean, audio: readonly string[]): boolean {
  if (isOneFile) return CUE_FILE.test(path);
  return LISTING_FILE.test(baseNameOf(path)) || (ENTRY_PAGE.test(path) && audio.length > 0);
}

function pathsOf({ tracks }: Listing): string[] {
  return tracks.map(({ uri }) => uri);
}

/** Of several playlists, the one that names all, or else each in turn, as where every disc has its own. */
function leadersOf(listings: readonly FoundListing[]): FoundListing[] {
  const useful = listings.filter(({ tracks }) => tracks.length > 0);
  const total = new Set(useful.flatMap(pathsOf).map(withoutExtension)).size;
  const whole = useful.find((listing) => new Set(pathsOf(listing)).size >= total);
  return whole ? [whole] : useful;
}

function copiesAmong(paths: readonly string[], listed: ReadonlySet<string>): string[] {
  const rankOf = (path: string): number => (listed.has(path) ? 0 : codingRank(path));
  const best = new Map<string, number>();
  for (const path of paths)
    best.set(withoutExtension(path), Math.min(rankOf(path), best.get(withoutExtension(path)) ?? Infinity));
  return paths.filter((path) => rankOf(path) > (best.get(withoutExtension(path)) ?? 0));
}

/** A folder with no audio, disc or listing of its own is not looked into, since the Open dialog asks this of every folder. */
async function lookThrough(
  files: BookFiles,
  isOneFile: boolean,
): Promise<{ seen: string[]; discs: string[] }> {
  let left = MOST_FOLDERS;
  const listed = async (folder: string): Promise<{ own: string[]; folders: string[] }> => {
    const entries = (await files.list(folder)).filter(({ name }) => !/^(\.|__MACOSX$|@eaDir$)/.test(name));
    const names = (wantsFolders: boolean): string[] =>
      entries.flatMap(({ name, isFolder }) => (isFolder === wantsFolders ? name : [])).sort(byName);
    return { own: names(false), folders: names(true) };
  };
  const under = async (folder: string, depth: number): Promise<string[]> => {
    const { own = [], folders = [] } =
      left-- > 0 ? await listed(folder).catch(() => ({}) as Partial<typeof top>) : {};
    if (own.some((name) => OTHER_BOOK.test(name))) return [];
    const found = own.map((name) => `${folder}/${name}`);
    for (const name of depth < DEEPEST ? folders : [])
      found.push(...(await under(`${folder}/${name}`, depth + 1)));
    return found;
  };
  const top = await listed('');
  if (isOneFile) return { seen: top.own, discs: [] };
  const discs = discsAmong(top.folders);
  const looksFurther =
    discs.length > 0 ||
    top.own.some((name) => AUDIO_FILE.test(name) || LISTING_FILE.test(name) || ENTRY_PAGE.test(name));
  let seen = top.own;
  for (const folder of looksFurther ? new Set([...discs, ...top.folders]) : [])
    seen = seen.concat(await under(folder, 1));
  return { seen, discs };
}

async function readListings(
  files: BookFiles,
  names: readonly string[],
  audio: readonly string[],
  onFault: (fault: BookError) => void,
): Promise<FoundListing[]> {
  const found: FoundListing[] = [];
  for (const file of names.slice(0, MOST_LISTINGS)) {
    const listing = await readListing(files, file, audio).catch((error: unknown) => {
      if (!ENTRY_PAGE.test(file)) onFault(asBookError(error));
    });
    if (listing) found.push(listing);
  }
  return found;
}

async function readListing(
  files: BookFiles,
  file: string,
  audio: readonly string[],
): Promise<FoundListing | undefined> {
  if (MANIFEST_OR_PAGE.test(baseNameOf(file))) {
    const manifest = await (await import('./manifest.ts')).readManifest(new BookReading(files), file);
    return manifest && withPaths(manifest, file, audio);
  }
  const [{ readCueSheet, readPlaylist }, bytes] = await Promise.all([
    import('./playlists.ts'),
    files.read(file),
  ]);
  const read = (text: string): FoundListing =>
    withPaths(CUE_FILE.test(baseNameOf(file)) ? readCueSheet(text) : readPlaylist(text, file), file, audio);
  const text = withoutPadding(await decodePlainText(bytes));
  if (text.includes('\0')) throw BookError.damaged(file, 'it is not text');
  const guessed = read(text);
  const isWide = bytes.subarray(0, bytes.findLastIndex(Boolean) + 1).includes(0);
  if (guessed.missing.length === 0 || isWide || decodeAs(bytes, 'utf-8')) return guessed;
  // The names of the files that are there show the code page better than any guess.
  const { CODE_PAGES } = await import('../../xml/code-page-guess.ts');
  const others = CODE_PAGES.flatMap((page) => decodeAs(bytes, page) ?? []).map((other) =>
    read(withoutPadding(other).replace(/\r\n?/g, '\n')),
  );
  return others.reduce((best, next) => (next.tracks.length > best.tracks.length ? next : best), guessed);
}

/** Programs written in C may end a text with NULs, and those for DOS with Ctrl+Z. */
function withoutPadding(text: string): string {
  let end = text.length;
  while (end > 0 && '\0\x1a\n '.includes(text.charAt(end - 1))) end -= 1;
  return text.slice(0, end);
}

/** Listings are written on other machines, and before files are converted, so a name is matched ever more loosely. */
function withPaths(listing: Listing, file: string, audio: readonly string[]): FoundListing {
  const byStem = new Map<string, string[]>();
  const stemOf = (path: string): string => foldName(withoutExtension(baseNameOf(path)));
  for (const path of audio) byStem.set(stemOf(path), [...(byStem.get(stemOf(path)) ?? []), path]);
  const sharedEnd = (one: string, other: string): number => {
    const [first = [], second = []] = [one, other].map((path) => foldName(`/${path}`).split('/').reverse());
    const parted = first.findIndex((segment, at) => at > 0 && segment !== second[at]);
    return 2 * (parted < 0 ? first.length : parted) + Number(first[0] === second[0]);
  };
  const beside = audio.filter((path) => folderOf(path) === folderOf(file));
  const namesake = beside.find((path) => [stemOf(path), foldName(baseNameOf(path))].includes(stemOf(file)));
  const sole =
    /\.cue$/i.test(file) && new Set(pathsOf(listing)).size <= 1
      ? (namesake ?? (beside.length === 1 ? beside[0] : undefined))
      : undefined;
  const pathOf = (uri: string): string | undefined => {
    const written = uri.replaceAll('\\', '/').replace(/^(\w+:)?\/+/, '');
    const [best] = [written.replaceAll('%', '%25').replaceAll('#', '%23'), written.replace(/[?#].*/, '')]
      .map((form) => resolveReference(file, `./${form}`))
      .flatMap((wanted) =>
        (byStem.get(stemOf(wanted)) ?? []).map((path) => ({ path, fit: sharedEnd(wanted, path) })),
      )
      .sort((one, other) => other.fit - one.fit);
    return best?.path ?? sole;
  };
  const placed = <Entry extends { readonly uri: string }>(entries: readonly Entry[]): Entry[] =>
    entries.flatMap((entry) => {
      const uri = pathOf(entry.uri);
      return uri === undefined ? [] : { ...entry, uri };
    });
  return {
    ...listing,
    file,
    tracks: placed(listing.tracks.length === 0 && sole ? [{ uri: sole }] : listing.tracks),
    chapters: placed(listing.chapters),
    cover: listing.cover && resolveReference(file, listing.cover),
    missing: [...new Set(pathsOf(listing))].filter((uri) => pathOf(uri) === undefined),
  };
}
