import { signal } from '@preact/signals-core';
import { html, type TemplateResult } from 'lit';
import type { BookChoice } from '../../../main/host-types.ts';
import { playRecording } from '../../audio/short-sounds.ts';
import { askHost, labelUrl } from '../../base/host-client.ts';
import { BrowseDialog, type BrowseStart, type Purpose } from '../../services/browse-dialog.ts';
import { Dialog, dialogs } from '../../services/dialogs.ts';
import { jobs } from '../../services/jobs.ts';
import { books } from '../../session/books.ts';
import { listBox, movedBy } from '../../ui/list-box.ts';
import { addFolder } from './adding-folder.ts';
import { t } from './strings.ts';

/** Opens the book at a path. Where that holds several, the reader is asked which. */
export async function openPath(path: string): Promise<void> {
  await books.open(path, { onChoices: (choices) => dialogs.open(new ChooseBookDialog(choices)) });
}

/** Browsing starts from the places. In the folder of the open book, that book is chosen. */
function fromPlaces(): BrowseStart {
  return { entry: books.current?.location.home };
}

/** The folder that the Open dialog showed when it was last closed. */
let lastFolder: string | undefined;

export class OpenDialog extends BrowseDialog {
  readonly name = 'open';
  protected readonly purpose: Purpose = {
    heading: t('Open a book'),
    field: t('Folder or book'),
    verb: t('Open'),
    takes: 'book',
  };

  constructor() {
    super({ ...fromPlaces(), ...(lastFolder && { folder: lastFolder }) });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    lastFolder = this.folder;
  }

  protected take(path: string): Promise<void> {
    return openPath(path);
  }

  /** A path that is no book may still be a folder with books in it. */
  protected override async takeTyped(path: string): Promise<void> {
    await super.takeTyped(path).catch(async (error: unknown) => {
      const listing = await askHost('GET folder', { path }).catch(() => undefined);
      if (!listing || listing.entries.length === 0 || listing.isBook) throw error;
      await this.enter(path);
    });
  }
}

export class AddFolderDialog extends BrowseDialog {
  readonly name = 'add-folder';
  protected readonly purpose: Purpose = {
    heading: t('Add a folder of books'),
    field: t('Folder'),
    verb: t('Add this folder'),
    takes: 'folder',
  };

  constructor() {
    super(fromPlaces());
  }

  protected async take(path: string): Promise<void> {
    const id = await addFolder(path);
    this.close();
    jobs.sayStarted(id);
  }
}

/** For a disc or folder with several books (Z39.86 §11.1). */
class ChooseBookDialog extends Dialog {
  readonly name = 'choose-book';
  private readonly active = signal(0);

  constructor(private readonly choices: readonly BookChoice[]) {
    super();
  }

  protected get heading(): string {
    return t('Choose a book');
  }

  protected renderBody(): TemplateResult {
    const { choices, active } = this;
    const onChoose = (index: number): void =>
      this.attempt(async () => {
        await openPath(choices[index]?.path ?? '');
        this.close();
      });
    const onHear = (): void =>
      this.attempt(async () => {
        const title = choices[active.value]?.spokenTitle;
        if (!title) throw new Error(t('This book has no recorded title.'));
        await playRecording(labelUrl(title));
      });
    const options = choices.map(({ title, authors }) => ({
      label: title,
      detail: authors.join(', '),
      icon: 'book' as const,
    }));
    return html`
      <div class="fill">${listBox({ label: t('Books'), options, ...movedBy(active), onChoose, onHear })}</div>
      ${this.renderProblem()}
      <div class="dialog-buttons">
        <p class="hint">${t('Enter opens. Space plays the recorded title.')}</p>
        <button type="button" class="primary" @click=${() => onChoose(active.value)}>${t('Open')}</button>
      </div>
    `;
  }
}

customElements.define('bellis-open-dialog', OpenDialog);
customElements.define('bellis-add-folder-dialog', AddFolderDialog);
customElements.define('bellis-choose-book-dialog', ChooseBookDialog);
