import { AudioLibrary } from '../../audio/audio-library.ts';
import { buffered } from '../../audio/buffered-source.ts';
import { isMp4 } from '../../audio/mp4/boxes.ts';
import type { Book } from '../../book/book.ts';
import { BookError } from '../../book/book-error.ts';
import type { BookFiles, ByteSource } from '../../book/book-files.ts';
import { coded } from '../../book/coded-message.ts';
import { strictest } from '../../book/copy-guard.ts';
import type { Heading } from '../../book/navigation.ts';
import { NO_NAVIGATION } from '../../book/navigation.ts';
import { makeElement } from '../../xml/xml-element.ts';
import { BookReading } from '../book-reading.ts';
import { readHtmlText } from '../markup/html-text.ts';
import { tracksIn } from './audio-names.ts';
import { fingerprintOf } from './fingerprint.ts';
import type { Recording } from './recording.ts';
import { chapterId, sectionOfRecording, textOfRecording } from './recording.ts';

/** One audio file, or a folder of them. Each file is a section. */
export async function readRecordings(files: BookFiles, mainFile: string): Promise<Book> {
  const reading = new BookReading(files);
  const isFolder = mainFile.endsWith('/');
  const found: Recording[] = [];
  for (const path of isFolder ? await tracksIn(files) : [mainFile]) {
    const recording = await readRecording(reading.files, path).catch((error: unknown): Recording => {
      if (!isFolder || !(error instanceof BookError)) throw error;
      return { path, format: 'Audio', chapters: [] };
    });
    found.push(recording);
  }
  const recordings = inTrackOrder(found);
  const [first] = recordings;
  if (!first)
    throw new BookError('not-a-book', mainFile, coded('{file} holds no audio files.', { file: mainFile }));
  const shared = (tag: 'album' | 'artist'): string[] => [
    ...new Set(recordings.flatMap((one) => one[tag] ?? [])),
  ];
  const albums = shared('album');
  const title = isFolder
    ? (albums.length === 1 && albums[0]) || mainFile.slice(3, -1)
    : (first.title ?? first.album ?? nameOf(first));
  /** A file that could not be read when the book was opened is tried again. */
  const recordingAt = async (path = ''): Promise<Recording> =>
    recordings.find((one) => one.path === path && one.fingerprint) ?? readRecording(reading.files, path);
  const spine = recordings.map(({ path }) => path);
  return {
    files: reading.files,
    findings: reading.findings,
    mainFile: first.path,
    metadata: {
      format: isFolder ? 'Audio' : first.format,
      uid: '',
      title: { text: title },
      authors: shared('artist'),
      language: first.language,
      statedDuration: isFolder ? undefined : first.duration,
      hasAudio: true,
      guard: strictest(recordings.map(({ guard }) => guard)),
      cover: isFolder
        ? (await files.list('')).find(({ name }) => /^(cover|folder)\.(jpe?g|png)$/i.test(name))?.name
        : undefined,
    },
    navigation: { ...NO_NAVIGATION, headings: headingsOf(recordings) },
    skippables: [],
    spine,
    tracks: recordings.flatMap(({ path, fingerprint }) => (fingerprint ? { path, fingerprint } : [])),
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

async function readRecording(files: BookFiles, path: string): Promise<Recording> {
  const source = buffered(await files.open(path));
  return { ...(await describeRecording(source, path)), fingerprint: await fingerprintOf(source) };
}

async function describeRecording(source: ByteSource, path: string): Promise<Recording> {
  if (isMp4(await source.read(0, 8)))
    return (await import('../mp4/read-mp4.ts')).readMp4Recording(source, path);
  // A file with no sound in it fails here, with the cause.
  await new AudioLibrary({ open: async () => source }).open(path);
  return (await import('./tags.ts')).readTaggedRecording(source, path);
}

/** Tags decide only where they give every file a place of its own. Otherwise the names do. */
function inTrackOrder(recordings: readonly Recording[]): readonly Recording[] {
  const placeOf = ({ disc = 0, track = Number.NaN }: Recording): number => disc * 65536 + track;
  const places = new Set(recordings.map(placeOf));
  const isOneAlbum = new Set(recordings.map(({ album }) => album)).size === 1;
  if (!isOneAlbum || places.has(Number.NaN) || places.size < recordings.length) return recordings;
  return recordings.toSorted((one, other) => placeOf(one) - placeOf(other));
}

function nameOf({ path }: Recording): string {
  return path.replace(/\.\w+$/, '').replace('/', ', ');
}

/** Many books give every track the title of the whole, and then the names of the files say more. */
function headingsOf(recordings: readonly Recording[]): Heading[] {
  const isSingle = recordings.length === 1;
  const titlesDiffer = isSingle || new Set(recordings.map(({ title }) => title)).size > 1;
  return recordings.flatMap((recording): Heading[] => {
    const { path, title, chapters } = recording;
    const inside = chapters.map((chapter, index) => ({
      level: isSingle ? 1 : 2,
      label: { text: chapter.title },
      ref: `${path}#${chapterId(index)}`,
    }));
    const own = { level: 1, label: { text: (titlesDiffer && title) || nameOf(recording) }, ref: path };
    return isSingle && inside.length > 0 ? inside : [own, ...inside];
  });
}
