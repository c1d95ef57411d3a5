import { t } from '../language/wording.ts';
import type { App } from '../model/app.ts';
import { toggleKeyDescriber } from './actions.ts';
import { labelOf } from './command.ts';
import { commandForKey } from './key-map.ts';
import { isModifier, keyName, shownKey } from './key-names.ts';
import { allCommands } from './menus.ts';

/** The plain keys that the browser's own controls use. Ours say so by calling preventDefault. */
const OWN_KEYS: readonly (readonly [selector: string, keys: RegExp])[] = [
  ['input[type=range]', /^(Left|Right|Up|Down|Home|End)$/],
  ['input[type=checkbox], button, summary', /^(Space|Enter)$/],
  ['select', /^(Left|Right|Up|Down|Home|End|Space|Enter|\w)$/],
  ['input:not([type=range], [type=checkbox]), textarea', /./],
];

/** In a field these stay undo and redo, although they are chords. */
const EDITING_KEYS = /^Ctrl\+(Z|Y|Shift\+Z)$/;

export function listenForKeys(app: App): void {
  addEventListener('keydown', (event) => app.describesKeys && describeKey(event, app), { capture: true });
  addEventListener('keydown', (event) => {
    if (event.defaultPrevented || event.isComposing) return;
    const name = keyName(event);
    if (EDITING_KEYS.test(name) && isUsedByControl(event.target, name)) return;
    const { command, isChord } = commandForKey(name, allCommands(app), app.preferences.keys) ?? {};
    if (!command || (!isChord && (app.dialog || isUsedByControl(event.target, name)))) return;
    event.preventDefault();
    if (!event.repeat || command.repeats) command.run(app);
  });
}

function describeKey(event: KeyboardEvent, app: App): void {
  const name = keyName(event);
  const command = commandForKey(name, allCommands(app), app.preferences.keys)?.command;
  event.preventDefault();
  event.stopImmediatePropagation();
  if (isModifier(event) || event.repeat) return;
  if (command?.id === 'describe-keys' || name === 'Esc') toggleKeyDescriber(app);
  else
    app.messages.say(
      `${shownKey(name)}: ${command ? labelOf(command) : t(name === 'F10' ? 'Menus' : 'No command')}`,
    );
}

function isUsedByControl(target: EventTarget | null, name: string): boolean {
  const extendsSelection = name.startsWith('Shift+') && getSelection()?.isCollapsed === false;
  if (extendsSelection) return true;
  return (
    target instanceof Element &&
    OWN_KEYS.some(([selector, keys]) => target.matches(selector) && keys.test(name))
  );
}
