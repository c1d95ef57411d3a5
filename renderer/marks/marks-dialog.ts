import { html, nothing, type TemplateResult } from 'lit';
import type { ListedMark } from '../../player-core/marks/mark-list.ts';
import { keyName } from '../commands/key-names.ts';
import { type ListOption, listBox } from '../dialogs/list-box.ts';
import { ModalDialog } from '../dialogs/modal-dialog.ts';
import { audioNoteUrl } from '../host/host-client.ts';
import { t } from '../language/wording.ts';
import { spokenTime } from '../model/spoken-time.ts';
import { playRecording } from '../sound/short-sounds.ts';

const LONGEST_QUOTE = 90;

export class MarksDialog extends ModalDialog<'marks'> {
  private active: number | undefined;

  protected get heading(): string {
    return t('Bookmarks and highlights');
  }

  override connectedCallback(): void {
    super.connectedCallback();
    void this.book.marks.reload();
  }

  /** At first, the mark that was being edited, or the last one before the current place. */
  private get index(): number {
    const { listed } = this.book.marks;
    const edited = listed.findIndex(({ mark }) => mark.id === this.request.at);
    const reached = listed.findLastIndex(
      ({ time = Infinity }) => time <= (this.book.status?.elapsed ?? 0) + 0.01,
    );
    return Math.max(0, Math.min(this.active ?? (edited < 0 ? reached : edited), listed.length - 1));
  }

  private get chosen(): ListedMark | undefined {
    return this.book.marks.listed[this.index];
  }

  protected renderBody(): TemplateResult {
    const { listed } = this.book.marks;
    const options = listed.length > 0 ? listed.map(describe) : [{ label: t('This book has no marks yet.') }];
    const onMove = (index: number): void => {
      this.active = index;
      this.requestUpdate();
    };
    const onChoose = (index: number): void => {
      onMove(index);
      this.go(false);
    };
    const button = (name: string, run: () => unknown): TemplateResult =>
      html`<button type="button" @click=${run}>${name}</button>`;
    return html`
      <div class="fill" @keydown=${this.onKey}>
        ${listBox({ label: t('Marks'), options, active: this.index, onMove, onChoose, onClick: onMove, onHear: () => this.go(true) })}
      </div>
      ${this.renderProblem()}
      <p class="hint">${t('Enter goes there, Space plays, F2 edits, and Delete deletes.')}</p>
      <div class="dialog-buttons">
        ${button(t('Go to'), () => this.go(false))}
        ${button(t('Play'), () => this.go(true))}
        ${this.chosen?.mark.audio ? button(t('Hear the note'), () => this.hearNote()) : nothing}
        ${button(t('Edit…'), () => this.edit())}
        ${button('Delete', () => this.delete())}
        ${button(t('Undo'), () => this.book.marks.undo())}
      </div>
    `;
  }

  private onKey(event: KeyboardEvent): void {
    const name = keyName(event);
    if (name === 'F2') this.edit();
    else if (name === 'Delete' || name === 'Backspace') this.delete();
    else return;
    event.preventDefault();
  }

  private go(play: boolean): void {
    const { mark, standing } = this.chosen ?? {};
    if (!mark) return;
    if (standing === 'lost') {
      this.app.messages.say(t('That place is no longer in this book.'));
      return;
    }
    this.close();
    void this.book.send({
      kind: 'go',
      to: { kind: 'position', position: mark.start },
      play,
      until: play ? mark.end : undefined,
    });
  }

  private hearNote(): void {
    const audio = this.chosen?.mark.audio;
    this.attempt(async () => {
      await this.book.send({ kind: 'pause' });
      if (audio) await playRecording(audioNoteUrl(audio));
    });
  }

  private edit(): void {
    if (this.chosen) this.app.showDialog({ name: 'edit-mark', mark: this.chosen.mark, fromList: true });
  }

  private delete(): void {
    this.active = this.index;
    if (this.chosen) void this.book.marks.remove(this.chosen.mark);
  }
}

function describe({ mark, standing, heading, page, time, quote = '' }: ListedMark): ListOption {
  const words =
    quote.length > LONGEST_QUOTE ? `${quote.slice(0, LONGEST_QUOTE).replace(/\s+\S*$/, '')}…` : quote;
  const kind = mark.end ? t('Highlight') : t('Bookmark');
  const where = {
    found: heading,
    away: t('On another disc'),
    lost: t('No longer in this book: {place}', { place: mark.start.ref }),
  }[standing];
  const facts = [where, page && t('page {label}', { label: page }), time !== undefined && spokenTime(time)]
    .filter(Boolean)
    .join(', ');
  return {
    icon: mark.end ? 'highlight' : 'bookmark',
    label: mark.label || words || kind,
    lines: [
      `${kind}. ${facts}`,
      ...(mark.note ? [t('Note: {note}', { note: mark.note })] : []),
      ...(mark.audio ? [t('Has an audio note')] : []),
    ],
  };
}

customElements.define('bellis-marks-dialog', MarksDialog);
