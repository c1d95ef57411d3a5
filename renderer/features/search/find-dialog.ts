import { html, nothing, type TemplateResult } from 'lit';
import { MOST_RESULTS } from '../../../player-core/search/index.ts';
import { messages } from '../../services/messages.ts';
import { BookDialog, type BookSession } from '../../session/book-session.ts';
import { headingName } from '../../session/names.ts';
import { searchField } from '../../ui/fields.ts';
import { listBox } from '../../ui/list-box.ts';
import type { BookSearch } from './book-search.ts';
import { t } from './strings.ts';

/** More results than this would hold up the page, so the rest are drawn in later frames. */
const RESULTS_AT_ONCE = 25;

export class FindDialog extends BookDialog {
  readonly name = 'find';
  private drawnTo = RESULTS_AT_ONCE;

  constructor(
    session: BookSession,
    private readonly search: BookSearch,
  ) {
    super(session);
  }

  protected get heading(): string {
    return t('Find');
  }

  protected override updated(): void {
    if (this.drawnTo >= this.search.results.length) return;
    const next = this.drawnTo + RESULTS_AT_ONCE;
    requestAnimationFrame(() => {
      this.drawnTo = next;
      if (this.isConnected) this.requestUpdate();
    });
  }

  protected renderBody(): TemplateResult {
    const { search } = this;
    const { summary } = this.session;
    const label = t(summary.texts.length > 0 ? 'Words to find' : 'Words to find in the headings and labels');
    return html`
      ${searchField({ label, value: search.query, button: t('Find'), onSubmit: (query) => this.find(query) })}
      ${this.renderProblem()}
      ${search.results.length > 0 ? this.renderResults(search) : nothing}
    `;
  }

  private renderResults(search: BookSearch): TemplateResult {
    const { results, active } = search;
    const count = results.length;
    const label = t(
      count < MOST_RESULTS
        ? '{count, plural, one {# result} other {# results}}'
        : 'The first {count} results',
      { count },
    );
    const { navigation, texts } = this.session.summary;
    const options = results.map(({ excerpt, heading, page }) => ({
      label: (texts.length === 0 && headingName(excerpt, navigation)) || excerpt,
      lines: [
        [headingName(heading, navigation), page && t('page {label}', { label: page })]
          .filter(Boolean)
          .join(', '),
      ],
    }));
    const onMove = (index: number): void => {
      search.active = index;
      this.requestUpdate();
    };
    const onChoose = (index: number): void => {
      this.close();
      search.playFrom(index);
    };
    return html`
      <div class="fill">${listBox({ label, options, active, drawnTo: this.drawnTo, onMove, onChoose, yieldsFocus: true })}</div>
      <p class="hint"><b aria-hidden="true">${label}.</b> ${t('Enter reads from there. Afterwards, F3 goes to the next result.')}</p>
    `;
  }

  private find(query: string): void {
    this.attempt(async () => {
      if (query === '') throw new Error(t('Type the words to find.'));
      const { search } = this;
      // The search keeps the words, so the dialog need not.
      this.hasTypedText = false;
      await search.find(query);
      const { hasScans, isWhole } = this.session.headway.value ?? {};
      const notYet =
        hasScans && !isWhole
          ? t('Some pages have not been recognised yet, and were not searched.')
          : undefined;
      if (search.results.length === 0)
        throw new Error(notYet ?? t('{query} is not in this book.', { query }));
      if (notYet) messages.sayNews(notYet);
      this.drawnTo = RESULTS_AT_ONCE;
      this.requestUpdate();
      await this.updateComplete;
      this.querySelector<HTMLElement>('[role=listbox]')?.focus();
    });
  }
}

customElements.define('bellis-find-dialog', FindDialog);
