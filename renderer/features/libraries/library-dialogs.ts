import { signal } from '@preact/signals-core';
import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { LibraryAnswer, LibraryMenu } from '../../../player-core/libraries/index.ts';
import { playRecording, stopRecording } from '../../audio/short-sounds.ts';
import { libraryLabelUrl } from '../../base/host-client.ts';
import { Dialog, dialogs } from '../../services/dialogs.ts';
import { messages } from '../../services/messages.ts';
import { askStore } from '../../services/store-client.ts';
import { type ListOption, listBox, movedBy } from '../../ui/list-box.ts';
import { announcements, borrow, libraries, loadLibraries, refresh } from './loans.ts';
import { t, type Wording } from './strings.ts';

const fieldsOf = (event: SubmitEvent): Record<string, string> => {
  event.preventDefault();
  return Object.fromEntries(new FormData(event.target as HTMLFormElement)) as Record<string, string>;
};

export class LibrariesDialog extends Dialog {
  readonly name = 'libraries';
  private readonly active = signal(0);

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
      ${this.renderProblem()}
      <div class="dialog-buttons">
        <button type="button" @click=${() => this.attempt(() => this.removeChosen())}>${t('Remove this library')}</button>
        <button type="button" class="primary" @click=${() => onChoose(this.active.value)}>${t('Open')}</button>
      </div>
    `;
  }

  private async removeChosen(): Promise<void> {
    const { name } = libraries.value[this.active.value] ?? {};
    if (name === undefined) return;
    await askStore('POST store/libraries/remove', { name }).finally(loadLibraries);
    messages.say(t('{name} is removed.', { name }));
  }
}

export class AddLibraryDialog extends Dialog {
  readonly name = 'add-library';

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
        ${this.renderProblem()}
        <div class="dialog-buttons"><button class="primary">${t('Add')}</button></div>
      </form>
    `;
  }

  private async add({
    url = '',
    user = '',
    password = '',
    name: given,
  }: Record<string, string>): Promise<void> {
    const name = given?.trim() || (/^(?:\w+:\/\/)?(?:[^/]*@)?([^/:]*)/.exec(url.trim())?.[1] ?? '');
    messages.say(t('Asking the library…'));
    await askStore('POST store/libraries/add', { name, url: url.trim(), user: user.trim(), password });
    this.close();
    await refresh(name);
    const { books = [] } = libraries.value.find((one) => one.name === name) ?? {};
    messages.say(t('{name} is added. Its books on your bookshelf: {count}.', { name, count: books.length }));
    if (books.length === 0 && dialogs.isEmpty) dialogs.open(new MenuDialog(name));
  }
}

interface Entry extends ListOption {
  readonly audio?: string | undefined;
  choose(): Promise<void>;
}

/** The messages, menus and search of one library. A step with several questions asks them in turn. */
class MenuDialog extends Dialog {
  readonly name = 'library';
  private readonly active = signal(0);
  private menu: LibraryMenu = { questions: [], books: [] };
  private answers: LibraryAnswer[] = [];
  private answered = 0;
  private readonly menus: LibraryMenu[] = [];
  private steps = 0;

  constructor(private readonly library: string) {
    super();
  }

  protected get heading(): string {
    return this.library;
  }

  override onClosed(): void {
    stopRecording();
  }

  protected override firstUpdated(): void {
    super.firstUpdated();
    this.attempt(() => this.ask([{ question: 'default' }]).then(() => refresh(this.library)));
  }

  protected renderBody(): TemplateResult {
    const { menu, active } = this;
    const question = menu.questions[this.answered];
    const entries = this.entries();
    const onChoose = (index: number): void => this.attempt(async () => entries[index]?.choose());
    const onHear = (): void => this.attempt(() => this.hear(entries[active.value]?.audio));
    const onBack = ({ key }: KeyboardEvent): unknown =>
      key === 'Backspace' && this.attempt(() => this.goBack());
    const isTyped = question?.choices.length === 0;
    const onSubmit = (event: SubmitEvent): void => {
      const { words = '' } = fieldsOf(event);
      this.attempt(() => (isTyped ? this.answer(words) : this.search(words)));
    };
    const label = question?.label.text || menu.label?.text || t('Books');
    const options =
      entries.length > 0
        ? entries
        : [{ label: this.steps === 0 ? t('Asking the library…') : (menu.label?.text ?? t('No books.')) }];
    return html`
      ${keyed(
        this.steps,
        html`<form class="field-row" @submit=${onSubmit}>
          <label for="bellis-library-words">${isTyped ? label : t('Search the library')}</label>
          <input id="bellis-library-words" name="words" autocomplete="off" />
          <button>${t('Send')}</button>
        </form>
        ${isTyped ? nothing : html`<div class="fill" @keydown=${onBack}>${listBox({ label, options, ...movedBy(active), onChoose, onHear })}</div>`}`,
      )}
      ${this.renderProblem()}
      <div class="dialog-buttons">
        <p class="hint">${t('Enter chooses or borrows. Space plays the library’s recording. Backspace goes back.')}</p>
        <button type="button" @click=${() => this.attempt(() => this.goBack())}>${t('Back')}</button>
      </div>
    `;
  }

  /** A choice with no words is the next page of a catalogue. */
  private entries(): Entry[] {
    const { library: name, menu } = this;
    const question = menu.questions[this.answered];
    const isChosen = (id: string): boolean =>
      this.answers.some((one) => one.question === question?.id && one.value === id);
    const unread = this.menus.length <= 1 ? (announcements.value[name] ?? []) : [];
    return [
      ...unread.map(({ id, text, audio }) => ({
        label: text,
        audio,
        detail: t('Message. Enter marks it as read.'),
        choose: () => this.markAsRead(id),
      })),
      ...menu.books.map((book) => ({
        label: book.title,
        audio: book.audio,
        icon: 'book' as const,
        choose: () => {
          this.close();
          return borrow(name, book);
        },
      })),
      ...(question?.choices ?? []).map(({ id, text, audio }) => ({
        label: text || t('More'),
        audio,
        detail: isChosen(id) ? t('Chosen') : undefined,
        choose: async () =>
          question?.allowsSeveral ? this.toggle(question.id, id, isChosen(id)) : this.answer(id),
      })),
      ...(question?.allowsSeveral
        ? [{ label: t('Go on with these'), choose: () => this.answer(undefined) }]
        : []),
    ];
  }

  private toggle(question: string, value: string, isChosen: boolean): void {
    this.answers = isChosen
      ? this.answers.filter((one) => one.question !== question || one.value !== value)
      : [...this.answers, { question, value }];
    messages.say(isChosen ? t('Not chosen') : t('Chosen'));
  }

  private async answer(value: string | undefined): Promise<void> {
    const { questions } = this.menu;
    const question = questions[this.answered]?.id ?? '';
    const isAnswered = value === undefined && this.answers.some((one) => one.question === question);
    const answers = isAnswered ? this.answers : [...this.answers, { question, value }];
    if (this.answered + 1 >= questions.length) return this.ask(answers);
    [this.answers, this.answered] = [answers, this.answered + 1];
    await this.showStep();
  }

  private async ask(answers: readonly LibraryAnswer[]): Promise<void> {
    await this.show(await askStore('POST store/libraries/ask', { name: this.library, answers }));
  }

  private async search(words: string): Promise<void> {
    await this.show({
      questions: [],
      books: await askStore('POST store/libraries/search', { name: this.library, words }),
    });
  }

  private async show(menu: LibraryMenu): Promise<void> {
    [this.menu, this.answers, this.answered, this.hasTypedText] = [menu, [], 0, false];
    this.menus.push(menu);
    await this.showStep();
  }

  /** Earlier steps are kept here, since a service need not be able to go back. */
  private async goBack(): Promise<void> {
    if (this.menus.length > 1 && this.answered === 0) this.menus.pop();
    [this.menu, this.answers, this.answered] = [this.menus.at(-1) ?? this.menu, [], 0];
    await this.showStep();
  }

  private async showStep(): Promise<void> {
    this.steps += 1;
    this.active.value = 0;
    this.requestUpdate();
    await this.updateComplete;
    (this.querySelector<HTMLElement>('[role=listbox]') ?? this.querySelector('input'))?.focus();
  }

  private async markAsRead(id: string): Promise<void> {
    const { library: name } = this;
    await askStore('POST store/libraries/read', { name, ids: [id] });
    announcements.value = {
      ...announcements.value,
      [name]: (announcements.value[name] ?? []).filter((one) => one.id !== id),
    };
    await this.showStep();
  }

  private async hear(token: string | undefined): Promise<void> {
    if (token) await playRecording(libraryLabelUrl(this.library, token));
    else messages.say(t('The library has no recording of this.'));
  }
}

customElements.define('bellis-libraries-dialog', LibrariesDialog);
customElements.define('bellis-add-library-dialog', AddLibraryDialog);
customElements.define('bellis-library-menu-dialog', MenuDialog);
