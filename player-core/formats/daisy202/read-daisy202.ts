import { addSkippables, type Book, type Skippable } from '../../book/book.ts';
import { ignoreBookError } from '../../book/book-error.ts';
import type { BookFiles } from '../../book/book-files.ts';
import { parseClockValue } from '../../book/clock-value.ts';
import { type CodedMessage, coded } from '../../book/coded-message.ts';
import { madeUpLabel, type NavEntry, type Navigation } from '../../book/navigation.ts';
import { foldName, splitReference } from '../../book/reference.ts';
import type { Section } from '../../book/section.ts';
import { descendants } from '../../xml/xml-element.ts';
import { BookReading } from '../book-reading.ts';
import { readHtmlText } from '../markup/html-text.ts';
import { pageFor } from '../rebuilt-navigation.ts';
import { readSmil } from '../smil/read-smil.ts';
import { type NccEntry, readNcc } from './ncc.ts';
import { withNoteLinks } from './note-links.ts';
import { entriesOfAllVolumes } from './volumes.ts';

const LIST_NAMES: ReadonlyMap<string, CodedMessage> = new Map([
  ['noteref', coded('Note')],
  ['sidebar', coded('Sidebar')],
  ['optional-prodnote', coded('Producer’s note')],
  ['group', coded('Group')],
]);

/** DAISY 2.02, and the 2.0 that it grew from. */
export async function readDaisy202(files: BookFiles, mainFile: string): Promise<Book> {
  const reading = new BookReading(files);
  const ncc = readNcc(await reading.load(mainFile, { isText: true }));
  const [language] = ncc.meta('language');
  reading.language = language;
  const entries = await entriesOfAllVolumes(ncc, reading, mainFile);
  const spine = await spineOf(entries, reading);
  const type = ncc.meta('multimediatype')[0] ?? '';
  const isNcc = (ref: string): boolean => foldName(splitReference(ref).path) === foldName(mainFile);

  const skippables: Skippable[] = [];
  const readSection = async (index: number): Promise<Section> => {
    const source = await reading.load(spine[index] ?? '', { takesPart: true });
    const smil = readSmil({ ...source, root: withNoteLinks(source.root) }, index);
    addSkippables(skippables, smil.skippables);
    // Without full text, a par runs from one heading or page to the next, and each clip is what 2.02 calls a phrase.
    const stepsByClip =
      /^audio(ncc|only)$/i.test(type) || smil.phrases.every(({ text }) => !text || isNcc(text));
    return { ...smil, stepsByClip };
  };
  const tryToRead = (index: number): Promise<Section | undefined> =>
    readSection(index).catch(ignoreBookError);
  const first = await tryToRead(0);
  const texts = await findTexts(reading, spine, first, tryToRead, isNcc);

  return {
    files: reading.files,
    findings: reading.findings,
    mainFile,
    metadata: {
      format: ncc.meta('format')[0] ?? 'Daisy 2.02',
      uid: ncc.meta('identifier')[0] ?? '',
      title: { text: ncc.title, audio: first?.phrases[0]?.clips[0] },
      authors: ncc.meta('creator'),
      language,
      statedDuration: parseClockValue(ncc.meta('totaltime')[0]),
      hasAudio: !/^textncc$/i.test(type) || Boolean(first?.phrases.some(({ clips }) => clips.length > 0)),
    },
    navigation: navigationOf(entries, mainFile),
    skippables,
    spine,
    texts,
    readSection,
    readText: async (path) => readHtmlText(await reading.load(path, { isText: true })),
    readResources: async () => [],
    async unitOf(section) {
      const entry = entries.find(({ ref }) => splitReference(ref).path === spine[section]);
      return (
        ncc.volume && { number: entry?.volume ?? ncc.volume.number, of: ncc.volume.of, message: undefined }
      );
    },
  };
}

/** The NCC gives the order. master.smil, which is optional, may add files that no entry leads to. */
async function spineOf(entries: readonly NccEntry[], reading: BookReading): Promise<string[]> {
  const linked = [...new Set(entries.map(({ ref }) => splitReference(ref).path))];
  const master = await reading.load('master.smil').catch(ignoreBookError);
  const listed = [
    ...new Set(
      descendants(master?.root).flatMap(({ name, attributes }) =>
        name === 'ref' && attributes.src ? splitReference(master?.resolve(attributes.src) ?? '').path : [],
      ),
    ),
  ];
  const known = new Set(linked);
  const agrees = listed.filter((path) => known.has(path)).join('\n') === linked.join('\n');
  return agrees ? listed : linked;
}

/** Nothing lists the texts. Unless the folder plainly has just the one, or none, the sections are asked. */
async function findTexts(
  reading: BookReading,
  spine: readonly string[],
  first: Section | undefined,
  read: (index: number) => Promise<Section | undefined>,
  isNcc: (ref: string) => boolean,
): Promise<string[]> {
  const textsOf = (section: Section | undefined): string[] =>
    section?.phrases.flatMap(({ text }) => (text && !isNcc(text) ? splitReference(text).path : [])) ?? [];
  const texts = new Set(textsOf(first));
  const beside = await reading.files.list('');
  const pages = beside.filter(({ name }) => /^[^.].*\.x?html?$/i.test(name) && !isNcc(name));
  const mayHaveMore =
    pages.length !== texts.size ||
    texts.size > 1 ||
    (texts.size === 0 && beside.some(({ isFolder }) => isFolder));
  for (let index = 1; mayHaveMore && index < spine.length; index++) {
    for (const path of textsOf(await read(index))) texts.add(path);
  }
  return [...texts];
}

function navigationOf(entries: readonly NccEntry[], mainFile: string): Navigation {
  const entryOf = ({ text, ref }: NccEntry): NavEntry => ({ label: { text }, ref });
  const ofKind = (pattern: RegExp): NccEntry[] => entries.filter(({ kind }) => pattern.test(kind));
  return {
    headings: ofKind(/^h\d$/).map((entry) => ({
      ...entryOf(entry),
      level: Number(entry.kind.charAt(1)),
      source: `${mainFile}#${entry.id}`,
    })),
    pages: ofKind(/^page/).map((entry) => pageFor(entryOf(entry), entry.kind.slice('page-'.length))),
    lists: [...LIST_NAMES]
      .map(([kind, name]) => ({
        label: madeUpLabel(name),
        entries: entries.filter((entry) => entry.kind === kind).map(entryOf),
      }))
      .filter((list) => list.entries.length > 0),
  };
}
