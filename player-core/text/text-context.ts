import type { Link, Subject } from '../book/section.ts';
import { childElementsOf, type TextElement } from '../book/text-document.ts';
import type { TextIndex } from './text-index.ts';

/** An element of the text that a reader can move by, or leave. */
export interface TextBlock {
  /** Its path and key, which no other element has. */
  readonly id: string;
  readonly role: string;
  readonly subject: Subject;
}

/** What surrounds the text of one phrase. */
export interface TextContext {
  /** Outermost first. */
  readonly blocks: readonly TextBlock[];
  readonly link: (Link & { readonly isNote: boolean }) | undefined;
}

const NAMED_KINDS = new Set(['sidebar', 'note', 'annotation', 'prodnote']);
const ROLES_BY_TAG: ReadonlyMap<string, string> = new Map([
  ['table', 'table'],
  ['tr', 'tr'],
  ['td', 'td'],
  ['th', 'td'],
  ['ul', 'list'],
  ['ol', 'list'],
  ['dl', 'list'],
  ['li', 'li'],
  ['dt', 'li'],
  ...'p h1 h2 h3 h4 h5 h6 div dd figure figcaption caption address'
    .split(' ')
    .map((tag): [string, string] => [tag, 'p']),
]);

export function blockId(path: string, element: TextElement): string {
  return `${path}#${element.key}`;
}

export function contextOf(index: TextIndex, path: string, element: TextElement): TextContext {
  const lineage = index.lineage(element);
  const blocks = lineage.toReversed().flatMap((around): TextBlock[] => {
    const role = NAMED_KINDS.has(around.meaning ?? '') ? around.meaning : ROLES_BY_TAG.get(around.tag);
    return role ? [{ id: blockId(path, around), role, subject: subjectOf(around) }] : [];
  });
  const linked = lineage.find(({ link }) => link) ?? firstLinkIn(element);
  return {
    blocks,
    link: linked?.link && { ...linked.link, isNote: linked.meaning === 'noteref' },
  };
}

/** The links inside an element, in their order. */
export function linksIn(element: TextElement): TextElement[] {
  return childElementsOf(element).flatMap((child) => (child.link ? child : linksIn(child)));
}

function firstLinkIn(element: TextElement): TextElement | undefined {
  for (const child of childElementsOf(element)) {
    const found = child.link ? child : firstLinkIn(child);
    if (found) return found;
  }
  return undefined;
}

/** The attributes that the book gave and HTML has no use for are kept with `data-` before them. */
function subjectOf({ kind, id, attributes }: TextElement): Subject {
  const entries = Object.entries(attributes).map(([name, value]) => [name.replace(/^data-/, ''), value]);
  return { scope: 'text', name: kind, attributes: { ...Object.fromEntries(entries), id } };
}
