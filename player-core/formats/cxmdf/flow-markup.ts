import type { XmlElement } from '../../xml/xml-element.ts';
import { makeElement } from '../../xml/xml-element.ts';
import type { Span } from '../markup/spans.ts';
import { spanOf, withSpans } from '../markup/spans.ts';
import type { FlowTag } from './flow-control.ts';
import { wideText } from './root-file.ts';

export interface FlowContext {
  /** The places in this flow that links lead to. */
  readonly targets: readonly number[];
  pictureAt(number: number): string;
  linkTo(flow: number, position: number): string | undefined;
}

/** What stands in the text for a character that the font lacks, and says nothing of it. */
const PLACEHOLDER = /^[\s〓□■?？]*$/;

export const targetId = (position: number): string => `at${position}`;

/** A text flow as the blocks of an HTML body. Colours, margins and the direction of writing are left to the reader. */
export function markUpText(body: Uint8Array, tags: readonly FlowTag[], context: FlowContext): XmlElement[] {
  const written = wideText(body);
  // Table A.7: line ends in the body mean nothing, but offsets count them.
  const text = written.replace(/[\r\n]/g, '').replaceAll('\t', ' ');
  const indexes = [0];
  for (const unit of written.split(''))
    indexes.push((indexes.at(-1) ?? 0) + Number(unit !== '\r' && unit !== '\n'));
  const indexOf = (offset: number): number => indexes[offset >> 1] ?? text.length;

  const spans = [
    ...context.targets.map((target) =>
      spanOf(indexOf(target), indexOf(target), 'span', { id: targetId(target) }),
    ),
    ...tags.flatMap(
      (tag) =>
        spanFor(tag, indexOf(tag.at), indexOf(tag.at + ('scope' in tag ? tag.scope : 0)), text, context) ??
        [],
    ),
    ...fontSpans(tags, 'bold', 'b', indexOf),
    ...fontSpans(tags, 'underline', 'u', indexOf),
  ];
  const blocks: XmlElement[] = [];
  let start = 0;
  const endParagraph = (end: number, isLast = false): void => {
    const own = spans.flatMap((span) => {
      const isInside = span.start >= start ? span.start < end || isLast : span.end > start;
      return isInside ? { ...span, start: Math.max(span.start, start) } : [];
    });
    if (end > start || (isLast && own.length > 0))
      blocks.push(makeElement('p', {}, withSpans(text, own, start, end)));
    start = end;
  };
  for (const tag of tags.toSorted((one, other) => one.at - other.at)) {
    if (tag.kind === 'paragraph' || tag.kind === 'rule' || tag.kind === 'picture')
      endParagraph(indexOf(tag.at));
    if (tag.kind === 'rule') blocks.push(makeElement('hr'));
    if (tag.kind === 'picture')
      blocks.push(
        makeElement('p', {}, [makeElement('img', { src: context.pictureAt(tag.picture), alt: '' })]),
      );
  }
  endParagraph(text.length, true);
  return blocks;
}

function spanFor(
  tag: FlowTag,
  start: number,
  end: number,
  text: string,
  context: FlowContext,
): Span | undefined {
  switch (tag.kind) {
    case 'line-break':
      // The space keeps the words on both sides apart, for the voice and for search.
      return { start, end, wrap: () => makeElement('span', {}, [' ', makeElement('br')]) };
    case 'ruby':
      return {
        start,
        end,
        wrap: (base) => makeElement('ruby', {}, [...base, makeElement('rt', {}, [tag.reading])]),
      };
    case 'mask':
      return spanOf(start, end, 'mark');
    case 'url':
      return spanOf(start, end, 'a', { href: tag.url, external: 'true' });
    case 'jump': {
      const href = tag.flow === undefined ? undefined : context.linkTo(tag.flow, tag.position);
      return href ? spanOf(start, end, 'a', { href }) : undefined;
    }
    case 'external-character': {
      const alt = text.slice(start, end);
      if (tag.picture === undefined || !PLACEHOLDER.test(alt)) return undefined;
      const picture = makeElement('img', { src: context.pictureAt(tag.picture), alt });
      return { start, end, wrap: () => picture };
    }
    default:
      return undefined;
  }
}

/** §A.5.5: a setting holds until the next tag that changes it. */
function fontSpans(
  tags: readonly FlowTag[],
  setting: 'bold' | 'underline',
  name: string,
  indexOf: (offset: number) => number,
): Span[] {
  const changes = tags.flatMap((tag) =>
    tag.kind === 'font' && tag[setting] !== undefined ? { at: tag.at, isOn: tag[setting] } : [],
  );
  return changes.flatMap(({ at, isOn }, index) =>
    isOn ? spanOf(indexOf(at), indexOf(changes[index + 1]?.at ?? 2 ** 20), name) : [],
  );
}

/** A cell has no description, so its number is read. */
export function markUpCells(pictures: readonly number[], context: FlowContext): XmlElement[] {
  return pictures.map((picture, cell) =>
    makeElement('p', { id: targetId(cell) }, [
      makeElement('img', { src: context.pictureAt(picture), alt: String(cell + 1) }),
    ]),
  );
}
