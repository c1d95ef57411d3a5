import { commands } from '../services/commands.ts';
import { dialogs } from '../services/dialogs.ts';
import { keyName } from '../ui/key-names.ts';

/** The plain keys that the browser's own controls use. Ours say so by calling preventDefault. */
const OWN_KEYS: readonly (readonly [selector: string, keys: RegExp])[] = [
  ['input[type=range]', /^(Left|Right|Up|Down|Home|End)$/],
  ['input[type=checkbox], button, summary', /^(Space|Enter)$/],
  ['select', /^(Left|Right|Up|Down|Home|End|Space|Enter|\w)$/],
  ['input:not([type=range], [type=checkbox]), textarea', /./],
];

/** In a field these stay undo and redo, although they are chords. */
const EDITING_KEYS = /^Ctrl\+(Z|Y|Shift\+Z)$/;

export function listenForKeys(): void {
  addEventListener('keydown', (event) => {
    if (event.defaultPrevented || event.isComposing) return;
    const name = keyName(event);
    if (EDITING_KEYS.test(name) && isUsedByControl(event.target, name)) return;
    const command = commands.forKey(name);
    const isChord = command && commands.keysOf(command).chord === name;
    if (!command || (!isChord && (!dialogs.isEmpty || isUsedByControl(event.target, name)))) return;
    event.preventDefault();
    if (!event.repeat || command.repeats) void commands.run(command.id);
  });
}

function isUsedByControl(target: EventTarget | null, name: string): boolean {
  const extendsSelection = name.startsWith('Shift+') && getSelection()?.isCollapsed === false;
  if (extendsSelection) return true;
  return (
    target instanceof Element &&
    OWN_KEYS.some(([selector, keys]) => target.matches(selector) && keys.test(name))
  );
}
