import type { Link } from './section.ts';

export type TextNode = TextElement | string;

export type Meaning = 'pagenum' | 'noteref' | 'note' | 'annotation' | 'prodnote' | 'sidebar' | 'epigraph';

/** What is known of content that has been checked and measured, but not yet made into a tree. */
export interface Unread {
  readonly markup: string;
  readonly elements: number;
  readonly characters: number;
}

/** An element of the book's text. Its tag and attributes come from an allow-list, and are safe to show. */
export interface TextElement {
  /** Its number in document order. */
  readonly key: number;
  /** An HTML tag, or a MathML one where `math` is set. */
  readonly tag: string;
  readonly math?: boolean;
  /** Its name in the book: `sidebar`, `pagenum` and so on. */
  readonly kind: string;
  readonly meaning?: Meaning | undefined;
  readonly id?: string | undefined;
  /** The time container that reads it, by the producer's word (Z39.86 §4.2.1). */
  readonly readBy?: string | undefined;
  /** The path of the picture that it shows. */
  readonly image?: string | undefined;
  /** An inline SVG drawing, which is shown as a picture before the words in it. */
  readonly drawing?: Drawing | undefined;
  /** The book hides it: from everyone, or only from speech. Either way it is not spoken. */
  readonly hidden?: 'all' | 'speech' | undefined;
  /** The target of a link that is not external is a reference into the text, or into the spine. */
  readonly link?: Link | undefined;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: readonly TextNode[];
  /** Where a long text makes `children` when they are used, and keeps them only while they are held. A copy of the element lacks this. */
  readonly unread?: UnreadText;
}

export interface UnreadText extends Unread {
  /** The content takes the keys before this. */
  readonly end: number;
  /** The same as `rawText`, far sooner. Undefined where the content holds anything but running text. */
  runningText(): string | undefined;
}

export interface Drawing {
  /** A whole SVG document. It is safe only as the source of an image. */
  readonly svg: string;
  /** The paths of the pictures in it, each of which it names as `picture:` and an index. */
  readonly pictures: readonly string[];
}

export interface TextDocument {
  readonly root: TextElement;
  /** The paths of the producer's style sheets for the screen (Z39.86 §12.2). */
  readonly styleSheets: readonly string[];
  /** CSS from the document itself. */
  readonly inlineStyles?: string;
  /** The size in CSS pixels, where the text is a page of fixed layout (EPUB 3.3 §8.2). */
  readonly page?: { readonly width: number; readonly height: number } | undefined;
}

export function childElementsOf(element: TextElement): TextElement[] {
  return element.children.filter((child) => typeof child !== 'string');
}

type Tree = string | { readonly children: readonly Tree[] };

/** All the characters inside, as they are written. */
export function rawText(node: Tree): string {
  return typeof node === 'string' ? node : node.children.map(rawText).join('');
}

export function plainText(node: Tree): string {
  return rawText(node)
    .replace(/[ \t\r\n]+/g, ' ')
    .trim();
}

/** Ruby gives the reading of the text that it stands by, and is no part of that text. */
export function isRubyNote(name: string): boolean {
  return name === 'rt' || name === 'rp' || name === 'rtc';
}

/** These are shown as plain spans, but their words do not run into those beside them. */
export function standsApart({ kind }: TextElement): boolean {
  return /^(summary|details|option|button|legend|textarea|dialog)$/.test(kind);
}

/** The words as a person would copy them out: without ruby, and without what the book hides. */
export function wordsIn(element: TextElement): string {
  const visible = (node: TextNode): string => {
    if (typeof node === 'string') return node;
    if (node.hidden || isRubyNote(node.tag)) return '';
    const inside = node.children.map(visible).join('');
    return /^(br|p|div)$/.test(node.tag) || standsApart(node) ? ` ${inside} ` : inside;
  };
  return plainText(element.children.map(visible).join(''));
}

/** No file or report that Bellis writes holds a control character, but for line ends and tabs. */
export function withoutControls(text: string): string {
  return text.replace(/[^\P{Cc}\t\n\r]/gu, '\ufffd');
}
