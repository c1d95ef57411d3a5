import { expect, test } from 'vitest';
import { FRAME, featuresOf } from '../../../player-core/align/features.ts';
import { Pauses } from '../../../player-core/align/pauses.ts';
import { scriptOf } from '../../../player-core/align/script.ts';
import { cutIntoSentences } from '../../../player-core/align/sentence-cuts.ts';
import { EspeakVoice } from '../../../player-core/speech/espeak-voice.ts';
import { concat, sine } from '../../support/audio-files.ts';
import { narrate, STORY } from '../../support/narrated-story.ts';

const voices = { builtIn: new EspeakVoice(), mathToWords: async () => '' };

async function cut(written: string[], said: string[]) {
  const { samples, rate, parts } = await narrate(said);
  const scripts = [];
  for (const raw of written)
    scripts.push(await scriptOf({ raw, utterances: [{ text: raw, language: 'en', start: 0 }] }, voices));
  return { parts, cuts: cutIntoSentences(featuresOf({ samples, sampleRate: rate, channels: 1 }), scripts) };
}

test.each([1, 2, 3, 9])('no cut is sure in a recording of %i words of another text', async (count) => {
  const texts = STORY.map((sentence) => sentence.split(' ').slice(-count).join(' '));
  for (const [index, text] of texts.entries()) {
    const { cuts } = await cut([text], [texts[(index + 5) % texts.length]]);
    expect(cuts.filter(({ isUnsure }) => !isUnsure)).toEqual([]);
  }
});

test('no cut is sure in a recording too short to tell like words apart', async () => {
  const { cuts } = await cut(['Seventeen boats'], ['Seventy boats']);
  expect(cuts.filter(({ isUnsure }) => !isUnsure)).toEqual([]);
});

test('a cut goes before a breath that runs into the speech', () => {
  const rate = 16_000;
  const tone = (seconds: number, level: number) => sine(300, seconds, rate).map((sample) => sample * level);
  const samples = concat([tone(2, 1), new Float32Array(0.4 * rate), tone(0.6, 0.05), tone(2, 1)]);
  const pauses = new Pauses(featuresOf({ samples, sampleRate: rate, channels: 1 }));
  expect(pauses.nearest(3 / FRAME) * FRAME).toBeCloseTo(2.24, 1);
});

test('two sentences of the right text are enough to be sure', async () => {
  const { cuts } = await cut(STORY.slice(0, 2), STORY.slice(0, 2));
  expect(cuts.map(({ isUnsure }) => isUnsure)).toEqual([false, false]);
});

test('a long table of the same few words is followed, though the narrator says a header before each cell', async () => {
  const row = ['Knowledge', 'Practice', 'Debate', 'Fancy', 'Survey'];
  const cells = Array.from({ length: 130 }, (_, at) => row[at % row.length]);
  const said = [...STORY, ...cells.map((cell) => `Skill: ${cell}`)];
  const { parts, cuts } = await cut([...STORY, ...cells], said);
  const placed = cuts.filter(({ sentence, begin }) => Math.abs(begin * FRAME - parts[sentence]?.begin) < 0.3);
  expect(placed.length).toBe(said.length);
});
