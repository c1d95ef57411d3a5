import { keyName } from '../commands/key-names.ts';

const TABBABLE = 'button, input, select, textarea, summary, [tabindex="0"]';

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
