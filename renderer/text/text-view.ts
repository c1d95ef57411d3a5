import '../components/now-playing.ts';
import { html, nothing, type TemplateResult } from 'lit';
import { messageOf } from '../../player-core/book/book-error.ts';
import { splitReference } from '../../player-core/book/reference.ts';
import type { ListedMark } from '../../player-core/marks/mark-list.ts';
import type { PartAddress, TextPart } from '../../player-core/text/book-text.ts';
import { keyName } from '../commands/key-names.ts';
import { View } from '../components/view.ts';
import type { OpenBook } from '../model/open-book.ts';
import { isInView, keepInView } from './keep-in-view.ts';
import { TextDom } from './text-dom.ts';
import { drawMarks, selectedCarets } from './text-marks.ts';
import { TextStyles } from './text-styles.ts';

/** The text of one book, with the current phrase highlighted. A long text is shown a part at a time. */
export class TextView extends View {
  private shown: { part: TextPart; dom: TextDom; marks?: readonly ListedMark[] } | undefined;
  private ownBook: OpenBook | undefined;
  private followed: string | undefined;
  private highlighted: Element | undefined;
  private readonly failures = new Set<string>();
  /** Counts requests for a part, so that a slow answer cannot replace a newer one. */
  private requests = 0;
  /** The reader has scrolled since the phrase changed. */
  private hasWandered = false;
  /** Pictures that load, and a change in the window's size, both move the text. */
  private readonly resizing = new ResizeObserver(() => this.hasWandered || this.keepHighlightInView());

  private readonly styles = new TextStyles((path) => this.book.urlOf(path));

  /** A view outlives its book by a moment when the book is closed, so it keeps hold of it. */
  private get book(): OpenBook {
    this.ownBook ??= this.app.book as OpenBook;
    return this.ownBook;
  }

  private get scroller(): HTMLElement {
    return this.firstElementChild as HTMLElement;
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.resizing.disconnect();
    this.styles.remove();
    this.requests += 1;
  }

  protected override firstUpdated(): void {
    for (const box of this.querySelectorAll('.scroller, .book-text')) this.resizing.observe(box);
    for (const type of ['wheel', 'pointerdown', 'keydown']) {
      this.addEventListener(type, () => this.wander(), { passive: true });
    }
  }

  protected override render(): TemplateResult {
    const { part, dom } = this.shown ?? {};
    const turn = (label: string, address: PartAddress | undefined): unknown =>
      address
        ? html`<button type="button" class="turn" @click=${() => this.turnTo(address)}>${label}</button>`
        : nothing;
    return html`
      <div class="scroller" role="document" aria-label="Text" tabindex="0" data-pane-focus @keydown=${this.onKey}>
        ${turn('Show the text before this', part?.previous)}
        <div class="book-text" data-edition=${this.app.preferences.edition} @click=${this.onClick}>${dom?.root}</div>
        ${turn('Show the text after this', part?.next)}
        ${!part && this.failures.size > 0 ? html`<bellis-now-playing .app=${this.app}></bellis-now-playing>` : nothing}
      </div>
    `;
  }

  protected override updated(): void {
    const { status } = this.book;
    void this.styles.apply(this.shown?.part ?? {}, this.app.preferences.producerStyles);
    this.showMarks();
    const ref = status && (status.text ?? '');
    if (ref === undefined || ref === this.followed) return;
    this.followed = ref;
    this.hasWandered = false;
    void this.follow(ref);
  }

  private showMarks(): void {
    const { shown, book } = this;
    const marks = book.marks.listed;
    if (!shown || shown.marks === marks) return;
    shown.marks = marks;
    drawMarks(shown.dom, shown.part.path, book.summary.texts, marks);
    book.marks.selection = () => selectedCarets(shown.dom, shown.part.path);
  }

  private async follow(ref: string): Promise<void> {
    const request = ++this.requests;
    if (this.highlight()) return this.keepHighlightInView();
    const [firstText = ''] = this.book.summary.texts;
    try {
      const address = ref ? await this.book.text.addressOf(ref) : undefined;
      if (address || !this.shown) await this.show(address ?? { path: firstText, index: 0 }, request);
      this.keepHighlightInView();
    } catch (error) {
      this.fail(error);
    }
  }

  private async turnTo(address: PartAddress): Promise<void> {
    const goesBack = address === this.shown?.part.previous;
    await this.show(address, ++this.requests).catch((error: unknown) => this.fail(error));
    this.scroller.focus();
    this.scroller.scrollTop = goesBack ? this.scroller.scrollHeight : 0;
  }

  private async show(address: PartAddress, request: number): Promise<void> {
    const { book } = this;
    const part = await book.text.part(address);
    if (request !== this.requests) return;
    const hadFocus = this.contains(document.activeElement);
    this.shown = { part, dom: new TextDom(part.root, (path) => book.urlOf(path)) };
    this.requestUpdate();
    await this.updateComplete;
    if (hadFocus && !this.contains(document.activeElement)) this.scroller.focus();
    this.highlight();
  }

  private fail(error: unknown): void {
    const message = messageOf(error);
    if (!this.failures.has(message)) this.app.messages.warn(`${message} Its text cannot be shown.`);
    this.failures.add(message);
  }

  /** Gives false if the current phrase is not in the part that is shown. */
  private highlight(): boolean {
    const { path, id } = splitReference(this.followed ?? '');
    this.highlighted?.removeAttribute('data-reading');
    this.highlighted = path === this.shown?.part.path ? this.shown.dom.elementWithId(id) : undefined;
    this.highlighted?.setAttribute('data-reading', '');
    return this.highlighted !== undefined;
  }

  private keepHighlightInView(): void {
    if (this.highlighted) keepInView(this.highlighted, this.scroller);
  }

  private wander(): void {
    this.hasWandered = true;
  }

  private onClick({ target }: MouseEvent): void {
    if (getSelection()?.isCollapsed !== false) this.activate(target as Element);
  }

  /** Enter reads from the selection, else from the highlight, else from the top of what is on the screen. */
  private onKey(event: KeyboardEvent): void {
    if (keyName(event) !== 'Enter' || event.target instanceof HTMLButtonElement) return;
    event.preventDefault();
    const selection = getSelection();
    if (event.target !== this.scroller) {
      this.activate(event.target as Element);
    } else if (selection?.isCollapsed === false && this.contains(selection.anchorNode)) {
      this.readFrom(selection.getRangeAt(0).startContainer);
      selection.removeAllRanges();
    } else if (this.highlighted && isInView(this.highlighted, this.scroller)) {
      this.readFrom(this.highlighted);
    } else {
      this.readFrom(this.shown?.dom.firstBelow(this.scroller.getBoundingClientRect().top));
    }
  }

  private activate(element: Element): void {
    const link = this.shown?.dom.sourceOf(element.closest('a'));
    const path = this.shown?.part.path ?? '';
    if (link?.link) void this.book.send({ kind: 'follow-link', at: { path, key: link.key } });
    else this.readFrom(element);
  }

  private readFrom(node: Node | undefined): void {
    const source = this.shown?.dom.sourceOf(node);
    // A click in the gap between blocks lands on a whole division, whose start may be far away.
    if (!this.shown || !source || (node instanceof Element && node.matches('section, :has(section)'))) return;
    this.book.go({ kind: 'text', path: this.shown.part.path, key: source.key }, true);
  }
}

customElements.define('bellis-text-view', TextView);
