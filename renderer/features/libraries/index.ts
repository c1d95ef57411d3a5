import { dialogs } from '../../services/dialogs.ts';
import { messages } from '../../services/messages.ts';
import { addFeature } from '../feature.ts';
import { presentDownloads } from './downloads.ts';
import { AddLibraryDialog, LibrariesDialog } from './library-dialogs.ts';
import { keepInStep, libraries, loadLibraries, refresh, returnOpenBook } from './loans.ts';
import { t } from './strings.ts';

/** Only libraries that the reader has added are contacted. One that is out of reach is told of when its menu is opened. */
async function refreshAll(): Promise<void> {
  await loadLibraries();
  await Promise.allSettled(libraries.value.map(({ name }) => refresh(name)));
}

async function showLibraries(): Promise<void> {
  await loadLibraries();
  dialogs.open(libraries.value.length > 0 ? new LibrariesDialog() : new AddLibraryDialog());
}

presentDownloads(loadLibraries);

// biome-ignore format: one command to a line
addFeature({
  t,
  start: () => void refreshAll().catch(messages.warnOf),
  perBook: (session) => void keepInStep(session).catch(messages.warnOf),
  commands: [
    { id: 'libraries', label: 'Libraries…', menu: 'Book', group: 1, chord: 'Ctrl+F5', run: showLibraries },
    { id: 'return-book', label: 'Return this book…', menu: 'Book', group: 1, chord: 'Ctrl+Shift+F5', runInBook: returnOpenBook },
  ],
});
