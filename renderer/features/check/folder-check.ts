import { askHost } from '../../base/host-client.ts';
import { until } from '../../base/waiting.ts';
import { BrowseDialog, type Purpose } from '../../services/browse-dialog.ts';
import { dialogs } from '../../services/dialogs.ts';
import { HostJob } from '../../services/host-job.ts';
import { messages } from '../../services/messages.ts';
import { books } from '../../session/books.ts';
import { CheckedFolderDialog } from './checked-folder-dialog.ts';
import { t } from './strings.ts';

export const folderCheck = new HostJob(
  () => askHost('GET check/progress', {}),
  (percent) => t('Checking… {percent}%', { percent }),
);

export async function checkFolder(): Promise<void> {
  if (!folderCheck.isRunning) return dialogs.open(new FolderDialog({}));
  const answers = { continue: t('Go on'), stop: t('Cancel the check') };
  const answer = await dialogs.ask({
    question: folderCheck.wording,
    detail: t('If you cancel, the report has the books that are done.'),
    answers,
  });
  if (answer === 'stop') await askHost('POST check/cancel', {});
}

/** The result waits for a pause, so that it breaks into neither the narration nor another dialog. */
async function run(path: string): Promise<void> {
  const checking = folderCheck.follow(askHost('POST check/folder', { path }));
  messages.say(folderCheck.wording);
  const result = await checking;
  await until(() => dialogs.isEmpty && !books.current?.isPlaying);
  dialogs.open(new CheckedFolderDialog(result));
}

class FolderDialog extends BrowseDialog {
  readonly name = 'check-folder';
  protected readonly purpose: Purpose = {
    heading: t('Check a folder of books'),
    field: t('Folder'),
    verb: t('Check this folder'),
    takes: 'folder',
  };

  protected async take(path: string): Promise<void> {
    run(path).catch(messages.warnOf);
  }
}

customElements.define('bellis-check-folder-dialog', FolderDialog);
