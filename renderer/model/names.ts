import type { Navigation } from '../../player-core/book/navigation.ts';
import type { NamedSkippable } from '../../player-core/playback/namer.ts';
import type { StructureName } from '../../player-core/playback/notice.ts';
import type { Unit } from '../../player-core/playback/player-command.ts';
import { spokenTime } from './spoken-time.ts';

/** Z39.86 §8.4.4. */
const BOOK_STRUCTS: ReadonlyMap<string, string> = new Map([
  ['LINE_NUMBER', 'Line numbers'],
  ['NOTE', 'Notes'],
  ['NOTE_REFERENCE', 'Note references'],
  ['ANNOTATION', 'Annotations'],
  ['PAGE_NUMBER', 'Page numbers'],
  ['OPTIONAL_PRODUCER_NOTE', 'Producer’s notes'],
  ['OPTIONAL_SIDEBAR', 'Sidebars'],
]);

const ROLES: ReadonlyMap<string, string> = new Map([
  ['', 'section'],
  ['prodnote', 'producer’s note'],
  ['blockquote', 'quotation'],
  ['m:math', 'formula'],
]);

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function skippableName({ label, kind = '', id }: NamedSkippable): string {
  return label?.text || (BOOK_STRUCTS.get(kind) ?? capitalised(id));
}

export function structureName({ label, role }: StructureName): string {
  return label?.text || (ROLES.get(role) ?? role);
}

export function unitName(unit: Unit, { lists }: Pick<Navigation, 'lists'>): string {
  switch (unit.kind) {
    case 'heading':
      return unit.level ? `heading level ${unit.level}` : 'heading';
    case 'list':
      return lists[unit.index]?.label.text || `list ${unit.index + 1}`;
    case 'time':
      return spokenTime(unit.seconds);
    default:
      return unit.kind;
  }
}

export function speedName(speed: number): string {
  return `${Number(speed.toFixed(2))}`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
