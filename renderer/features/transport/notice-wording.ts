import type { BookMetadata, Label, Navigation } from '../../../player-core/book/index.ts';
import type {
  Notice,
  PlayerState,
  Refusal,
  StructureName,
  Whereabouts,
} from '../../../player-core/playback/index.ts';
import { formatNumber, spokenTime, translateMessage } from '../../base/translation.ts';
import { characterName, headingName, labelText, pageName, unitName } from '../../session/names.ts';
import { t, type Wording } from './strings.ts';

const REFUSALS: Readonly<Record<Refusal, Wording>> = {
  'no-audio': 'This book has neither audio nor text.',
  'no-text': 'There is no text here.',
  'no-such-place': 'That place cannot be found in this book.',
  'last-mark-lost': 'The place where you stopped is no longer in this book, so it opens at the start.',
  'no-such-page': 'This book has no such page.',
  'no-more-results': 'There are no more results.',
  'nothing-to-escape': 'There is no table, list, note or sidebar to leave.',
  'no-link': 'There is no link here.',
  'unsafe-link': 'This link is not opened, because it is not a web or mail address.',
  'no-history': 'There is no jump to retrace that way.',
  'not-in-table-or-list': 'This is not in a table or list.',
  'edge-of-table': 'Edge of the table.',
  'edge-of-list': 'No more items that way.',
  'fixed-by-producer': 'The producer of this book has fixed that setting.',
};

const ROLES = new Map<string, Wording>([
  ...(['table', 'list', 'note', 'sidebar', 'annotation'] as const).map((role) => [role, role] as const),
  ['', 'section'],
  ['prodnote', 'producer’s note'],
  ['blockquote', 'quotation'],
  ['m:math', 'formula'],
]);

function structureName({ label, role }: StructureName): string {
  const known = ROLES.get(role);
  return label?.text || (known ? t(known) : role);
}

export function speedName(speed: number): string {
  return formatNumber(speed, { maximumFractionDigits: 2 });
}

export function wordNotice(
  notice: Exclude<Notice, { kind: 'arrived' | 'external-link' | 'halted' }>,
  navigation: Navigation,
): string {
  switch (notice.kind) {
    case 'problem': {
      const heading = headingName(notice.goesOnAt, navigation);
      if (heading === undefined) return translateMessage(notice.coded);
      return sentences(
        translateMessage(notice.coded),
        heading ? t('Reading goes on at {heading}', { heading }) : t('Reading goes on after it'),
      );
    }
    case 'word':
      return notice.text;
    case 'character':
      return characterName(notice.text);
    case 'spelling':
      return notice.letters.map(characterName).join(', ');
    case 'failure':
      return t('Bellis could not do that: {cause}', { cause: translateMessage(notice.coded) });
    case 'voice-slow':
      return t(
        'This computer cannot always keep up with the natural voice, so the built-in voice reads some sentences. A lower speed may help.',
      );
    case 'voice-failed':
      return sentences(translateMessage(notice.coded), t('The built-in voice reads in its place'));
    case 'refused':
      return t(REFUSALS[notice.why]);
    case 'waiting':
      return t(
        'Bellis is waiting for that part of the book. It goes there when it can, unless you move elsewhere.',
      );
    case 'start-of-book':
      return t('Start of the book.');
    case 'end-of-book':
      return t('End of the book.');
    case 'no-further':
      return t(notice.direction > 0 ? 'No next {unit}.' : 'No previous {unit}.', {
        unit: unitName(notice.unit, navigation),
      });
    case 'entered':
      return t('In: {name}.', { name: structureName(notice.structure) });
    case 'left':
    case 'escaped':
      return t('Out of: {name}.', { name: structureName(notice.structure) });
    case 'cell': {
      const content = [...notice.headers, notice.text || (notice.isRead ? '' : t('Empty'))]
        .filter(Boolean)
        .join(': ');
      return sentences(content, t('Row {row}, column {column}', { row: notice.row, column: notice.column }));
    }
    case 'item':
      return t('Item {number} of {of}, level {level}.', {
        number: notice.number,
        of: notice.of,
        level: notice.level,
      });
    case 'whereabouts':
      return sentences(...whereaboutsLabels(notice).map(({ text }) => text));
  }
}

/** The answer to "Where am I?", in pieces that keep the producer's recordings. */
export function whereaboutsLabels(whereabouts: Whereabouts): Label[] {
  const { headings, page, structures } = whereabouts;
  const time = wordTimes(whereabouts);
  const inside = t('In: {name}.', { name: structures.map(structureName).join(', ') });
  const labels = [
    ...headings.map((label) => ({ ...label, text: labelText(label) })),
    ...(page ? [{ ...page, text: pageName(page.text) }] : []),
    ...(structures.length > 0
      ? [{ text: inside, audio: structures.length === 1 ? structures[0]?.label?.audio : undefined }]
      : []),
    ...(time ? [{ text: time }] : []),
  ];
  return labels.length > 0 ? labels : [{ text: t('Before the first heading.') }];
}

function wordTimes({ elapsed, left, speed }: Whereabouts): string | undefined {
  if (elapsed === undefined) return t('The time is not known yet');
  if (left === undefined)
    return t('{elapsed} read. The time left is not known yet', { elapsed: spokenTime(elapsed) });
  if (elapsed + left === 0) return undefined;
  const times = { elapsed: spokenTime(elapsed), left: spokenTime(left), speed: speedName(speed) };
  return t(
    speed === 1 ? '{elapsed} read, {left} left' : '{elapsed} read, {left} left, at speed {speed}',
    times,
  );
}

/** What the book is waiting for, if anything. */
export function wordWait(
  state: PlayerState | undefined,
  { hasOriginalPages }: BookMetadata,
): string | undefined {
  if (state?.kind === 'producer-pause') {
    if (state.resumesAfter === undefined) return t('The book pauses here. Press play to go on.');
    return t('The book pauses here for {time}. Press play to go on sooner.', {
      time: spokenTime(Math.ceil(state.resumesAfter)),
    });
  }
  if (state?.kind !== 'needs-media') return undefined;
  const { unit, isArriving } = state;
  if (isArriving && hasOriginalPages)
    return t('This page is being recognised. Reading goes on when it is done.');
  if (isArriving)
    return t('This part of the book has not been downloaded yet. Reading goes on when it comes.');
  if (!unit) return t('The drive or disc with this book is not there. Reading goes on when it is back.');
  return sentences(
    unit.message?.text || t('Please insert disc {number} of {of}', { number: unit.number, of: unit.of }),
    t('Reading goes on when it is there'),
  );
}

function sentences(...parts: string[]): string {
  return parts
    .filter(Boolean)
    .map((part) => (/[.!?:؟。]$/.test(part) ? part : `${part}.`))
    .join(' ');
}
