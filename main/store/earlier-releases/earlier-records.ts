import { basename, sep } from 'node:path';
import type { Book, Track } from '../../../player-core/book/book.ts';
import { splitReference } from '../../../player-core/book/reference.ts';
import { WORD_TEXT } from '../../../player-core/formats/documents/document-names.ts';
import { NEARLY_ALL, shareOf } from '../../../player-core/identity/likeness.ts';
import { loadOnce } from '../../../player-core/load-once.ts';
import { withRefsMoved, withTracksMoved } from '../../../player-core/marks/moved-tracks.ts';
import type { BookIdentity, Mark } from '../../../player-core/store/book-record.ts';
import { type IdentifiedBook, openIdentified } from '../../files/identified-book.ts';
import { locateBook } from '../../files/locate-book.ts';
import type { RecordFiles } from '../record-files.ts';
import { bytesOf, formerTracks } from './former-fingerprints.ts';
import { type FormerBook, formerBooksOf } from './release-one-names.ts';
import { KEYS_OF_VERSION_ONE, outlineOf, type VersionOneRecord } from './version-one.ts';

/** Finds the records that earlier releases kept of a book. They knew less of its content than is known now. */

export interface EarlierRecord {
  readonly id: string;
  /** With its references under the present names of the book's files. */
  readonly record: VersionOneRecord;
  /** It is the book's own, or that of a disc or file of it, or it may be another book's. */
  readonly as: 'own' | 'part' | 'similar';
  /** The ids of the marks that lie in audio which this book does not have. */
  readonly strays: readonly string[];
}

type Standing = Pick<EarlierRecord, 'record' | 'as'> & { readonly strays?: readonly string[] };

/** The book that records are looked for. Nothing of it is read until a record may be its own. */
export class EarlierRecords {
  readonly open = loadOnce((): Promise<IdentifiedBook> => openIdentified(this.identity.path));
  private readonly tracks = loadOnce(() => this.readTracks());
  private readonly formerBooks = loadOnce(async () =>
    formerBooksOf((await this.open()).book, this.identity.path),
  );

  constructor(
    private readonly identity: BookIdentity,
    private readonly files: RecordFiles,
  ) {}

  /** The one last opened comes first. */
  async find(): Promise<EarlierRecord[]> {
    const found: EarlierRecord[] = [];
    for (const { id } of await this.files.lookUp(await this.keys())) {
      const record = await this.files.read(id).catch(() => undefined);
      const standing =
        record?.version === 1 && record.book.uid === this.identity.uid && (await this.standingOf(record));
      if (standing) found.push({ id, strays: [], ...standing });
    }
    const openedAt = ({ record }: EarlierRecord): string => record.shelf?.openedAt ?? '';
    return found.sort((one, other) => openedAt(other).localeCompare(openedAt(one)));
  }

  private async keys(): Promise<string[]> {
    const { uid, title, path, edition } = this.identity;
    const keys = KEYS_OF_VERSION_ONE;
    const byName = [keys.name(uid, title), keys.path(path)];
    if (uid !== '' || edition.packageTitle !== undefined) return byName;
    const tracks = (await this.files.has(keys.hasFingerprints)) ? await this.tracks() : [];
    return [
      ...byName,
      ...tracks.map(({ fingerprint }) => keys.fingerprint(fingerprint)),
      ...edition.sound.map((track) => keys.file(track.path)),
      ...(edition.seconds ? [keys.duration(edition.seconds)] : []),
    ];
  }

  private async readTracks(): Promise<Track[]> {
    const { path, edition } = this.identity;
    const { files, mainFile } = await locateBook(path);
    const document = path.endsWith(sep) ? WORD_TEXT : mainFile;
    return formerTracks(
      files,
      edition.seconds === undefined ? [document] : edition.sound.map((track) => track.path),
    );
  }

  private standingOf(record: VersionOneRecord): Promise<Standing | undefined> {
    const { uid, edition } = this.identity;
    if (uid !== '' || edition.packageTitle !== undefined) return this.byHeadings(record);
    if (edition.seconds === undefined) return this.asDocument(record);
    return record.book.tracks ? this.bySound(record, record.book.tracks) : this.byNamesOfFiles(record);
  }

  private isAtSamePlace({ shelf }: VersionOneRecord): boolean {
    return shelf?.path === this.identity.path;
  }

  private hadSameTitle({ book, formerTitles = [] }: VersionOneRecord): boolean {
    return [book.title, ...formerTitles].includes(this.identity.title);
  }

  /** Such a record says nothing of the content but its first headings, which then had their ruby in them. */
  private async byHeadings(stored: VersionOneRecord): Promise<Standing | undefined> {
    if (stored.book.tracks) return undefined;
    const { book } = await this.open();
    const labels = book.navigation.headings.slice(0, 64).map(({ label }) => label.text);
    const { headings } = stored.book;
    const areEqual =
      labels.length === headings.length && labels.every((label, at) => liesIn(label, headings[at]));
    const kept = headings.filter((heading) => labels.includes(heading));
    const areAlike = 2 * kept.length >= Math.min(headings.length, labels.length);
    const record = this.identity.edition.packageTitle === undefined ? underNameOf(book, stored) : stored;
    if (!this.hadSameTitle(stored))
      return areEqual && labels.length > 1 ? { record, as: 'similar' } : undefined;
    const isOwn =
      areEqual || headings.length === 0 || (this.isAtSamePlace(stored) && (areAlike || kept.length === 0));
    return isOwn || areAlike || labels.length <= 1 ? { record, as: isOwn ? 'own' : 'similar' } : undefined;
  }

  /** The marks have no words yet, so they are known to be right only while the document starts as it did. */
  private async asDocument(stored: VersionOneRecord): Promise<Standing | undefined> {
    const [track] = stored.book.tracks ?? [];
    const [present] = await this.tracks();
    if (!track || !present) return undefined;
    const isUnchanged = track.fingerprint === present.fingerprint;
    const hasSameName =
      this.isAtSamePlace(stored) || (this.hadSameTitle(stored) && track.path === present.path);
    if (!isUnchanged && !hasSameName) return undefined;
    const { book } = await this.open();
    const [start] = await formerTracks(book.files, [present.path], bytesOf(track));
    const isAddedTo = start?.fingerprint === track.fingerprint;
    return { record: underNameOf(book, stored), as: isUnchanged || isAddedTo ? 'own' : 'similar' };
  }

  private async bySound(stored: VersionOneRecord, before: readonly Track[]): Promise<Standing | undefined> {
    const now = await this.tracks();
    const weighed = (tracks: readonly Track[]): (Track & { length: number })[] =>
      tracks.map((track) => ({ ...track, length: bytesOf(track) }));
    const ofStored = shareOf(weighed(before), weighed(now));
    const ofPresent = shareOf(weighed(now), weighed(before));
    const record = withTracksMoved(stored, before, now);
    const present = new Set(now.map(({ fingerprint }) => fingerprint));
    const absent = before.filter(({ fingerprint }) => !present.has(fingerprint));
    const isStray = ({ start }: Mark): boolean =>
      absent.some(({ path }) => path === splitReference(start.ref).path);
    const strays = stored.marks.filter(isStray).map(({ id }) => id);
    const keepsNames = now.filter((track) => before.some(({ path }) => path === track.path)).length > 1;
    const isOwn =
      (this.isAtSamePlace(stored) && Math.max(ofStored, ofPresent) >= 0.5) ||
      (ofPresent >= NEARLY_ALL && (ofStored > 0.5 || keepsNames)) ||
      (ofStored >= NEARLY_ALL && ofPresent > 0.5 && keepsNames);
    if (isOwn || ofStored === 1) return { record, strays, as: isOwn ? 'own' : 'part' };
    // Of two books that had one record, it kept the title of both and the sound of the one last opened.
    const wasShared =
      this.isAtSamePlace(stored) || (this.hadSameTitle(stored) && (ofStored > 0 || now.length === 1));
    if (wasShared) return { record, as: 'similar' };
    return Math.max(ofStored, ofPresent) >= 0.5 ? { record, strays, as: 'similar' } : undefined;
  }

  /** ffd758f knew audio by names alone. */
  private async byNamesOfFiles(stored: VersionOneRecord): Promise<Standing | undefined> {
    const former = formerBookOf(stored, await this.formerBooks());
    if (former) {
      const record = withRefsMoved(stored, (ref) => (former.folder ? `${former.folder}/${ref}` : ref));
      return { record, as: former.isWhole && former.folder === '' ? 'own' : 'part' };
    }
    const { book } = await this.open();
    const { count, first, duration } = outlineOf(stored);
    if (count === 1 && book.spine.length === 1) {
      const isAsLong = duration > 0 && duration === book.metadata.statedDuration;
      return isAsLong ? { record: underNameOf(book, stored), as: 'similar' } : undefined;
    }
    const labels = new Set(book.navigation.headings.map(({ label }) => label.text));
    const kept = stored.book.headings.filter((heading) => labels.has(heading));
    if (!book.spine.includes(first) || 2 * kept.length <= stored.book.headings.length) return undefined;
    if (this.isAtSamePlace(stored)) return { record: stored, as: 'own' };
    return this.hadSameTitle(stored) || count === book.spine.length
      ? { record: stored, as: 'similar' }
      : undefined;
  }
}

/** Of two discs that ffd758f took for one book, the record is taken for that of the one last opened. */
function formerBookOf(
  { book, shelf }: VersionOneRecord,
  formerBooks: readonly FormerBook[],
): FormerBook | undefined {
  const alike = formerBooks.filter(({ title, authors, outline, headings }) => {
    const kept = headings.filter((heading) => book.headings.includes(heading));
    return (
      JSON.stringify([title, authors, outline]) ===
        JSON.stringify([book.title, book.authors, book.outline]) &&
      2 * kept.length >= Math.min(headings.length, book.headings.length)
    );
  });
  const opened = shelf?.path.split(/[/\\]/).slice(-2) ?? [];
  return alike.find(({ folder }) => opened.includes(basename(folder))) ?? alike[0];
}

/** For a book of one file, which may have been renamed. */
function underNameOf({ spine: [file = ''] }: Book, record: VersionOneRecord): VersionOneRecord {
  return withRefsMoved(record, (ref) => file + ref.slice(splitReference(ref).path.length));
}

/** Whether all the characters of a label are in another, in their order. */
function liesIn(label: string, other = ''): boolean {
  const hasRuby = /[\p{sc=Han}]/u.test(label);
  if (!hasRuby) return label.replace(/\s/g, '') === other.replace(/\s/g, '');
  let at = 0;
  for (const character of label.replace(/\s/g, '')) {
    at = other.indexOf(character, at) + 1;
    if (at === 0) return false;
  }
  return true;
}
