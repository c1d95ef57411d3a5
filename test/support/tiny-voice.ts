import { join } from 'node:path';
import { PbfWriter } from 'pbf';
import { bellis } from './command-line.ts';
import { writeFiles } from './folders.ts';
import { dataWithPreferences } from './real-voice.ts';

/**
 * A model of Piper's shape that hums. It has the same inputs, rounds its durations up, and ends in a vocoder of a
 * convolution and an upsampling. Each phoneme is a tone, and spaces and punctuation are silent.
 */
export const TINY_VOICE = 'en_GB-tiny-low';
export const TINY_RATE = 22050;
export const SAMPLES_PER_FRAME = 256;
/** Whole cycles in a frame. */
const CYCLES = { vowel: 8, consonant: 12 };
export const VOWEL_HZ = (CYCLES.vowel * TINY_RATE) / SAMPLES_PER_FRAME;

const SILENT = [...'_^$ .,;:?!'];
const VOWELS = [...'aeiouæɐɑɒɔəɚɛɜɪʊʌᵻ'];
const SYMBOLS = [...SILENT, ...VOWELS, ...'bcdfghjklmnpqrstvwxyzðŋɡɹɾʃʒʔθˈˌː'];
/** In frames, before they are rounded up. */
const durationOf = (symbol: string) => (symbol === '_' ? 0.5 : SILENT.includes(symbol) ? 5.5 : 3.5);

const FLOAT = 1;
const INT64 = 7;

/** A message of Protocol Buffers, from the numbers and values of its fields. */
function message(...fields: [number, number | string | Uint8Array][]) {
  const writer = new PbfWriter();
  for (const [number, value] of fields) {
    if (typeof value === 'number') writer.writeVarintField(number, value);
    else writer.writeBytesField(number, Buffer.from(value));
  }
  return writer.finish();
}

const each = <Value>(number: number, values: Value[]) =>
  values.map((value): [number, Value] => [number, value]);

function tensor(name: string, type: number, dimensions: number[], values: number[]) {
  const data = type === FLOAT ? Float32Array.from(values) : BigInt64Array.from(values, BigInt);
  return message(...each(1, dimensions), [2, type], [8, name], [9, new Uint8Array(data.buffer)]);
}

function node(
  operator: string,
  inputs: string[],
  output: string,
  attributes: Record<string, number | number[]> = {},
) {
  const written = Object.entries(attributes).map(([name, value]) =>
    Array.isArray(value)
      ? message([1, name], ...each(8, value), [20, 7])
      : message([1, name], [3, value], [20, 2]),
  );
  return message(...each(1, inputs), [2, output], [4, operator], ...each(5, written));
}

function value(name: string, type: number, rank: number) {
  const shape = message(
    ...each(
      1,
      Array.from({ length: rank }, () => message()),
    ),
  );
  return message([1, name], [2, message([1, message([1, type], [2, shape])])]);
}

export interface TinyOptions {
  /** The second speaker is twice as loud as the first. */
  hasSpeakers?: boolean;
  /** The vocoder also looks at the phonemes, so it cannot be cut off. */
  isTangled?: boolean;
  level?: number;
}

export function tinyModel({ hasSpeakers = false, isTangled = false, level = 0.1 }: TinyOptions = {}) {
  const cycle = (cycles: number) =>
    Array.from(
      { length: SAMPLES_PER_FRAME },
      (_, at) => level * Math.sin((2 * Math.PI * cycles * at) / SAMPLES_PER_FRAME),
    );
  const rowOf = (symbol: string) =>
    SILENT.includes(symbol) ? [0, 0] : VOWELS.includes(symbol) ? [1, 0] : [0, 1];
  const smoothing = [0.25, 0.5, 0.25];
  const constants = [
    tensor('usual', FLOAT, [SYMBOLS.length], SYMBOLS.map(durationOf)),
    tensor('rows', FLOAT, [SYMBOLS.length, 2], SYMBOLS.flatMap(rowOf)),
    tensor('smoothing', FLOAT, [2, 2, 3], [...smoothing, 0, 0, 0, 0, 0, 0, ...smoothing]),
    tensor('cycles', FLOAT, [2, 1, SAMPLES_PER_FRAME], [...cycle(CYCLES.vowel), ...cycle(CYCLES.consonant)]),
    tensor('levels', FLOAT, [2], [1, 2]),
    tensor('zero', FLOAT, [], [0]),
    tensor('one', FLOAT, [], [1]),
    tensor('first', INT64, [], [0]),
    tensor('second', INT64, [], [1]),
    tensor('axis0', INT64, [1], [0]),
    tensor('axis1', INT64, [1], [1]),
  ];
  const nodes = [
    node('Gather', ['input', 'first'], 'ids'),
    node('Gather', ['usual', 'ids'], 'unscaled'),
    node('Gather', ['scales', 'second'], 'length_scale'),
    node('Mul', ['unscaled', 'length_scale'], 'scaled'),
    node('Ceil', ['scaled'], 'durations'),
    node('CumSum', ['durations', 'first'], 'ends'),
    node('ReduceSum', ['durations'], 'total', { keepdims: 0 }),
    node('Range', ['zero', 'total', 'one'], 'times'),
    node('Unsqueeze', ['times', 'axis1'], 'column'),
    node('GreaterOrEqual', ['column', 'ends'], 'passed'),
    node('Cast', ['passed'], 'counts', { to: INT64 }),
    node('ReduceSum', ['counts', 'axis1'], 'positions', { keepdims: 0 }),
    node('Gather', ['ids', 'positions'], 'sounding'),
    node('Gather', ['rows', 'sounding'], 'by_frame'),
    node('Transpose', ['by_frame'], 'by_feature'),
    node('Unsqueeze', ['by_feature', 'axis0'], 'features'),
    node('Conv', ['features', 'smoothing'], 'smooth', { pads: [1, 1] }),
    hasSpeakers
      ? node('Gather', ['levels', 'sid'], 'level')
      : node('Min', isTangled ? ['one', 'total'] : ['one'], 'level'),
    node('Mul', ['smooth', 'level'], 'levelled'),
    node('ConvTranspose', ['levelled', 'cycles'], 'wave', { strides: [SAMPLES_PER_FRAME] }),
    node('Unsqueeze', ['wave', 'axis1'], 'output'),
  ];
  const inputs = [value('input', INT64, 2), value('input_lengths', INT64, 1), value('scales', FLOAT, 1)];
  if (hasSpeakers) inputs.push(value('sid', INT64, 1));
  const graph = message(...each(1, nodes), [2, 'tiny'], ...each(5, constants), ...each(11, inputs), [
    12,
    value('output', FLOAT, 4),
  ]);
  return message([1, 8], [7, graph], [8, message([2, 15])]);
}

export const tinyConfig = (more: object = {}) =>
  JSON.stringify({
    audio: { sample_rate: TINY_RATE },
    espeak: { voice: 'en' },
    language: { code: 'en_GB' },
    num_symbols: SYMBOLS.length,
    num_speakers: 1,
    phoneme_id_map: Object.fromEntries(SYMBOLS.map((symbol, id) => [symbol, [id]])),
    ...more,
  });

/** Writes the two files of a voice, and gives the path of its model. */
export function writeTinyVoice(options: TinyOptions = {}, config: object = {}, id = TINY_VOICE) {
  return join(
    writeFiles({ [`${id}.onnx`]: tinyModel(options), [`${id}.onnx.json`]: tinyConfig(config) }),
    `${id}.onnx`,
  );
}

/** The environment of a computer on which the tiny voice is installed. */
export function withTinyVoice(preferences: object = { naturalVoices: { en: TINY_VOICE } }) {
  const env = { BELLIS_DATA_DIR: dataWithPreferences(preferences) };
  const { status, stderr } = bellis(['voices', 'add', writeTinyVoice()], env);
  if (status !== 0) throw new Error(stderr);
  return env;
}
