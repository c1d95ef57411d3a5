import { cpSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { noise, wav } from '../support/audio-files.ts';
import { epub, xhtml } from '../support/epub.ts';
import { type FileSet, scratchFolder, writeFiles } from '../support/folders.ts';
import { readerOf } from '../support/reader.ts';
import { zip } from '../support/zip.ts';

/**
 * Small libraries go through random changes. The books of a library are as alike as different books get:
 * they share their names, titles, identifiers, opening and closing words, and jingles.
 */

const CASES = Number(process.env.BELLIS_TEST_CASES ?? 100);
const KINDS = ['text', 'html', 'dtbook', 'epub', 'audio'] as const;
const NAMES = { text: 'notes.txt', html: 'page.html', dtbook: 'book.xml', epub: 'Book', audio: 'Audio' };
const WORDS =
  'pond reed frog newt toad snail heron otter swims hops walks waits green brown slow quick'.split(' ');
/** The parts that every book starts and ends with. */
const [OPENING, CLOSING] = [0, 1];

interface Copy {
  /** The same for all the copies of one book. */
  readonly work: number;
  readonly kind: (typeof KINDS)[number];
  path: string;
  isZipped: boolean;
  /** Each number stands for a sentence or a track. */
  parts: number[];
  /** The notes of the marks that were set in this copy, or in the one that it was copied from. */
  notes: string[];
}

function sentenceOf(part: number) {
  const words = fc.sample(fc.noBias(fc.constantFrom(...WORDS)), { seed: part, numRuns: 7 });
  return `The ${words.join(' ')}.`;
}

const trackOf = (part: number) => wav([noise(part <= CLOSING ? 0.2 : 0.5, 8000, part + 1)], 8000);

function filesOf({ kind, parts }: Copy): FileSet | string {
  if (kind === 'audio') return Object.fromEntries(parts.map((part, at) => [`${at + 10}.wav`, trackOf(part)]));
  const paragraphs = [];
  for (let at = 0; at < parts.length; at += 3)
    paragraphs.push(
      parts
        .slice(at, at + 3)
        .map(sentenceOf)
        .join(' '),
    );
  const marked = paragraphs.map((paragraph) => `<p>${paragraph}</p>`);
  if (kind === 'text') return paragraphs.join('\n\n');
  if (kind === 'html') return xhtml(marked.join(''));
  if (kind === 'dtbook')
    return `<dtbook><head><meta name="dtb:uid" content="lazy"/></head><book><bodymatter><level1>${marked.join('')}</level1></bodymatter></book></dtbook>`;
  const chapters = {
    'a.xhtml': xhtml(marked.slice(0, 2).join('')),
    'b.xhtml': xhtml(marked.slice(2).join('')),
  };
  return epub(chapters, { 'a.xhtml': '', 'b.xhtml': '' });
}

async function write(copy: Copy) {
  const files = filesOf(copy);
  rmSync(copy.path, { recursive: true, force: true });
  if (typeof files === 'string' || copy.isZipped)
    writeFiles(
      { [basename(copy.path)]: typeof files === 'string' ? files : await zip(files) },
      dirname(copy.path),
    );
  else writeFiles(files, copy.path);
}

class Library {
  readonly copies: Copy[] = [];
  private readonly marks = new Map<string, { work: number; part: number; words: string }>();
  private readonly reader = readerOf();
  private readonly root = scratchFolder();
  private count = CLOSING;

  private next() {
    this.count += 1;
    return this.count;
  }

  private newPath(name: string) {
    const folder = join(this.root, `${this.next()}`);
    mkdirSync(folder);
    return join(folder, name);
  }

  async add(kind: Copy['kind']) {
    const own = Array.from({ length: kind === 'audio' ? 6 : 12 }, () => this.next());
    const parts = [OPENING, ...own, CLOSING];
    const copy = {
      work: this.next(),
      kind,
      path: this.newPath(NAMES[kind]),
      isZipped: false,
      parts,
      notes: [],
    };
    this.copies.push(copy);
    await write(copy);
    await this.mark(copy, this.count);
  }

  async mark(copy: Copy, choice: number) {
    const at = choice % copy.parts.length;
    const part = copy.parts[at];
    const note = `note ${this.next()}`;
    const sentence = sentenceOf(part);
    const words = sentence
      .split(' ')
      .slice(choice % 3, 8 - (choice % 5))
      .join(' ');
    if (copy.kind === 'audio') await this.reader.mark(copy.path, `${at + 10}.wav#start`, 0.1, note);
    else await this.reader.highlight(copy.path, words, note, sentence);
    this.marks.set(note, { work: copy.work, part, words });
    copy.notes.push(note);
  }

  async change(copy: Copy, step: string, choice: number) {
    const { path, parts } = copy;
    if (step === 'mark') return this.mark(copy, choice);
    if (step === 'open') return this.check(copy);
    if (step === 'add a book') return this.add(copy.kind);
    if (step === 'rename' || step === 'move') {
      const renamed = join(dirname(path), `name ${this.next()}${extname(path)}`);
      copy.path = step === 'move' ? this.newPath(basename(path)) : renamed;
      return renameSync(path, copy.path);
    }
    if (step === 'copy') {
      const twin = { ...copy, path: this.newPath(basename(path)), parts: [...parts], notes: [...copy.notes] };
      this.copies.push(twin);
      return cpSync(path, twin.path, { recursive: true });
    }
    if (step === 'zip') {
      if (copy.isZipped || typeof filesOf(copy) === 'string') return;
      rmSync(path, { recursive: true });
      Object.assign(copy, { isZipped: true, path: `${path}.${copy.kind === 'epub' ? 'epub' : 'zip'}` });
    }
    if (step === 'insert') parts.splice(choice % (parts.length + 1), 0, this.next());
    if (step === 'append') parts.push(this.next());
    if (step === 'delete' && parts.length > 7) parts.splice(choice % parts.length, 1);
    await write(copy);
  }

  /** Takes an offer as a reader would who knows the book. */
  async check(copy: Copy) {
    let { marks, offers, opened } = await this.reader.open(copy.path);
    for (const offer of await offers()) {
      expect(
        offer.marks.filter(({ note }) => this.marks.get(note).work !== copy.work),
        'offered',
      ).toEqual([]);
      const changes = offer.marks.map((mark) => ({ kind: 'put-mark', mark }) as const);
      await this.reader.store().change(opened.identity, changes);
      ({ marks } = await this.reader.open(copy.path));
    }
    for (const { mark, standing, quote, isEdited } of marks) {
      const { work, part, words } = this.marks.get(mark.note);
      expect(work, 'the book that the mark was set in').toBe(copy.work);
      expect(standing, `${mark.note} on ${words}`).toBe(copy.parts.includes(part) ? 'found' : 'lost');
      if (standing === 'lost') continue;
      const { phrase, offset } = await opened.finder.locator.placeOf(mark.start);
      const found = phrase.text
        ? [quote, (await opened.finder.locator.text.wordsOf(phrase.text)).trim()]
        : [offset, Buffer.from(await opened.book.files.read(phrase.clips[0].src)).equals(trackOf(part))];
      expect([...found, isEdited]).toEqual(
        phrase.text ? [words, sentenceOf(part), false] : [0.1, true, false],
      );
    }
    const shown = marks.map(({ mark }) => mark.note);
    const due = copy.notes.filter((note) => copy.parts.includes(this.marks.get(note).part));
    expect(
      due.filter((note) => !shown.includes(note)),
      'not shown',
    ).toEqual([]);
  }

  async checkAll() {
    for (const copy of this.copies) await this.check(copy);
    const entries = await this.reader.store().records.allEntries();
    const stored = entries
      .map(({ id }) => readFileSync(join(this.reader.data, 'books', `${id}.json`), 'utf8'))
      .join();
    expect(
      [...this.marks.keys()].filter((note) => !stored.includes(`"${note}"`)),
      'not stored',
    ).toEqual([]);
    expect(this.reader.warnings).toEqual([]);
  }
}

const STEPS = ['mark', 'open', 'rename', 'move', 'zip', 'copy', 'insert', 'append', 'delete', 'add a book'];
const steps = fc.array(fc.tuple(fc.nat(7), fc.constantFrom(...STEPS), fc.nat(999)), {
  minLength: 4,
  maxLength: 12,
  size: 'max',
});

test(
  `in ${CASES} libraries that change at random, no mark is lost, moved to other words or shown in another book`,
  async () => {
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...KINDS), fc.noBias(steps), async (kind, changes) => {
        const library = new Library();
        await library.add(kind);
        await library.add(kind);
        for (const [which, step, choice] of changes)
          await library.change(library.copies[which % library.copies.length], step, choice);
        await library.checkAll();
      }),
      { seed: 23, numRuns: CASES },
    );
  },
  3000 * CASES,
);
