import { html, type TemplateResult } from 'lit';
import type { ListedVoice } from '../../../main/host-types.ts';
import { renderWhole, voiceLanguageOf } from '../../../player-core/speech/index.ts';
import { playSpeech, stopSpeech } from '../../audio/short-sounds.ts';
import { voices } from '../../audio/voices.ts';
import { askHost } from '../../base/host-client.ts';
import { language } from '../../base/translation.ts';
import { BrowseDialog, type Purpose } from '../../services/browse-dialog.ts';
import { Dialog, dialogs } from '../../services/dialogs.ts';
import { jobs, lastNameIn } from '../../services/jobs.ts';
import { messages } from '../../services/messages.ts';
import { books } from '../../session/books.ts';
import { keyName } from '../../ui/key-names.ts';
import { type ListOption, listBox } from '../../ui/list-box.ts';
import { t } from './strings.ts';
import {
  downloadOf,
  getOrUse,
  isChosen,
  isUsable,
  languageName,
  licenceName,
  listing,
  refreshListing,
  sizeName,
  stopUsing,
  suggestedFor,
  voiceLabel,
  voiceName,
} from './voice-list.ts';

/** The natural voices by language, with those of the open book and of the reader first. */
export class VoicesDialog extends Dialog {
  readonly name = 'voices';
  private readonly languages = [books.current?.summary.metadata.language ?? language(), language()].map(
    voiceLanguageOf,
  );
  private activeId: string | undefined;
  /** Counts the samples that were asked for, since one may take seconds to come. */
  private samples = 0;

  protected get heading(): string {
    return t('Natural voices');
  }

  private get listed(): ListedVoice[] {
    const rankOf = (voice: ListedVoice): number =>
      [...this.languages, voiceLanguageOf(voice.language)].indexOf(voiceLanguageOf(voice.language));
    const { compare } = new Intl.Collator(language());
    const rows =
      listing.value?.voices.map((voice) => ({
        voice,
        rank: rankOf(voice),
        name: languageName(voiceLanguageOf(voice.language)),
      })) ?? [];
    return rows
      .sort((one, other) => one.rank - other.rank || compare(one.name, other.name))
      .map(({ voice }) => voice);
  }

  override onHidden(): void {
    super.onHidden();
    this.stopSample();
  }

  protected renderBody(): TemplateResult {
    const { listed } = this;
    const voice =
      listed.find(({ id }) => id === this.activeId) ??
      suggestedFor(this.languages[0] ?? '', listed) ??
      listed[0];
    this.activeId = voice?.id;
    const onMove = (index: number): void => {
      this.activeId = listed[index]?.id;
      this.stopSample();
      this.requestUpdate();
    };
    const doing = (act: (voice: ListedVoice) => Promise<void>) => (): void =>
      voice && this.attempt(() => act.call(this, voice));
    const list = listBox({
      label: t('Natural voices'),
      options: listed.map(describe),
      active: voice ? listed.indexOf(voice) : 0,
      onMove,
      onClick: onMove,
      onChoose: doing(this.toggle),
      onHear: doing(this.hear),
    });
    const onKey = (event: KeyboardEvent): unknown => keyName(event) === 'Delete' && doing(this.removeVoice)();
    return html`
      <div class="fill" @keydown=${onKey}>${list}</div>
      ${this.renderProblem()}
      <div class="dialog-buttons">
        <p class="hint">${t('Enter downloads a voice, or chooses it. Space lets you hear it. Delete removes it.')}</p>
        <button type="button" @click=${() => dialogs.openOnTop(new VoiceFilesDialog({}))}>${t('Add from files…')}</button>
        <button type="button" aria-disabled=${!(voice && canBeRemoved(voice))} @click=${doing(this.removeVoice)}>${t('Remove')}</button>
        <button type="button" aria-disabled=${!(voice && isUsable(voice))} @click=${doing(this.hear)}>${t('Hear')}</button>
        <button type="button" class="primary" aria-disabled=${Boolean(voice && downloadOf(voice))} @click=${doing(this.toggle)}>${mainActionOf(voice)}</button>
      </div>
    `;
  }

  private async toggle(voice: ListedVoice): Promise<void> {
    if (!isUsable(voice) || !isChosen(voice)) return getOrUse(voice);
    stopUsing(voice);
    messages.say(
      t('The voice {name} is no longer used. It stays on this computer.', { name: voiceName(voice) }),
    );
    await books.current?.player.restartSound();
  }

  private async hear(voice: ListedVoice): Promise<void> {
    if (!voice.installed) return messages.say(t('A voice can be heard once it has been downloaded.'));
    this.stopSample();
    const sample = this.samples;
    if (books.current?.isPlaying) await books.current.send({ kind: 'pause' });
    const pcm = await renderWhole(
      voices.natural.engine,
      { id: voice.id, pronunciations: [] },
      sampleText(voice),
    );
    if (sample === this.samples) void playSpeech(pcm, this);
  }

  private stopSample(): void {
    this.samples += 1;
    stopSpeech(this);
  }

  private async removeVoice(voice: ListedVoice): Promise<void> {
    const name = voiceName(voice);
    if (downloadOf(voice))
      return messages.say(t('It is still being downloaded. You can cancel that in the list of jobs.'));
    if (!canBeRemoved(voice)) return messages.say(t('This voice is not on this computer.'));
    const answer = await dialogs.ask({
      question: t('Remove the voice {name}?', { name }),
      detail: t('To use it again you would need the network, or its two files.'),
      answers: { keep: t('Cancel'), remove: t('Remove') },
    });
    if (answer !== 'remove') return;
    await askHost('POST voices/remove', { voice: voice.id });
    stopUsing(voice);
    await refreshListing();
    messages.say(t('The voice {name} is removed.', { name }));
  }
}

customElements.define('bellis-voices-dialog', VoicesDialog);

class VoiceFilesDialog extends BrowseDialog {
  readonly name = 'add-voice';
  protected readonly purpose: Purpose = {
    heading: t('Add a voice from its files'),
    field: t('File whose name ends in .onnx'),
    verb: t('Add'),
    takes: 'voice',
  };

  protected async take(path: string): Promise<void> {
    const id = await jobs.start('add-voice', { path }, lastNameIn(path));
    this.close();
    jobs.sayStarted(id);
  }
}

customElements.define('bellis-voice-files-dialog', VoiceFilesDialog);

function canBeRemoved({ id, installed }: ListedVoice): boolean {
  return installed || listing.value?.unfinished.includes(id) === true;
}

function describe(voice: ListedVoice): ListOption {
  const download = downloadOf(voice);
  const facts = t('{size}. {licence}.', { size: sizeName(voice), licence: licenceName(voice) });
  return {
    label: voiceLabel(voice),
    lines: [facts],
    detail: stateOf(voice),
    gauge: download && html`<progress .value=${download.share ?? 0}></progress>`,
    icon: isUsable(voice) && isChosen(voice) ? 'check' : 'voice',
  };
}

function stateOf(voice: ListedVoice): string | undefined {
  if (downloadOf(voice)) return t('Being downloaded');
  if (voice.damaged) return t('Damaged');
  if (voice.installed) return isChosen(voice) ? t('In use') : t('On this computer');
  return canBeRemoved(voice) ? t('Partly downloaded') : undefined;
}

function mainActionOf(voice: ListedVoice | undefined): string {
  if (!voice || !isUsable(voice)) return t('Download');
  return isChosen(voice) ? t('Stop using it') : t('Use it');
}

/** For a language other than the reader's, the system knows the name of the language and today's date in it. */
function sampleText(voice: ListedVoice): string {
  const tag = voiceLanguageOf(voice.language);
  if (tag === voiceLanguageOf(language())) return t('This is how I sound when I read a book to you.');
  return `${languageName(tag, tag)}, ${new Date().toLocaleDateString(tag, { dateStyle: 'full' })}.`;
}
