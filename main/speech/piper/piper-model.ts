import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import type { InferenceSession, Tensor } from 'onnxruntime-node';
import { CodedError, coded, messageOf } from '../../../player-core/book/coded-message.ts';
import { loadOnce } from '../../../player-core/load-once.ts';
import { lettersOf, type Phonemes, Phonemiser } from '../../../player-core/speech/phonemes.ts';
import { spokenForms } from '../../../player-core/speech/spoken-forms.ts';
import type { SpeechPlan } from '../../../player-core/speech/voice.ts';
import { type PiperConfig, readPiperConfig } from './piper-config.ts';
import { notAVoice, type SplitModel, splitModel } from './split-model.ts';

type Runtime = typeof import('onnxruntime-node');

/** A file, and what its content was when it was installed. */
export interface CheckedFile {
  readonly path: string;
  readonly md5: string;
}

export interface VoiceFiles {
  readonly model: CheckedFile;
  readonly config: CheckedFile;
}

/** The symbols that Piper puts before a sentence, after each symbol of it, and at its end. */
const START = '^';
const PADDING = '_';
const END = '$';

const SESSION_OPTIONS: InferenceSession.SessionOptions = {
  // More threads gain little, and one core should stay free where there are several.
  intraOpNumThreads: Math.min(4, Math.max(2, availableParallelism() - 1), availableParallelism()),
  // Each call has another length, so a remembered layout of memory would only hold more of it.
  enableMemPattern: false,
  extra: { session: { force_spinning_stop: '1' } },
};

const loadPhonemiser = loadOnce(() => Phonemiser.load());

export async function loadRuntime(): Promise<Runtime> {
  try {
    return (await import('onnxruntime-node')).default;
  } catch (error) {
    const cause = messageOf(error).split('\n')[0] ?? '';
    throw new CodedError(
      coded('ONNX Runtime, which runs such voices, does not start on this computer ({cause})', { cause }),
    );
  }
}

/** One of Piper's voices in memory. Its errors are causes, to follow a colon. */
export class PiperModel {
  /** Learnt from the first plan. */
  private shape: { readonly width: number; readonly samplesPerFrame: number } | undefined;

  private constructor(
    private readonly runtime: Runtime,
    private readonly config: PiperConfig,
    private readonly names: Pick<SplitModel, 'features' | 'durations' | 'samples'>,
    private readonly planner: InferenceSession,
    private readonly vocoder: InferenceSession | undefined,
  ) {}

  /** The runtime sees no byte of a model that has changed since it was installed. */
  static async load(files: VoiceFiles): Promise<PiperModel> {
    const config = readPiperConfig(await readChecked(files.config));
    const { planner, vocoder, ...names } = splitModel(await readChecked(files.model));
    const runtime = await loadRuntime();
    const open = (part: Uint8Array): Promise<InferenceSession> =>
      runtime.InferenceSession.create(part, SESSION_OPTIONS).catch(() => Promise.reject(notAVoice()));
    const model = new PiperModel(
      runtime,
      config,
      names,
      await open(planner),
      vocoder && (await open(vocoder)),
    );
    await model.learnShape();
    return model;
  }

  /** Something that the voice can say in its own language: numbers, for which eSpeak has words, or else its letters. */
  get trialText(): string {
    const { phoneme_type: type, phoneme_id_map: known } = this.config;
    return type === 'text'
      ? Object.keys(known)
          .filter((symbol) => /\p{L}/u.test(symbol))
          .join('')
      : '21 34 57 68 92.';
  }

  async plan(text: string): Promise<SpeechPlan> {
    const { espeak, phoneme_type: type, audio } = this.config;
    const said = spokenForms(text, espeak.voice);
    const phonemes =
      type === 'text' ? lettersOf(said.text) : (await loadPhonemiser()).phonemesOf(said.text, espeak.voice);
    const { width = 1, samplesPerFrame = 1 } = this.shape ?? {};
    const format = { sampleRate: audio.sample_rate, samplesPerFrame };
    if (phonemes.words.length === 0) return { ...format, frames: 0, features: new Float32Array(), words: [] };

    const { ids, firstIds } = this.idsOf(phonemes);
    const { features, durations } = await this.layOut(ids);
    const framesBefore = [0];
    for (const duration of durations) framesBefore.push((framesBefore.at(-1) ?? 0) + duration);
    const frames = features.length / width;
    const words = phonemes.words.map(({ index, symbol }) => {
      // A sound begins in the padding before its symbol.
      const frame = framesBefore[(firstIds[symbol] ?? 1) - 1] ?? 0;
      return { index: said.indexOf(index), frame: Math.min(frames, frame) };
    });
    return { ...format, frames, words, features: this.vocoder ? transposed(features, width) : features };
  }

  async render(features: Float32Array): Promise<Float32Array> {
    const width = this.shape?.width ?? 1;
    const frames = features.length / width;
    return this.vocoder
      ? this.vocode(this.vocoder, transposed(features, frames), [1, width, frames])
      : features;
  }

  async release(): Promise<void> {
    await this.planner.release();
    await this.vocoder?.release();
  }

  private async learnShape(): Promise<void> {
    const { features, durations, dimensions } = await this.layOut(
      this.idsOf({ symbols: ['a'], words: [] }).ids,
    );
    const frames = this.vocoder
      ? (dimensions[2] ?? 0)
      : durations.reduce((total, duration) => total + duration, 0);
    const samples = this.vocoder ? await this.vocode(this.vocoder, features, dimensions) : features;
    this.shape = { width: features.length / frames, samplesPerFrame: samples.length / frames };
    if (!Object.values(this.shape).every((count) => Number.isInteger(count) && count > 0)) throw notAVoice();
  }

  /** `firstIds` has the position of each symbol among the ids. A symbol that the voice does not know is left out, as in Piper. */
  private idsOf({ symbols }: Phonemes): { ids: number[]; firstIds: number[] } {
    const { phoneme_id_map: known, vowel_clusters: clusters } = this.config;
    const padded = (symbol: string): number[] =>
      known[symbol] ? [...known[symbol], ...(known[PADDING] ?? [])] : [];
    const longestFirst = clusters.toSorted((one, other) => other.length - one.length);
    const ids = padded(START);
    const firstIds: number[] = [];
    while (firstIds.length < symbols.length) {
      const at = firstIds.length;
      const cluster = longestFirst.find(
        (run) => run.length > 1 && run.every((symbol, step) => symbols[at + step] === symbol),
      );
      const run = cluster ?? symbols.slice(at, at + 1);
      firstIds.push(...run.map(() => ids.length));
      ids.push(...padded(run.join('')));
    }
    return { ids: [...ids, ...(known[END] ?? [])], firstIds };
  }

  private async layOut(
    ids: readonly number[],
  ): Promise<{ features: Float32Array; dimensions: readonly number[]; durations: Float32Array }> {
    const { noise_scale, length_scale, noise_w } = this.config.inference;
    const outputs = await this.run(this.planner, {
      input: this.integers(ids, [1, ids.length]),
      input_lengths: this.integers([ids.length], [1]),
      scales: new this.runtime.Tensor('float32', [noise_scale, length_scale, noise_w], [3]),
    });
    const features = outputs[this.names.features];
    return {
      features: features?.data as Float32Array,
      dimensions: features?.dims ?? [],
      durations: outputs[this.names.durations]?.data as Float32Array,
    };
  }

  private async vocode(
    vocoder: InferenceSession,
    features: Float32Array,
    dimensions: readonly number[],
  ): Promise<Float32Array> {
    const outputs = await this.run(vocoder, {
      [this.names.features]: new this.runtime.Tensor('float32', features, dimensions),
    });
    return outputs[this.names.samples]?.data as Float32Array;
  }

  /** A model of several speakers is also told which one. */
  private run(
    session: InferenceSession,
    inputs: Record<string, Tensor>,
  ): Promise<InferenceSession.ReturnType> {
    const all = { ...inputs, sid: this.integers([this.config.default_speaker_id], [1]) };
    const taken = Object.entries(all).filter(([name]) => session.inputNames.includes(name));
    return session.run(Object.fromEntries(taken)).catch((error: unknown) => {
      throw new CodedError(
        coded('its model does not run. Perhaps its two files do not belong together ({cause})', {
          cause: messageOf(error).slice(0, 120),
        }),
      );
    });
  }

  private integers(values: readonly number[], dimensions: readonly number[]): Tensor {
    return new this.runtime.Tensor('int64', BigInt64Array.from(values, BigInt), dimensions);
  }
}

async function readChecked({ path, md5 }: CheckedFile): Promise<Buffer> {
  const bytes = await readFile(path);
  if (createHash('md5').update(bytes).digest('hex') === md5) return bytes;
  throw new CodedError(coded('its files are damaged. Remove it, and then add it again'));
}

/** Swaps the rows and columns of a matrix. The model has a row for each feature, and a plan has one for each frame. */
function transposed(matrix: Float32Array, rows: number): Float32Array {
  const columns = matrix.length / rows;
  const result = new Float32Array(matrix.length);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++)
      result[column * rows + row] = matrix[row * columns + column] ?? 0;
  }
  return result;
}
