import type { Navigation } from '../../player-core/book/navigation.ts';
import type { StructureName } from '../../player-core/playback/notice.ts';
import type { Unit } from '../../player-core/playback/player-command.ts';
import type { NamedSkippable } from '../../player-core/playback/resource-labels.ts';
import type { Wording } from '../language/wording.ts';
import { formatNumber, t } from '../language/wording.ts';
import { spokenTime } from './spoken-time.ts';

/** Z39.86 §8.4.4. */
const BOOK_STRUCTS = new Map<string, Wording>([
  ['LINE_NUMBER', 'Line numbers'],
  ['NOTE', 'Notes'],
  ['NOTE_REFERENCE', 'Note references'],
  ['ANNOTATION', 'Annotations'],
  ['PAGE_NUMBER', 'Page numbers'],
  ['OPTIONAL_PRODUCER_NOTE', 'Producer’s notes'],
  ['OPTIONAL_SIDEBAR', 'Sidebars'],
]);

const ROLES = new Map<string, Wording>([
  ...(['table', 'list', 'note', 'sidebar', 'annotation'] as const).map((role) => [role, role] as const),
  ['', 'section'],
  ['prodnote', 'producer’s note'],
  ['blockquote', 'quotation'],
  ['m:math', 'formula'],
]);

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function skippableName({ label, kind = '', id }: NamedSkippable): string {
  const known = BOOK_STRUCTS.get(kind);
  return label?.text || (known ? t(known) : capitalised(id));
}

export function structureName({ label, role }: StructureName): string {
  const known = ROLES.get(role);
  return label?.text || (known ? t(known) : role);
}

export function unitName(unit: Unit, { lists }: Pick<Navigation, 'lists'>): string {
  switch (unit.kind) {
    case 'heading':
      return unit.level ? t('heading level {level}', { level: unit.level }) : t('heading');
    case 'list':
      return lists[unit.index]?.label.text || t('list {number}', { number: unit.index + 1 });
    case 'time':
      return spokenTime(unit.seconds);
    default:
      return t(unit.kind);
  }
}

export function speedName(speed: number): string {
  return formatNumber(speed, { maximumFractionDigits: 2 });
}

export function pageName(label: string): string {
  return t('Page {label}', { label });
}

/** Speech passes over most characters that stand alone, and cannot show a capital. */
export function characterName(character: string): string {
  if (/^\s/.test(character)) return t('space');
  return /^\p{Lu}/u.test(character) ? t('capital {letter}', { letter: character }) : character;
}
