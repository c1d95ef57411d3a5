import type { Headway } from '../../book/book.ts';
import { coded } from '../../book/coded-message.ts';
import type { Finding } from '../../book/finding.ts';
import type { Navigation } from '../../book/navigation.ts';
import type { XmlElement } from '../../xml/xml-element.ts';
import type { Box } from './printed-page.ts';

/**
 * A PDF or a picture is read once, on the Node side, which serves what it finds as files beside it. So the window's
 * workers share that work. These are their names and what they hold.
 */

/**
 * The `first` overview is there at once. Asking for a `later` one sets all the pages being read, and gives what is known
 * so far. The `whole` one waits for that, and for every scan to be recognised.
 */
export type OverviewStage = 'first' | 'later' | 'whole';

export function overviewFile(stage: OverviewStage): string {
  return `${stage}-overview.json`;
}

export interface PrintOverview {
  readonly format: string;
  readonly title: string;
  readonly author: string;
  readonly language: string | undefined;
  readonly pageCount: number;
  readonly navigation: Navigation;
  readonly findings: readonly Finding[];
  /** Words from all over the document, by which it is known. */
  readonly sample: string;
  readonly headway: Headway;
}

/** What Bellis says of a page, before its text. */
export const PAGE_REMARKS = {
  poor: coded('This page was hard to recognise, so do not trust its text.'),
  'no-text': coded(
    'No text could be recognised on this page. It is blank or a picture, or the scan is too poor.',
  ),
  damaged: coded('This page is damaged, and cannot be read.'),
  'too-full': coded('This page holds too much to be read, and is left out.'),
};

export type PageRemark = keyof typeof PAGE_REMARKS;

export interface PageFile {
  readonly label: string;
  readonly remark: PageRemark | undefined;
  readonly blocks: readonly XmlElement[];
}

/** Where the words of a phrase stand on the original pages. */
export interface PrintedPlace {
  /** From 0: the page that has the word asked for. */
  readonly page: number;
  /** One for each line on that page, in shares of the page's width and height. */
  readonly boxes: readonly Box[];
}

/** What one of these files is. Pages are counted from 0 here, and from 1 in names. */
export type PrintRequest =
  | { readonly kind: 'overview'; readonly stage: OverviewStage }
  | { readonly kind: 'text'; readonly page: number }
  | { readonly kind: 'picture'; readonly page: number; readonly part: Box | undefined }
  | { readonly kind: 'place'; readonly page: number; readonly id: string; readonly charOffset: number };

/** It is both a section and a text of the book, and so is in stored references. */
export function pageFile(page: number): string {
  return `page-${page + 1}`;
}

export function pictureFile(page: number, part?: Box): string {
  const edges = part
    ? [part.left, part.top, part.right, part.bottom].map((edge) => `-${Math.max(0, Math.round(edge))}`)
    : [];
  return `${pageFile(page)}${edges.join('')}.png`;
}

/** For a reference into the text, and a place in that phrase. */
export function placeFile(ref: string, charOffset: number): string {
  return `${ref.replace('#', '-place-')}-${charOffset}.json`;
}

export function requestFor(path: string): PrintRequest | undefined {
  const stage = (['first', 'later', 'whole'] as const).find((one) => overviewFile(one) === path);
  if (stage) return { kind: 'overview', stage };
  const [, number, rest = ''] = /^page-([1-9]\d{0,5})(.*)$/.exec(path) ?? [];
  if (!number) return undefined;
  const page = Number(number) - 1;
  if (rest === '') return { kind: 'text', page };
  if (/^((-\d{1,6}){4})?\.png$/.test(rest)) {
    const [left, top = 0, right = 0, bottom = 0] = (rest.match(/\d+/g) ?? []).map(Number);
    return { kind: 'picture', page, part: left === undefined ? undefined : { left, top, right, bottom } };
  }
  const [, id, charOffset] = /^-place-(.*)-(\d+)\.json$/.exec(rest) ?? [];
  return id === undefined ? undefined : { kind: 'place', page, id, charOffset: Number(charOffset) };
}
