import { ASSUMED_G726 } from '../../../player-core/audio/index.ts';
import { isSamePoint, marksToAdd } from '../../../player-core/marks/index.ts';
import type { Point } from '../../../player-core/store/index.ts';
import { about } from '../../base/host-client.ts';
import { translateMessage } from '../../base/translation.ts';
import { until } from '../../base/waiting.ts';
import { BrowseDialog, type Purpose } from '../../services/browse-dialog.ts';
import { dialogs } from '../../services/dialogs.ts';
import { messages } from '../../services/messages.ts';
import { askStore } from '../../services/store-client.ts';
import type { BookSession } from '../../session/book-session.ts';
import type { BookMarks } from './book-marks.ts';
import { t } from './strings.ts';

/** Merges a bookmark file in. It rejects, with nothing changed, if the file is bad or of another book. */
export async function importMarks(path: string, marks: BookMarks, onAccepted?: () => void): Promise<void> {
  const { session } = marks;
  const { record, location } = session;
  const incoming = await askStore('POST store/marks/import', {
    book: location.path,
    path,
    g726: ASSUMED_G726,
  });
  await record.reload();
  const added = marksToAdd(await session.player.marksByReference(record.value.marks), incoming.marks);
  onAccepted?.();
  if (added.length > 0)
    await marks.put(
      added,
      t('{count, plural, one {# mark} other {# marks}} imported', { count: added.length }),
    );
  else messages.say(t('That file has no marks that you do not have.'));
  for (const warning of incoming.warnings) messages.warn(translateMessage(warning));
  if (incoming.lastMark) await offerLastMark(incoming.lastMark, session);
}

/** A reader with no place of their own is taken to the imported one, and has nowhere to go back to. */
async function offerLastMark(point: Point, session: BookSession): Promise<void> {
  const { lastMark } = session.record.value;
  const own = lastMark && (await session.player.findLastMark(lastMark));
  if (isSamePoint(point, own)) return;
  if (own) {
    const answer = await dialogs.ask({
      question: t('Go to the place saved in that file?'),
      detail: t('The file says where its reader stopped, and you stopped somewhere else.'),
      answers: { stay: t('Stay here'), go: t('Go there') },
      owner: session,
    });
    if (answer !== 'go') return;
  }
  await session.record.change({ kind: 'last-mark', point });
  await session.send({ kind: 'go', to: { kind: 'position', position: point }, isReturn: !own });
}

/** Each bookmark file that lies with the book is offered until the reader answers, and again if it changes. */
export async function offerFoundMarks(marks: BookMarks): Promise<void> {
  const { session } = marks;
  const found = await askStore('POST store/marks/found', { book: session.location.path });
  for (const { name, path, count, digest } of found) {
    if (session.record.value.offered?.includes(digest)) continue;
    await until(() => dialogs.isEmpty);
    const answer = await dialogs.ask({
      question: t('Import the marks that came with this book?'),
      detail: t(
        '{file} holds {count, plural, one {# mark} other {# marks}}. Your own marks stay as they are.',
        { file: name, count },
      ),
      answers: { no: t('No'), import: t('Import') },
      owner: session,
    });
    if (answer) void session.record.change({ kind: 'offered', digest });
    if (answer === 'import') await importMarks(path, marks);
  }
}

export class ImportMarksDialog extends BrowseDialog {
  readonly name = 'import-marks';
  protected readonly purpose: Purpose = {
    heading: t('Import marks'),
    field: t('Folder or bookmark file'),
    verb: t('Import'),
    takes: 'marks',
  };

  constructor(private readonly marks: BookMarks) {
    super({ folder: about.value?.documents ?? '' }, marks.session);
  }

  protected take(path: string): Promise<void> {
    return importMarks(path, this.marks, () => this.close());
  }

  protected override takeTyped(path: string): Promise<void> {
    return this.enter(path).catch(() => super.takeTyped(path));
  }
}

customElements.define('bellis-import-marks-dialog', ImportMarksDialog);
