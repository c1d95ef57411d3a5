import type { FoundMarks, IncomingMarks } from '../../main/host-types.ts';
import { ASSUMED_G726 } from '../../player-core/audio/g726-file.ts';
import { isSamePoint, marksToAdd } from '../../player-core/marks/merge-marks.ts';
import { askStore } from '../host/host-client.ts';
import { retell } from '../language/retell.ts';
import { t } from '../language/wording.ts';
import type { App } from '../model/app.ts';
import type { OpenBook } from '../model/open-book.ts';

/** Merges a bookmark file in. It rejects, with nothing changed, if the file is bad or of another book. */
export async function importMarks(path: string, book: OpenBook, app: App): Promise<void> {
  const { record } = book;
  const { messages } = app;
  const { marks, lastMark, warnings } = await askStore<IncomingMarks>('marks/import', messages, {
    book: book.path,
    path,
    g726: ASSUMED_G726,
  });
  await record.change();
  const added = marksToAdd(record.value.marks, marks);
  if (app.dialog) app.showDialog(undefined);
  if (added.length > 0)
    await book.marks.put(
      added,
      t('{count, plural, one {# mark} other {# marks}} imported', { count: added.length }),
    );
  else messages.say(t('That file has no marks that you do not have.'));
  for (const warning of warnings) messages.warn(retell(warning));

  if (!lastMark || isSamePoint(lastMark, record.value.lastMark)) return;
  const take = async (): Promise<void> => {
    await record.change({ kind: 'last-mark', point: lastMark });
    await book.send({
      kind: 'go',
      to: { kind: 'position', position: lastMark },
      isReturn: !record.value.lastMark,
    });
  };
  if (!record.value.lastMark) return take();
  app.showDialog({
    name: 'confirm',
    question: t('Go to the place saved in that file?'),
    detail: t('The file says where its reader stopped, and you stopped somewhere else.'),
    yes: t('Go there'),
    no: t('Stay here'),
    onYes: take,
  });
}

/** Each bookmark file that lies with the book is offered once, and again if it changes. */
export async function offerFoundMarks(book: OpenBook, app: App): Promise<void> {
  const found = await askStore<FoundMarks[]>('marks/found', app.messages, { book: book.path });
  for (const { name, path, count, digest } of found) {
    await app.whenNoDialog();
    if (app.book !== book || book.record.value.offered?.includes(digest)) continue;
    app.showDialog({
      name: 'confirm',
      question: t('Import the marks that came with this book?'),
      detail: t(
        '{file} holds {count, plural, one {# mark} other {# marks}}. Your own marks stay as they are.',
        { file: name, count },
      ),
      yes: t('Import'),
      no: t('No'),
      onYes: () => importMarks(path, book, app),
    });
    await book.record.change({ kind: 'offered', digest });
  }
}
