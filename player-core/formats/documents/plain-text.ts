import { BookError } from '../../book/book-error.ts';
import { checkCountOfParts, checkLengthOfText } from '../../book/limits.ts';
import { decodePlainText } from '../../xml/encoding.ts';
import { makeElement, type XmlElement } from '../../xml/xml-element.ts';
import { pageMarker } from './runs.ts';
import { findHeadings, type Line, UNDERLINE } from './text-headings.ts';

const PAGE_LINE = /^[[{<(-]*\s*page\s+(\d{1,4})\s*[\]}>)-]*$/i;
const LIST_ITEM = /^\s*([-*•]|\d{1,3}[.)])\s+/;

/** Plain text as HTML. Headings, lists and pages are told from how people mark them in such a file. */
export async function readPlainText(bytes: Uint8Array, file: string): Promise<XmlElement> {
  const decoded = await decodePlainText(bytes);
  checkLengthOfText(decoded.length, file);
  const text = decoded.replace(/[^\P{Cc}\t\n\f]/gu, '');
  if (decoded.length - text.length > 2 + decoded.length / 50) throw BookError.damaged(file, 'it is not text');
  const lines = linesOf(text, file);
  const isWrapped = lines.filter((line) => line.text.length > 130).length <= lines.length / 50;
  const countsSheets = text.includes('\f') && !lines.some((line) => PAGE_LINE.test(line.text));
  return makeElement('html', {}, [makeElement('body', {}, elementsOf(lines, isWrapped, countsSheets))]);
}

/** Those that are not blank. */
function linesOf(text: string, file: string): Line[] {
  const lines: Line[] = [];
  let sheet = 1;
  let end = 0;
  for (const { 0: line, index } of text.matchAll(/\S[^\n\f]*/g)) {
    const between = text.slice(end, index);
    const turns = between.split('\f').length - 1;
    const blanksBefore = turns > 0 || end === 0 ? 2 : between.split('\n').length - 2;
    sheet += turns;
    end = index + line.length;
    lines.push({ text: line.trimEnd(), blanksBefore, sheet });
    // A wrapped sentence takes about two lines.
    checkCountOfParts(lines.length / 2, file);
  }
  return lines;
}

function elementsOf(lines: readonly Line[], isWrapped: boolean, hasSheets: boolean): XmlElement[] {
  const headings = findHeadings(lines, isWrapped);
  const elements: XmlElement[] = [];
  let open: { name: string; children: (XmlElement | string)[] } | undefined;
  const start = (name: string): (XmlElement | string)[] => {
    open = { name, children: [] };
    elements.push(makeElement(name, {}, open.children));
    return open.children;
  };
  for (let index = 0; index < lines.length; index++) {
    const { text, blanksBefore, sheet } = lines[index] as Line;
    const before = lines[index - 1];
    if (hasSheets && sheet !== before?.sheet) elements.push(pageMarker(String(sheet)));
    if (blanksBefore > 0) open = undefined;
    if (UNDERLINE.test(text)) continue;
    const heading = headings.get(index);
    const [, page] = PAGE_LINE.exec(text) ?? [];
    const isAlone = blanksBefore > 0 && lines[index + 1]?.blanksBefore !== 0;
    const runsOn = isWrapped && ((before?.text.length ?? 0) > 45 || /^\p{Ll}/u.test(text));
    if (page) {
      elements.push(makeElement('span', { class: 'page-normal' }, [page]));
      open = undefined;
    } else if (heading) {
      const words = lines.slice(index, index + heading.lines).map((line) => line.text);
      elements.push(makeElement(`h${heading.level}`, {}, [words.join(' ').replace(/^#+\s+|\s#+$/g, '')]));
      index += heading.lines - 1;
      open = undefined;
    } else if (LIST_ITEM.test(text) && !isAlone) {
      const items = open?.name === 'ul' ? open.children : start('ul');
      items.push(makeElement('li', {}, [text.replace(/^[-*•]\s+/, '')]));
    } else if (runsOn && open?.name === 'p') open.children.push(`${open.children.pop()}\n${text}`);
    else start('p').push(text);
  }
  return elements;
}
