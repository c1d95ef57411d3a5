import { randomUUID } from 'node:crypto';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { openIdentified } from '../../main/files/identified-book.ts';
import { listShelf } from '../../main/host/shelf.ts';
import { marksOfSimilarBooks } from '../../main/marks/similar-books.ts';
import { Store } from '../../main/store/store.ts';
import { wordMessage } from '../../player-core/book/coded-message.ts';
import { listMarks } from '../../player-core/marks/mark-list.ts';
import { charCount } from '../../player-core/text/char-offset.ts';
import { ROOT, scratchFolder } from './folders.ts';

/** For tests of the store that need no real book. */
export const madeUpIdentity = (name = 'T') => ({
  uid: name,
  title: name,
  authors: [],
  path: `/books/${name}`,
  edition: { id: name, sound: [], text: '', outline: name },
});

/** A copy of a store in test/stored, whose books are in the given folder. */
export function storedSample(name: string, books = '/books') {
  const data = scratchFolder();
  cpSync(join(ROOT, 'test', 'stored', name), data, { recursive: true });
  for (const file of readdirSync(join(data, 'books')).map((one) => join(data, 'books', one))) {
    const record = JSON.parse(readFileSync(file, 'utf8'));
    if (record.shelf) record.shelf.path = record.shelf.path.replace(/^\/books/, books).replaceAll('/', sep);
    writeFileSync(file, JSON.stringify(record));
  }
  return data;
}

/** Marks books as the window does. Each call opens the book and the store afresh, as each run of Bellis does. */
export function readerOf(data = scratchFolder()) {
  const warnings: string[] = [];
  const store = () => new Store(data, (warning) => warnings.push(wordMessage(warning)));

  async function put(opened, start, end, note: string) {
    const { finder } = opened;
    await store().shelve(opened, [
      { kind: 'put-mark', mark: await finder.anchor({ id: randomUUID(), start, end, note }) },
      { kind: 'last-mark', point: await finder.anchorLastMark(start) },
    ]);
  }

  async function open(path: string) {
    const opened = await openIdentified(path);
    const { finder, identity } = opened;
    const record = await store().record(identity);
    const place = record.lastMark && (await finder.findLastMark(record.lastMark));
    const phrase = place && (await finder.locator.placeOf(place))?.phrase;
    const marks = await listMarks(record.marks, finder);
    return {
      opened,
      record,
      marks,
      place,
      wordsAtPlace: phrase?.text && (await finder.locator.text.wordsOf(phrase.text)),
      quotes: marks.map(({ standing, quote }) => (standing === 'found' ? quote : `${standing}: ${quote}`)),
      notes: marks.map(({ mark }) => mark.note),
      offers: () => marksOfSimilarBooks(identity, store(), opened),
    };
  }

  return {
    data,
    warnings,
    store,
    open,
    shelf: () => listShelf(store()),
    /** Sets a bookmark and the place. */
    async mark(path: string, ref: string, timeOffset = 1, note = ref) {
      await put(await openIdentified(path), { ref, timeOffset }, undefined, note);
    },
    /** Highlights the words, in the first phrase that has `within`, and sets the place there. */
    async highlight(path: string, words: string, note = words, within = words) {
      const opened = await openIdentified(path);
      const { timeline, text } = opened.finder.locator;
      for (const index of opened.book.spine.keys()) {
        const { phrases } = await timeline.section(index);
        const texts = await text.charactersOf(phrases.map((phrase) => phrase.text));
        const at = texts.findIndex((one) => one?.includes(within));
        if (at < 0) continue;
        const before = texts[at].slice(0, texts[at].indexOf(words));
        const point = (upTo: string) => ({ ref: phrases[at].ref, charOffset: charCount(upTo) });
        return put(opened, point(before), point(before + words), note);
      }
      throw new Error(`No phrase has "${within}".`);
    },
    /** Highlights from the start of one phrase to the end of another. */
    async highlightPhrases(path: string, first: string, last: string) {
      const opened = await openIdentified(path);
      const { timeline, text } = opened.finder.locator;
      const [words] = await text.charactersOf([(await timeline.placeOf(last)).phrase.text]);
      await put(opened, { ref: first, charOffset: 0 }, { ref: last, charOffset: charCount(words) }, '');
    },
    /** The references of the place and of each mark, as they are found now. */
    async refsIn(path: string) {
      const { place, marks } = await open(path);
      return [place ?? [], ...marks.map(({ mark }) => mark.start)].flat().map(({ ref }) => ref);
    },
  };
}
