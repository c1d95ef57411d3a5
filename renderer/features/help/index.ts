import { signal } from '@preact/signals-core';
import { SerialQueue } from '../../../player-core/serial-queue.ts';
import { about } from '../../base/host-client.ts';
import { commands } from '../../services/commands.ts';
import { dialogs } from '../../services/dialogs.ts';
import { messages } from '../../services/messages.ts';
import { books } from '../../session/books.ts';
import { isModifier, keyName, shownKey } from '../../ui/key-names.ts';
import { addFeature } from '../feature.ts';
import { KeysDialog } from './keys-dialog.ts';
import { t } from './strings.ts';

const describesKeys = signal(false);
const guideTurns = new SerialQueue();
/** The book that was open before the guide. With none, the way back leads to the bookshelf. */
let bookBeforeGuide: string | undefined;

/** The guide is a book like any other. The same key leads to it and back. */
function toggleGuide(): Promise<void> {
  return guideTurns.run(async () => {
    const guide = about.value?.guide;
    if (!guide || !(await dialogs.closeAsking())) return;
    const { location } = books.current ?? {};
    if (location?.folder === guide) return commands.run(bookBeforeGuide ? 'open' : 'shelf', bookBeforeGuide);
    bookBeforeGuide = location?.path;
    if (await books.open(guide))
      messages.say(t('This is the guide. The play key reads it, and the help key goes back.'));
  });
}

function toggleKeyDescriber(): void {
  describesKeys.value = !describesKeys.value;
  if (describesKeys.value) messages.say(t('Press any key to hear what it does. Esc ends this.'));
  else messages.confirmSwitch(t('Describe keys'), false);
}

function describeKey(event: KeyboardEvent): void {
  if (!describesKeys.value) return;
  const name = keyName(event);
  const command = commands.forKey(name);
  event.preventDefault();
  event.stopImmediatePropagation();
  if (isModifier(event) || event.repeat) return;
  if (command?.id === 'describe-keys' || name === 'Esc') toggleKeyDescriber();
  else messages.say(`${shownKey(name)}: ${command?.label ?? t(name === 'F10' ? 'Menus' : 'No command')}`);
}

// biome-ignore format: one command to a line
addFeature({
  t,
  start: () => addEventListener('keydown', describeKey, { capture: true }),
  commands: [
    { id: 'guide', label: 'Guide, or back to your book', menu: 'Help', group: 1, chord: 'F1', run: toggleGuide },
    { id: 'keys', label: 'Commands and keys…', menu: 'Help', group: 1, chord: 'Shift+F1', plainKey: 'Ctrl+Shift+P', run: () => dialogs.open(new KeysDialog()) },
    { id: 'describe-keys', label: 'Describe keys', menu: 'Help', group: 1, chord: 'Ctrl+F1', isChecked: () => describesKeys.value, run: toggleKeyDescriber },
    { id: 'welcome', label: 'Open the welcome book', menu: 'Help', group: 1, run: () => about.value && books.open(about.value.welcomeBook) },
  ],
});
