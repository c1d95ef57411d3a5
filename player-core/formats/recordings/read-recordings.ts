import { AudioLibrary } from '../../audio/audio-library.ts';
import { buffered } from '../../audio/buffered-source.ts';
import { isMp4 } from '../../audio/mp4/boxes.ts';
import type { Book } from '../../book/book.ts';
import { BookError, ignoreBookError } from '../../book/book-error.ts';
import type { BookFiles, ByteSource } from '../../book/book-files.ts';
import { formatClock } from '../../book/clock-value.ts';
import { type CodedMessage, coded } from '../../book/coded-message.ts';
import { strictest } from '../../book/copy-guard.ts';
import { codedFinding } from '../../book/finding.ts';
import { NO_NAVIGATION } from '../../book/navigation.ts';
import { makeElement } from '../../xml/xml-element.ts';
import { BookReading } from '../book-reading.ts';
import { readHtmlText } from '../markup/html-text.ts';
import {
  AUDIO_FILE,
  baseNameOf,
  CUE_FILE,
  folderOf,
  MANIFEST_OR_PAGE,
  withoutExtension,
} from './audio-names.ts';
import { coverAmong, coverInside } from './cover.ts';
import { fingerprintOf } from './fingerprint.ts';
import { headingsOf, nameOf } from './headings.ts';
import { withTagsDecoded } from './legacy-tags.ts';
import { type Recording, sectionOfRecording, textOfRecording } from './recording.ts';
import { signsOfMissingTracks } from './track-gaps.ts';
import { type FoundListing, listTracks, type TrackList } from './track-list.ts';
import { albumOf, inPlayOrder } from './track-order.ts';

/** One audio file, a folder of them, or what a playlist names. Each file is a section. */
export async function readRecordings(files: BookFiles, mainFile: string): Promise<Book> {
  const reading = new BookReading(files);
  const folderName = mainFile.endsWith('/') ? mainFile.slice(3, -1) : undefined;
  const isOneFile = AUDIO_FILE.test(mainFile) && folderName === undefined;
  const list = await listTracks(files, folderName === undefined ? mainFile : undefined);
  const found: Recording[] = [];
  for (const path of list.tracks) {
    const recording = await readRecording(reading.files, path).catch((error: unknown): Recording => {
      if (isOneFile || !(error instanceof BookError)) throw error;
      return { path, format: 'Audio', chapters: [] };
    });
    found.push(recording);
  }
  const listed = (await withTagsDecoded(found)).map((recording) => asListed(recording, list.listings));
  const recordings = inPlayOrder(listed, list.ordered);
  const [first] = recordings;
  if (!first)
    throw new BookError('not-a-book', mainFile, coded('{file} holds no audio files.', { file: mainFile }));
  if (!isOneFile) reportMissingTracks(reading, [...list.listings, ...list.mostlyLost]);
  // A listing says which tracks there should be, and their numbers do not.
  if (!isOneFile && list.ordered.length === 0 && list.mostlyLost.length === 0)
    for (const message of signsOfMissingTracks(recordings, list.files))
      reading.report({ severity: 'warning', rule: 'track-gap', file: first.path, message });
  reportLeftOut(reading, list);
  for (const recording of recordings) reportLateChapters(reading, recording);

  const manifest = list.listings.find(({ file }) => MANIFEST_OR_PAGE.test(file));
  const agreed = (values: readonly (string | undefined)[]): string | undefined => {
    const [value, other] = new Set(values.filter(Boolean));
    return other === undefined ? value : undefined;
  };
  const listedTitle = agreed(list.listings.map(({ title }) => albumOf({ album: title })));
  const taggedTitle = isOneFile
    ? (first.title ?? first.album)
    : (agreed(recordings.map(({ album }) => album)) ?? agreed(recordings.map(albumOf)));
  const name =
    folderName?.replace(/\.(zip|lpf|audiobook)$/i, '') ??
    (isOneFile ? nameOf(first) : withoutExtension(mainFile));
  const artists = [...new Set(recordings.flatMap(({ artist }) => artist ?? []))];
  const authors = [manifest?.authors, artists, list.listings[0]?.authors].find((some) => some?.length) ?? [];
  /** A file that could not be read when the book was opened is tried again. */
  const recordingAt = async (path = ''): Promise<Recording> => {
    const known = recordings.find((one) => one.path === path);
    return known?.fingerprint ? known : asListed(await readRecording(reading.files, path), list.listings);
  };
  const spine = recordings.map(({ path }) => path);
  return {
    files: reading.files,
    findings: reading.findings,
    mainFile: first.path,
    metadata: {
      format: isOneFile ? first.format : 'Audio',
      uid: '',
      title: { text: manifest?.title ?? taggedTitle ?? listedTitle ?? name },
      authors,
      language: manifest?.language ?? first.language,
      statedDuration: isOneFile ? first.duration : undefined,
      hasAudio: true,
      guard: strictest(recordings.map(({ guard }) => guard)),
      cover: manifest?.cover ?? (await coverOf(reading.files, list, name, first.path)),
    },
    navigation: { ...NO_NAVIGATION, headings: headingsOf(recordings, Boolean(manifest?.chapters.length)) },
    skippables: [],
    spine,
    tracks: recordings.flatMap(({ path, fingerprint, roughDuration, duration = roughDuration }) =>
      fingerprint ? { path, fingerprint, seconds: duration } : [],
    ),
    texts: recordings.flatMap(({ path, captions }) => (captions ? path : [])),
    readSection: async (index) =>
      sectionOfRecording(
        await recordingAt(spine[index]),
        reading.source(spine[index] ?? '', makeElement('smil')),
        index,
      ),
    readText: async (path) =>
      readHtmlText(reading.source(path, await textOfRecording(await recordingAt(path)))),
    readResources: async () => [],
  };
}

export async function readRecording(files: BookFiles, path: string): Promise<Recording> {
  const source = buffered(await files.open(path));
  return { ...(await describeRecording(source, path)), fingerprint: await fingerprintOf(source) };
}

async function describeRecording(source: ByteSource, path: string): Promise<Recording> {
  if (isMp4(await source.read(0, 8)))
    return (await import('../mp4/read-mp4.ts')).readMp4Recording(source, path);
  // A file with no sound in it fails here, with the cause.
  const { roughLength, sampleRate } = await new AudioLibrary({ open: async () => source }).open(path);
  const roughDuration = roughLength / sampleRate;
  return {
    ...(await (await import('./tags.ts')).readTaggedRecording(source, path, roughDuration)),
    roughDuration,
  };
}

/** A manifest's chapters replace those of the file. A cue sheet's do so only if it has more. */
function asListed(recording: Recording, listings: readonly FoundListing[]): Recording {
  const { path, duration = Infinity } = recording;
  let { title, chapters, lateChapters } = recording;
  for (const listing of listings.toReversed()) {
    const stated = listing.chapters.filter(({ uri }) => uri === path);
    const own = stated.filter(({ begin }) => begin < duration);
    const replaces = CUE_FILE.test(baseNameOf(listing.file))
      ? own.length > chapters.length
      : listing.chapters.length > 0;
    if (replaces) chapters = own.sort((one, other) => one.begin - other.begin);
    if (replaces) lateChapters = stated.filter(({ begin }) => begin >= duration);
    title = listing.tracks.find(({ uri }) => uri === path)?.title ?? title;
  }
  return { ...recording, title, chapters, lateChapters };
}

async function coverOf(
  files: BookFiles,
  list: TrackList,
  name: string,
  track: string,
): Promise<string | undefined> {
  const ownsFolder =
    list.files.filter((path) => AUDIO_FILE.test(path)).length < 2 * list.tracks.length + list.copies.length;
  const beside = coverAmong(list.files, name, ownsFolder);
  if (beside) return beside;
  const inside = await files
    .open(track)
    .then((source) => coverInside(source, track))
    .catch(ignoreBookError);
  return inside?.length ? track : undefined;
}

function reportMissingTracks(reading: BookReading, listings: readonly FoundListing[]): void {
  for (const { file: listing, missing } of listings) {
    const [file] = missing;
    if (file === undefined) continue;
    const message = coded(
      '{listing} names audio that is not there, starting with {file}. Files missing: {count}.',
      {
        listing,
        file,
        count: missing.length,
      },
    );
    reading.report({ ...codedFinding('error', 'left-out', listing, message), missingFiles: missing.length });
  }
}

/** Some tools mark the very end of the audio as a last chapter, which is no fault. */
function reportLateChapters(
  reading: BookReading,
  { path, duration = 0, lateChapters = [] }: Recording,
): void {
  for (const { title, begin } of lateChapters.filter((chapter) => chapter.begin > duration + 1)) {
    const message = `The chapter "${title}" starts at ${formatClock(begin)}, but ${path} ends at ${formatClock(duration)}.`;
    reading.report({ severity: 'warning', rule: 'chapter-time', file: path, message });
  }
}

function reportLeftOut(reading: BookReading, { elsewhere, copies, faults }: TrackList): void {
  const report = (file: string, message: CodedMessage): void =>
    reading.report(codedFinding('error', 'left-out', file, message));
  for (const folder of new Set(elsewhere.map(folderOf)))
    report(
      folder,
      coded(
        'The audio in the folder {folder} is not played as part of this book. Open that folder to hear it.',
        { folder },
      ),
    );
  const [copy] = copies;
  if (copy)
    report(
      copy,
      coded(
        'Tracks that are also there in another format are played only once, so {file} is left out. Files left out: {count}.',
        { file: copy, count: copies.length },
      ),
    );
  for (const { file, coded: fault } of faults)
    report(file, coded('{fault} The order and chapters that it gives are not used.', { fault }));
}
