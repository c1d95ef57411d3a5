import type { Direction, NamedSkippable } from '../../../player-core/playback/index.ts';
import type { Command } from '../../services/commands.ts';
import { dialogs } from '../../services/dialogs.ts';
import { messages } from '../../services/messages.ts';
import { oneOf, preferenceChoice } from '../../services/preferences.ts';
import type { BookSession } from '../../session/book-session.ts';
import { addFeature, sends } from '../feature.ts';
import { isRead, SkippablesDialog, skippableName } from './skippables-dialog.ts';
import { t } from './strings.ts';

const escapeDepth = oneOf('escapeDepth', ['innermost', 'all']);

function steps(axis: 'down' | 'across', direction: Direction): ReturnType<typeof sends> & { repeats: true } {
  return { repeats: true, ...sends({ kind: 'step', axis, direction }) };
}

async function toggleSkippable(session: BookSession, skippable: NamedSkippable): Promise<void> {
  const on = !isRead(session, skippable);
  await session.send({ kind: 'switch', id: skippable.id, on });
  const wording = on ? '{name}: read.' : '{name}: skipped.';
  const recording = skippable.label?.audio;
  messages.say(
    t(wording, { name: skippableName(skippable) }),
    recording && [recording, t(wording, { name: '' })],
  );
}

/** One command for each switch of the book, unless the producer hid it. */
function switchCommands(session: BookSession): Command[] {
  return session.skippables.value
    .filter(({ hidden }) => !hidden)
    .map((skippable) => ({
      id: `switch:${skippable.id}`,
      label: t('Read: {name}', { name: skippableName(skippable) }),
      menu: 'Listen',
      group: 5,
      isChecked: () => isRead(session, skippable),
      run: () => toggleSkippable(session, skippable),
    }));
}

// biome-ignore format: one command to a line
addFeature({
  t,
  playerSettings: () => ({ escapeDepth: escapeDepth.value }),
  commands: [
    { id: 'skippables', label: 'What to read or skip…', menu: 'Listen', group: 5, chord: 'Ctrl+K', runInBook: (session) => dialogs.open(new SkippablesDialog(session)) },
    { id: 'previous-row', label: 'Previous row or list item', menu: 'Move', group: 4, chord: 'Ctrl+Shift+R', plainKey: 'Shift+Up', ...steps('down', -1) },
    { id: 'next-row', label: 'Next row or list item', menu: 'Move', group: 4, chord: 'Ctrl+R', plainKey: 'Shift+Down', ...steps('down', 1) },
    { id: 'previous-column', label: 'Previous column, or outer list', menu: 'Move', group: 4, chord: 'Ctrl+Shift+Y', plainKey: 'Shift+Left', ...steps('across', -1) },
    { id: 'next-column', label: 'Next column, or inner list', menu: 'Move', group: 4, chord: 'Ctrl+Y', plainKey: 'Shift+Right', ...steps('across', 1) },
    { id: 'escape', label: 'Leave the table, list, note or sidebar', menu: 'Move', group: 4, chord: 'Ctrl+8', plainKey: 'Esc', ...sends({ kind: 'escape' }) },
  ],
  bookCommands: switchCommands,
  panes: {
    'listening-settings': () =>
      preferenceChoice(escapeDepth, t('The escape key leaves'), [
        ['innermost', t('The innermost structure')],
        ['all', t('All structures')],
      ]),
  },
});
