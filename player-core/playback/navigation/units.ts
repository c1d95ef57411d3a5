import type { Navigation } from '../../book/navigation.ts';
import type { Unit } from '../player-command.ts';

const TIME_STEPS = [10, 30, 60, 300, 600, 1800];
const DEEPEST_LEVEL = 6;

/** The units that make sense in a book, in the order in which the reader cycles through them. */
export function unitsOf({ headings, pages, lists }: Navigation, hasAudio: boolean, hasText: boolean): Unit[] {
  const depth = Math.min(
    DEEPEST_LEVEL,
    headings.reduce((deepest, { level }) => Math.max(deepest, level), 0),
  );
  return [
    { kind: 'heading' },
    ...Array.from({ length: depth }, (_, index): Unit => ({ kind: 'heading', level: index + 1 })),
    ...(pages.length > 0 ? [{ kind: 'page' } as const] : []),
    { kind: 'paragraph' },
    { kind: 'phrase' },
    ...(hasText ? ([{ kind: 'sentence' }, { kind: 'word' }, { kind: 'character' }] as const) : []),
    ...lists.map((_, index): Unit => ({ kind: 'list', index })),
    { kind: 'bookmark' },
    { kind: 'highlight' },
    ...(hasAudio ? TIME_STEPS : []).map((seconds): Unit => ({ kind: 'time', seconds })),
  ];
}
