import { computed, effect } from '@preact/signals-core';
import type { NativeShell } from '../../main/host-types.ts';
import { nativeShell } from '../base/host-client.ts';
import { delay } from '../base/waiting.ts';
import { commands } from '../services/commands.ts';
import { dialogs } from '../services/dialogs.ts';
import { messages } from '../services/messages.ts';
import { store } from '../services/store-client.ts';
import { releaseBook } from '../session/book-session.ts';
import { books } from '../session/books.ts';
import { IS_MAC } from '../ui/key-names.ts';
import { t } from './strings.ts';

/** The shell takes a page that has not answered in 3 seconds to be stuck. */
const LONGEST_SAVING_MS = 2500;

const UNSAVED = 'unsaved changes';

/** macOS has its menus at the top of the screen. On Windows, Electron's own would not answer to F10. */
export const hasSystemMenus = nativeShell !== undefined && IS_MAC;

/** Connects the page to whichever shell it is in. Neither closes it over unsaved work without asking. */
export function connectShell(): void {
  if (nativeShell) connectElectron(nativeShell);
  else connectBrowser();
}

function wouldLoseWork(): boolean {
  return dialogs.hasUnsavedWork || store.hasUnsavedChanges;
}

function connectBrowser(): void {
  // The loopback shell ends when no page holds this stream.
  const presence = new EventSource('presence');
  addEventListener('beforeunload', (event) => {
    if (!wouldLoseWork()) return;
    event.preventDefault();
    // The browser's own question does not say what would be lost.
    messages.warn(t('Some of your changes are not saved, and closing Bellis would lose them.'), UNSAVED);
  });
  effect(() => {
    if (!wouldLoseWork()) messages.endWarnings(UNSAVED);
  });
  addEventListener('pagehide', () => {
    const session = books.current;
    session?.savePlace();
    store.saveAtOnce();
    if (session) releaseBook(session.location);
    presence.close();
  });
}

function connectElectron(shell: NativeShell): void {
  const menus = computed(() => JSON.stringify(commands.menus()));
  if (hasSystemMenus) effect(() => shell.setMenus(JSON.parse(menus.value)));
  shell.onCommand((id) => void commands.run(id));
  shell.onOpen((path) => void commands.run('open', path));
  shell.onClosing(async () => {
    const saving = (async () => {
      await books.current?.pauseAndSave();
      await store.save();
      return true;
    })();
    const hasSaved = await Promise.race([saving, delay(LONGEST_SAVING_MS)]);
    if (hasSaved && !wouldLoseWork()) return true;
    askBeforeClosing(shell).catch(messages.warnOf);
    return false;
  });
}

async function askBeforeClosing(shell: NativeShell): Promise<void> {
  if (!(await dialogs.closeAsking())) return;
  const hasSaved = await Promise.race([store.save().then(() => true), delay(LONGEST_SAVING_MS)]);
  const mayClose =
    (hasSaved && !store.hasUnsavedChanges) ||
    (await dialogs.ask({
      question: t('Close without saving?'),
      detail: t('Some of your changes are not saved, and closing Bellis would lose them.'),
      answers: { stay: t('Keep Bellis open'), close: t('Close') },
    })) === 'close';
  if (mayClose) shell.close();
}
