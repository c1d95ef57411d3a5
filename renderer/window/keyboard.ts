import { effect } from '@preact/signals-core';
import { type Command, commands } from '../services/commands.ts';
import { dialogs } from '../services/dialogs.ts';
import { messages } from '../services/messages.ts';
import { books } from '../session/books.ts';
import { isTextField } from '../ui/fields.ts';
import { keyName } from '../ui/key-names.ts';
import { viewsDrawn } from '../ui/view.ts';
import { isVirtualClick } from '../ui/virtual-click.ts';

/** The plain keys that the browser's own controls use. Ours say so by calling preventDefault. */
const OWN_KEYS: readonly (readonly [selector: string, keys: RegExp])[] = [
  ['input[type=range]', /^(Left|Right|Up|Down|Home|End)$/],
  ['input[type=checkbox], button, summary', /^(Space|Enter)$/],
  ['select', /^(Left|Right|Up|Down|Home|End|Space|Enter|\w)$/],
  ['input:not([type=range], [type=checkbox]), textarea', /./],
];

/** What has its own use for a click. */
const CONTROLS =
  'button, input, select, textarea, label, summary, dialog, [role=listbox], [role=tree], [role=menubar]';

/** In a field these stay undo and redo, although they are chords. */
const EDITING_KEYS = /^Ctrl\+(Z|Y|Shift\+Z)$/;

/** The events by which the reader acts, with a keyboard, a pointer or a screen reader. */
const ACTS = ['keydown', 'pointerdown', 'click', 'input', 'drop'];

/** What has been typed since the key of a dialog that has not opened yet. */
let typedAhead: { text: string } | undefined;

export function listenForKeys(): void {
  for (const type of ACTS) addEventListener(type, () => messages.beginTurn(type), { capture: true });
  addEventListener('keydown', (event) => {
    if (event.defaultPrevented || event.isComposing) return;
    if (keepsForDialog(event)) return event.preventDefault();
    const name = keyName(event);
    if (EDITING_KEYS.test(name) && isUsedByControl(event.target, name)) return;
    const command = commands.forKey(name);
    const isChord = command && commands.keysOf(command).plainKey !== name;
    if (!command || (!isChord && (!dialogs.isEmpty || isUsedByControl(event.target, name)))) return;
    event.preventDefault();
    if (!event.repeat || command.repeats) void runByKey(command);
  });
  // A screen reader in browse mode sends Space as a click at its own cursor, wherever that has been left.
  addEventListener('click', (event) => {
    const path = event.composedPath();
    const isOnControl = path.some((target) => target instanceof Element && target.matches(CONTROLS));
    if (isVirtualClick(event) && !event.defaultPrevented && !isOnControl && dialogs.isEmpty && books.current)
      void commands.run('play');
  });
}

/** Some dialogs take a moment to open. What is typed meanwhile is meant for them, and must run no command. */
async function runByKey({ id, label }: Command): Promise<void> {
  if (!label.endsWith('…')) return commands.run(id);
  const typed = { text: '' };
  typedAhead = typed;
  const stopKeeping = (): void => {
    if (typedAhead === typed) typedAhead = undefined;
  };
  // A quick reader may have closed the dialog again before the window is drawn, and the next key is then a command.
  const stopWatching = effect(() => {
    if (!dialogs.isEmpty) stopKeeping();
  });
  await commands.run(id);
  await viewsDrawn();
  stopWatching();
  stopKeeping();
  const field = document.activeElement;
  // Unlike setting the value, this replaces a selection and tells the field's listeners.
  if (typed.text && field && isTextField(field)) document.execCommand('insertText', false, typed.text);
}

function keepsForDialog({ key, ctrlKey, metaKey }: KeyboardEvent): boolean {
  if (!typedAhead || key.length > 1 || ctrlKey || metaKey) return false;
  typedAhead.text += key;
  return true;
}

function isUsedByControl(target: EventTarget | null, name: string): boolean {
  const extendsSelection = name.startsWith('Shift+') && getSelection()?.isCollapsed === false;
  if (extendsSelection) return true;
  return (
    target instanceof Element &&
    OWN_KEYS.some(([selector, keys]) => target.matches(selector) && keys.test(name))
  );
}
