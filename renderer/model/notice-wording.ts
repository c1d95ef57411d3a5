import type { Navigation } from '../../player-core/book/navigation.ts';
import {
  describeProblem,
  type Notice,
  type Refusal,
  type Whereabouts,
} from '../../player-core/playback/notice.ts';
import type { PlayerState } from '../../player-core/playback/player-status.ts';
import { speedName, structureName, unitName } from './names.ts';
import { spokenTime } from './spoken-time.ts';

const REFUSALS: Readonly<Record<Refusal, string>> = {
  'no-audio': 'This book has no recorded audio. You can move through its text by phrase, heading and page.',
  'no-such-place': 'That place cannot be found in this book.',
  'last-mark-lost': 'The place where you stopped is no longer in this book, so it opens at the start.',
  'no-such-page': 'This book has no such page.',
  'nothing-to-escape': 'There is no table, list, note or sidebar to leave.',
  'no-link': 'There is no link here.',
  'unsafe-link': 'This link is not opened, because it is not a web or mail address.',
  'no-history': 'There is no jump to retrace that way.',
  'not-in-table-or-list': 'This is not in a table or list.',
  'edge-of-table': 'Edge of the table.',
  'edge-of-list': 'No more items that way.',
  'fixed-by-producer': 'The producer of this book has fixed that setting.',
};

export function wordNotice(
  notice: Exclude<Notice, { kind: 'arrived' | 'external-link' }>,
  navigation: Navigation,
): string {
  switch (notice.kind) {
    case 'problem':
      return describeProblem(notice);
    case 'failure':
      return `Bellis could not do that: ${notice.message}`;
    case 'refused':
      return REFUSALS[notice.why];
    case 'start-of-book':
      return 'Start of the book.';
    case 'end-of-book':
      return 'End of the book.';
    case 'no-further':
      return `No ${notice.direction > 0 ? 'next' : 'previous'} ${unitName(notice.unit, navigation)}.`;
    case 'entered':
      return `In: ${structureName(notice.structure)}.`;
    case 'left':
    case 'escaped':
      return `Out of: ${structureName(notice.structure)}.`;
    case 'cell': {
      const content = [...notice.headers, notice.text || (notice.isRead ? '' : 'Empty')]
        .filter(Boolean)
        .join(': ');
      return sentences(content, `Row ${notice.row}, column ${notice.column}`);
    }
    case 'item':
      return `Item ${notice.number} of ${notice.of}, level ${notice.level}.`;
    case 'whereabouts':
      return wordWhereabouts(notice);
  }
}

function wordWhereabouts({ headings, page, structures, elapsed, left, speed }: Whereabouts): string {
  const atSpeed = speed === 1 ? '' : `, at speed ${speedName(speed)}`;
  return (
    sentences(
      ...headings.map(({ text }) => text),
      page ? `Page ${page.text}` : '',
      structures.length > 0 ? `In: ${structures.map(structureName).join(', ')}` : '',
      elapsed + left > 0 ? `${spokenTime(elapsed)} read, ${spokenTime(left)} left${atSpeed}` : '',
    ) || 'Before the first heading.'
  );
}

/** What the book is waiting for, if anything. */
export function wordWait(state: PlayerState | undefined): string | undefined {
  if (state?.kind === 'producer-pause') {
    if (state.resumesAfter === undefined) return 'The book pauses here. Press play to go on.';
    return `The book pauses here for ${spokenTime(Math.ceil(state.resumesAfter))}. Press play to go on sooner.`;
  }
  if (state?.kind !== 'needs-media') return undefined;
  const { unit } = state;
  if (!unit) return 'The drive or disc with this book is not there. Reading goes on when it is back.';
  return sentences(
    unit.message?.text || `Please insert disc ${unit.number} of ${unit.of}`,
    'Reading goes on when it is there',
  );
}

function sentences(...parts: string[]): string {
  return parts
    .filter(Boolean)
    .map((part) => (/[.!?:]$/.test(part) ? part : `${part}.`))
    .join(' ');
}
