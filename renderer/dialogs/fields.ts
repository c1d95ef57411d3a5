import { html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { App } from '../model/app.ts';
import type { Preferences } from '../model/preferences.ts';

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

export function preferenceChoice<Name extends keyof Preferences>(
  app: App,
  name: Name,
  label: string,
  options: readonly (readonly [Preferences[Name], string])[],
): TemplateResult {
  return choice(label, options, app.preferences[name], (value) => app.prefer({ [name]: value }));
}
