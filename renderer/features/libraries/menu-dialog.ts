import { signal } from '@preact/signals-core';
import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { LibraryAnswer, LibraryBook, LibraryMenu } from '../../../player-core/libraries/index.ts';
import { playRecording, stopRecording } from '../../audio/short-sounds.ts';
import { libraryLabelUrl } from '../../base/host-client.ts';
import { Dialog } from '../../services/dialogs.ts';
import { messages } from '../../services/messages.ts';
import { askStore } from '../../services/store-client.ts';
import { type ListOption, listBox, movedBy } from '../../ui/list-box.ts';
import { fieldsOf } from './form-fields.ts';
import { announcements, borrow, libraries, refresh, sendReturn } from './loans.ts';
import { t } from './strings.ts';
import { withTerms } from './terms-dialog.ts';
import { LibraryWait } from './waiting.ts';

interface Entry extends ListOption {
  readonly audio?: string | undefined;
  choose(): Promise<void>;
}

/** The messages, menus and search of one library. A step with several questions asks them in turn. */
export class MenuDialog extends Dialog {
  readonly name = 'library';
  private readonly active = signal(0);
  private menu: LibraryMenu = { questions: [], books: [] };
  private answers: LibraryAnswer[] = [];
  private answered = 0;
  private readonly menus: LibraryMenu[] = [];
  private steps = 0;
  private readonly wait = new LibraryWait(this);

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
    const onChoose = (index: number): void => this.act(async () => entries[index]?.choose());
    const onHear = (): void => this.attempt(() => this.hear(entries[active.value]?.audio));
    const onBack = ({ key }: KeyboardEvent): unknown => key === 'Backspace' && this.act(() => this.goBack());
    const isTyped = question?.choices.length === 0;
    const onSubmit = (event: SubmitEvent): void => {
      const { words = '' } = fieldsOf(event);
      this.act(() => (isTyped ? this.answer(words) : this.search(words)));
    };
    const label = question?.label.text || menu.label?.text || t('Books');
    const count = this.countOfBooks();
    const listLabel = count ? t('{label}, {count}', { label, count }) : label;
    return html`
      ${keyed(
        this.steps,
        html`<form class="field-row" @submit=${onSubmit}>
          <label for="bellis-library-words">${isTyped ? label : t('Search the library')}</label>
          <input id="bellis-library-words" name="words" autocomplete="off" />
          <button>${t('Send')}</button>
        </form>
        ${isTyped ? nothing : html`<div class="fill" @keydown=${onBack}>${listBox({ label: listLabel, options: entries, whenEmpty: this.wordsForEmptyList(), ...movedBy(active), onChoose, onHear })}</div>`}`,
      )}
      ${count ? html`<p class="hint">${count}</p>` : nothing}
      ${this.wait.render()}${this.renderProblem()}
      <div class="dialog-buttons">
        <p class="hint">${t('Enter chooses or borrows. Space plays the library’s recording. Backspace goes back.')}</p>
        <button type="button" @click=${() => this.act(() => this.goBack())}>${t('Back')}</button>
      </div>
    `;
  }

  /** A second request would move the library's menus on from a step that the reader has not heard yet. */
  private act(work: () => Promise<unknown>): void {
    if (this.wait.isWaiting) messages.say(t('Still waiting for the library…'));
    else this.attempt(work);
  }

  private request<Result>(send: () => Promise<Result>): Promise<Result> {
    return withTerms(this.library, () => this.wait.during(send()), this.wait);
  }

  private wordsForEmptyList(): string {
    if (this.menus.length > 0) return this.menu.label?.text ?? t('No books.');
    return this.wait.isWaiting ? t('Asking the library…') : t('The library’s menu has not come.');
  }

  private countOfBooks(): string | undefined {
    const { books, questions } = this.menu;
    if (books.length === 0) return undefined;
    const hasNextPage = questions.some(({ choices }) => choices.some(({ text }) => text === ''));
    return hasNextPage
      ? t('{count, plural, one {# book} other {# books}} on this page', { count: books.length })
      : t('{count, plural, one {# book} other {# books}}', { count: books.length });
  }

  /** A choice with no words is the next page of a catalogue. */
  private entries(): Entry[] {
    const { library: name, menu } = this;
    const question = menu.questions[this.answered];
    const isChosen = (id: string): boolean =>
      this.answers.some((one) => one.question === question?.id && one.value === id);
    const unread = this.menus.length <= 1 ? (announcements.value[name] ?? []) : [];
    const { returns = [] } =
      (this.menus.length <= 1 && libraries.value.find((one) => one.name === name)) || {};
    return [
      ...unread.map(({ id, text, audio }) => ({
        label: text,
        audio,
        detail: t('Message. Enter marks it as read.'),
        choose: () => this.markAsRead(id),
      })),
      ...returns.map((book) => ({
        label: book.title,
        detail: t('Return not confirmed. Enter sends it again.'),
        choose: () => sendReturn(name, book, this.wait),
      })),
      ...menu.books.map((book) => ({
        label: book.title,
        lines: book.authors ? [book.authors.join(', ')] : [],
        detail: holdWording(book),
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
    const { library: name } = this;
    await this.show(await this.request(() => askStore('POST store/libraries/ask', { name, answers })));
  }

  private async search(words: string): Promise<void> {
    const { library: name } = this;
    const books = await this.request(() => askStore('POST store/libraries/search', { name, words }));
    await this.show({ questions: [], books });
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
    await this.request(() => askStore('POST store/libraries/read', { name, ids: [id] }));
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

function holdWording({ hold }: LibraryBook): string | undefined {
  if (hold === 'placed') return t('On hold for you');
  return hold === 'needed' ? t('No copy is free. Enter places a hold.') : undefined;
}

customElements.define('bellis-library-menu-dialog', MenuDialog);
