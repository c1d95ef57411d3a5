import { BrowseDialog, type Purpose } from '../../services/browse-dialog.ts';
import { dialogs } from '../../services/dialogs.ts';
import { jobs, lastNameIn } from '../../services/jobs.ts';
import { books } from '../../session/books.ts';
import { CheckedFolderDialog } from './checked-folder-dialog.ts';
import { t } from './strings.ts';
import { countsOfVerdicts } from './verdict-words.ts';

jobs.define('check-folder', {
  loadsProcessor: true,
  nameOf: ({ subject }) => t('Checking the folder {name}', { name: subject }),
  describe: ({ books: checked, stoppedOf, report }) =>
    [
      t('Books checked: {count} of {of}.', { count: checked.length, of: stoppedOf ?? checked.length }),
      ...countsOfVerdicts(checked),
      t('The report is in {file}.', { file: report }),
    ].join(' '),
  /** The list of books comes by itself only where it breaks into neither the narration nor another dialog. */
  onEnd({ job, result, tell }) {
    const isAtRest = dialogs.isEmpty && !books.current?.isPlaying;
    if (result && job.state === 'done' && isAtRest) dialogs.open(new CheckedFolderDialog(result));
    else tell();
  },
  open: (result) => dialogs.open(new CheckedFolderDialog(result)),
});

export function checkFolder(): void {
  dialogs.open(new FolderDialog({}));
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
    const id = await jobs.start('check-folder', { path }, lastNameIn(path));
    this.close();
    jobs.sayStarted(id);
  }
}

customElements.define('bellis-check-folder-dialog', FolderDialog);
