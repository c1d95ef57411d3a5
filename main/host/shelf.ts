import { createWriteStream } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { ReadableStream } from 'node:stream/web';
import { AudioLibrary } from '../../player-core/audio/audio-library.ts';
import { clipToWav } from '../../player-core/audio/clip-to-wav.ts';
import { BookError } from '../../player-core/book/book-error.ts';
import type { ListedFile } from '../../player-core/book/book-files.ts';
import { CodedError, type CodedMessage, coded } from '../../player-core/book/coded-message.ts';
import { ForgivingFiles } from '../../player-core/book/forgiving-files.ts';
import type { Seconds } from '../../player-core/book/position.ts';
import type { BookPlace } from '../../player-core/store/book-record.ts';
import { shelfEntryOf } from '../../player-core/store/record-change.ts';
import { dataFolder } from '../app-paths.ts';
import { findBooksAmong } from '../files/find-books.ts';
import { folderAt, isThere } from '../files/folder-at.ts';
import { FolderFiles, isInside } from '../files/folder-files.ts';
import { bookAt, failureOf, openIdentified } from '../files/identified-book.ts';
import { locateBook } from '../files/locate-book.ts';
import { causeOf } from '../files/system-error.ts';
import type { MediumBook, MediumBooks, ShelvedBook, SpokenTitle } from '../host-types.ts';
import { digest, type Store } from '../store/store.ts';
import { pictureResponse } from './file-response.ts';
import { BadRequest } from './route.ts';

/** A recorded title that is longer than this is cut short. */
const LONGEST_TITLE: Seconds = 60;
const MOST_MEDIUM_BOOKS = 200;
const MOST_MEDIUM_FOLDERS = 2000;

export async function listShelf(store: Store): Promise<ShelvedBook[]> {
  const entries = await store.shelved();
  /** When each path was last opened. A drive or a file may hold another book by now than a record remembers there. */
  const lastOpened = new Map<string, string>();
  for (const { path, openedAt = '' } of entries.flatMap(({ places }) => places))
    if (openedAt > (lastOpened.get(path) ?? '')) lastOpened.set(path, openedAt);
  const holdsIt = async ({ path, openedAt = '' }: BookPlace): Promise<boolean> =>
    openedAt >= (lastOpened.get(path) ?? '') && isThere(path);
  const rows = entries.map(async ({ id, book, places, progress }): Promise<ShelvedBook> => {
    const shelved = places.filter(({ isShelved }) => isShelved).sort(latestFirst);
    const [best] = shelved.length > 1 ? await inOrderOfUse(shelved, holdsIt) : shelved;
    const { path, cover, spokenTitle, isRemovable } = best ?? (shelved[0] as BookPlace);
    const shelf = { path, cover, spokenTitle, openedAt: shelved[0]?.openedAt };
    return {
      id,
      book,
      shelf,
      paths: shelved.map((place) => place.path),
      isOnComputer: !isRemovable,
      progress,
    };
  });
  return Promise.all(rows);
}

/** Another copy of the very edition that lay at a path, for when its disc or stick is taken out. */
export async function otherCopyOf(store: Store, id: string, path: string): Promise<string | null> {
  const record = await store.records.read(id);
  const places = record?.version === 2 ? record.places : [];
  const { edition } = places.find((place) => place.path === path) ?? {};
  const copies = places.filter((place) => place.path !== path && place.edition === edition);
  for (const copy of await inOrderOfUse(copies, (place) => isThere(place.path)))
    if ((await openIdentified(copy.path).catch(() => undefined))?.identity.edition.id === edition)
      return copy.path;
  return null;
}

function latestFirst(one: BookPlace, other: BookPlace): number {
  return (other.openedAt ?? '').localeCompare(one.openedAt ?? '');
}

/** The places that can be reached. A copy on the computer of the edition last opened comes before one that can be taken out. */
async function inOrderOfUse(
  places: readonly BookPlace[],
  canReach: (place: BookPlace) => Promise<boolean>,
): Promise<BookPlace[]> {
  const reached = await Promise.all(places.map(canReach));
  const present = places.filter((_, index) => reached[index]);
  const isBest = ({ edition, isRemovable }: BookPlace): number =>
    Number(!isRemovable && edition === present[0]?.edition);
  return present.toSorted((one, other) => isBest(other) - isBest(one));
}

export async function coverOf(book: string, picture: string): Promise<Response> {
  return pictureResponse(new ForgivingFiles((await locateBook(book)).files), picture);
}

/** The recorded title of a book that is not open, as a WAV file. An end of 0 stands for the end of its file. */
export async function spokenTitleOf({ folder, src, begin, end }: SpokenTitle): Promise<Uint8Array> {
  const files = await folderAt(resolve(folder));
  if (!files) throw BookError.missing(src);
  const file = await new AudioLibrary(new ForgivingFiles(files)).open(src);
  return clipToWav(file, { begin, end: Math.min(end || Infinity, begin + LONGEST_TITLE) });
}

/** The books on a disc or stick, as they would stand on the shelf. None is put there. */
export async function booksOnMedium(root: string, store: Store): Promise<MediumBooks> {
  const files = new CountedFolders(root);
  const paths = await findBooksAmong(files, root);
  const failures: CodedMessage[] = [];
  const books: MediumBook[] = [];
  // A disc is slow, so the content is sampled only of a book that may be on the shelf.
  const titles = new Set((await store.shelved()).map(({ book }) => book.title));
  const describe = async (path: string): Promise<MediumBook> => {
    const book = await bookAt(path);
    const { uid, title, authors } = book.metadata;
    const id = titles.has(title.text) ? (await store.record((await openIdentified(path)).identity)).id : '';
    return { id, book: { uid, title: title.text, authors: [...authors] }, shelf: shelfEntryOf(book, path) };
  };
  for (const path of paths.slice(0, MOST_MEDIUM_BOOKS)) {
    const book = await describe(path).catch((error: unknown) => void failures.push(failureOf(path, error)));
    if (book) books.push(book);
  }
  return { books, failures, isPartial: files.isSpent || paths.length > MOST_MEDIUM_BOOKS };
}

/** It stops listing after a while, because a removable disk may hold a backup of a whole computer. */
class CountedFolders extends FolderFiles {
  private readonly listed = new Set<string>();

  get isSpent(): boolean {
    return this.listed.size > MOST_MEDIUM_FOLDERS;
  }

  override async list(folder: string): Promise<readonly ListedFile[]> {
    this.listed.add(folder);
    return this.isSpent ? [] : super.list(folder);
  }
}

/** A browser never tells a page where a dropped file is, so the page sends a copy. It gives the folder of the drop. */
export async function keepDropped(drop: string, path: string, { body }: Request): Promise<string> {
  const folder = join(dataFolder(), 'dropped', digest(drop));
  const file = join(folder, path);
  if (!isInside(folder, file) || file === folder)
    throw new BadRequest('path: it leads out of the folder of the drop');
  try {
    await mkdir(dirname(file), { recursive: true });
    await pipeline(body ? Readable.fromWeb(body as ReadableStream) : [], createWriteStream(file));
  } catch (error) {
    throw new CodedError(coded('{file} cannot be copied: {cause}.', { file: path, cause: causeOf(error) }));
  }
  return folder;
}
