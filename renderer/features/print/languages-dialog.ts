import { signal } from '@preact/signals-core';
import { html, type TemplateResult } from 'lit';
import type { ListedScanLanguage } from '../../../main/host-types.ts';
import { askHost } from '../../base/host-client.ts';
import { capitalised, formatNumber, language } from '../../base/translation.ts';
import { BrowseDialog, type Purpose } from '../../services/browse-dialog.ts';
import { Dialog, dialogs } from '../../services/dialogs.ts';
import { jobs, lastNameIn } from '../../services/jobs.ts';
import { messages } from '../../services/messages.ts';
import { type ListOption, listBox, movedBy } from '../../ui/list-box.ts';
import { t } from './strings.ts';

export const scanLanguages = signal<readonly ListedScanLanguage[]>([]);

export function nameOfLanguage({ language: tag }: ListedScanLanguage): string {
  return new Intl.DisplayNames(language(), { type: 'language' }).of(tag) ?? tag;
}

function isComing({ id }: ListedScanLanguage): boolean {
  return jobs.underWay('add-scan-language').some(({ input }) => 'id' in input && input.id === id);
}

function describe(listed: ListedScanLanguage): ListOption {
  const size = formatNumber((listed.size ?? 0) / 1e6, {
    style: 'unit',
    unit: 'megabyte',
    maximumFractionDigits: 1,
  });
  const state = listed.installed ? t('On this computer') : size;
  return {
    label: capitalised(nameOfLanguage(listed)),
    detail: isComing(listed) ? t('Being downloaded') : state,
  };
}

/** The languages that scans can be recognised in. Bellis tries those on the computer, and keeps the one that reads best. */
export class ScanLanguagesDialog extends Dialog {
  readonly name = 'scan-languages';
  private readonly active = signal(0);

  protected get heading(): string {
    return t('Languages for scans');
  }

  protected renderBody(): TemplateResult {
    const { compare } = new Intl.Collator(language());
    const listed = scanLanguages.value.toSorted((one, other) =>
      compare(nameOfLanguage(one), nameOfLanguage(other)),
    );
    const onChoose = (index: number): void => {
      const chosen = listed[index];
      if (chosen)
        this.attempt(() => (chosen.installed ? this.removeLanguage(chosen) : this.download(chosen)));
    };
    const moved = movedBy(this.active);
    const list = listBox({
      label: t('Languages for scans'),
      options: listed.map(describe),
      ...moved,
      onClick: moved.onMove,
      onChoose,
    });
    return html`
      <div class="fill">${list}</div>
      ${this.renderProblem()}
      <div class="dialog-buttons">
        <p class="hint">${t('Enter downloads a language, or removes it. Bellis finds for itself which one a scan is in.')}</p>
        <button type="button" @click=${() => dialogs.openOnTop(new LanguageFileDialog({}))}>${t('Add from a file…')}</button>
        <button type="button" class="primary" @click=${() => onChoose(this.active.value)}>${t(listed[this.active.value]?.installed ? 'Remove' : 'Download')}</button>
      </div>
    `;
  }

  private async download(chosen: ListedScanLanguage): Promise<void> {
    jobs.sayStarted(await jobs.start('add-scan-language', { id: chosen.id }, nameOfLanguage(chosen)));
  }

  private async removeLanguage(chosen: ListedScanLanguage): Promise<void> {
    const name = nameOfLanguage(chosen);
    const question = {
      question: t('Remove {language} for scans?', { language: name }),
      detail: t('Pages that have been recognised stay as they are.'),
      answers: { keep: t('Cancel'), remove: t('Remove') },
    };
    // The host says why the language that comes with Bellis stays.
    if (!chosen.builtIn && (await dialogs.ask(question)) !== 'remove') return;
    await askHost('POST scan-languages/remove', { id: chosen.id });
    scanLanguages.value = await askHost('GET scan-languages', {});
    messages.say(t('{name} is removed.', { name: capitalised(name) }));
  }
}

class LanguageFileDialog extends BrowseDialog {
  readonly name = 'add-scan-language';
  protected readonly purpose: Purpose = {
    heading: t('Add a language from its file'),
    field: t('File whose name ends in .traineddata'),
    verb: t('Add'),
    takes: 'language',
  };

  protected async take(path: string): Promise<void> {
    const id = await jobs.start('add-scan-language', { path }, lastNameIn(path));
    this.close();
    jobs.sayStarted(id);
  }
}

customElements.define('bellis-scan-languages-dialog', ScanLanguagesDialog);
customElements.define('bellis-language-file-dialog', LanguageFileDialog);
