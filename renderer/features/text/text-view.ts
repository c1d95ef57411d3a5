import { effect, untracked } from '@preact/signals-core';
import { html, nothing, type TemplateResult } from 'lit';
import { splitReference } from '../../../player-core/book/index.ts';
import type { ListedMark } from '../../../player-core/marks/index.ts';
import { type Caret, LONG_PHRASE, type PlayerState } from '../../../player-core/playback/index.ts';
import type { PartAddress } from '../../../player-core/text/index.ts';
import { translateError } from '../../base/translation.ts';
import { Cancelled, nextTask } from '../../base/waiting.ts';
import { commandButton } from '../../services/command-button.ts';
import { commands } from '../../services/commands.ts';
import { dialogs } from '../../services/dialogs.ts';
import { messages } from '../../services/messages.ts';
import { readersStyles, readingView } from '../../services/panes.ts';
import { oneOf } from '../../services/preferences.ts';
import type { BookSession, TextPane } from '../../session/book-session.ts';
import { keyName } from '../../ui/key-names.ts';
import { View } from '../../ui/view.ts';
import { isVirtualClick } from '../../ui/virtual-click.ts';
import { view } from '../feature.ts';
import { HighlightLayer, type Highlights } from './highlight-layer.ts';
import { dropSelection, selectByKey } from './keyboard-selection.ts';
import { MouseSelection } from './mouse-selection.ts';
import { NowPlaying } from './now-playing.ts';
import { keepsFixedLayout, TextStyles } from './producer-styles.ts';
import { canScroll, isInView, keepInView, onHandScrolling, SCROLLING_KEYS } from './scrolling.ts';
import { t, type Wording } from './strings.ts';
import { TextCursor } from './text-cursor.ts';
import { TextDom } from './text-dom.ts';
import {
  caretAt,
  letBookmarksBeSpoken,
  type MarkedText,
  partIn,
  placeMarks,
  placeWord,
  selectedCarets,
} from './text-marks.ts';

/** Z39.86 §4: the form of the book whose text is shown, where they differ. */
export const edition = oneOf('edition', ['print', 'large-print', 'braille']);

/** The text of one book, with the current phrase highlighted. A long text is shown a part at a time. */
export class TextView extends View implements TextPane {
  /** One part of a long file, or several small files. */
  private shown: readonly TextDom[] = [];
  private drawnMarks: readonly ListedMark[] | undefined;
  private markedTexts: readonly MarkedText[] = [];
  /** The reader's choices that the text was last laid out by. */
  private look: readonly unknown[] = [];
  private followed: string | undefined;
  private highlighted: Element | undefined;
  private word: Range | undefined;
  private readonly failures = new Set<string>();
  private failedIn: PlayerState['kind'] | undefined;
  /** Counts requests for a part, so that a slow answer cannot replace a newer one. */
  private requests = 0;
  private catchingUp: Promise<void> | undefined;
  /** False from when the reader scrolls by hand until they jump, or ask to go back. */
  private isFollowing = true;

  /** Pictures that load, and a change in the size of the window or the text, all move the phrase. */
  private readonly resizing = new ResizeObserver(() => {
    this.keepHighlightInView();
    this.layer.draw();
  });
  private readonly layer = new HighlightLayer(() => this.highlights);
  private readonly leaving = new AbortController();
  private readonly cursor = new TextCursor(this);
  private readonly styles: TextStyles;
  private readonly mouse: MouseSelection;

  constructor(private readonly session: BookSession) {
    super();
    this.mouse = new MouseSelection(session);
    this.styles = new TextStyles((path) => session.urlOf(path), session.summary.metadata);
  }

  private get scroller(): HTMLElement {
    return this.firstElementChild as HTMLElement;
  }

  private get text(): HTMLElement {
    return this.querySelector('.book-text') as HTMLElement;
  }

  selection(): readonly [Caret, Caret] | undefined {
    return selectedCarets(this.shown);
  }

  /** The reader has moved the reading, and so has left what they had selected. */
  follow(): void {
    if (this.mouse.isHoldingView) return;
    dropSelection(this);
    this.resumeFollowing();
  }

  private resumeFollowing(): void {
    if (this.isFollowing) return;
    // The button that leads back to the phrase is about to go.
    if (document.activeElement?.parentElement === this) this.cursor.moveToLabel();
    this.isFollowing = true;
    this.followed = undefined;
    this.requestUpdate();
  }

  async placeCursor(fromAnywhere = false): Promise<boolean> {
    if (fromAnywhere) this.follow();
    const wasPlaying = this.session.isPlaying;
    // A move of the focus would end a selection that is being dragged.
    const isDragging = (): boolean => !fromAnywhere && this.text.matches(':active');
    await this.updateComplete;
    await this.catchingUp;
    if (isDragging()) return false;
    if (fromAnywhere || this.isFollowing) await this.cursor.loosen(this.landing, fromAnywhere);
    if (isDragging()) return false;
    if (this.session.isPlaying && !wasPlaying) {
      if (this.cursor.hasFocus) this.cursor.moveToLabel();
      return false;
    }
    const mayMove = fromAnywhere || (this.isFollowing && this.cursor.hasFocus);
    if (fromAnywhere) this.keepHighlightInView();
    if (fromAnywhere && !this.highlighted) this.cursor.moveToLabel();
    const { landing } = this;
    return mayMove && landing !== undefined && this.cursor.moveTo(landing);
  }

  /** From the selection, else from where a screen reader has put the caret or the focus. */
  readFromCursor(): void {
    const { anchorNode: node, anchorOffset = 0 } = getSelection() ?? {};
    const dom = this.domOf(node);
    const caret = this.selection()?.[0] ?? (node && dom ? caretAt(dom, node, anchorOffset) : undefined);
    if (caret) this.session.go({ kind: 'text', ...caret }, true);
    else if (this.domOf(document.activeElement)) this.readFrom(document.activeElement);
    else this.readFromView();
    getSelection()?.removeAllRanges();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.resizing.disconnect();
    this.leaving.abort();
    this.styles.remove();
    this.requests += 1;
    if (this.session.textPane === this) this.session.textPane = undefined;
  }

  private domOf(node: Node | null | undefined): TextDom | undefined {
    return this.shown.find(({ root }) => root.contains(node ?? null));
  }

  private get highlights(): Highlights {
    const { highlighted: phrase, word } = this;
    const selection = getSelection();
    const selected = selection?.isCollapsed === false ? selection.getRangeAt(0) : undefined;
    const marked = this.markedTexts.flatMap((text) => text.marked);
    if (readingView.value === 'phrase' && phrase) {
      const inPhrase = (range: Range): Range => partIn(range, phrase);
      const ownMarks = marked.filter((range) => range.intersectsNode(phrase)).map(inPhrase);
      return {
        selection: selected && inPhrase(selected),
        word,
        phrase: undefined,
        marked: ownMarks,
        bookmarked: [],
      };
    }
    const bookmarked = this.markedTexts.flatMap((text) => text.bookmarked);
    return { selection: selected, word, phrase, marked, bookmarked };
  }

  /** Where the cursor goes. A heading may be several phrases, of which the first is only its number. */
  private get landing(): Element | undefined {
    return this.highlighted?.closest('h1, h2, h3, h4, h5, h6') ?? this.highlighted;
  }

  protected override firstUpdated(): void {
    if (!this.isConnected) return;
    this.session.textPane = this;
    const { signal } = this.leaving;
    // With a listener on the text or on the document, a screen reader calls every line clickable.
    window.addEventListener('click', (event) => this.onClick(event), { signal, capture: true });
    document.addEventListener('keydown', (event) => this.onKey(event), { signal });
    this.cursor.listen(signal);
    this.mouse.listen(signal, (target) => this.domOf(target) && this.highlighted);
    let wasPlaying = this.session.isPlaying;
    const stopWatching = effect(() => {
      const { isPlaying } = this.session;
      if (!isPlaying) letBookmarksBeSpoken(this);
      untracked(() => {
        if (isPlaying && !wasPlaying && !this.mouse.isHoldingView) dropSelection(this);
        wasPlaying = isPlaying;
        this.cursor.followPlaying(isPlaying);
      });
    });
    signal.addEventListener('abort', stopWatching);
    for (const box of this.querySelectorAll('.scroller, .book-text')) this.resizing.observe(box);
    const redraw = (): void => this.layer.requestDrawing();
    document.addEventListener('selectionchange', redraw, { signal });
    this.addEventListener('scroll', redraw, { capture: true, passive: true });
    document.fonts.addEventListener('loadingdone', () => this.followLayout(), { signal });
    this.addEventListener('load', () => this.followLayout(), { capture: true });
    onHandScrolling(this.scroller, signal, () => this.stopFollowing());
  }

  /** The text has no role of `document`, since Orca keeps silent when the focus crosses from one document to another. */
  protected override render(): TemplateResult {
    const part = this.shown[0]?.part;
    const { language: lang } = this.session.summary.metadata;
    const turn = (label: Wording, address: PartAddress | undefined): unknown =>
      address
        ? html`<button type="button" class="turn" @click=${() => this.turnTo(address)}>${t(label)}</button>`
        : nothing;
    return html`
      <div class="scroller">
        <p class="text-label unseen" tabindex="0" data-pane-focus>${t('Text')}</p>
        ${turn('Show the text before this', part?.previous)}
        <div class="book-text" lang=${lang ?? nothing} dir="auto" data-edition=${edition.value}
          ?data-playing=${this.session.isPlaying} ?data-own-highlight=${this.styles.ownsHighlight.value}
          ?data-fixed=${part?.page && keepsFixedLayout() && readingView.value === 'text'}></div>
        ${turn('Show the text after this', this.shown.at(-1)?.part.next)}
        ${!part && this.failures.size > 0 ? view(NowPlaying, this.session) : nothing}
        ${this.layer.element}
      </div>
      ${this.isFollowing ? nothing : commandButton('to-phrase', { icon: 'highlight', showsName: true })}
    `;
  }

  protected override updated(): void {
    const status = this.session.status.value;
    const look = [readersStyles.value, edition.value, readingView.value];
    const hasNewLook = look.some((choice, index) => choice !== this.look[index]);
    this.look = look;
    void this.styles
      .apply(this.shown[0]?.part ?? {})
      .then((hasNewStyles) => (hasNewStyles || hasNewLook) && this.followLayout());
    this.layer.requestDrawing();
    this.showMarks();

    if (readingView.value === 'phrase') this.resumeFollowing();
    // A text that could not be read is asked for again at each start and stop.
    if (this.failedIn && this.failedIn !== this.session.state)
      [this.followed, this.failedIn] = [undefined, undefined];
    const ref = status && (status.text ?? '');
    if (ref === undefined || ref === this.followed) {
      this.highlightWord();
    } else {
      this.followed = ref;
      this.catchingUp = this.catchUp(ref);
    }
  }

  private showMarks(): void {
    const { shown, session } = this;
    const marks = session.marks.value;
    if (this.drawnMarks === marks) return;
    this.drawnMarks = marks;
    this.markedTexts = shown.map((dom) => placeMarks(dom, session.summary.texts, marks, session.isPlaying));
  }

  /** Letters can move while the size of the whole text stays the same, as in a table or on a page of fixed layout. */
  private followLayout(): void {
    this.keepHighlightInView();
    this.layer.requestDrawing();
  }

  private async catchUp(ref: string): Promise<void> {
    const isShown = this.highlight();
    if (!this.isFollowing) return;
    const request = ++this.requests;
    if (isShown) return this.keepHighlightInView();
    const [firstText = ''] = this.session.summary.texts;
    try {
      const address = ref ? await this.session.text.addressOf(ref) : undefined;
      if (address || this.shown.length === 0)
        await this.show(address ?? { path: firstText, index: 0 }, request);
      this.keepHighlightInView();
    } catch (error) {
      this.fail(error, splitReference(ref).path || firstText);
    }
  }

  /** The cursor goes on where the reader was going, so that a screen reader can read through the whole book. */
  private async turnTo(address: PartAddress): Promise<void> {
    const goesBack = address === this.shown[0]?.part.previous;
    this.stopFollowing();
    await this.show(address, ++this.requests).catch((error: unknown) => this.fail(error, address.path));
    const blocks = this.shown.flatMap(({ root }) => [
      ...root.querySelectorAll('h1, h2, h3, h4, h5, h6, p, li, td'),
    ]);
    const edge = blocks.at(goesBack ? -1 : 0);
    if (!edge || !this.cursor.moveTo(edge)) this.cursor.moveToLabel();
    this.scroller.scrollTop = goesBack ? this.scroller.scrollHeight : 0;
  }

  private async show(address: PartAddress, request: number): Promise<void> {
    const { session } = this;
    const parts = await session.text.partsShownWith(address);
    if (request !== this.requests) return;
    const doms = parts.map((part) => new TextDom(part, (path) => session.urlOf(path)));
    await nextTask();
    if (request !== this.requests) return;
    this.cursor.leaveText(this.text);
    this.text.append(...doms.map(({ root }) => root));
    this.shown = doms;
    this.drawnMarks = undefined;
    this.styles.forgetFailure();
    for (const { path } of parts) messages.endWarnings(causeOfWarning(path));
    this.requestUpdate();
    await this.updateComplete;
    this.highlight();
    void this.cursor.tellOfNewPart();
  }

  private fail(error: unknown, path: string): void {
    if (error instanceof Cancelled) return;
    const warning = t('{cause} Its text cannot be shown.', { cause: translateError(error) });
    if (!this.failures.has(warning)) messages.warn(warning, causeOfWarning(path));
    this.failures.add(warning);
    this.failedIn = this.session.state;
    this.requestUpdate();
  }

  /** Gives false if the current phrase is not in the part that is shown. */
  private highlight(): boolean {
    const { path, id } = splitReference(this.followed ?? '');
    this.highlighted?.removeAttribute('data-reading');
    this.highlighted = this.shown.find(({ part }) => part.path === path)?.elementWithId(id);
    this.highlighted?.setAttribute('data-reading', '');
    this.highlightWord();
    return this.highlighted !== undefined;
  }

  private highlightWord(): void {
    const { charOffset, length } = this.session.status.value?.word ?? {};
    this.word = placeWord(this.highlighted, charOffset, length);
    this.layer.requestDrawing();
    if (this.word) this.keepHighlightInView();
  }

  private keepHighlightInView(): void {
    const { highlighted, word, scroller } = this;
    if (highlighted && this.isFollowing)
      keepInView(highlighted, word, readingView.value === 'phrase' ? highlighted : scroller);
  }

  private stopFollowing(): void {
    this.isFollowing = false;
    this.requestUpdate();
  }

  /** A screen reader's click that names no place is left to the window, which takes it for the play key. */
  private onClick(click: MouseEvent): void {
    const { target } = click;
    if (!(target instanceof Element) || !this.domOf(target)) return;
    const isSelecting = getSelection()?.isCollapsed === false;
    if ((isSelecting || click.detail > 1) && !isVirtualClick(click)) return;
    const { isFollowing } = this;
    if (this.cursor.isPlayKey(click, target)) void commands.run('play');
    else if (!this.readFromWordAt(click, target) && !this.activate(target)) return;
    else if (!target.closest('a')) this.mouse.noteJump(() => isFollowing || this.stopFollowing());
    click.preventDefault();
  }

  /** Gives false unless the mouse was clicked on plain words of a narrated book, or of a long phrase. */
  private readFromWordAt(click: MouseEvent, target: Element): boolean {
    const { session } = this;
    const dom = this.domOf(target);
    const startsAtWord = session.summary.metadata.hasAudio || target.textContent.length > LONG_PHRASE;
    if (!dom || isVirtualClick(click) || target.closest('a') || !startsAtWord) return false;
    const { startContainer: node, startOffset = 0 } =
      document.caretRangeFromPoint(click.clientX, click.clientY) ?? {};
    if (!(node instanceof Text) || node.parentElement !== target) return false;
    session.go({ kind: 'text', ...caretAt(dom, node, startOffset) }, true);
    return true;
  }

  private onKey(event: KeyboardEvent): void {
    if (event.defaultPrevented) return;
    // Esc first gives up a selection, wherever the focus is, and only then leaves a structure.
    if (keyName(event) === 'Esc' && dialogs.isEmpty && dropSelection(this)) event.preventDefault();
    if (event.target !== document.body && !this.contains(event.target as Node)) return;
    if (SCROLLING_KEYS.includes(keyName(event))) {
      // The browser scrolls the box that the focus is in.
      if (event.target === document.body) this.cursor.moveToLabel();
      if (canScroll(this.scroller)) this.stopFollowing();
    }
    if (selectByKey(keyName(event), this.session.isPlaying ? undefined : this.highlighted, this.word))
      event.preventDefault();
    if (keyName(event) !== 'Enter' || event.target instanceof HTMLButtonElement) return;
    event.preventDefault();
    if ((event.target as Element).matches('a')) this.activate(event.target as Element);
    else if (this.selection()) this.readFromCursor();
    else this.readFromView();
  }

  /** From the highlight, or from the top of the screen if that is out of sight. */
  private readFromView(): void {
    const { highlighted, scroller, shown } = this;
    const isSeen = highlighted && isInView(highlighted, scroller);
    const { top } = scroller.getBoundingClientRect();
    this.readFrom(isSeen ? highlighted : shown.map((dom) => dom.firstBelow(top)).find(Boolean));
  }

  /** Gives false if the element stands for no place. */
  private activate(element: Element): boolean {
    const dom = this.domOf(element);
    const link = dom?.sourceOf(element.closest('a'));
    if (!dom || !link?.link) return this.readFrom(element);
    void this.session.send({ kind: 'follow-link', at: { path: dom.part.path, key: link.key } });
    return true;
  }

  private readFrom(node: Node | null | undefined): boolean {
    const dom = this.domOf(node);
    const source = dom?.sourceOf(node);
    // A click in the gap between blocks lands on a whole division, whose start may be far away.
    if (!dom || !source || (node instanceof Element && node.matches('section, :has(section)'))) return false;
    this.session.go({ kind: 'text', path: dom.part.path, key: source.key }, true);
    return true;
  }
}

function causeOfWarning(path: string): string {
  return `the text of ${path}`;
}

customElements.define('bellis-text-view', TextView);
