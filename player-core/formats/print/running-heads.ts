import { fromRoman, toRoman } from '../../text/list-numbers.ts';
import { type Line, lineOf, rowsOf } from './lines.ts';
import { type PrintedPage, type PrintedWord, usualSize } from './printed-page.ts';

/** The number that is printed on a page. */
export interface Folio {
  readonly number: number;
  readonly isRoman: boolean;
}

interface EdgeLine {
  readonly line: Line;
  /** From the top of the page, or, where negative, from its bottom. */
  readonly place: number;
  readonly isOutermost: boolean;
  /** It lies in the narrow margin. */
  readonly isFarOut: boolean;
  readonly folios: readonly Folio[];
}

/** Running heads and feet lie within this share of the page from its top or bottom. */
const MARGIN = 0.16;
/** The same where no other page bears witness. */
const NARROW_MARGIN = 0.115;
/** A number among words is that of its page only if it is this near the page's place in the file. */
const FARTHEST_FOLIO = 50;
const BARE_NUMBER =
  /^[-–—[(|\s]*(?:(?:page|p\.|seite|página|стр\.)\s*)?(\d{1,4}|[ivxlc]{1,7})(?:\s*(?:of|\/|von|de|sur)\s*\d+)?[-–—\])|\s]*$/i;

/** Knows the running heads and feet of a document from a sample of its pages: they recur in one place, or count the pages. */
export class RunningHeads {
  private readonly known: { place: number; size: number }[] = [];
  private readonly offsets = new Set<number>();
  private readonly stamps = new Set<string>();

  constructor(sample: ReadonlyMap<number, PrintedPage>, bodySize: number) {
    const all = [...sample].flatMap(([index, page]) =>
      edgeLinesOf(page, index).map((edge) => ({ ...edge, index })),
    );

    for (const edge of all) {
      const alike = all.filter((other) => standsAs(other, edge.place, edge.line.size));
      const counting = (one: typeof edge): Folio | undefined =>
        one.folios.find(({ number }) =>
          alike.some(
            (other) =>
              other.index !== one.index &&
              other.folios.some((folio) => folio.number - other.index === number - one.index),
          ),
        );
      // A line with no page number has only its place to tell it from words that the text repeats.
      const recurs = (one: typeof edge): boolean =>
        one.isFarOut && alike.some((other) => other.index !== one.index && other.line.text === one.line.text);
      const folio = counting(edge);
      if (folio) this.offsets.add(folio.number - edge.index);
      // Large type that recurs may be the title of some slides, and a large number that of a chapter.
      const isSmall = edge.line.size <= (folio ? 1.25 : 1.05) * bodySize;
      const isFrequent = edge.line.size <= 1.6 * bodySize && alike.length > 0.6 * sample.size;
      if (this.isKnown(edge) || !(isSmall ? folio || recurs(edge) : folio && isFrequent)) continue;
      const witnesses = alike.filter((one) => counting(one) || recurs(one));
      if (witnesses.length >= alike.length / 2) this.known.push({ place: edge.place, size: edge.line.size });
    }
    const turned = [...sample.values()].map(turnedTextOf);
    for (const text of turned) if (turned.indexOf(text) !== turned.lastIndexOf(text)) this.stamps.add(text);
  }

  /** The words of a page that are not running heads, feet or a stamp on every page, and the page's number. */
  strip(page: PrintedPage, index: number): { words: PrintedWord[]; folio: Folio | undefined } {
    const size = usualSize(page.words);
    const edges = edgeLinesOf(page, index).filter(
      (edge) =>
        this.isKnown(edge) ||
        (edge.isOutermost && BARE_NUMBER.test(edge.line.text) && edge.line.size <= 1.25 * size) ||
        (page.state === 'recognised' && looksLikeOne(edge, size, index)),
    );
    const leftOut = new Set(edges.flatMap(({ line }) => line.words.map(({ printed }) => printed)));
    const isStamped = this.stamps.has(turnedTextOf(page));
    const folios = edges.flatMap((edge) => edge.folios);
    return {
      words: page.words.filter((word) => !leftOut.has(word) && !(isStamped && word.isTurned)),
      folio: folios.find(({ number }) => this.offsets.has(number - index)) ?? folios.at(-1),
    };
  }

  private isKnown(edge: EdgeLine): boolean {
    return this.known.some(({ place, size }) => standsAs(edge, place, size));
  }
}

function standsAs({ place, line }: EdgeLine, other: number, size: number): boolean {
  return Math.abs(place - other) < 0.4 * size && Math.abs(line.size - size) < 0.15 * size;
}

function turnedTextOf({ words }: PrintedPage): string {
  return words.flatMap(({ isTurned, text }) => (isTurned ? text : [])).join('');
}

/** A scan is read before its other pages are known, so one page must tell: a short line of small type at its very edge. */
function looksLikeOne(
  { line, place, isOutermost, isFarOut, folios }: EdgeLine,
  size: number,
  index: number,
): boolean {
  if (!isOutermost || !isFarOut || line.size > 1.1 * size) return false;
  const standsApart = (word: Line['words'][number] | undefined): boolean => (word?.gap ?? 0) > 2;
  const hasNumberApart = folios.length > 0 && (standsApart(line.words.at(-1)) || standsApart(line.words[1]));
  return (
    hasNumberApart ||
    (place > 0 && index > 0 && line.words.length <= 10 && !/[.!?:,]$|^\p{Ll}/u.test(line.text))
  );
}

/** Up to two lines at the top and at the bottom that a gap parts from the text. */
function edgeLinesOf({ words, height }: PrintedPage, index: number): EdgeLine[] {
  const isNearEdge = ({ baseline, isTurned }: PrintedWord): boolean =>
    !isTurned && Math.min(baseline, height - baseline) < 1.4 * MARGIN * height;
  const rows = rowsOf(words.filter(isNearEdge));
  return [rows.slice(0, 4), rows.slice(-4).reverse()].flatMap((edgeRows, side) => {
    const lines = edgeRows.map((row) => lineOf(row));
    const placeOf = ({ baseline }: Line): number => (side === 0 ? baseline : baseline - height);
    const isApart = (line: Line, at: number): boolean => {
      const stepAt = (from: number): number =>
        Math.abs((lines[from + 1]?.baseline ?? Infinity) - (lines[from]?.baseline ?? 0));
      const isInMargin = Math.abs(placeOf(line)) < MARGIN * height;
      // The rows of a table are far apart too, but all by as much.
      const isEvenlySpaced =
        Math.abs(stepAt(at) - stepAt(at + 1)) < 0.12 * stepAt(at) && stepAt(at) < 3 * line.size;
      return at < 2 && isInMargin && stepAt(at) > 1.65 * line.size && !isEvenlySpaced;
    };
    return lines
      .slice(0, lines.findLastIndex(isApart) + 1)
      .map((line, at) => ({
        line,
        place: placeOf(line),
        isOutermost: at === 0,
        isFarOut: Math.abs(placeOf(line)) < NARROW_MARGIN * height,
        folios: foliosIn(line, index),
      }))
      .filter(({ line }) => !isNumberedTitle(line))
      .filter(({ line }) => side === 0 || !((line.words[0]?.printed.size ?? 0) < 0.9 * line.size));
  });
}

/** "Chapter 2" or "Question 7" may count on from page to page, as a page's number does. That stands apart from the words beside it. */
function isNumberedTitle({ text, words }: Line): boolean {
  return /^\p{L}+\.? \d+$/u.test(text) && !BARE_NUMBER.test(text) && (words.at(-1)?.gap ?? 0) < 1;
}

/** The surest comes last. */
function foliosIn({ text, words }: Line, index: number): Folio[] {
  const isApart = (word: Line['words'][number] | undefined): boolean => (word?.gap ?? 0) > 0.8;
  const patterns: [RegExp, isSure: boolean][] = [
    [/\s(\d{1,4}|[ivxlc]{1,7})$/, isApart(words.at(-1)) || /[|•·–—] \w+$/.test(text)],
    [/^(\d{1,4}|[ivxlc]{1,7})\s/, isApart(words[1]) || /^\w+ [|•·–—]/.test(text)],
    [/(?:^|\s)(\d{1,4}) ?(?:\/|of) ?\d{1,4}(?:$|\s)/, false],
    [/\s[-–|] ?(\d{1,4}) ?[-–|]\s/, false],
    [/\b(?:page|seite|página)\s+(\d{1,4})\b/i, true],
    [BARE_NUMBER, true],
  ];
  return patterns.flatMap(([pattern, isSure]) => {
    const [, written] = pattern.exec(text) ?? [];
    const number = written && (fromRoman(written) ?? Number(written));
    return number && (isSure || Math.abs(number - index) < FARTHEST_FOLIO)
      ? { number, isRoman: !/\d/.test(written) }
      : [];
  });
}

/**
 * The label of each page, from the numbers that were found on some. One counts if a neighbour bears it out, and pages
 * with none are counted on from the nearest. A page before the first number has its place in the file, in brackets.
 */
export function labelsFrom(folios: readonly (Folio | undefined)[], pageCount: number): string[] {
  const found = Array.from({ length: pageCount }, (_, index) => index).flatMap((index) => {
    const folio = folios[index];
    return folio ? { index, offset: folio.number - index, isRoman: folio.isRoman } : [];
  });
  const agrees = (one: (typeof found)[number], at: number): boolean =>
    [-2, -1, 1, 2].some(
      (step) => found[at + step]?.offset === one.offset && found[at + step]?.isRoman === one.isRoman,
    );
  // `folios` has a gap for each page that has not been read, so the first number that is found may have no neighbour yet.
  const isAlone = pageCount <= 2 || (found.length === 1 && Object.keys(folios).length < pageCount);
  const sure = found.filter((one, at) => agrees(one, at) || one.isRoman || isAlone);
  if (sure.length === 0) return Array.from({ length: pageCount }, (_, index) => String(index + 1));
  let next = 0;
  return Array.from({ length: pageCount }, (_, index) => {
    while ((sure[next]?.index ?? Infinity) < index) next += 1;
    const [before, after] = [sure[next - 1], sure[next]];
    const isNearer = !before || !after || before.isRoman || after.index - index <= index - before.index;
    const by = after && isNearer && index + after.offset >= 1 ? after : before;
    if (!by) return `[${index + 1}]`;
    return by.isRoman ? toRoman(index + by.offset).toLowerCase() : String(index + by.offset);
  });
}
