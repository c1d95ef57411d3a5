import { html, nothing, type TemplateResult } from 'lit';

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
