import { signal } from '@preact/signals-core';
import { html, type TemplateResult } from 'lit';
import { Dialog, dialogs } from '../../services/dialogs.ts';
import { messages } from '../../services/messages.ts';
import { askStore } from '../../services/store-client.ts';
import { listBox, movedBy } from '../../ui/list-box.ts';
import { fieldsOf } from './form-fields.ts';
import { libraries, loadLibraries, refreshForReader } from './loans.ts';
import { MenuDialog } from './menu-dialog.ts';
import { t, type Wording } from './strings.ts';
import { LibraryWait } from './waiting.ts';

export class LibrariesDialog extends Dialog {
  readonly name = 'libraries';
  private readonly active = signal(0);
  private readonly wait = new LibraryWait(this);

  protected get heading(): string {
    return t('Libraries');
  }

  protected renderBody(): TemplateResult {
    const all = libraries.value;
    const options = [...all.map(({ name }) => ({ label: name })), { label: t('Add a library…') }];
    const onChoose = (index: number): void =>
      dialogs.open(all[index] ? new MenuDialog(all[index].name) : new AddLibraryDialog());
    return html`
      <div class="fill">${listBox({ label: t('Libraries'), options, ...movedBy(this.active), onChoose })}</div>
      ${this.wait.render()}${this.renderProblem()}
      <div class="dialog-buttons">
        <button type="button" @click=${() => this.attempt(() => this.removeChosen())}>${t('Remove this library')}</button>
        <button type="button" class="primary" @click=${() => onChoose(this.active.value)}>${t('Open')}</button>
      </div>
    `;
  }

  private async removeChosen(): Promise<void> {
    const { name } = libraries.value[this.active.value] ?? {};
    if (name === undefined) return;
    const answer = await dialogs.ask({
      question: t('Remove {name}?', { name }),
      detail: t(
        'Bellis forgets the library and its password. Books that you have from it stay on this computer.',
      ),
      answers: { keep: t('Keep the library'), remove: t('Remove the library') },
    });
    if (answer !== 'remove') return;
    await this.wait.during(askStore('POST store/libraries/remove', { name })).finally(loadLibraries);
    messages.say(t('{name} is removed.', { name }));
  }
}

export class AddLibraryDialog extends Dialog {
  readonly name = 'add-library';
  private readonly wait = new LibraryWait(this);

  protected get heading(): string {
    return t('Add a library');
  }

  protected renderBody(): TemplateResult {
    const field = (name: string, label: Wording, type = 'text'): TemplateResult => html`
      <div class="field-row">
        <label for="bellis-library-${name}">${t(label)}</label>
        <input id="bellis-library-${name}" name=${name} type=${type} spellcheck="false" autocomplete="off" ?autofocus=${name === 'url'} />
      </div>
    `;
    return html`
      <form @submit=${(event: SubmitEvent) => this.attempt(() => this.add(fieldsOf(event)))}>
        ${field('url', 'Address')}${field('user', 'User name')}${field('password', 'Password', 'password')}${field('name', 'Your name for the library')}
        ${this.wait.render()}${this.renderProblem()}
        <div class="dialog-buttons"><button class="primary">${t('Add')}</button></div>
      </form>
    `;
  }

  private async add({
    url = '',
    user = '',
    password = '',
    name: given = '',
  }: Record<string, string>): Promise<void> {
    if (this.wait.isWaiting) return;
    messages.say(t('Asking the library…'));
    const account = { name: given.trim(), url: url.trim(), user: user.trim(), password };
    const name = await this.wait.during(askStore('POST store/libraries/add', account));
    this.close();
    await refreshForReader(name);
    const { books = [] } = libraries.value.find((one) => one.name === name) ?? {};
    messages.say(t('{name} is added. Its books on your bookshelf: {count}.', { name, count: books.length }));
    if (books.length === 0 && dialogs.isEmpty) dialogs.open(new MenuDialog(name));
  }
}

customElements.define('bellis-libraries-dialog', LibrariesDialog);
customElements.define('bellis-add-library-dialog', AddLibraryDialog);
