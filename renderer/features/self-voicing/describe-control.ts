import { computeAccessibleDescription, computeAccessibleName, getRole } from 'dom-accessibility-api';
import type { PromptPart } from '../../../player-core/playback/index.ts';
import type { Sayable } from '../../services/messages.ts';
import { t, type Wording } from './strings.ts';

/** Puts a control into words, from the same names, roles and states that a screen reader is given. */

const ROLES: Readonly<Record<string, Wording>> = {
  button: 'button',
  checkbox: 'check box',
  combobox: 'choice',
  link: 'link',
  listbox: 'list',
  searchbox: 'text field',
  slider: 'slider',
  textbox: 'text field',
};

export function describeControl(control: Element, hasRecordings: boolean): Sayable[] {
  const role = getRole(control) ?? '';
  const holder = hasRecordings && role !== 'button' ? control.closest('[data-recording]') : undefined;
  const recording = holder && (JSON.parse(holder.getAttribute('data-recording') ?? '') as PromptPart);
  const kind = control.hasAttribute('aria-haspopup') ? 'menu' : ROLES[role];
  const option = activeOptionOf(control);
  const [number, of] = [control.getAttribute('aria-posinset'), control.getAttribute('aria-setsize')];
  const level = control.getAttribute('aria-level');
  const facts = [
    recording ? '' : computeAccessibleName(control) || (role === '' ? control.textContent : ''),
    kind && t(kind),
    describeState(control),
    level && t('Level {level}', { level }),
    number && of && t('{number} of {of}', { number, of }),
    role.startsWith('menuitem') && control.getAttribute('aria-keyshortcuts'),
    computeAccessibleDescription(control),
  ];
  return [
    ...(recording ? [recording] : []),
    facts.filter(Boolean).join(', '),
    ...(option ? describeControl(option, hasRecordings) : []),
  ];
}

export function activeOptionOf(control: Element): Element | null {
  return document.getElementById(control.getAttribute('aria-activedescendant') ?? '');
}

export function describeState(control: Element): string {
  if (control instanceof HTMLSelectElement) return control.selectedOptions[0]?.text ?? '';
  if (control instanceof HTMLInputElement && control.type === 'checkbox')
    return t(control.checked ? 'on' : 'off');
  if (control instanceof HTMLInputElement || control instanceof HTMLTextAreaElement)
    return control.getAttribute('aria-valuetext') ?? control.value;
  const checked = control.getAttribute('aria-checked') ?? control.getAttribute('aria-pressed');
  if (checked) return t(checked === 'true' ? 'on' : 'off');
  const details = control.localName === 'summary' ? String(control.closest('details')?.open) : undefined;
  const expanded = control.hasAttribute('aria-haspopup')
    ? undefined
    : (details ?? control.getAttribute('aria-expanded'));
  return expanded ? t(expanded === 'true' ? 'expanded' : 'collapsed') : '';
}
