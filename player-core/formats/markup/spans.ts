import type { XmlNode } from '../../xml/xml-element.ts';
import { makeElement } from '../../xml/xml-element.ts';

/** Markup that is kept apart from its text, as a range of it. An empty one marks a point. */
export interface Span {
  readonly start: number;
  readonly end: number;
  wrap(children: XmlNode[]): XmlNode;
}

/** Real text nests a few deep. Below this the text stays, and the markup goes. */
const DEEPEST = 12;
const MOST_SPANS = 5000;

/** Nests spans into a tree. One that crosses the end of another is cut in two there. */
export function withSpans(
  text: string,
  spans: readonly Span[],
  from = 0,
  to = text.length,
  depth = 0,
): XmlNode[] {
  const size = ({ start, end }: Span): number => end - start || Number.MAX_SAFE_INTEGER;
  const inOrder = (some: readonly Span[]): Span[] =>
    some.toSorted((one, other) => one.start - other.start || size(other) - size(one)).slice(0, MOST_SPANS);
  const nodes: XmlNode[] = [];
  let waiting =
    depth < DEEPEST
      ? inOrder(spans.filter(({ start, end }) => start >= from && start <= Math.min(end, to)))
      : [];
  let at = from;
  for (let span = waiting.shift(); span; span = waiting.shift()) {
    const end = Math.min(span.end, to);
    const after = waiting.findIndex(({ start }) => start >= end);
    const inner = waiting.splice(0, after < 0 ? waiting.length : after);
    const rests = inner
      .filter((other) => Math.min(other.end, to) > end)
      .map((other) => ({ ...other, start: end }));
    if (rests.length > 0) waiting = inOrder([...rests, ...waiting]);
    nodes.push(text.slice(at, span.start), span.wrap(withSpans(text, inner, span.start, end, depth + 1)));
    at = end;
  }
  return [...nodes, text.slice(at, to)].filter((node) => node !== '');
}

export function spanOf(
  start: number,
  end: number,
  name: string,
  attributes: Record<string, string> = {},
): Span {
  return { start, end, wrap: (children) => makeElement(name, attributes, children) };
}
