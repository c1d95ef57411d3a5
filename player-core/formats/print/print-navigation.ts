import { coded } from '../../book/coded-message.ts';
import { type Heading, madeUpLabel, type Navigation } from '../../book/navigation.ts';
import { fromRoman } from '../../text/list-numbers.ts';
import { pageFor } from '../rebuilt-navigation.ts';
import { depthOfNumber } from './headings.ts';
import type { PageHeading } from './page-section.ts';
import { pageFile } from './print-files.ts';
import type { OutlineEntry } from './printed-page.ts';

export interface FoundHeading extends PageHeading {
  readonly page: number;
  readonly isTagged: boolean;
}

/** Sizes of type that differ by less than this share are one, as they must be in a scan. */
const SAME_SIZE = 0.06;

export function idOfEntry(index: number): string {
  return `outline-${index + 1}`;
}

/** A scanner or a program that joins files may list each page or file, which says nothing. */
export function isOfUse(outline: readonly OutlineEntry[]): boolean {
  const isMadeUp = ({ title }: OutlineEntry): boolean =>
    /^(page|seite|slide|scan|img|image|p)?[\s_-]*\d*$|\.(pdf|tiff?|jpe?g|png)$/i.test(title);
  return outline.length > 1 && outline.filter(isMadeUp).length < outline.length / 2;
}

/** Headings come from the tags, or else the outline, or else the type. Tags count only once they are all known. */
export function navigationOf(
  outline: readonly OutlineEntry[],
  found: readonly FoundHeading[],
  labels: readonly string[],
  isWhole: boolean,
): Navigation {
  const tagged = found.filter(({ isTagged }) => isTagged);
  const takesTags = outline.length === 0 || (isWhole && tagged.length >= outline.length / 2);
  const ofOutline = outline.map(({ title, level, page }, index) => ({
    label: { text: title },
    level,
    ref: `${pageFile(page)}#${idOfEntry(index)}`,
  }));
  const headings = takesTags ? headingsOf(tagged.length > 0 ? tagged : found) : ofOutline;
  const pages = labels.map((text, page) =>
    pageFor(
      { label: { text }, ref: `${pageFile(page)}#page` },
      /^\d+$/.test(text) ? 'normal' : fromRoman(text) ? 'front' : 'special',
    ),
  );
  const whole = { label: madeUpLabel(coded('Section {number}', { number: 1 })), level: 1, ref: pageFile(0) };
  return { headings: headings.length > 0 ? headings : [whole], pages, lists: [] };
}

/** The larger the type, the higher the heading. Numbers such as 2.1 part those of one size. No level is skipped. */
function headingsOf(found: readonly FoundHeading[]): Heading[] {
  const sizes: number[] = [];
  for (const size of found.map((heading) => heading.size).sort((one, other) => other - one))
    if (size < (1 - SAME_SIZE) * (sizes.at(-1) ?? Infinity)) sizes.push(size);
  const largest = found.filter(({ size }) => size === sizes[0]);
  // The title of a document stands by itself, and does not hold the chapters.
  const isTitle = (heading: FoundHeading): boolean =>
    heading.size === sizes[0] && largest.length <= 2 && largest.every(({ page }) => page === found[0]?.page);
  const open: number[] = [];
  return found.map((heading) => {
    const { id, text, page, level, size, isBold, isTagged } = heading;
    const entry = { label: { text }, ref: `${pageFile(page)}#${id}` };
    if (isTagged) return { ...entry, level };
    if (isTitle(heading)) return { ...entry, level: 1 };
    const isRoman = /^[IVX]+\. \p{Lu}{2}/u.test(text);
    const rank =
      100 * sizes.findLastIndex((larger) => larger >= size) +
      20 * Number(!isBold) -
      Number(isRoman) +
      (depthOfNumber(text) ?? 1);
    while ((open.at(-1) ?? -1) >= rank) open.pop();
    return { ...entry, level: Math.min(6, open.push(rank)) };
  });
}
