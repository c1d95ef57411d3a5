import type { Book } from '../book/book.ts';
import { BookError, ignoreBookError } from '../book/book-error.ts';
import { splitReference } from '../book/reference.ts';
import { plainText, rawText, type TextDocument, type TextElement, wordsIn } from '../book/text-document.ts';
import { charCount, collapsed, rawIndexOf, rawTextBefore } from './char-offset.ts';
import { listNumbersBefore } from './list-numbers.ts';
import { quoteBetween } from './quote.ts';
import { segmentAt } from './segments.ts';
import { type GridCell, gridOf } from './table-grid.ts';
import { contextOf, linksIn, type TextContext } from './text-context.ts';
import { TextIndex } from './text-index.ts';
import { filesShownWith, partStarts, slicePart } from './text-parts.ts';
import { type SearchStart, type TextHit, TextSearch } from './text-search.ts';
import { type Utterance, utterancesOf } from './utterance.ts';

export interface PartAddress {
  readonly path: string;
  /** Counted from 0, or from the end where negative. */
  readonly index: number;
}

/** All or some of one file of the text. */
export interface TextPart extends PartAddress, TextDocument {
  readonly previous: PartAddress | undefined;
  readonly next: PartAddress | undefined;
}

/** An element that a phrase may read. */
export interface TextAnchor {
  readonly ref: string;
  readonly readBy: string | undefined;
}

/** A point in an element, counted as Z39.86 §9.1 says. Infinity is its end. */
export interface TextPoint {
  readonly path: string;
  readonly key: number;
  readonly charOffset: number;
}

export interface TextRange {
  readonly from: TextPoint;
  readonly to: TextPoint;
}

const NEARBY_ANCHORS = 200;

/**
 * Answers questions about the text of a book. Every answer is small, plain data, so that a long text can
 * be parsed and kept in a thread of its own.
 */
export class BookText {
  private readonly documents = new Map<string, Promise<{ index: TextIndex; starts: number[] }>>();

  private readonly searches = new Map<string, TextSearch>();

  constructor(private readonly book: Pick<Book, 'metadata' | 'texts' | 'readText'>) {}

  /** Reads a text ahead of the questions about it. */
  async prepare(path: string): Promise<void> {
    await this.indexOf(path);
  }

  async part({ path, index: wanted }: PartAddress): Promise<TextPart> {
    const { index: text, starts } = await this.load(path);
    const index = wanted < 0 ? starts.length + wanted : wanted;
    const neighbour = (step: 1 | -1): PartAddress | undefined => {
      if (starts[index + step] !== undefined) return { path, index: index + step };
      const own = this.book.texts.indexOf(path);
      const other = own < 0 ? undefined : this.book.texts[own + step];
      return other === undefined ? undefined : { path: other, index: step > 0 ? 0 : -1 };
    };
    const root = slicePart(text.document.root, starts[index] ?? 0, starts[index + 1] ?? Infinity);
    return {
      ...text.document,
      path,
      index,
      root,
      previous: neighbour(-1),
      next: neighbour(1),
    };
  }

  /** As much of the text as is shown at once: one part of a long file, or several small files. */
  async partsShownWith(address: PartAddress): Promise<TextPart[]> {
    const { texts } = this.book;
    const part = await this.part(address);
    const own = texts.indexOf(address.path);
    const read = async (file: number): Promise<TextDocument | undefined> =>
      texts[file] === undefined ? undefined : (await this.indexOf(texts[file]))?.document;
    const files = await filesShownWith(own, read);
    return Promise.all(
      files.map((file) => (file === own ? part : this.part({ path: texts[file] ?? '', index: 0 }))),
    );
  }

  /** The part that holds the element, or undefined if the text has no such element. */
  async addressOf(ref: string): Promise<PartAddress | undefined> {
    const { path, id } = splitReference(ref);
    const { index, starts } = await this.load(path);
    const element = index.byId(id);
    return element && { path, index: starts.findLastIndex((start) => start <= element.key) };
  }

  /** Where reading from an element could start: the element and those around it, then those that follow. */
  async anchorsAt(
    path: string,
    keyOrId: number | string,
  ): Promise<{ around: TextAnchor[]; after: TextAnchor[] }> {
    const { index } = await this.load(path);
    const element = typeof keyOrId === 'number' ? index.byKey(keyOrId) : index.byId(keyOrId);
    const anchorOf = ({ id, readBy }: TextElement): TextAnchor => ({ ref: `${path}#${id}`, readBy });
    const after: TextAnchor[] = [];
    for (const next of element ? index.from(element) : []) {
      if (next.id) after.push(anchorOf(next));
      if (after.length === NEARBY_ANCHORS) break;
    }
    const around = index.lineage(element).filter(({ id }) => id);
    return { around: around.map(anchorOf), after };
  }

  /** The elements before one, the nearest first. */
  async anchorsBefore(path: string, key: number): Promise<TextAnchor[]> {
    const { index } = await this.load(path);
    const anchors: TextAnchor[] = [];
    for (let earlier = key - 1; earlier >= 0 && anchors.length < NEARBY_ANCHORS; earlier--) {
      const { id, readBy } = index.byKey(earlier) ?? {};
      if (id) anchors.push({ ref: `${path}#${id}`, readBy });
    }
    return anchors;
  }

  /** A reference that leads nowhere gives undefined, and one into a text that cannot be read gives null. */
  async contextsOf(refs: readonly (string | undefined)[]): Promise<(TextContext | undefined | null)[]> {
    const contexts: (TextContext | undefined | null)[] = [];
    const unreadable = new Set<string>();
    for (const ref of refs) {
      const { path, id } = splitReference(ref ?? '');
      const index = ref && !unreadable.has(path) ? await this.indexOf(path) : undefined;
      if (ref && !index) unreadable.add(path);
      const element = index?.byId(id);
      contexts.push(unreadable.has(path) ? null : index && element && contextOf(index, path, element));
    }
    return contexts;
  }

  /** The words of an element, or the description of a picture. */
  async wordsOf(ref: string): Promise<string> {
    const element = await this.elementAt(ref);
    return element ? (element.attributes.alt ?? element.attributes.alttext ?? wordsIn(element)) : '';
  }

  /** It rejects with a BookError if the text cannot be read, so that nothing is passed over in silence. */
  async utterancesOf(ref: string): Promise<{ raw: string; utterances: Utterance[]; endsHeading?: boolean }> {
    const { path, id } = splitReference(ref);
    const index = path ? (await this.load(path)).index : undefined;
    const element = index?.byId(id);
    if (!index || !element) return { raw: '', utterances: [] };
    const language =
      index.lineage(element).find(({ attributes }) => attributes.lang)?.attributes.lang ??
      this.book.metadata.language ??
      'en';
    const raw = rawText(element);
    const heading = index.lineage(element).find(({ tag }) => /^h\d$/.test(tag));
    const endsHeading = heading && plainText(heading).endsWith(plainText(raw));
    return { raw, utterances: utterancesOf(element, language), ...(endsHeading && { endsHeading }) };
  }

  /** The same as a synthetic voice reads it, which first says the number of a list's item. */
  async speechOf(ref: string): ReturnType<BookText['utterancesOf']> {
    const spoken = await this.utterancesOf(ref);
    const [first] = spoken.utterances;
    const { path, id } = splitReference(ref);
    const index = first && (await this.indexOf(path));
    if (!first || !index) return spoken;
    const numbers = listNumbersBefore(index.lineage(index.byId(id))).map(
      (text): Utterance => ({
        text,
        language: first.language,
        start: 0,
        isStandIn: true,
        isListNumber: true,
      }),
    );
    return { ...spoken, utterances: [...numbers, ...spoken.utterances] };
  }

  async find(path: string, query: string, most: number): Promise<TextHit[]> {
    return (await this.searchOf(path))?.find(query, most) ?? [];
  }

  async findBeside(
    path: string,
    query: string,
    direction: 1 | -1,
    start: SearchStart | undefined,
  ): Promise<TextHit | undefined> {
    return (await this.searchOf(path))?.findBeside(query, direction, start);
  }

  async lengthOf(ref: string): Promise<number> {
    return charCount(rawText((await this.elementAt(ref)) ?? ''));
  }

  async lengthsOf(refs: readonly string[]): Promise<number[]> {
    const lengths: number[] = [];
    for (const ref of refs) lengths.push(await this.lengthOf(ref));
    return lengths;
  }

  /** The characters of each element as Z39.86 §9.1 counts them, or the description of a picture. Undefined where there is no such element. */
  async charactersOf(refs: readonly (string | undefined)[]): Promise<(string | undefined)[]> {
    const indexes = new Map<string, TextIndex | undefined>();
    const texts: (string | undefined)[] = [];
    for (const ref of refs) {
      const { path, id } = splitReference(ref ?? '');
      if (path && !indexes.has(path)) indexes.set(path, await this.indexOf(path));
      const element = indexes.get(path)?.byId(id);
      texts.push(element && collapsed(rawText(element) || (element.attributes.alt ?? '')));
    }
    return texts;
  }

  async pointIn(ref: string, charOffset: number): Promise<TextPoint | undefined> {
    const element = await this.elementAt(ref);
    return element && { path: splitReference(ref).path, key: element.key, charOffset };
  }

  /** How far into the element `ref` a caret is, which stands at an index of the element with the key. */
  async charOffsetOf(ref: string, key: number, index: number): Promise<number> {
    const outer = await this.elementAt(ref);
    const inner = (await this.indexOf(splitReference(ref).path))?.byKey(key);
    const before = outer && rawTextBefore(outer, key);
    return inner && before !== undefined ? charCount(before + rawText(inner).slice(0, index)) : 0;
  }

  /** Where elements start within the one that a time container reads, or else the least that holds them all. */
  async offsetsOf(refs: readonly string[], containerId: string): Promise<(number | undefined)[]> {
    const index = await this.indexOf(splitReference(refs[0] ?? '').path);
    const elements = await Promise.all(refs.map((ref) => this.elementAt(ref)));
    const around = index?.lineage(elements[0]) ?? [];
    const aroundLast = index?.lineage(elements.at(-1)) ?? [];
    const outer =
      around.findLast(
        ({ readBy = '' }) => splitReference(readBy).id.toLowerCase() === containerId.toLowerCase(),
      ) ?? around.find((element) => aroundLast.includes(element));
    return elements.map((element) => {
      const before = outer && element && rawTextBefore(outer, element.key);
      return before === undefined ? undefined : charCount(before);
    });
  }

  async quote({ from, to }: TextRange): Promise<string> {
    const { texts } = this.book;
    const paths =
      from.path === to.path ? [from.path] : texts.slice(texts.indexOf(from.path), texts.indexOf(to.path) + 1);
    const pieces = paths.map(async (path) => {
      const index = await this.indexOf(path);
      return index
        ? quoteBetween(index, path === from.path ? from : undefined, path === to.path ? to : undefined)
        : '';
    });
    return plainText((await Promise.all(pieces)).join(' '));
  }

  /** Of the links inside a phrase: the last that starts by the end of the word at the offset, or else the first. */
  async linkReached(ref: string, charOffset: number): Promise<TextContext['link']> {
    const element = await this.elementAt(ref);
    if (!element) return undefined;
    const raw = rawText(element);
    const word = segmentAt(raw, rawIndexOf(raw, charOffset), 'word');
    const isReached = ({ key }: TextElement): boolean =>
      (rawTextBefore(element, key) ?? '').trimEnd().length <= word.index + word.text.length;
    const { key } = linksIn(element).findLast(isReached) ?? element;
    return this.linkAt(splitReference(ref).path, key);
  }

  async linkAt(path: string, key: number): Promise<TextContext['link']> {
    const { index } = await this.load(path);
    const element = index.byKey(key);
    return element && contextOf(index, path, element).link;
  }

  /** The cells of the table that is the block with this id. */
  async gridOf(block: string): Promise<GridCell[]> {
    const { path, id: key } = splitReference(block);
    const table = (await this.load(path)).index.byKey(Number(key));
    return table ? gridOf(table, path) : [];
  }

  private async searchOf(path: string): Promise<TextSearch | undefined> {
    const root = (await this.indexOf(path))?.document.root;
    if (root && !this.searches.has(path)) this.searches.set(path, new TextSearch(root));
    return this.searches.get(path);
  }

  private async elementAt(ref: string): Promise<TextElement | undefined> {
    const { path, id } = splitReference(ref);
    return path ? (await this.indexOf(path))?.byId(id) : undefined;
  }

  private indexOf(path: string): Promise<TextIndex | undefined> {
    return this.load(path).then(({ index }) => index, ignoreBookError);
  }

  /** A read that was under way may have begun before the file came back, so its failure is no answer to a later question. */
  private load(path: string): Promise<{ index: TextIndex; starts: number[] }> {
    return this.documents.get(path)?.catch(() => this.read(path)) ?? this.read(path);
  }

  private read(path: string): Promise<{ index: TextIndex; starts: number[] }> {
    const known = this.documents.get(path);
    if (known) return known;
    const loading = this.book
      .readText(path)
      .then((text) => ({ index: new TextIndex(text), starts: partStarts(text.root) }));
    this.documents.set(path, loading);
    // A file that is away or half copied may be whole next time. One that is over a limit would only cost as much again.
    loading.catch((error: unknown) => {
      if (!(error instanceof BookError && error.kind === 'unsupported')) this.documents.delete(path);
    });
    return loading;
  }
}

/** The questions alone, for an answerer that may be in another thread. */
export type TextQueries = Pick<BookText, keyof BookText>;
