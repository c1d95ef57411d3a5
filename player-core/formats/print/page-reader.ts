import { hashOfBytes } from '../recordings/fingerprint.ts';
import { type Block, group, type PageText, paragraphsIn } from './blocks.ts';
import { readLayout } from './layout.ts';
import { linesOf } from './lines.ts';
import type { PageRemark } from './print-files.ts';
import { lengthOfWords, type PrintedPage, usualSize } from './printed-page.ts';
import { type Folio, RunningHeads } from './running-heads.ts';
import { readTags } from './tags.ts';
import { Vocabulary } from './vocabulary.ts';

export interface ReadPage {
  readonly printed: PrintedPage;
  readonly text: PageText;
  readonly vocabulary: Vocabulary;
  readonly folio: Folio | undefined;
  readonly remark: PageRemark | undefined;
  readonly isTagged: boolean;
  readonly hasUndescribedPicture: boolean;
}

/** Below this mean confidence of Tesseract's, about one word in ten is wrong. */
const TRUSTED = 80;
/** Up to so many pages, all are in the sample. A longer document gives runs of three pages from all over. */
const SAMPLED_PAGES = 48;
/** A page with this many characters has a size of its own, as an appendix in small type does. */
const FULL_PAGE = 1200;

/** Marks are stored by the words of these pages, so the choice must never change. */
export function sampledPages(pageCount: number): number[] {
  const runs = SAMPLED_PAGES / 3;
  return Array.from({ length: Math.min(pageCount, SAMPLED_PAGES) }, (_, at) =>
    pageCount <= SAMPLED_PAGES
      ? at
      : Math.floor((Math.floor(at / 3) * (pageCount - 3)) / (runs - 1)) + (at % 3),
  );
}

/** Reads pages by what a sample of them has taught. It learns no more later, so a page reads the same in any order. */
export class PageReader {
  /** The words of the sample. A scan has words that are made from its picture, so that it is known before it is recognised. */
  readonly sample: string;
  /** The same without the scans. */
  readonly sampleText: string;
  private readonly bodySize: number;
  private readonly heads: RunningHeads;
  private readonly vocabulary: Vocabulary;

  constructor(sample: ReadonlyMap<number, PrintedPage>) {
    const pages = [...sample.values()];
    const texts = pages.filter(({ state }) => state === 'text');
    // Running heads would outweigh a short text.
    const words = texts.flatMap((page) =>
      page.words.filter(({ baseline }) => Math.abs(baseline / page.height - 0.5) < 0.45),
    );
    const prose = words.filter(({ isMonospaced }) => !isMonospaced);
    this.bodySize = usualSize(prose.length > words.length / 4 ? prose : words);
    this.heads = new RunningHeads(sample, this.bodySize);
    this.vocabulary = new Vocabulary(words);
    this.sampleText = texts.flatMap((page) => linesOf(page.words).map(({ text }) => text)).join(' ');
    this.sample = [
      this.sampleText,
      ...pages.flatMap(({ fingerprint }) => (fingerprint ? wordsFrom(fingerprint) : [])),
    ].join(' ');
  }

  folioOf(printed: PrintedPage, page: number): Folio | undefined {
    return this.heads.strip(printed, page).folio;
  }

  read(printed: PrintedPage, page: number): ReadPage {
    const { words, folio } = this.heads.strip(printed, page);
    const vocabulary = new Vocabulary(printed.words, this.vocabulary);
    const setting = { page, vocabulary, bodySize: this.bodySizeOn(printed) };
    const tagged = readTags(printed, setting);
    const kept = new Set(words);
    const real = words.filter(({ isArtifact }) => !isArtifact);
    const untagged =
      tagged?.rest.filter((word) => kept.has(word)) ??
      (lengthOfWords(real) > lengthOfWords(words) / 2 ? real : words);
    const laidOut = readLayout(tagged ? { ...printed, pictures: [] } : printed, untagged, setting);
    const comments = printed.comments.map(
      (text): Block =>
        group('aside', [{ kind: 'paragraph', runs: [{ text }], size: 0 }], { 'epub:type': 'annotation' }),
    );
    // The ids of the notes that tags give are taken, so any others are read as plain text.
    const blocks = tagged
      ? [...tagged.text.blocks, ...laidOut.blocks, ...paragraphsIn(laidOut.notes)]
      : laidOut.blocks;
    const text = { blocks: [...blocks, ...comments], notes: (tagged?.text ?? laidOut).notes };
    const hasUndescribedPicture = paragraphsIn(blocks).some(({ runs }) =>
      runs.some(({ element }) => element?.name === 'img' && !element.attributes.alt),
    );
    return {
      printed,
      text,
      vocabulary,
      folio,
      remark: remarkOn(printed),
      isTagged: tagged !== undefined,
      hasUndescribedPicture,
    };
  }

  private bodySizeOn({ words, state }: PrintedPage): number {
    const prose = words.filter(({ isMonospaced }) => !isMonospaced);
    const own = usualSize(prose.length > 0 ? prose : words) || 10;
    if (state === 'recognised' || this.bodySize === 0) return own;
    const lengthIn = (size: number): number =>
      lengthOfWords(words.filter((word) => Math.abs(word.size - size) < 0.2));
    return lengthIn(own) > FULL_PAGE && lengthIn(this.bodySize) < FULL_PAGE / 8 ? own : this.bodySize;
  }
}

function remarkOn({ state, words, confidence = 100 }: PrintedPage): PageRemark | undefined {
  if (state === 'damaged' || state === 'too-full') return state;
  if (state !== 'recognised') return undefined;
  if (words.length === 0) return 'no-text';
  return confidence < TRUSTED ? 'poor' : undefined;
}

/** About as many as a page of text has. */
function wordsFrom(fingerprint: string): string[] {
  return Array.from({ length: 300 }, (_, at) =>
    hashOfBytes([new TextEncoder().encode(`${at} ${fingerprint}`)]),
  );
}
