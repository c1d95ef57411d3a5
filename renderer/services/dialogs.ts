import { signal } from '@preact/signals-core';
import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { translateError } from '../base/translation.ts';
import { Cancelled, Deferred, nextFrame } from '../base/waiting.ts';
import { dialogFrame, showDialog, trapFocus } from '../ui/dialog-frame.ts';
import { isTextField } from '../ui/fields.ts';
import { View } from '../ui/view.ts';
import { messages } from './messages.ts';
import { focusPane } from './panes.ts';
import { t } from './strings.ts';

/** What a dialog belongs to, and ends with. */
export interface DialogOwner {
  readonly hasEnded: boolean;
}

/** A modal dialog. It is shown by `dialogs.open`, and keeps the focus inside while it is the top one. */
export abstract class Dialog extends View {
  abstract readonly name: string;
  /** Whether the reader has typed into it, so that another dialog covers it and does not take its place. */
  hasTypedText = false;
  private problem: Error | undefined;
  private lastFocus: Element | null = null;
  private showing = new AbortController();
  private isLeaving = false;

  constructor(readonly owner?: DialogOwner) {
    super();
    this.addEventListener('input', ({ target }) => {
      this.hasTypedText ||= target instanceof Element && isTextField(target);
    });
  }

  /** Two dialogs with one key are about the same thing, so the one with work in it serves for both. */
  get key(): string {
    return this.name;
  }

  /** Whether it holds something that the reader made, and must be asked about before it goes. */
  get hasUnsavedWork(): boolean {
    return false;
  }

  protected abstract get heading(): string;
  protected abstract renderBody(): TemplateResult;

  /** A dialog that can have unsaved work saves it here. It rejects if it cannot. */
  async saveWork(): Promise<void> {}

  /** Called once, when the dialog leaves the stack. */
  onClosed(): void {}

  /** Called when another dialog comes in front of it, and before it is closed. */
  onHidden(): void {
    this.lastFocus = this.contains(document.activeElement) ? document.activeElement : this.lastFocus;
    this.showing.abort();
  }

  /**
   * Once a list's choice has changed, Orca can tell where its place was only while the list exists. Otherwise it takes
   * the next focus for a new document, and says nothing. So the dialog stays, unseen, until the browser has told of that focus.
   */
  async removeAfterFocusIsTold(): Promise<void> {
    this.isLeaving = true;
    this.requestUpdate();
    this.classList.add('leaving');
    this.querySelector('dialog')?.removeAttribute('open');
    await nextFrame();
    await nextFrame();
    this.remove();
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.showing = new AbortController();
    if (this.hasUpdated) this.takeFocus();
  }

  protected override firstUpdated(): void {
    if (this.isConnected) this.takeFocus();
  }

  protected close(): void {
    dialogs.close(this);
  }

  /** What Esc and the Close button do. */
  protected cancel(): void {
    if (this.hasUnsavedWork) dialogs.closeAsking((dialog) => dialog === this).catch(messages.warnOf);
    else this.close();
  }

  /** A failure is shown by `renderProblem`, and the dialog stays open. */
  protected attempt(work: () => Promise<unknown>): void {
    const show = (problem: Error | undefined): void => {
      this.problem = problem;
      if (problem) messages.voice([problem.message]);
      this.requestUpdate();
    };
    work().then(
      () => show(undefined),
      (error: unknown) => {
        if (!this.isConnected || this.isLeaving) messages.warnOf(error);
        else if (!(error instanceof Cancelled)) show(new Error(translateError(error)));
      },
    );
  }

  /** Each new problem is spoken, even if it has the same words as the last. */
  protected renderProblem(): TemplateResult {
    const { problem } = this;
    return html`<div role="alert">${problem ? keyed(problem, html`<p class="problem">${problem.message}</p>`) : nothing}</div>`;
  }

  protected override render(): TemplateResult {
    const { name, heading } = this;
    const onClose = (): void => this.cancel();
    const status = this.isLeaving ? nothing : messages.statusLine();
    return dialogFrame({ name, heading, body: this.renderBody(), status, onClose });
  }

  private takeFocus(): void {
    const element = this.querySelector('dialog') as HTMLDialogElement;
    showDialog(element);
    if (this.lastFocus instanceof HTMLElement) this.lastFocus.focus();
    if (!element.contains(document.activeElement)) element.querySelector<HTMLElement>('[autofocus]')?.focus();
    trapFocus(element, this.showing.signal, () => this.cancel());
  }
}

export interface Question<Answer extends string> {
  readonly question: string;
  readonly detail: string;
  /** The label of each answer. The first is the safe one, which has the focus and is also given by Esc. */
  readonly answers: Readonly<Record<Answer, string>>;
  readonly owner?: DialogOwner;
}

class QuestionDialog<Answer extends string> extends Dialog {
  readonly name = 'confirm';
  readonly answer = new Deferred<Answer | undefined>();
  private readonly answers: Answer[];

  constructor(private readonly asked: Question<Answer>) {
    super(asked.owner);
    this.answers = Object.keys(asked.answers) as Answer[];
  }

  protected get heading(): string {
    return this.asked.question;
  }

  override onClosed(): void {
    this.answer.resolve(undefined);
  }

  protected override cancel(): void {
    this.give(this.answers[0]);
  }

  protected renderBody(): TemplateResult {
    const button = (answer: Answer, index: number): TemplateResult => html`
      <button
        type="button"
        class=${index === this.answers.length - 1 ? 'primary' : nothing}
        ?autofocus=${index === 0}
        aria-describedby=${index === 0 ? 'bellis-detail' : nothing}
        @click=${() => this.give(answer)}
      >${this.asked.answers[answer]}</button>
    `;
    return html`
      <p class="detail" id="bellis-detail">${this.asked.detail}</p>
      <div class="dialog-buttons">${this.answers.map(button)}</div>
    `;
  }

  private give(answer: Answer | undefined): void {
    this.answer.resolve(answer);
    this.close();
  }
}

customElements.define('bellis-question-dialog', QuestionDialog);

/** The open dialogs. Only the top one is on the page. Those under it wait, with all that was typed into them. */
class DialogStack {
  /** The element with the two holders that the top dialog is put in, which the frame of the window provides. */
  container: Element | undefined;
  /** Gives what a dialog must wait for before it is put on the page, if there is anything. */
  waitToShow: (() => Promise<void> | undefined) | undefined;
  private readonly stack = signal<readonly Dialog[]>([]);
  private shown: Dialog | undefined;
  private dialogsShown = 0;
  private cameFrom: Element | null = null;

  get isEmpty(): boolean {
    return this.stack.value.length === 0;
  }

  get hasUnsavedWork(): boolean {
    return this.stack.value.some((dialog) => dialog.hasUnsavedWork);
  }

  /** Shows a dialog in place of those that the reader has put nothing into, and in front of the rest. */
  open(dialog: Dialog): void {
    this.bringForward(dialog, this.stack.peek().filter(holdsWork));
  }

  /** Shows a dialog in front of all the others, which come back when it closes. */
  openOnTop(dialog: Dialog): void {
    this.bringForward(dialog, this.stack.peek());
  }

  /** Gives undefined if the question is closed unanswered, by another dialog or by the end of its owner. */
  ask<Answer extends string>(question: Question<Answer>): Promise<Answer | undefined> {
    const dialog = new QuestionDialog(question);
    this.openOnTop(dialog);
    return dialog.answer.promise;
  }

  close(dialog: Dialog): void {
    this.closeWithoutAsking((open) => open === dialog);
  }

  closeWithoutAsking(isChosen: (dialog: Dialog) => boolean): void {
    this.show(this.stack.peek().filter((dialog) => !isChosen(dialog)));
  }

  /** Gives false, and closes no more, if the reader wants to go on with unsaved work. */
  async closeAsking(isChosen: (dialog: Dialog) => boolean = () => true): Promise<boolean> {
    if (!(await this.settleWork(isChosen))) return false;
    this.closeWithoutAsking(isChosen);
    return true;
  }

  /** Asks about each chosen dialog that has unsaved work, and closes it. Gives false if the reader keeps one. */
  async settleWork(isChosen: (dialog: Dialog) => boolean): Promise<boolean> {
    const dialog = this.stack.peek().findLast((open) => isChosen(open) && open.hasUnsavedWork);
    if (!dialog) return true;
    const answer = await this.ask({
      question: t('Save your note?'),
      detail: t('What you have typed or recorded is not saved yet.'),
      answers: { keep: t('Go back to it'), discard: t('Discard'), save: t('Save') },
    });
    if (answer === 'save') await dialog.saveWork();
    else if (answer !== 'discard') return false;
    this.close(dialog);
    return this.settleWork(isChosen);
  }

  private bringForward(dialog: Dialog, under: readonly Dialog[]): void {
    const top = under.find((open) => open.key === dialog.key && holdsWork(open)) ?? dialog;
    if (!dialog.owner?.hasEnded) this.show([...under.filter((open) => open !== top), top]);
    if (!this.stack.peek().includes(dialog)) dialog.onClosed();
  }

  /** The phrase that had the focus may have gone meanwhile, as the narrator read on. */
  private returnFocus(): void {
    if (this.cameFrom instanceof HTMLElement) this.cameFrom.focus({ preventScroll: true });
    if (document.activeElement !== this.cameFrom || this.cameFrom === document.body) focusPane('reading');
    this.cameFrom = null;
  }

  private show(next: readonly Dialog[]): void {
    const before = this.stack.peek();
    this.stack.value = next;
    const waiting = next.length > 0 ? this.waitToShow?.() : undefined;
    if (waiting) void waiting.finally(() => this.putTopOnPage());
    else this.putTopOnPage();
    for (const dialog of before.filter((open) => !next.includes(open))) dialog.onClosed();
  }

  private putTopOnPage(): void {
    const { shown } = this;
    const top = this.stack.peek().at(-1);
    if (top === shown) return;
    this.shown = top;
    if (!shown) this.cameFrom = document.activeElement;
    shown?.onHidden();
    const leavesList = !top && document.activeElement?.matches('select, [role=listbox]');
    // A screen reader loses its place if the focus is still in the dialog when that is taken away.
    if (!top) this.returnFocus();
    messages.forgetWhatIsSaid();
    for (const holder of this.container?.children ?? []) {
      if (leavesList && shown && holder.contains(shown)) void shown.removeAfterFocusIsTold();
      else holder.replaceChildren();
    }
    if (top) this.nextHolder()?.append(top);
  }

  /**
   * When Orca's place is removed, it looks for the caret in what held that, and goes there without a word.
   * So a dialog has a holder to itself, and never the one that the last dialog has just left.
   */
  private nextHolder(): Element | undefined {
    this.dialogsShown += 1;
    return this.container?.children[this.dialogsShown % 2];
  }
}

function holdsWork(dialog: Dialog): boolean {
  return dialog.hasTypedText || dialog.hasUnsavedWork;
}

export const dialogs = new DialogStack();
