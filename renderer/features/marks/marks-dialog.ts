import { html, nothing, type TemplateResult } from 'lit';
import { type ListedMark, rememberedWords } from '../../../player-core/marks/index.ts';
import { playRecording, stopRecording } from '../../audio/short-sounds.ts';
import { audioNoteUrl } from '../../base/host-client.ts';
import { spokenTime } from '../../base/translation.ts';
import { dialogs } from '../../services/dialogs.ts';
import { messages } from '../../services/messages.ts';
import { BookDialog } from '../../session/book-session.ts';
import { headingName } from '../../session/names.ts';
import { keyName } from '../../ui/key-names.ts';
import { type ListOption, listBox } from '../../ui/list-box.ts';
import type { BookMarks } from './book-marks.ts';
import { EditMarkDialog } from './edit-mark-dialog.ts';
import { t } from './strings.ts';

const LONGEST_QUOTE = 90;

export class MarksDialog extends BookDialog {
  readonly name = 'marks';
  private active: number | undefined;

  constructor(private readonly marks: BookMarks) {
    super(marks.session);
    void marks.session.record.reload();
  }

  protected get heading(): string {
    return t('Bookmarks and highlights');
  }

  /** At first, the last mark before the current place. */
  private get index(): number {
    const listed = this.session.marks.value;
    const reached = listed.findLastIndex(
      ({ time = Infinity }) => time <= (this.session.status.value?.elapsed ?? 0) + 0.01,
    );
    return Math.max(0, Math.min(this.active ?? reached, listed.length - 1));
  }

  private get chosen(): ListedMark | undefined {
    return this.session.marks.value[this.index];
  }

  override onHidden(): void {
    super.onHidden();
    stopRecording();
  }

  protected renderBody(): TemplateResult {
    const listed = this.session.marks.value;
    const options = listed.map((one) =>
      describe({ ...one, heading: headingName(one.heading, this.session.summary.navigation) }),
    );
    const whenEmpty = t(
      this.session.record.value.marks.length > 0 ? 'Finding your marks…' : 'This book has no marks yet.',
    );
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
        ${listBox({ label: t('Marks'), options, whenEmpty, active: this.index, onMove, onChoose, onClick: onMove, onHear: () => this.go(true) })}
      </div>
      ${this.renderProblem()}
      <p class="hint">${t('Enter goes there, Space plays, F2 edits, and Delete deletes.')}</p>
      <div class="dialog-buttons">
        ${button(t('Go to'), () => this.go(false))}
        ${button(t('Play'), () => this.go(true))}
        ${this.chosen?.mark.audio ? button(t('Hear the note'), () => this.hearNote()) : nothing}
        ${button(t('Edit…'), () => this.edit())}
        ${button(t('Delete'), () => this.delete())}
        ${button(t('Undo'), () => this.marks.undo())}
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
      messages.say(t('That place is no longer in this book.'));
      return;
    }
    this.close();
    void this.session.send({
      kind: 'go',
      to: { kind: 'position', position: mark.start },
      play,
      until: play ? mark.end : undefined,
    });
  }

  private hearNote(): void {
    const audio = this.chosen?.mark.audio;
    this.attempt(async () => {
      await this.session.send({ kind: 'pause' });
      if (audio) await playRecording(audioNoteUrl(audio));
    });
  }

  private edit(): void {
    this.active = this.index;
    if (this.chosen) dialogs.openOnTop(new EditMarkDialog(this.marks, this.chosen.mark));
  }

  private delete(): void {
    this.active = this.index;
    if (this.chosen) void this.marks.remove(this.chosen.mark);
  }
}

function shortened(quote: string): string {
  return quote.length > LONGEST_QUOTE ? `${quote.slice(0, LONGEST_QUOTE).replace(/\s+\S*$/, '')}…` : quote;
}

function describe({
  mark,
  standing,
  isEdited,
  isOutOfContext,
  heading,
  page,
  time,
  quote = '',
}: ListedMark): ListOption {
  const words = shortened(quote);
  const former = isEdited && rememberedWords(mark);
  const kind = mark.end ? t('Highlight') : t('Bookmark');
  const where = {
    found: heading,
    away: t('On another disc'),
    lost: words
      ? t('Its words are no longer in this book.')
      : t('No longer in this book: {place}', { place: mark.start.ref }),
  }[standing];
  const facts = [where, page && t('page {label}', { label: page }), time !== undefined && spokenTime(time)]
    .filter(Boolean)
    .join(', ');
  return {
    icon: mark.end ? 'highlight' : 'bookmark',
    label: mark.label || words || kind,
    lines: [
      mark.label || words ? `${kind}. ${facts}` : facts,
      ...(former ? [t('Edited since it was set on: {words}', { words: shortened(former) })] : []),
      ...(isOutOfContext ? [t('Found by its words alone. The text around them has changed.')] : []),
      ...(mark.note ? [t('Note: {note}', { note: mark.note })] : []),
      ...(mark.audio ? [t('Has an audio note')] : []),
    ],
  };
}

customElements.define('bellis-marks-dialog', MarksDialog);
