import { type Label, type NavEntry, type Navigation, wordMessage } from '../../player-core/book/index.ts';
import type { Unit } from '../../player-core/playback/index.ts';
import { spokenTime, translateMessage } from '../base/translation.ts';
import { t } from './strings.ts';

export function labelText({ text, coded }: Label): string {
  return coded ? translateMessage(coded) : text;
}

/** Makes the labels that Bellis made up read in the window's language, whatever that is at the time. */
export function withTranslatedLabels(navigation: Navigation): Navigation {
  for (const { label } of [...navigation.headings, ...navigation.lists]) {
    const { coded } = label;
    if (coded) Object.defineProperty(label, 'text', { get: () => translateMessage(coded) });
  }
  return navigation;
}

/** For the text of a heading that comes from the Player, which words those that Bellis made up in English. */
export function headingName(text: string | undefined, { headings }: Navigation): string | undefined {
  const madeUp = headings.find(({ label }) => label.coded && wordMessage(label.coded) === text);
  return madeUp ? labelText(madeUp.label) : text;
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

export function pageName(label: string): string {
  if (/^(page|p[aá]gina|seite|صفحة)(?!\p{L})/iu.test(label)) return label;
  return t('Page {label}', { label });
}

/** Speech passes over most characters that stand alone, and cannot show a capital. */
export function characterName(character: string): string {
  if (/^\s/.test(character)) return t('space');
  return /^\p{Lu}/u.test(character) ? t('capital {letter}', { letter: character }) : character;
}

/** For the attribute `data-recording`, which self-voicing plays in place of a control's name (Z39.86 §8.4.4). */
export function recordingOf({ label, ref }: NavEntry): string {
  return JSON.stringify(label.audio ?? { ref });
}
