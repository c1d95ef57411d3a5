import { CodedError, coded } from '../../../player-core/book/coded-message.ts';
import type { SpeechPlan } from '../../../player-core/speech/voice.ts';
import { amplified, gainFor } from './loudness.ts';
import { loadRuntime, PiperModel, type VoiceFiles } from './piper-model.ts';

/** Enough for a book that changes between two languages. */
const MOST_LOADED = 2;
/** The vocoder keeps the memory that its longest call has needed. */
const TRIAL_FRAMES = 300;

/** What the voice process does. It is given one call at a time. */
export class PiperService {
  /** By the checksums of their files. The one used last comes last. */
  private readonly models = new Map<string, PiperModel>();

  /** Rejects if no voice can run on this computer. */
  async checkRuntime(): Promise<void> {
    await loadRuntime();
  }

  async load(files: VoiceFiles): Promise<void> {
    await this.plan(files, '');
  }

  async plan(files: VoiceFiles, text: string): Promise<SpeechPlan> {
    return (await this.modelOf(files)).plan(text);
  }

  async render(files: VoiceFiles, features: Float32Array, gain: number): Promise<Float32Array> {
    return amplified(await (await this.modelOf(files)).render(features), gain);
  }

  /** Has a new voice say something, and gives the gain that it needs. */
  async tryOut(files: VoiceFiles): Promise<number> {
    const model = await this.modelOf(files);
    const { features, frames } = await model.plan(model.trialText);
    const opening = features.slice(0, (features.length / frames) * TRIAL_FRAMES);
    const gain = frames > 0 ? gainFor(await model.render(opening)) : undefined;
    if (gain === undefined) throw new CodedError(coded('it makes no sound'));
    return gain;
  }

  private async modelOf(files: VoiceFiles): Promise<PiperModel> {
    const key = `${files.model.md5} ${files.config.md5}`;
    const known = this.models.get(key);
    this.models.delete(key);
    for (const [oldKey, old] of [...this.models].slice(0, known ? 0 : 1 - MOST_LOADED)) {
      this.models.delete(oldKey);
      await old.release();
    }
    const model = known ?? (await PiperModel.load(files));
    this.models.set(key, model);
    return model;
  }
}
