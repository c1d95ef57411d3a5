import { html, nothing, type TemplateResult } from 'lit';
import iconUrl from '../../../assets/icon.svg';
import type { BookSession } from '../../session/book-session.ts';
import { pageName } from '../../session/names.ts';
import { View } from '../../ui/view.ts';

/** What a book with no text shows: its title, heading and page, in large type. */
export class NowPlaying extends View {
  private isCoverBroken = false;

  constructor(private readonly session: BookSession) {
    super();
  }

  private dropCover(): void {
    this.isCoverBroken = true;
    this.requestUpdate();
  }

  protected override render(): TemplateResult {
    const { summary, heading, page } = this.session;
    const { title, authors, language, cover } = summary.metadata;
    const hasCover = cover !== undefined && !this.isCoverBroken;
    return html`
      <div class="now-playing">
        <p class="text-label unseen" tabindex="0" data-pane-focus>${title.text}</p>
        <img class="now-emblem ${hasCover ? 'now-cover' : ''}" src=${hasCover ? this.session.urlOf(cover) : iconUrl} alt="" @error=${this.dropCover} />
        <p class="now-title" dir="auto" lang=${language ?? nothing}>${title.text}</p>
        ${authors.length > 0 ? html`<p class="now-authors" dir="auto">${authors.join(', ')}</p>` : nothing}
        ${heading ? html`<p class="now-heading" dir="auto" lang=${language ?? nothing}>${heading.label.text}</p>` : nothing}
        ${page ? html`<p class="now-page">${pageName(page.label.text)}</p>` : nothing}
      </div>
    `;
  }
}

customElements.define('bellis-now-playing', NowPlaying);
