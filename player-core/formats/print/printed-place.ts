import { rawText } from '../../book/text-document.ts';
import type { XmlElement, XmlNode } from '../../xml/xml-element.ts';
import { htmlElements } from '../markup/html-text.ts';
import { divideIntoPhrases } from '../markup/phrasing.ts';
import type { PrintRun } from './blocks.ts';
import { isOnSameRow } from './lines.ts';
import type { PageSection } from './page-section.ts';
import { type Box, boxAround, type PrintedPage } from './printed-page.ts';

/** White space aside. */
const lengthOf = (text: string): number => text.replace(/\s/g, '').length;

/** The runs of the phrase with an id, and the one at a character of it. `document` is the section as the reader has it. */
export function runsOfPhrase(
  document: XmlElement,
  { runs }: PageSection,
  id: string,
  charOffset: number,
): { runs: PrintRun[]; current: PrintRun | undefined } {
  const [, ...blocks] = divideIntoPhrases(htmlElements({ root: document }).body).body.children;
  let start = 0;
  const find = (node: XmlNode): XmlElement | undefined => {
    if (typeof node !== 'string') return node.attributes.id === id ? node : firstIn(node.children);
    start += lengthOf(node);
    return undefined;
  };
  const firstIn = (nodes: readonly XmlNode[]): XmlElement | undefined => {
    for (const node of nodes) {
      const found = find(node);
      if (found) return found;
    }
    return undefined;
  };
  const phrase = firstIn(blocks);
  if (!phrase) return { runs: [], current: undefined };
  const text = rawText(phrase);
  const [end, point] = [start + lengthOf(text), start + lengthOf(text.slice(0, charOffset))];
  const inside: PrintRun[] = [];
  let current: PrintRun | undefined;
  let reached = 0;
  for (const run of runs) {
    const length = lengthOf(run.element ? rawText(run.element) : run.text);
    const isInside =
      length > 0 ? reached < end && reached + length > start : start === end && reached === start;
    if (run.box && isInside) inside.push(run);
    if (run.box && isInside && reached <= point) current = run;
    reached += length;
  }
  return { runs: inside, current };
}

/** One box for each line, in shares of the page as it is shown. */
export function marksOn({ width, height, isVertical }: PrintedPage, runs: readonly PrintRun[]): Box[] {
  const lines: Box[] = [];
  for (const box of runs.flatMap((run) => run.box ?? [])) {
    const last = lines.at(-1);
    const gap = last ? Math.max(box.left - last.right, last.left - box.right) : Infinity;
    if (last && isOnSameRow(last, box) && gap < 3 * (box.bottom - box.top))
      lines[lines.length - 1] = boxAround([last, box]);
    else lines.push(box);
  }
  return lines.map((line) => {
    const [left, top, right, bottom] = [
      line.left / width,
      line.top / height,
      line.right / width,
      line.bottom / height,
    ];
    return isVertical
      ? { left: 1 - bottom, top: left, right: 1 - top, bottom: right }
      : { left, top, right, bottom };
  });
}
