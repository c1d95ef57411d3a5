import { html, nothing, type TemplateResult } from 'lit';
import type { G726Coding } from '../../../player-core/audio/index.ts';
import { cleanText } from '../../../player-core/marks/index.ts';
import type { AudioNote, Mark } from '../../../player-core/store/index.ts';
import { playRecording, stopRecording } from '../../audio/short-sounds.ts';
import { audioNoteUrl } from '../../base/host-client.ts';
import { messages } from '../../services/messages.ts';
import { askStore } from '../../services/store-client.ts';
import { BookDialog } from '../../session/book-session.ts';
import { checkbox, choice } from '../../ui/fields.ts';
import type { BookMarks } from './book-marks.ts';
import { type Recording, startRecording } from './microphone.ts';
import { t } from './strings.ts';

/** The label, the text note and the audio note of one mark. Nothing changes until Save. */
export class EditMarkDialog extends BookDialog {
  readonly name = 'edit-mark';
  private audio: AudioNote | undefined;
  private recording: Recording | undefined;
  /** A recording that has stopped, and that the host has not taken yet. */
  private recorded: Promise<Uint8Array> | undefined;

  constructor(
    private readonly marks: BookMarks,
    private readonly mark: Mark,
  ) {
    super(marks.session);
    this.audio = mark.audio;
  }

  override get key(): string {
    const { start, end } = this.mark;
    return JSON.stringify([this.name, start.ref, start.timeOffset, start.charOffset, end]);
  }

  override get hasUnsavedWork(): boolean {
    const { mark, audio } = this;
    const isRetyped =
      this.hasUpdated &&
      (this.typed('label') !== cleanText(mark.label) || this.typed('note') !== cleanText(mark.note));
    return isRetyped || audio !== mark.audio || this.recording !== undefined || this.recorded !== undefined;
  }

  protected get heading(): string {
    if (this.mark.flag) return t('Flag this place');
    return this.mark.end ? t('Highlight') : t('Bookmark');
  }

  override async saveWork(): Promise<void> {
    await this.finishRecording();
    const mark = { ...this.mark, label: this.typed('label'), note: this.typed('note'), audio: this.audio };
    // The dialog may have been opened to make a flag of a bookmark.
    const was = { ...this.mark, flag: undefined, copy: undefined };
    void this.marks.edit(
      was,
      mark,
      t(mark.flag ? 'Flag saved' : mark.end ? 'Highlight saved' : 'Bookmark saved'),
    );
  }

  /** The microphone never listens behind another dialog. What it has heard is kept. */
  override onHidden(): void {
    super.onHidden();
    stopRecording();
    this.stopMicrophone();
  }

  protected renderBody(): TemplateResult {
    const { label = '', note = '' } = this.mark;
    const record = this.audio || this.recorded ? t('Record again') : t('Record');
    return html`
      <form class="fill scrolls stacked" id="bellis-mark-form" @submit=${this.onSubmit}>
        <label>${t('Label')} <input name="label" dir="auto" autocomplete="off" autofocus .value=${label} /></label>
        <label>${t('Note')} <textarea name="note" dir="auto" rows="4" .value=${note}></textarea></label>
        <fieldset>
          <legend>${t('Audio note')}</legend>
          <div class="button-row">
            <button type="button" id="bellis-record" @click=${this.toggleRecording}>${this.recording ? t('Stop recording') : record}</button>
            ${this.audio && !this.recording ? this.renderAudio(this.audio) : nothing}
          </div>
          ${this.audio?.g726 ? this.renderCoding(this.audio, this.audio.g726) : nothing}
        </fieldset>
      </form>
      ${this.renderProblem()}
      <div class="dialog-buttons">
        <button type="button" @click=${this.cancel}>${t('Cancel')}</button>
        <button class="primary" form="bellis-mark-form">${t('Save')}</button>
      </div>
    `;
  }

  private renderAudio(audio: AudioNote): TemplateResult {
    const play = (): void =>
      this.attempt(async () => {
        if (audio.missing)
          throw new Error(t('{file} was not there when this mark was imported.', { file: audio.src }));
        await this.session.send({ kind: 'pause' });
        await playRecording(audioNoteUrl(audio));
      });
    const remove = (): void => {
      this.querySelector<HTMLElement>('#bellis-record')?.focus();
      this.recorded = undefined;
      this.setAudio(undefined, t('Recording removed.'));
    };
    return html`<button type="button" @click=${play}>${t('Play the note')}</button><button type="button" @click=${remove}>${t('Remove it')}</button>`;
  }

  private renderCoding(audio: AudioNote, g726: G726Coding): TemplateResult {
    const recode = (change: Partial<G726Coding>): void => {
      const next = { ...g726, ...change };
      const seconds =
        audio.end === null && audio.seconds ? (audio.seconds * g726.kbits) / next.kbits : audio.seconds;
      this.setAudio({ ...audio, g726: next, seconds });
    };
    const rates = ([16, 24, 32, 40] as const).map((kbits) => [kbits, `${kbits} kbit/s`] as const);
    const packings = [
      ['low-first', t('Low bits first')],
      ['high-first', t('High bits first')],
    ] as const;
    return html`
      <p class="hint">${t('This note is G.726, which does not say how it is coded. If it sounds wrong, try the others.')}</p>
      ${choice(t('Rate'), rates, g726.kbits, (kbits) => recode({ kbits }))}
      ${choice(t('Packing'), packings, g726.packing, (packing) => recode({ packing }))}
      ${g726.kbits === 40 ? checkbox(t('Made by ffmpeg'), g726.ffmpeg ?? false, (ffmpeg) => recode({ ffmpeg })) : nothing}
    `;
  }

  private setAudio(audio: AudioNote | undefined, confirmation?: string): void {
    this.audio = audio;
    if (confirmation) messages.say(confirmation);
    this.requestUpdate();
  }

  private toggleRecording(): void {
    this.attempt(async () => {
      if (this.recording) return this.finishRecording();
      await this.session.send({ kind: 'pause' });
      stopRecording();
      this.recording = await startRecording();
      if (this.isConnected) messages.say(t('Recording.'));
      else this.stopMicrophone();
    });
  }

  private stopMicrophone(): void {
    if (!this.recording) return;
    this.recorded = this.recording.stop();
    this.recording = undefined;
    // A failure is told when the recording is asked for.
    this.recorded.catch(() => {});
  }

  /** If the host cannot be reached, the recording stays here for the next try. */
  private async finishRecording(): Promise<void> {
    this.stopMicrophone();
    const wav = await this.recorded?.catch((error: unknown) => {
      this.recorded = undefined;
      throw error;
    });
    if (!wav) return;
    this.setAudio(await askStore('POST store/marks/recording', {}, wav), t('Recorded.'));
    this.recorded = undefined;
  }

  private typed(name: 'label' | 'note'): string | undefined {
    return cleanText(this.querySelector<HTMLInputElement>(`[name=${name}]`)?.value);
  }

  private onSubmit(event: SubmitEvent): void {
    event.preventDefault();
    this.attempt(async () => {
      await this.saveWork();
      this.close();
    });
  }
}

customElements.define('bellis-edit-mark-dialog', EditMarkDialog);
