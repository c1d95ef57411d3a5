import { html, nothing, type TemplateResult } from 'lit';
import type { G726Coding } from '../../player-core/audio/g726-decoder.ts';
import { cleanText } from '../../player-core/marks/bookmark-set.ts';
import type { AudioNote } from '../../player-core/store/book-record.ts';
import { checkbox, choice } from '../dialogs/fields.ts';
import { ModalDialog } from '../dialogs/modal-dialog.ts';
import { audioNoteUrl, sendToStore } from '../host/host-client.ts';
import { t } from '../language/wording.ts';
import { playRecording, stopRecording } from '../sound/short-sounds.ts';
import { type Recording, startRecording } from './microphone.ts';

/** The label, the text note and the audio note of one mark. Nothing changes until Save. */
export class EditMarkDialog extends ModalDialog<'edit-mark'> {
  private audio: AudioNote | undefined;
  private recording: Recording | undefined;

  protected get heading(): string {
    if (this.request.mark.flag) return t('Flag this place');
    return this.request.mark.end ? t('Highlight') : t('Bookmark');
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.audio = this.request.mark.audio;
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    stopRecording();
    this.recording?.stop().catch(() => undefined);
  }

  protected override close(): void {
    super.close();
    if (this.request.fromList) this.app.showDialog({ name: 'marks', at: this.request.mark.id });
  }

  protected renderBody(): TemplateResult {
    const { label = '', note = '' } = this.request.mark;
    const record = this.audio ? t('Record again') : t('Record');
    return html`
      <form class="fill scrolls stacked" id="bellis-mark-form" @submit=${this.save}>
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
        <button type="button" @click=${this.close}>${t('Cancel')}</button>
        <button class="primary" form="bellis-mark-form">${t('Save')}</button>
      </div>
    `;
  }

  private renderAudio(audio: AudioNote): TemplateResult {
    const play = (): void =>
      this.attempt(async () => {
        if (audio.missing)
          throw new Error(t('{file} was not there when this mark was imported.', { file: audio.src }));
        await this.book.send({ kind: 'pause' });
        await playRecording(audioNoteUrl(audio));
      });
    const remove = (): void => {
      this.querySelector<HTMLElement>('#bellis-record')?.focus();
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
    if (confirmation) this.app.messages.say(confirmation);
    this.requestUpdate();
  }

  private toggleRecording(): void {
    this.attempt(async () => {
      if (this.recording) return this.finishRecording();
      await this.book.send({ kind: 'pause' });
      stopRecording();
      this.recording = await startRecording();
      if (!this.isConnected) await this.recording.stop();
      this.app.messages.say(t('Recording.'));
    });
  }

  private async finishRecording(): Promise<void> {
    const { recording } = this;
    this.recording = undefined;
    if (recording)
      this.setAudio(
        await sendToStore<AudioNote>('marks/recording', this.app.messages, await recording.stop()),
        t('Recorded.'),
      );
  }

  private save(event: SubmitEvent): void {
    event.preventDefault();
    const form = new FormData(event.target as HTMLFormElement);
    const text = (name: string): string | undefined => cleanText(String(form.get(name)));
    this.attempt(async () => {
      await this.finishRecording();
      const mark = { ...this.request.mark, label: text('label'), note: text('note'), audio: this.audio };
      const saving = this.book.marks.put(
        [mark],
        t(mark.flag ? 'Flag saved' : mark.end ? 'Highlight saved' : 'Bookmark saved'),
      );
      this.close();
      await saving;
    });
  }
}

customElements.define('bellis-edit-mark-dialog', EditMarkDialog);
