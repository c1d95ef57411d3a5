import { html, type TemplateResult } from 'lit';
import { plainBlock } from './fields.ts';
import { icon } from './icons.ts';
import { keyName } from './key-names.ts';
import { t } from './strings.ts';

const TABBABLE = 'button, input, select, textarea, summary, [tabindex="0"]';

export interface DialogFrame {
  /** It gives the dialog the class `dialog-NAME`. */
  readonly name: string;
  readonly heading: string;
  readonly body: unknown;
  /** A screen reader may ignore the live regions outside a modal dialog, so it has one of its own. */
  readonly status: unknown;
  onClose(): void;
}

export function dialogFrame({ name, heading, body, status, onClose }: DialogFrame): TemplateResult {
  return html`
    <div class="backdrop" @pointerdown=${(event: Event) => event.preventDefault()}></div>
    <dialog class="dialog-${name}" aria-modal="true" aria-labelledby="bellis-dialog-title">
      <h2 id="bellis-dialog-title">${heading}</h2>
      ${plainBlock(body)}
      <button type="button" class="dialog-close" aria-label=${t('Close')} @click=${onClose}>${icon('close')}</button>
      ${status}
    </dialog>
  `;
}

/** It does not call `showModal`, which takes the whole text out of the accessibility tree and makes Orca lose its place. */
export function showDialog(dialog: HTMLDialogElement): void {
  // Left to itself the browser focuses a box that scrolls, and a screen reader reads all that is in it.
  if (!dialog.querySelector('[autofocus]'))
    dialog.querySelector('input, select')?.setAttribute('autofocus', '');
  dialog.show();
}

/** Keeps Tab, and any other move of the focus, inside a dialog until the signal comes. */
export function trapFocus(dialog: HTMLElement, signal: AbortSignal, onEscape: () => void): void {
  const stops = (): HTMLElement[] =>
    [...dialog.querySelectorAll<HTMLElement>(TABBABLE)].filter((stop) => stop.checkVisibility());
  let last = document.activeElement as HTMLElement;

  const onKey = (event: KeyboardEvent): void => {
    const name = keyName(event);
    if (event.defaultPrevented || event.isComposing || !['Esc', 'Tab', 'Shift+Tab'].includes(name)) return;
    const [edge, other] = name === 'Tab' ? [stops().at(-1), stops()[0]] : [stops()[0], stops().at(-1)];
    if (name === 'Esc') onEscape();
    else if (event.target === edge || !dialog.contains(event.target as Node)) other?.focus();
    else return;
    event.preventDefault();
  };
  const onFocus = ({ target }: FocusEvent): void => {
    if (dialog.contains(target as Node)) last = target as HTMLElement;
    else (dialog.contains(last) ? last : stops()[0])?.focus();
  };
  document.addEventListener('keydown', onKey, { signal });
  document.addEventListener('focusin', onFocus, { signal });
}
