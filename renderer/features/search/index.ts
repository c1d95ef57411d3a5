import { commandButton } from '../../services/command-button.ts';
import { dialogs } from '../../services/dialogs.ts';
import { addFeature } from '../feature.ts';
import { BookSearch } from './book-search.ts';
import { FindDialog } from './find-dialog.ts';
import { t } from './strings.ts';

// biome-ignore format: one command to a line
addFeature({
  t,
  perBook: (session) => new BookSearch(session),
  commands: [
    { id: 'find', label: 'Find…', menu: 'Go', group: 2, chord: 'Ctrl+F', secondChord: 'Ctrl+Shift+2', runInBook: (session, search) => dialogs.open(new FindDialog(session, search)) },
    { id: 'next-result', label: 'Next result', menu: 'Go', group: 2, chord: 'F3', secondChord: 'Ctrl+F3', runInBook: (_, search) => search.step(1) },
    { id: 'previous-result', label: 'Previous result', menu: 'Go', group: 2, chord: 'Shift+F3', secondChord: 'Ctrl+Shift+F3', runInBook: (_, search) => search.step(-1) },
  ],
  bookPanes: { header: () => commandButton('find', { icon: 'find', name: t('Find') }) },
});
