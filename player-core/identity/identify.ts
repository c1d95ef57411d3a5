import type { Book } from '../book/book.ts';
import { asBookError } from '../book/book-error.ts';
import { MediaAway } from '../book/media-unit.ts';
import { NO_NAVIGATION } from '../book/navigation.ts';
import type { TextNode } from '../book/text-document.ts';
import { mainFilesAmong } from '../formats/open-book.ts';
import type { Timeline } from '../playback/timeline.ts';
import type { BookIdentity, Edition } from '../store/book-record.ts';
import { isInline } from '../text/quote.ts';
import { decodeDocument } from '../xml/encoding.ts';
import { digestOfValue, hashOfText } from './hash.ts';
import type { SoundPrints } from './sound-prints.ts';
import { BLOCK_END, sketchOf } from './text-sketch.ts';

/** A long book is sampled, so that knowing it takes a moment. What is sampled is stored, so these must never change. */
const SAMPLED_SECTIONS = 8;
const SAMPLED_PHRASES = 16;
const SAMPLED_AUDIO_FILES = 12;
const SAMPLED_TEXTS = 12;
/** In characters or bytes, for all the sampled texts together. */
const MOST_TEXT = 2 ** 20;
const MOST_NARRATED_TEXT = 2 ** 17;

const MARKUP_FILE = /\.(xml|x?html?|svg)$/i;
const BLOCK_TAG = /<\/?(p|h\d|hd|div|li|td|th|dd|dt|br|doctitle|docauthor|caption|pagenum)\b[^<>]*>/gi;
const CACHE_NAME = 'sample of the content';

interface Sample extends Pick<Edition, 'sound' | 'text' | 'textDigest' | 'isPartial'> {
  /** A digest of whatever else was seen, which changes with any edit of it. */
  readonly rest: string;
}

/** What the store knows a book by. `path` is what opens it. */
export async function identify(timeline: Timeline, prints: SoundPrints, path: string): Promise<BookIdentity> {
  const { book } = timeline;
  const { uid, title, authors, hasAudio, statedDuration = 0 } = book.metadata;
  // The navigation of a book with a sample of its own may still grow.
  const { headings, pages } = book.sample === undefined ? book.navigation : NO_NAVIGATION;
  const { rest, ...sample } = await sampleOf(timeline, prints);
  const trackSeconds = book.tracks?.reduce((total, { seconds = 0 }) => total + seconds, 0);
  const edition = {
    ...sample,
    outline: digestOfValue([uid, title.text, [...headings, ...pages].map(({ label }) => label.text)]),
    seconds: hasAudio ? (trackSeconds ?? statedDuration) : undefined,
    packageTitle: isPackage(book) ? title.text : undefined,
  };
  return {
    uid,
    title: title.text,
    authors: [...authors],
    path,
    edition: { id: digestOfValue([edition, rest, book.spine]), ...edition },
  };
}

function isPackage({ mainFile }: Book): boolean {
  return mainFilesAmong([mainFile]).length > 0;
}

async function sampleOf(timeline: Timeline, prints: SoundPrints): Promise<Sample> {
  const { book } = timeline;
  if (book.tracks && book.metadata.hasAudio) {
    const paths = book.tracks.map(({ path }) => path);
    return { sound: await soundOf(paths, prints), text: '', rest: '' };
  }
  if (book.sample !== undefined)
    return { sound: [], text: sketchOf(book.sample), textDigest: digestOfValue(book.sample), rest: '' };
  const kept = await book.files.cache?.recall<Sample>(CACHE_NAME);
  if (kept) return kept;
  const textFiles = someOf(book.texts, SAMPLED_TEXTS);
  const sections = book.metadata.hasAudio ? someOf(book.spine, SAMPLED_SECTIONS) : [];
  const timing = await timingOf(timeline, sections);
  const audioFiles = someOf(timing.audioFiles, SAMPLED_AUDIO_FILES);
  const most = Math.floor((book.metadata.hasAudio ? MOST_NARRATED_TEXT : MOST_TEXT) / textFiles.length);
  const [sound, texts] = await Promise.all([
    soundOf(audioFiles, prints),
    Promise.all(textFiles.map((path) => startOfText(book, path, most))),
  ]);
  const isWhole =
    timing.isWhole &&
    sound.length === audioFiles.length &&
    !texts.includes(undefined) &&
    !(await book.unitOf?.(0));
  const sample = {
    sound,
    text: sketchOf(texts.map((text) => text?.words ?? '').join(BLOCK_END)),
    isPartial: isWhole ? undefined : true,
    textDigest: digestOfValue(texts.map((text) => text?.digest)),
    rest: digestOfValue(timing.refs),
  };
  if (isWhole && isPackage(book))
    book.files.cache?.keep(CACHE_NAME, sample, [book.mainFile, ...sections, ...audioFiles, ...textFiles]);
  return sample;
}

/** Chosen by the hashes of their names, so that adding a file leaves the rest of the choice as it was. */
function someOf(paths: readonly string[], count: number): string[] {
  return [...new Set(paths)]
    .map((path) => ({ path, hash: hashOfText(path) }))
    .sort((one, other) => one.hash - other.hash)
    .slice(0, count)
    .map(({ path }) => path);
}

/** The audio files and the references of some phrases from all over each section. */
async function timingOf(
  timeline: Timeline,
  paths: readonly string[],
): Promise<{ audioFiles: string[]; refs: string[]; isWhole: boolean }> {
  const sections = await Promise.all(
    paths.map((path) => timeline.sectionOrAway(timeline.book.spine.indexOf(path))),
  );
  const present = sections.flatMap((section) =>
    section instanceof MediaAway || section.problem ? [] : section,
  );
  const sampled = present.flatMap(({ phrases }) =>
    Array.from(
      { length: SAMPLED_PHRASES },
      (_, step) => phrases[Math.floor((step * (phrases.length - 1)) / (SAMPLED_PHRASES - 1))] ?? [],
    ).flat(),
  );
  return {
    audioFiles: sampled.flatMap(({ clips }) => clips.map(({ src }) => src)),
    refs: sampled.map(({ ref, index }) => `${index} ${ref}`),
    isWhole: present.length === sections.length,
  };
}

async function soundOf(paths: readonly string[], prints: SoundPrints): Promise<Edition['sound']> {
  const found = await Promise.all(paths.map((path) => prints.of(path)));
  return paths.flatMap((path, index) => {
    const print = found[index];
    return print ? { path, ...print } : [];
  });
}

/** A document has been parsed by now. The text of a package has not, and taking out its tags is many times as fast. */
async function startOfText(
  book: Book,
  path: string,
  most: number,
): Promise<{ words: string; digest: string } | undefined> {
  try {
    if (isPackage(book) && MARKUP_FILE.test(path)) {
      const source = await book.files.open(path);
      const bytes = await source.read(0, most);
      // A character that is cut in two would make the whole of it look like another encoding.
      const whole = bytes.length < source.size ? bytes.subarray(0, bytes.lastIndexOf(0x3c)) : bytes;
      const { text } = await decodeDocument(whole, book.metadata.language);
      return { words: withoutTags(text), digest: `${source.size} ${hashOfText(text)}` };
    }
    const words = runningText((await book.readText(path)).root);
    return { words: words.slice(0, most), digest: `${words.length} ${hashOfText(words)}` };
  } catch (error) {
    asBookError(error);
    return undefined;
  }
}

function withoutTags(markup: string): string {
  return markup
    .slice(Math.max(0, markup.search(/<(body|book)[\s>]/i)))
    .replace(BLOCK_TAG, BLOCK_END)
    .replace(/<[^<>]*>/g, '')
    .replace(/&#?\w+;/g, ' ');
}

function runningText(node: TextNode): string {
  if (typeof node === 'string') return node;
  const inside = node.children.map(runningText).join('') || (node.attributes.alt ?? '');
  return isInline(node) ? inside : BLOCK_END + inside + BLOCK_END;
}
