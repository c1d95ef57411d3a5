import { listFolder } from '../host/host-client.ts';
import { t } from '../language/wording.ts';
import { importMarks } from '../marks/mark-files.ts';
import { BrowseDialog, type Purpose } from './browse-dialog.ts';

export class OpenDialog extends BrowseDialog {
  protected readonly purpose: Purpose = {
    heading: t('Open a book'),
    field: t('Folder or book'),
    verb: t('Open'),
    takes: 'book',
  };

  protected async take(path: string): Promise<void> {
    await this.app.open(path);
  }

  /** A path that is no book may still be a folder with books in it. */
  protected override async takeTyped(path: string): Promise<void> {
    await super.takeTyped(path).catch(async (error: unknown) => {
      const listing = await listFolder(path).catch(() => undefined);
      if (!listing || listing.entries.length === 0 || listing.isBook) throw error;
      await this.enter(path);
    });
  }
}

export class ImportMarksDialog extends BrowseDialog {
  protected readonly purpose: Purpose = {
    heading: t('Import marks'),
    field: t('Folder or bookmark file'),
    verb: t('Import'),
    takes: 'marks',
  };

  protected take(path: string): Promise<void> {
    return importMarks(path, this.book, this.app);
  }

  protected override takeTyped(path: string): Promise<void> {
    return this.enter(path).catch(() => super.takeTyped(path));
  }
}

export class AddFolderDialog extends BrowseDialog {
  protected readonly purpose: Purpose = {
    heading: t('Add a folder of books'),
    field: t('Folder'),
    verb: t('Add this folder'),
    takes: 'folder',
  };

  protected take(path: string): Promise<void> {
    return this.app.shelf.addFolder(path);
  }
}

customElements.define('bellis-open-dialog', OpenDialog);
customElements.define('bellis-import-marks-dialog', ImportMarksDialog);
customElements.define('bellis-add-folder-dialog', AddFolderDialog);
