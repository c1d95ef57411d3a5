import { computed, signal } from '@preact/signals-core';
import * as v from 'valibot';
import type { MenuModel } from '../../main/host-types.ts';
import { messages } from './messages.ts';
import { Preference } from './preferences.ts';
import { t } from './strings.ts';

const MENUS = ['Book', 'Listen', 'Move', 'Go', 'Marks', 'View', 'Check', 'Help'] as const;

/** Where a command is found: its menu, and its keys. */
export interface CommandPlace {
  /** The reader's own keys are stored under it, so it must never change. */
  readonly id: string;
  readonly menu: (typeof MENUS)[number];
  /** A line divides the groups of a menu. Within a group, commands come in the order in which they were added. */
  readonly group: number;
  /** A chord gets through NVDA's and Orca's browse mode, and works wherever the focus is. */
  readonly chord?: string;
  /** Another chord, for where JAWS or macOS keeps the first. */
  readonly secondChord?: string;
  /** A plain key works unless the focused control has its own use for it. */
  readonly plainKey?: string;
  /** Whether holding the key down repeats the command. */
  readonly repeats?: boolean;
}

export interface Command extends CommandPlace {
  readonly label: string;
  /** Only for a command that turns something on and off. */
  readonly isChecked?: (() => boolean) | undefined;
  /** Another feature may pass a path, in place of the one that the command would ask for. */
  run(path?: string): unknown;
}

/** The chords that the reader has changed, by the id of their command. An empty one leaves its command with none. */
const chosenKeys = new Preference('keys', v.record(v.string(), v.string()), {});

/** Editing keys, the key to the menus, and keys that the browser or the system never passes on. */
const RESERVED_KEYS = /^(F10|Alt\+(F4|Tab)|Ctrl\+[ACVXQ]|Ctrl\+(Shift\+)?([WTN]|Tab))$/;

/** The one registry behind the keys, the menus, the buttons and the help. */
class CommandRegistry {
  private readonly sources = signal<readonly (() => readonly Command[])[]>([]);
  private readonly lastRuns = new Map<string, Promise<void>>();
  private readonly sorted = computed(() =>
    this.sources.value
      .flatMap((source) => source())
      .sort((one, other) => MENUS.indexOf(one.menu) - MENUS.indexOf(other.menu) || one.group - other.group),
  );

  get all(): readonly Command[] {
    return this.sorted.value;
  }

  /** The source is asked again whenever what it has read changes, such as the language or the open book. */
  add(source: () => readonly Command[]): void {
    this.sources.value = [...this.sources.peek(), source];
  }

  byId(id: string): Command | undefined {
    return this.all.find((command) => command.id === id);
  }

  /** It never rejects. The reader is warned of a failure, until the command is tried again. */
  run(id: string, path?: string): Promise<void> {
    const command = this.byId(id);
    if (!command) return Promise.resolve();
    messages.beginTurn(id);
    const running = attempt(command, path).then(() => {
      // The key was pressed again meanwhile, so the answer to this press must give way to the next.
      if (this.lastRuns.get(id) !== running) messages.beginTurn();
    });
    this.lastRuns.set(id, running);
    return running;
  }

  /** Resolves once the last run of a command is over, and has given its answer. */
  async whenDone(id: string): Promise<void> {
    await this.lastRuns.get(id);
  }

  /** A key that the reader has given to another command is no longer this one's. */
  keysOf({ id, chord, secondChord, plainKey }: Command): Pick<Command, 'chord' | 'secondChord' | 'plainKey'> {
    const chosen = chosenKeys.value;
    const unlessTaken = (key: string | undefined): string | undefined =>
      key && Object.values(chosen).includes(key) ? undefined : key;
    return {
      chord: (chosen[id] ?? unlessTaken(chord)) || undefined,
      secondChord: unlessTaken(secondChord),
      plainKey: unlessTaken(plainKey),
    };
  }

  forKey(key: string): Command | undefined {
    return this.all.find((command) => Object.values(this.keysOf(command)).includes(key));
  }

  /** A chord works in a text field too, so it cannot be a key that types. */
  isAssignable(key: string): boolean {
    return /^(Ctrl|Alt|Meta)\+|(^|\+)F\d+$/.test(key) && !RESERVED_KEYS.test(key);
  }

  assignKey({ id }: Command, key: string): void {
    const others = Object.entries(chosenKeys.value).map(([other, held]) => [other, held === key ? '' : held]);
    chosenKeys.set({ ...Object.fromEntries(others), [id]: key });
  }

  restoreKeys(): void {
    chosenKeys.set({});
  }

  menus(): MenuModel[] {
    return MENUS.map((menu) => ({
      label: t(menu),
      items: this.all
        .filter((command) => command.menu === menu)
        .map((command, index, inMenu) => ({
          id: command.id,
          label: command.label,
          chord: this.keysOf(command).chord,
          startsGroup: index > 0 && inMenu[index - 1]?.group !== command.group,
          checked: command.isChecked?.(),
        })),
    }));
  }
}

async function attempt(command: Command, path: string | undefined): Promise<void> {
  const cause = `command ${command.id}`;
  messages.endWarnings(cause);
  try {
    await command.run(path);
  } catch (error) {
    messages.warnOf(error, cause);
  }
}

export const commands = new CommandRegistry();
