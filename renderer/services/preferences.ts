import { computed, type ReadonlySignal, signal } from '@preact/signals-core';
import type { TemplateResult } from 'lit';
import * as v from 'valibot';
import { checkbox, choice } from '../ui/fields.ts';
import { askStore, store } from './store-client.ts';

const stored = signal<Readonly<Record<string, unknown>>>({});

export async function loadPreferences(): Promise<void> {
  stored.value = { ...(await askStore('GET store/preferences', {})), ...stored.peek() };
}

/** One observable choice of the reader, for all books. A stored value that makes no sense gives way to the usual one. */
export class Preference<Value> {
  private readonly current: ReadonlySignal<Value>;

  /** The key is the name in preferences.json, and must never change. */
  constructor(
    private readonly key: string,
    schema: v.GenericSchema<unknown, Value>,
    private readonly usual: Value,
  ) {
    const given = computed(() => stored.value[key]);
    this.current = computed(() => (v.is(schema, given.value) ? (given.value as Value) : usual));
  }

  get value(): Value {
    return this.current.value;
  }

  get isUsual(): boolean {
    return this.value === this.usual;
  }

  set(value: Value): void {
    stored.value = { ...stored.peek(), [this.key]: value };
    store.changePreferences({ [this.key]: value });
  }
}

export function onOrOff(key: string, usual = false): Preference<boolean> {
  return new Preference(key, v.boolean(), usual);
}

export function between(key: string, least: number, most: number, usual: number): Preference<number> {
  return new Preference(key, v.pipe(v.number(), v.minValue(least), v.maxValue(most)), usual);
}

/** The first of the values is the usual one. */
export function oneOf<const Value extends string>(
  key: string,
  values: readonly [Value, ...Value[]],
): Preference<Value> {
  return new Preference<Value>(key, v.picklist(values), values[0]);
}

/** The language of the interface. Empty follows the system. */
export const chosenLanguage = new Preference('language', v.string(), '');

/** The reader's languages, the best first. Node has no `navigator`, and loads this to list the commands. */
export function readersLanguages(): string[] {
  return [chosenLanguage.value, ...(globalThis.navigator?.languages ?? [])].filter(Boolean);
}

export function preferenceCheckbox(preference: Preference<boolean>, label: string): TemplateResult {
  return checkbox(label, preference.value, (on) => preference.set(on));
}

export function preferenceChoice<Value>(
  preference: Preference<Value>,
  label: string,
  options: readonly (readonly [NoInfer<Value>, string])[],
): TemplateResult {
  return choice(label, options, preference.value, (value) => preference.set(value));
}
