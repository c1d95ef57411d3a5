import { html } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { keyed } from 'lit/directives/keyed.js';
import type { PlayerCommand, PlayerSettings } from '../../player-core/playback/index.ts';
import type { Translate, WordingOf } from '../base/translation.ts';
import { type Command, type CommandPlace, commands } from '../services/commands.ts';
import { messages } from '../services/messages.ts';
import { fillSlot, type Slot } from '../services/panes.ts';
import type { Preference } from '../services/preferences.ts';
import type { BookSession } from '../session/book-session.ts';
import { books } from '../session/books.ts';
import { addPlayerSettings } from '../session/player-start.ts';
import type { View } from '../ui/view.ts';

/** A command's row, as a feature declares it. One that runs in a book says "No book is open" by itself. */
export type CommandRow<Label, State> = CommandPlace & {
  readonly label: Label;
  /** Only for a command that turns something on and off. */
  isChecked?(): boolean;
} & (
    | { run(path?: string): unknown }
    | { runInBook(session: BookSession, state: State, path?: string): unknown }
  );

/** All that one feature adds to the window. `State` is what it keeps for each book. */
export interface Feature<Own extends string, State> {
  readonly t: Translate<Own>;
  /** Runs once, after the preferences are loaded. */
  start?(): unknown;
  perBook?(session: BookSession): State;
  readonly commands?: readonly CommandRow<WordingOf<NoInfer<Own>>, NoInfer<State>>[];
  /** Commands that only this book has. */
  bookCommands?(session: BookSession): readonly Command[];
  playerSettings?(): Partial<PlayerSettings>;
  readonly panes?: Partial<Record<Slot, () => unknown>>;
  /** These are shown while a book is open, and made afresh for each book. */
  readonly bookPanes?: Partial<Record<Slot, (session: BookSession, state: State) => unknown>>;
}

const starters: (() => unknown)[] = [];

export function addFeature<Own extends string, State = undefined>(feature: Feature<Own, State>): void {
  const states = new WeakMap<BookSession, State | undefined>();
  const stateOf = (session: BookSession): State => states.get(session) as State;
  books.onOpen((session) => states.set(session, feature.perBook?.(session)));
  if (feature.start) starters.push(feature.start);
  if (feature.playerSettings) addPlayerSettings(feature.playerSettings);

  const commandOf = (row: CommandRow<WordingOf<Own>, State>): Command => ({
    ...row,
    label: feature.t(row.label),
    run(path) {
      const { current } = books;
      if ('run' in row) return row.run(path);
      return current
        ? row.runInBook(current, stateOf(current), path)
        : messages.say(feature.t('No book is open.'));
    },
  });
  commands.add(() => feature.commands?.map(commandOf) ?? []);
  commands.add(() => (books.current && feature.bookCommands?.(books.current)) ?? []);

  for (const [slot, render] of Object.entries(feature.bookPanes ?? {})) {
    fillSlot(slot as Slot, () => {
      const { current } = books;
      const content = current && render(current, stateOf(current));
      return keyed(current, html`${content}`);
    });
  }
  for (const [slot, render] of Object.entries(feature.panes ?? {})) fillSlot(slot as Slot, render);
}

/** Resolves once every feature has started. One that fails holds up no other. */
export async function startFeatures(): Promise<void> {
  await Promise.all(starters.map((start) => Promise.resolve().then(start).catch(messages.warnOf)));
}

/** The parts of a row for a command that turns a preference on and off, and says which. */
export function toggles<Label>(
  preference: Preference<boolean>,
  label: Label,
  translate: (label: Label) => string,
): { label: Label; isChecked(): boolean; run(): void } {
  return {
    label,
    isChecked: () => preference.value,
    run() {
      preference.set(!preference.value);
      messages.confirmSwitch(translate(label), preference.value);
    },
  };
}

/** The part of a row for a command that only passes something on to the Player. */
export function sends(command: PlayerCommand): { runInBook(session: BookSession): Promise<void> } {
  return { runInBook: (session) => session.send(command) };
}

/** For a pane: makes a view when it is first shown, and keeps it for as long as it is. */
export function view<Args extends unknown[]>(Kind: new (...args: Args) => View, ...args: Args): unknown {
  return guard([Kind, ...args], () => new Kind(...args));
}
