import { BookError } from '../../../player-core/book/book-error.ts';
import { decodePlainText } from '../../../player-core/xml/encoding.ts';
import { makeElement, type XmlElement } from '../../../player-core/xml/xml-element.ts';

/** Plain text as release 830c92d read it. Stored references count its sentences, so it must never change. */

const LONGEST_HEADING = 80;
const DIVISIONS = 'chapter|chapitre|kapitel|cap[ií]tulo|capitolo|hoofdstuk|rozdział|глава|lesson|section';
const LARGER_DIVISIONS = 'part|book|volume|unit|partie|livre|teil|buch|parte|libro|deel|часть|книга';
const NUMBER =
  '\\d+|[ivxlc]+|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|\\w+teen|(?:twenty|thirty|forty|fifty)(?:-\\w+)?|premi[eè]re?|[а-яё]+(?:ая|ья)';
const numbered = (words: string): RegExp =>
  new RegExp(`^(?:${words})\\s+(?:${NUMBER})(?:$|\\s*[.:–—-]|\\s.*[^.,;]$)`, 'iu');
const [CHAPTER, PART] = [numbered(DIVISIONS), numbered(LARGER_DIVISIONS)];
const UNNUMBERED =
  /^(preface|foreword|introduction|prologue|epilogue|afterword|contents|appendix( \w)?)$|^第[\d一二三四五六七八九十百０-９]+[章回]/i;
const PAGE_LINE = /^[[{<(-]*\s*page\s+(\d{1,4})\s*[\]}>)-]*$/i;
const LIST_ITEM = /^\s*([-*•]|\d{1,3}[.)])\s+/;

/** Plain text as HTML. Headings, lists and pages are told from how people mark them in such a file. */
export async function readPlainText(bytes: Uint8Array, file: string): Promise<XmlElement> {
  const decoded = await decodePlainText(bytes);
  const text = decoded.replace(/[^\P{Cc}\t\n\f]/gu, '');
  if (decoded.length - text.length > 2 + decoded.length / 50) throw BookError.damaged(file, 'it is not text');
  const sheets = text.split('\f');
  const hasParts = text.split('\n').some((line) => line.length <= LONGEST_HEADING && PART.test(line.trim()));
  const isWrapped = hasWrappedLines(text);
  const blocks = sheets.flatMap((sheet, index) => [
    ...(sheets.length > 1 && /\S/.test(sheet) ? [pageMarker(index + 1)] : []),
    ...sheet.split(/\n\s*\n/).flatMap((block) =>
      elementsOf(
        block
          .split('\n')
          .map((line) => line.trim())
          .filter(Boolean),
        isWrapped,
        hasParts,
      ),
    ),
  ]);
  return makeElement('html', {}, [makeElement('body', {}, blocks)]);
}

/** Where a page starts that the document does not number itself. It can be gone to, and is not spoken. */
export function pageMarker(number: number): XmlElement {
  return makeElement('span', { id: `page-${number}`, class: 'page-normal', 'aria-hidden': 'true' }, [
    String(number),
  ]);
}

/** Otherwise each line is a paragraph. */
function hasWrappedLines(text: string): boolean {
  const lines = text.split('\n').filter((line) => /\S/.test(line));
  return lines.filter(({ length }) => length > 130).length <= lines.length / 50;
}

function elementsOf(lines: readonly string[], isWrapped: boolean, hasParts: boolean): XmlElement[] {
  const elements: XmlElement[] = [];
  let open: { element: XmlElement; children: (XmlElement | string)[] } | undefined;
  const start = (name: string): void => {
    const children: (XmlElement | string)[] = [];
    open = { element: makeElement(name, {}, children), children };
    elements.push(open.element);
  };
  for (const [index, line] of lines.entries()) {
    if (/^(={3,}|-{3,})$/.test(line)) continue;
    const before = lines[index - 1] ?? '';
    const runsOn = isWrapped && open?.element.name === 'p' && (before.length > 45 || /^\p{Ll}/u.test(line));
    const level =
      runsOn && !/[.!?]$/.test(before)
        ? undefined
        : headingLevel(line, lines[index + 1], lines.length === 1, hasParts);
    const [, page] = PAGE_LINE.exec(line) ?? [];
    if (level || page) {
      open = undefined;
      elements.push(
        page
          ? makeElement('span', { class: 'page-normal' }, [page])
          : makeElement(`h${level}`, {}, [line.replace(/^#+\s+|\s#+$/g, '')]),
      );
    } else if (LIST_ITEM.test(line) && lines.length > 1) {
      if (open?.element.name !== 'ul') start('ul');
      open?.children.push(makeElement('li', {}, [line.replace(/^[-*•]\s+/, '')]));
    } else if (runsOn) {
      open?.children.push(`${open.children.pop()}\n${line}`);
    } else {
      start('p');
      open?.children.push(line);
    }
  }
  return elements;
}

function headingLevel(
  line: string,
  next: string | undefined,
  isAlone: boolean,
  hasParts: boolean,
): number | undefined {
  const [, hashes] = /^(#{1,6})\s/.exec(line) ?? [];
  if (hashes) return hashes.length;
  if (line.length > LONGEST_HEADING) return undefined;
  if (/^={3,}$/.test(next ?? '') || PART.test(line)) return 1;
  if (/^-{3,}$/.test(next ?? '')) return 2;
  const isInCapitals = isAlone && /\p{Lu}{3}/u.test(line) && !/\p{Ll}|[.!?,"”]$/u.test(line);
  return CHAPTER.test(line) || UNNUMBERED.test(line) || isInCapitals ? 1 + Number(hasParts) : undefined;
}
