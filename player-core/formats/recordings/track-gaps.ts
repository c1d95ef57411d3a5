import { AUDIO_FILE, baseNameOf, discOf, discsAmong, folderOf, withoutExtension } from './audio-names.ts';
import type { Recording } from './recording.ts';

/** What browsers and file-sharing programs add to the name of a file until it is whole. */
const UNFINISHED = /\.(part|partial|crdownload|download|!ut|!qb)$/i;
/** A wider step between two numbers is a way of numbering, as in 10, 20, 30, or in 112, 201. */
const WIDEST_GAP = 5;

/** Why a book of plain audio seems to lack a part, with one sentence for each sign. `files` are all in its folders. */
export function signsOfMissingTracks(recordings: readonly Recording[], files: readonly string[]): string[] {
  const folders = [...new Set(recordings.map(({ path }) => folderOf(path)))];
  const signs = files
    .filter((path) => UNFINISHED.test(path) && folders.includes(folderOf(path)))
    .filter((path) => AUDIO_FILE.test(path.replace(UNFINISHED, '')))
    .filter((path) => !files.includes(path.replace(UNFINISHED, '')))
    .map((path) => `${path} is a download that was not finished.`);
  const discs = discsAmong([...new Set(folders.map((folder) => folder.replace(/\/.*/, '')))]);
  const lostDiscs = gapsIn(discs.flatMap((name) => discOf(name)?.number ?? []));
  if (lostDiscs.length > 0) signs.push(`The numbers of the discs leave out ${lostDiscs.join(', ')}.`);
  for (const folder of folders) {
    const own = recordings.filter(({ path }) => folderOf(path) === folder);
    const lost = gapsIn(numbersInTags(own) ?? numbersInNames(own));
    const where = folder === '' ? '' : ` in ${folder}`;
    if (lost.length > 0) signs.push(`The numbers of the tracks${where} leave out ${lost.join(', ')}.`);
  }
  // The books of a series may be tagged as the tracks of one album, so a file by itself shows nothing.
  const [total = 0, otherTotal] = new Set(recordings.map(({ trackCount }) => trackCount));
  const isOneAlbum = recordings.length > 1 && otherTotal === undefined && numbersInTags(recordings);
  if (isOneAlbum && total > recordings.length)
    signs.push(`The tags tell of ${total} tracks, and ${recordings.length} are there.`);
  return signs;
}

/** Undefined unless the tags give each file a number of its own, on one disc of one album. */
function numbersInTags(recordings: readonly Recording[]): number[] | undefined {
  const numbers = new Set(recordings.flatMap(({ track }) => track ?? []));
  const discs = new Set(recordings.map(({ album, disc }) => `${disc} ${album}`));
  return numbers.size === recordings.length && discs.size === 1 ? [...numbers] : undefined;
}

/** The number that each name starts with, or else the last one in names that are otherwise the same. */
function numbersInNames(recordings: readonly Recording[]): number[] {
  const names = recordings.map(({ path }) => withoutExtension(baseNameOf(path)));
  const leading = names.map((name) => Number(/^\d{1,3}(?!\d)/.exec(name)?.[0]));
  if (!leading.includes(Number.NaN) && new Set(leading).size === names.length) return leading;
  const lastNumber = /(?<!\d)\d{1,3}(?=\D*$)/;
  const stems = new Set(names.map((name) => name.replace(lastNumber, '#')));
  return stems.size === 1 ? names.map((name) => Number(lastNumber.exec(name)?.[0])) : [];
}

function gapsIn(numbers: readonly number[]): number[] {
  const sorted = numbers.toSorted((one, other) => one - other);
  return sorted.flatMap((number, at) => {
    const length = (sorted[at + 1] ?? number) - number - 1;
    return length > 0 && length <= WIDEST_GAP ? Array.from({ length }, (_, step) => number + step + 1) : [];
  });
}
