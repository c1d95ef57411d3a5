import { copyText } from '../../services/clipboard.ts';
import { dialogs } from '../../services/dialogs.ts';
import { messages } from '../../services/messages.ts';
import type { BookSession } from '../../session/book-session.ts';
import { addFeature } from '../feature.ts';
import { BookMarks } from './book-marks.ts';
import { EditMarkDialog } from './edit-mark-dialog.ts';
import { ExportMarksDialog } from './export-marks-dialog.ts';
import { ImportMarksDialog, importMarks, offerFoundMarks } from './import-marks.ts';
import { MarksDialog } from './marks-dialog.ts';
import { offerSimilarMarks } from './similar-book.ts';
import { t } from './strings.ts';

async function addNote(session: BookSession, marks: BookMarks, flag?: true): Promise<void> {
  await session.send({ kind: 'pause' });
  const mark = await marks.bookmarkHere();
  dialogs.open(new EditMarkDialog(marks, flag ? { ...mark, flag, copy: session.location.path } : mark));
}

async function copyPhrase(session: BookSession): Promise<void> {
  const ref = session.status.value?.text;
  const words = ref && (await session.text.wordsOf(ref));
  if (words) await copyText(words);
  messages.say(t(words ? 'Copied.' : 'There is no text here.'));
}

async function importFrom(marks: BookMarks, path: string | undefined): Promise<void> {
  if (path) await importMarks(path, marks);
  else dialogs.open(new ImportMarksDialog(marks));
}

function openMarks(session: BookSession): BookMarks {
  const marks = new BookMarks(session);
  if (!session.isBuiltIn)
    offerSimilarMarks(marks)
      .then(() => offerFoundMarks(marks))
      .catch(messages.warnOf);
  return marks;
}

// biome-ignore format: one command to a line
addFeature({
  t,
  perBook: openMarks,
  commands: [
    { id: 'add-bookmark', label: 'Add a bookmark', menu: 'Marks', group: 1, chord: 'Ctrl+D', runInBook: (session, marks) => session.finishBeforeClosing(marks.addBookmark()) },
    { id: 'add-note', label: 'Add a bookmark with a note…', menu: 'Marks', group: 1, chord: 'Ctrl+Shift+D', runInBook: (session, marks) => addNote(session, marks) },
    { id: 'highlight', label: 'Start or end a highlight, or highlight the selection', menu: 'Marks', group: 1, chord: 'Ctrl+Shift+H', runInBook: (session, marks) => session.finishBeforeClosing(marks.highlight()) },
    { id: 'copy', label: 'Copy the current phrase', menu: 'Marks', group: 1, chord: 'Ctrl+Shift+C', runInBook: copyPhrase },
    { id: 'undo', label: 'Undo the last change to marks', menu: 'Marks', group: 1, chord: 'Ctrl+Z', runInBook: (_, marks) => marks.undo() },
    { id: 'marks', label: 'Bookmarks and highlights…', menu: 'Marks', group: 2, chord: 'Ctrl+B', runInBook: (_, marks) => dialogs.open(new MarksDialog(marks)) },
    { id: 'import-marks', label: 'Import marks…', menu: 'Marks', group: 2, chord: 'Ctrl+Shift+M', runInBook: (_, marks, path) => importFrom(marks, path) },
    { id: 'export-marks', label: 'Export marks…', menu: 'Marks', group: 2, chord: 'Ctrl+S', runInBook: (session) => dialogs.open(new ExportMarksDialog(session)) },
    { id: 'flag', label: 'Flag this place…', menu: 'Check', group: 2, chord: 'Ctrl+Shift+Z', runInBook: (session, marks) => addNote(session, marks, true) },
  ],
});
