import type { Command } from './command.ts';

/** The chords that the reader has chosen, by the id of their command. */
type Chosen = Readonly<Record<string, string>>;

/** Editing keys, the key to the menus, and keys that the browser or the system never passes on. */
const KEPT = /^(F10|Alt\+(F4|Tab)|Ctrl\+[ACVXQ]|Ctrl\+(Shift\+)?([WTN]|Tab))$/;

/** A key that the reader has given to another command is no longer this one's. */
export function keysOf(
  { id, chord, plainKey }: Command,
  chosen: Chosen,
): Pick<Command, 'chord' | 'plainKey'> {
  const unlessTaken = (key: string | undefined): string | undefined =>
    key && Object.values(chosen).includes(key) ? undefined : key;
  return { chord: (chosen[id] ?? unlessTaken(chord)) || undefined, plainKey: unlessTaken(plainKey) };
}

export function commandForKey(
  key: string,
  commands: readonly Command[],
  chosen: Chosen,
): { command: Command; isChord: boolean } | undefined {
  const command = commands.find((one) => Object.values(keysOf(one, chosen)).includes(key));
  return command && { command, isChord: keysOf(command, chosen).chord === key };
}

export function withKey(chosen: Chosen, { id }: Command, key: string): Record<string, string> {
  const others = Object.entries(chosen).map(([other, held]) => [other, held === key ? '' : held]);
  return { ...Object.fromEntries(others), [id]: key };
}

/** A chord works in a text field too, so it cannot be a key that types. */
export function isAssignable(key: string): boolean {
  return /^(Ctrl|Alt|Meta)\+|(^|\+)F\d+$/.test(key) && !KEPT.test(key);
}
