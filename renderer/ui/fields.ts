import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';

/**
 * Chromium reports each new `select` as changed. Orca then leaves the focused control for it, unless the nearest thing
 * round both is a plain block (`onSelectionChanged` in its scripts/web/script.py). So a dialog holds its fields in one,
 * and so does a group that has the dialog's first focus.
 */
export function plainBlock(content: unknown): TemplateResult {
  // The attribute keeps the block in the accessibility tree.
  return html`<div class="plain-block" aria-busy="false">${content}</div>`;
}

export function checkbox(
  label: string,
  checked: boolean,
  onChange: (checked: boolean) => void,
): TemplateResult {
  const changed = (event: Event): void => onChange((event.target as HTMLInputElement).checked);
  return html`<label class="check"><input type="checkbox" .checked=${live(checked)} @change=${changed} />${label}</label>`;
}

export function choice<Value>(
  label: string,
  options: readonly (readonly [value: Value, name: string])[],
  chosen: Value,
  onChange: (value: Value) => void,
): TemplateResult {
  const changed = (event: Event): void => {
    const option = options[(event.target as HTMLSelectElement).selectedIndex];
    if (option) onChange(option[0]);
  };
  return html`
    <label class="choice">
      <span>${label}</span>
      <select @change=${changed}>
        ${options.map(([value, name]) => html`<option .selected=${live(value === chosen)}>${name}</option>`)}
      </select>
    </label>
  `;
}

export interface SearchField {
  readonly label: string;
  readonly value?: string;
  readonly button?: string;
  onInput?(value: string): void;
  onSubmit(value: string): void;
}

/** A field above a list. The Down key goes on to the list. */
export function searchField({ label, value = '', button, onInput, onSubmit }: SearchField): TemplateResult {
  const inputOf = (event: Event): HTMLInputElement => event.target as HTMLInputElement;
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    onSubmit(String(new FormData(event.target as HTMLFormElement).get('query')).trim());
  };
  const onKey = (event: KeyboardEvent): void => {
    if (event.key !== 'ArrowDown') return;
    event.preventDefault();
    inputOf(event).closest('dialog')?.querySelector<HTMLElement>('[role=listbox]')?.focus();
  };
  return html`
    <form class="field-row" @submit=${submit}>
      <label for="bellis-query">${label}</label>
      <input
        id="bellis-query"
        name="query"
        dir="auto"
        autofocus
        autocomplete="off"
        spellcheck="false"
        .value=${value}
        @focus=${(event: Event) => inputOf(event).select()}
        @input=${(event: Event) => onInput?.(inputOf(event).value)}
        @keydown=${onKey}
      />
      ${button ? html`<button class="primary">${button}</button>` : nothing}
    </form>
  `;
}

export function isTextField(element: Element): element is HTMLInputElement | HTMLTextAreaElement {
  return element.matches('textarea, input:not([type]), input[type=search]');
}
