import type { BookMetadata } from '../book/book.ts';
import type { Clip, Link } from '../book/section.ts';
import { plainText, type TextElement, wordsIn } from '../book/text-document.ts';

/** The text of a book that is to be written, in so few shapes that each is valid both as DTBook and as XHTML. */

/** A stretch of a sentence that looks the same throughout. */
export interface Run {
  /** An element is a picture, a formula, a ruby or a line break. */
  readonly content: string | TextElement;
  readonly language: string;
  /** Tags that DTBook and HTML share, the outermost first. */
  readonly marks: readonly string[];
  readonly link?: Link | undefined;
  readonly isNoteRef?: boolean;
  readonly isUnspoken?: boolean;
}

export interface Sentence {
  readonly id: string;
  readonly runs: readonly Run[];
  readonly isPage: boolean;
}

export interface Paragraph {
  readonly kind: 'p';
  /** Only a heading has one. */
  readonly level?: number | undefined;
  readonly sentences: readonly Sentence[];
}

export type GroupKind =
  'ul' | 'ol' | 'li' | 'table' | 'tr' | 'td' | 'th' | 'blockquote' | 'note' | 'sidebar' | 'prodnote';

export interface Group {
  readonly kind: GroupKind;
  readonly id: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly blocks: Block[];
}

export type Block = Paragraph | Group;

/** What comes from one heading to the next. A level is never more than one deeper than the one before. */
export interface Chapter {
  readonly level: number;
  readonly heading: Paragraph | undefined;
  readonly blocks: Block[];
}

export interface Manuscript {
  readonly metadata: Pick<BookMetadata, 'authors'> & Readonly<Record<'title' | 'language', string>>;
  readonly chapters: readonly Chapter[];
  /** The sentence or note that each reference into the source now leads to. */
  readonly targets: ReadonlyMap<string, string>;
}

/** The audio of a sentence. One that was not read has no clips. */
export interface SentenceAudio {
  readonly clips: Clip[];
  /** Speech before it and after it that is not in the text. */
  readonly before: Clip[];
  readonly after: Clip[];
}

/** All that a writer needs. */
export interface Production extends Manuscript {
  readonly uid: string;
  readonly date: Date;
  readonly audio: ReadonlyMap<string, SentenceAudio>;
  /** The recordings and pictures, which are in the book's folder already. */
  readonly media: readonly string[];
  /** The file of each picture that could be copied. */
  readonly pictures: ReadonlyMap<TextElement, string>;
  readonly formulaWords: ReadonlyMap<TextElement, string>;
}

export function sentencesIn(blocks: readonly (Block | undefined)[]): Sentence[] {
  return blocks.flatMap((block) =>
    !block ? [] : block.kind === 'p' ? block.sentences : sentencesIn(block.blocks),
  );
}

export function sentencesOf(chapters: readonly Chapter[]): Sentence[] {
  return chapters.flatMap(({ heading, blocks }) => sentencesIn([heading, ...blocks]));
}

export function wordsOfSentence({ runs }: Sentence): string {
  const words = runs.map(({ content }) =>
    typeof content === 'string' ? content : (content.attributes.alt ?? (wordsIn(content) || ' ')),
  );
  return plainText(words.join(''));
}
