import { computed } from '@preact/signals-core';
import { isUnderWay, jobs } from '../../services/jobs.ts';
import './shelf.css';
import { nothing } from 'lit';
import { shelfEntryOf } from '../../../player-core/store/index.ts';
import { about } from '../../base/host-client.ts';
import { rememberFolderOf } from '../../services/browse-dialog.ts';
import { commandButton } from '../../services/command-button.ts';
import { dialogs } from '../../services/dialogs.ts';
import { messages } from '../../services/messages.ts';
import type { BookSession } from '../../session/book-session.ts';
import { prepareWorkers } from '../../session/book-workers.ts';
import { books } from '../../session/books.ts';
import { addFeature, view } from '../feature.ts';
import { copyToComputer, goOnFromCopy } from './copying.ts';
import { acceptDrops } from './dropping.ts';
import { AddFolderDialog, OpenDialog, openPath } from './open-dialogs.ts';
import { shelf } from './shelf.ts';
import { ShelfView } from './shelf-view.ts';
import { t } from './strings.ts';

/** Shows the book that was named, or else the bookshelf, or the welcome book while that is empty. */
async function showFirst(): Promise<void> {
  const { book, welcomeBook } = about.value ?? {};
  if (book) await openPath(book).catch(messages.warnOf);
  if (books.current) return;
  await shelf.load().catch(messages.warnOf);
  // The system may have asked for a book meanwhile.
  await books.whenIdle();
  if (!book && welcomeBook && !books.current && shelf.isEmpty) await books.open(welcomeBook);
}

/** Any job may have put a book on the shelf, which the reader may be looking at. */
function showNewBooks(): void {
  const ended = computed(() => jobs.all.value.flatMap((job) => (isUnderWay(job) ? [] : job.id)).join());
  ended.subscribe((ids) => {
    if (ids !== '' && !books.current) shelf.load().catch(messages.warnOf);
  });
}

async function open(path: string | undefined): Promise<void> {
  if (path) return openPath(path);
  prepareWorkers();
  dialogs.open(new OpenDialog());
}

async function resume(): Promise<void> {
  if (books.current) await books.current.send({ kind: 'play' });
  else if (shelf.last) await shelf.open(shelf.last, true);
  else messages.say(t('No book has been opened yet.'));
}

function shelve(session: BookSession): void {
  const { isBuiltIn, record, summary, location } = session;
  const entry = { ...shelfEntryOf(summary, location.path), openedAt: new Date().toISOString() };
  if (isBuiltIn) return;
  void record.change({ kind: 'shelve', entry });
  rememberFolderOf(location.home);
  goOnFromCopy(session);
}

// biome-ignore format: one command to a line
addFeature({
  t,
  start() {
    acceptDrops();
    showNewBooks();
    return showFirst();
  },
  perBook: shelve,
  commands: [
    { id: 'open', label: 'Open a book…', menu: 'Book', group: 1, chord: 'Ctrl+O', run: open },
    { id: 'shelf', label: 'Bookshelf', menu: 'Book', group: 1, chord: 'Ctrl+Shift+O', run: () => shelf.show() },
    { id: 'resume', label: 'Resume the last book', menu: 'Book', group: 1, chord: 'F5', run: resume },
    { id: 'add-folder', label: 'Add a folder of books…', menu: 'Book', group: 1, run: () => dialogs.open(new AddFolderDialog()) },
    { id: 'copy-to-computer', label: 'Copy to the computer', menu: 'Book', group: 1, chord: 'Shift+F5', run: copyToComputer },
  ],
  bookPanes: { header: () => commandButton('shelf', { icon: 'shelf' }) },
  panes: {
    header: () => commandButton('open', { icon: 'folder', name: t('Open'), showsName: true, isPaneFocus: true }),
    reading: () => (books.current ? nothing : view(ShelfView)),
  },
});
