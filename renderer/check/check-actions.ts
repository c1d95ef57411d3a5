import { focusNamedPane } from '../commands/panes.ts';
import { t } from '../language/wording.ts';
import type { App } from '../model/app.ts';
import type { OpenBook } from '../model/open-book.ts';

export function toggleCheck({ check }: OpenBook, app: App): void {
  check.isShown = !check.isShown;
  if (check.isShown && !check.result && check.progress === undefined) void check.run(true);
  app.changed();
  setTimeout(() => focusNamedPane(check.isShown ? 'check' : 'reading'));
}

export function checkAgain(book: OpenBook, app: App, listens: boolean): void {
  void book.check.run(listens);
  if (!book.check.isShown) toggleCheck(book, app);
}

export function cancelCheck({ check }: OpenBook, app: App): void {
  const wasRunning = check.progress !== undefined;
  check.stop();
  app.messages.say(wasRunning ? t('The check is cancelled.') : check.summary);
}

export async function flagPlace(book: OpenBook, app: App): Promise<void> {
  await book.send({ kind: 'pause' });
  app.showDialog({ name: 'edit-mark', mark: { ...(await book.marks.bookmarkHere()), flag: true } });
}

export async function inspect({ check }: OpenBook, app: App): Promise<void> {
  app.showDialog({ name: 'inspector', ...(await check.inspect()) });
}

export function saveReport({ check }: OpenBook, app: App): void {
  if (check.result) app.showDialog({ name: 'save-report' });
  else app.messages.say(check.summary);
}
