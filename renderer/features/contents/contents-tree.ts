import { html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { repeat } from 'lit/directives/repeat.js';
import { commands } from '../../services/commands.ts';
import { isNarrow } from '../../services/panes.ts';
import type { BookSession } from '../../session/book-session.ts';
import { recordingOf } from '../../session/names.ts';
import { icon } from '../../ui/icons.ts';
import { forwardsIsRight, keyName } from '../../ui/key-names.ts';
import { indexAfterKey } from '../../ui/list-box.ts';
import { View } from '../../ui/view.ts';
import { Outline, type OutlineRow } from './outline.ts';
import { t } from './strings.ts';

/** More rows than this would hold up the page, so the rest are drawn in later frames. */
const NEW_ROWS_AT_ONCE = 40;
const FRAME_MS = 16;

/** The headings of one book. It follows the reading, except while the reader is moving about in it. */
export class ContentsTree extends View {
  protected override readonly startsLate = true;
  private outline: Outline;
  private headings: unknown;
  private current: OutlineRow | undefined;
  /** The row that Tab lands on. */
  private active: OutlineRow | undefined;
  private isStale = true;
  private drawn = new Set<OutlineRow>();

  constructor(private readonly session: BookSession) {
    super();
    this.headings = session.summary.navigation.headings;
    this.outline = new Outline(session.summary.navigation.headings);
  }

  protected override shouldUpdate(): boolean {
    const { headings } = this.session.summary.navigation;
    // The headings of a PDF or a scan grow. The rows stay as they are while the reader is moving about in them.
    if (headings !== this.headings && !this.contains(document.activeElement)) {
      this.headings = headings;
      this.outline = new Outline(headings);
      this.isStale = true;
    }
    const current = this.outline.rows[this.session.status.value?.heading ?? -1];
    if (current === this.current) return this.isStale;
    this.current = current;
    if (!this.contains(document.activeElement)) {
      this.active = current;
      this.outline.foldRevealed();
    }
    if (current) this.outline.reveal(current);
    return true;
  }

  protected override updated(): void {
    this.isStale = false;
    if (this.drawn.size < this.outline.visibleRows().length)
      return void setTimeout(() => this.redraw(), FRAME_MS);
    if (!this.contains(document.activeElement)) {
      this.querySelector('[aria-current]')?.scrollIntoView({ block: 'nearest' });
    }
  }

  protected override render(): TemplateResult {
    const rows = this.outline.visibleRows();
    if (rows.length === 0)
      return html`<p class="empty" tabindex="-1" data-pane-focus>${t('This book has no headings.')}</p>`;
    if (!this.active || !rows.includes(this.active)) this.active = rows[0];
    let room = NEW_ROWS_AT_ONCE;
    const isNeeded = (row: OutlineRow): boolean =>
      this.drawn.has(row) || row === this.active || row === this.current;
    this.drawn = new Set(rows.filter((row) => isNeeded(row) || room-- > 0));
    const looks = (row: OutlineRow): unknown[] => [
      row,
      this.outline.isUnfolded(row),
      row === this.current,
      row === this.active,
    ];
    return html`
      <div role="tree" aria-labelledby="bellis-contents-title" @keydown=${this.onKey} @focusout=${this.onExit}>
        ${repeat(
          this.drawn,
          (row) => row.index,
          (row) => guard(looks(row), () => this.renderRow(row)),
        )}
      </div>
    `;
  }

  /** No row has `aria-selected`, which would pull Orca into the tree as the page loads. */
  private renderRow(row: OutlineRow): TemplateResult {
    const unfolded = this.outline.isUnfolded(row);
    const onTwisty = (event: Event): void => {
      if (unfolded === undefined) return;
      event.stopPropagation();
      this.toggle(row);
    };
    return html`
      <div
        role="treeitem"
        dir="auto"
        aria-level=${row.heading.level}
        aria-setsize=${row.siblings.length}
        aria-posinset=${row.position}
        aria-expanded=${unfolded ?? nothing}
        aria-current=${row === this.current ? 'location' : nothing}
        data-recording=${recordingOf(row.heading)}
        tabindex=${row === this.active ? 0 : -1}
        ?data-pane-focus=${row === this.active}
        @click=${() => this.read(row)}
      >
        <span class="twisty" @click=${onTwisty}>${unfolded === undefined ? nothing : icon('forward')}</span>
        <span lang=${this.session.summary.metadata.language ?? nothing}>${labelOf(row)}</span>
      </div>
    `;
  }

  private onKey(event: KeyboardEvent): void {
    const { active, outline } = this;
    if (!active) return;
    const rows = outline.visibleRows();
    const moved = indexAfterKey(event, rows.indexOf(active), rows.map(labelOf));
    const name = forwardsIsRight(keyName(event));
    const unfolded = outline.isUnfolded(active);
    if (moved !== undefined) void this.focusRow(rows[moved]);
    else if (name === 'Enter') this.read(active);
    else if ((name === 'Right' && unfolded === false) || (name === 'Left' && unfolded)) this.toggle(active);
    else if (name === 'Right') void this.focusRow(active.children[0]);
    else if (name === 'Left') void this.focusRow(active.parent);
    else return;
    event.preventDefault();
  }

  private onExit({ relatedTarget }: FocusEvent): void {
    if (!(relatedTarget instanceof Node) || this.contains(relatedTarget)) return;
    this.active = this.current;
    this.redraw();
  }

  private read(row: OutlineRow): void {
    void this.focusRow(row);
    this.session.go({ kind: 'ref', ref: row.heading.ref }, true);
    if (isNarrow()) void commands.run('contents');
  }

  private toggle(row: OutlineRow): void {
    this.outline.toggle(row);
    void this.focusRow(row);
  }

  private async focusRow(row: OutlineRow | undefined): Promise<void> {
    this.active = row ?? this.active;
    this.redraw();
    await this.updateComplete;
    this.querySelector<HTMLElement>('[tabindex="0"]')?.focus();
  }

  private redraw(): void {
    this.isStale = true;
    this.requestUpdate();
  }
}

function labelOf({ heading, index }: OutlineRow): string {
  return heading.label.text || t('Heading {number}', { number: index + 1 });
}

customElements.define('bellis-contents-tree', ContentsTree);
