import { makeElement, type XmlElement } from '../../xml/xml-element.ts';
import { languageThatFits } from '../documents/language.ts';
import { BlockList } from '../documents/lists.ts';
import { paragraphOf, sentencesOf } from '../documents/runs.ts';
import {
  appendLine,
  type Block,
  type Group,
  group,
  type PageText,
  type Paragraph,
  type PrintRun,
  paragraphsIn,
  textOfRuns,
} from './blocks.ts';
import { canGoOn, floats } from './layout.ts';
import type { OutlineEntry } from './printed-page.ts';
import type { Vocabulary } from './vocabulary.ts';

/**
 * Makes the HTML of one page. A sentence that runs over the end of a page belongs to the next, so a page needs only
 * the one before it. That lets a scan be read as soon as its first page is recognised.
 */

export interface PageHeading {
  readonly id: string;
  readonly text: string;
  readonly level: number;
  readonly size: number;
  readonly isBold: boolean;
}

export interface PageSection {
  readonly blocks: readonly XmlElement[];
  readonly headings: readonly PageHeading[];
  /** In the order of their text in the blocks. */
  readonly runs: readonly PrintRun[];
}

export interface SectionParts {
  readonly text: PageText;
  readonly before: PageText | undefined;
  readonly isLast: boolean;
  readonly vocabulary: Vocabulary;
  readonly language: string | undefined;
  /** The entries of the outline that lead to this page, each with its id and its height in points. */
  readonly entries: readonly (OutlineEntry & { readonly id: string })[];
}

export function sectionOf({
  text,
  before,
  isLast,
  vocabulary,
  language,
  entries,
}: SectionParts): PageSection {
  const own = isLast ? text : splitAtLastSentence(text).kept;
  const carried = before && splitAtLastSentence(before);
  const blocks = withOpening(own.blocks, carried?.sentence, vocabulary);
  const carriedNotes = carried?.sentence?.runs.flatMap(({ note }) => note ?? []) ?? [];
  const rest = own.notes[0]?.attributes.mark === '' ? own.notes.slice(0, 1) : [];
  const restOfNote = withOpening(rest, carried?.sentenceOfNote, vocabulary).map((block) =>
    block.kind === 'group' ? block : group('div', [block], { role: 'doc-footnote' }),
  );
  const writer = new SectionWriter(language, anchorsOf(entries, blocks));
  return writer.write(blocks, [...restOfNote, ...carriedNotes, ...own.notes.slice(rest.length)]);
}

interface Split {
  readonly kept: PageText;
  readonly sentence: Paragraph | undefined;
  readonly sentenceOfNote: Paragraph | undefined;
}

/** The notes that the unfinished sentence refers to go with it. */
function splitAtLastSentence({ blocks, notes }: PageText): Split {
  const body = cutOpenSentence(blocks);
  const moved = body.sentence?.runs.map(({ note }) => note) ?? [];
  const staying = notes.filter((note) => !moved.includes(note));
  const ofNotes =
    staying.at(-1) === notes.at(-1) ? cutOpenSentence(staying) : { blocks: staying, sentence: undefined };
  return {
    kept: { blocks: body.blocks, notes: ofNotes.blocks as Group[] },
    sentence: body.sentence,
    sentenceOfNote: ofNotes.sentence,
  };
}

/** The paragraphs of the running text, without captions, tables and the like. */
function flowOf(blocks: readonly Block[]): Paragraph[] {
  return blocks.flatMap((block) =>
    floats(block) ? [] : block.kind === 'group' ? flowOf(block.blocks) : block,
  );
}

function replaced(blocks: readonly Block[], old: Paragraph, made: Paragraph | undefined): Block[] {
  return blocks.flatMap((block): Block | [] => {
    if (block.kind === 'paragraph') return block === old ? (made ?? []) : block;
    const inner = replaced(block.blocks, old, made);
    return inner.length === 0 && block.blocks.length > 0 ? [] : { ...block, blocks: inner };
  });
}

function cutOpenSentence(blocks: readonly Block[]): {
  blocks: readonly Block[];
  sentence: Paragraph | undefined;
} {
  const flow = flowOf(blocks);
  const last = flow.at(-1);
  const sentences = last?.isOpen ? sentencesOf(last.runs) : [];
  // A page with no end of a sentence on it passes nothing on, or each page could depend on all before it.
  if (!last?.isOpen || (flow.length === 1 && sentences.length === 1 && last.mayGoOn))
    return { blocks, sentence: undefined };
  const runs = sentences.pop() ?? [];
  const kept = sentences.length > 0 ? { ...last, runs: sentences.flat() } : undefined;
  return {
    blocks: replaced(blocks, last, kept),
    sentence: { ...last, runs, item: kept ? undefined : last.item },
  };
}

function withOpening(
  blocks: readonly Block[],
  sentence: Paragraph | undefined,
  vocabulary: Vocabulary,
): readonly Block[] {
  const [first] = flowOf(blocks);
  if (!sentence) return blocks;
  if (!first || !canGoOn(sentence, first)) return [sentence, ...blocks];
  const runs = [...sentence.runs];
  appendLine(runs, first.runs, vocabulary);
  return replaced(blocks, first, { ...first, runs, item: sentence.item });
}

interface Anchor {
  readonly ids: string[];
  /** The paragraph is the heading that the entry names. */
  level?: number;
}

/** An entry leads to the paragraph that has its words, or else to the first at its height. */
function anchorsOf(
  entries: SectionParts['entries'],
  blocks: readonly Block[],
): Map<Paragraph | undefined, Anchor> {
  const lettersOf = (text: string): string => text.toLowerCase().replace(/[^\p{L}]+/gu, '');
  const paragraphs = entries.length > 0 ? paragraphsIn(blocks) : [];
  const anchors = new Map<Paragraph | undefined, Anchor>();
  for (const { id, title, level, top } of entries) {
    const wanted = lettersOf(title);
    const below = paragraphs.filter(
      ({ runs }) => (runs.findLast(({ box }) => box)?.box?.bottom ?? 0) >= (top ?? 0),
    );
    const isNamed = (paragraph: Paragraph): boolean => {
      const letters = paragraph.runs.length < 80 ? lettersOf(textOfRuns(paragraph.runs)) : '';
      const isFree = anchors.get(paragraph)?.level === undefined;
      return (
        isFree &&
        wanted !== '' &&
        (letters === wanted || (paragraph.level !== undefined && letters.includes(wanted)))
      );
    };
    const named = below.find(isNamed) ?? paragraphs.find(isNamed);
    const target = named ?? below[0];
    const anchor = anchors.get(target) ?? { ids: [] };
    anchor.ids.push(id);
    if (named) anchor.level = Math.min(6, level);
    anchors.set(target, anchor);
  }
  return anchors;
}

class SectionWriter {
  private readonly headings: PageHeading[] = [];
  private readonly runs: PrintRun[] = [];

  constructor(
    private readonly language: string | undefined,
    private readonly anchors: ReadonlyMap<Paragraph | undefined, Anchor>,
  ) {}

  /** A note follows the block that refers to it. Any other comes at the end. */
  write(blocks: readonly Block[], notes: readonly Group[]): PageSection {
    const list = new BlockList();
    const waiting = new Map(notes.map((note) => [note.attributes.id, note]));
    const addNote = (id: string | undefined): void => {
      const note = waiting.get(id);
      waiting.delete(id);
      if (note) list.addToLast(this.elementOf(note));
    };
    for (const block of blocks) {
      const element = this.elementOf(block);
      if (block.kind === 'paragraph' && block.item && element.name === 'p')
        list.addItem(element, block.item.depth, block.item.isNumbered);
      else list.add(element);
      if (waiting.size > 0)
        for (const { runs } of paragraphsIn([block]))
          for (const { note } of runs) if (note) addNote(note.attributes.id);
    }
    for (const note of waiting.values()) list.add(this.elementOf(note));
    return {
      blocks: [...list.blocks, ...this.anchorsFor(undefined)],
      headings: this.headings,
      runs: this.runs,
    };
  }

  private anchorsFor(paragraph: Paragraph | undefined): XmlElement[] {
    return this.anchors.get(paragraph)?.ids.map((id) => makeElement('span', { id })) ?? [];
  }

  private elementOf(block: Block): XmlElement {
    if (block.kind === 'group')
      return makeElement(
        block.name,
        block.attributes,
        block.blocks.map((inner) => this.elementOf(inner)),
      );
    const level = this.anchors.get(block)?.level ?? block.level;
    const spoken = this.withLanguages(block.runs);
    const language = spoken.every((run) => run.language === spoken[0]?.language)
      ? spoken[0]?.language
      : undefined;
    const runs = language ? spoken.map((run) => ({ ...run, language: undefined })) : spoken;
    for (const run of runs) this.runs.push(run);
    const attributes = { ...(block.isRightToLeft && { dir: 'rtl' }), ...(language && { lang: language }) };
    const anchors = this.anchorsFor(block).map((element) => ({ text: '', element }));
    if (!level) return paragraphOf('p', attributes, [...anchors, ...runs]);
    const id = `heading-${this.headings.length + 1}`;
    const text =
      textOfRuns(runs)
        .replace(/[\s\ufffc]+/g, ' ')
        .trim() ||
      (runs[0]?.element?.attributes.alt ?? '');
    this.headings.push({ id, text, level, size: block.size, isBold: block.isBold === true });
    return paragraphOf(`h${level}`, { ...attributes, id }, [
      ...anchors,
      ...runs.map((run) => ({ ...run, marks: run.marks?.filter((mark) => mark !== 'strong') })),
    ]);
  }

  /** A word in another script than that of its stated language gets one that fits. Spaces and signs follow the word before. */
  private withLanguages(runs: readonly PrintRun[]): PrintRun[] {
    const text = textOfRuns(runs);
    if (!/[\u0370-\u1dff\u3040-\ufefc]/.test(text) && runs.every(({ language }) => !language))
      return [...runs];
    const ofWhole = languageThatFits(text, [runs[0]?.language, this.language]);
    let last = languageThatFits(runs.find((run) => /\p{L}/u.test(run.text))?.text ?? '', [
      runs[0]?.language,
      this.language,
      ofWhole,
    ]);
    return runs.map((run) => {
      if (/\p{L}/u.test(run.text))
        last = languageThatFits(
          run.text,
          [run.language, this.language, ofWhole].filter((one) => one !== 'zh' || ofWhole !== 'ja'),
        );
      return { ...run, language: last === this.language ? undefined : last };
    });
  }
}
