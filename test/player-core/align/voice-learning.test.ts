import { expect, test } from 'vitest';
import { align } from '../../../player-core/align/align.ts';
import { featuresOf, joinFeatures } from '../../../player-core/align/features.ts';
import { Matcher } from '../../../player-core/align/matcher.ts';
import { judgeNarration } from '../../../player-core/align/narration-judge.ts';
import { joinScripts, scriptOf } from '../../../player-core/align/script.ts';
import { WordTimer } from '../../../player-core/align/word-times.ts';
import { AudioLibrary } from '../../../player-core/audio/audio-library.ts';
import { EspeakVoice } from '../../../player-core/speech/espeak-voice.ts';
import { wav } from '../../support/audio-files.ts';
import { MemoryFiles } from '../../support/memory-files.ts';
import { STORY } from '../../support/narrated-story.ts';

const voices = { builtIn: new EspeakVoice(), mathToWords: async () => '' };
const spoken = [];
for (const raw of STORY) {
  const text = { raw, utterances: [{ text: raw, language: 'en', start: 0 }] };
  const { pcm } = await voices.builtIn.render(raw, 'en-US');
  spoken.push({ text, pcm, script: await scriptOf(text, voices) });
}

/** The narrator is the built-in voice, played so many times higher and faster. */
function narrated(higher: number) {
  return spoken.map(({ text, pcm, script }) => {
    const sound = { ...pcm, sampleRate: Math.round(pcm.sampleRate * higher) };
    return { text, script, sound, features: featuresOf(sound) };
  });
}

/** This narrator barely matches until the voice is learnt. */
const sentences = narrated(1.6);

const joined = (parts: typeof sentences) => ({
  features: joinFeatures(parts.map(({ features }) => features)),
  script: joinScripts(parts.map(({ script }) => script)),
});

test('a learnt voice matches new sentences far better, and the wrong text still does not match', () => {
  const [stranger, learner] = [new Matcher(), new Matcher()];
  for (const { features, script } of sentences.slice(0, 8)) {
    align(features, script, stranger, { learns: false });
    align(features, script, learner);
  }
  for (const { features, script } of sentences.slice(8)) {
    const [before, after] = [stranger, learner].map((matcher) =>
      align(features, script, matcher, { learns: false }),
    );
    const wrong = align(features, sentences[0].script, learner, { learns: false });
    expect(after.margin).toBeGreaterThan(2 * before.margin);
    expect([learner.trusts(after), learner.trusts(wrong)]).toEqual([true, false]);
  }
});

test('words that cannot be timed at first are timed once more of the narrator has been heard', async () => {
  const files = sentences.map(({ sound }, index) => [`${index}.wav`, wav([sound.samples], sound.sampleRate)]);
  const timer = new WordTimer(new AudioLibrary(new MemoryFiles(Object.fromEntries(files))), voices);
  const timedWords = async (index: number) => {
    const clips = [{ src: `${index}.wav`, begin: 0, end: null }];
    return (await timer.time({ ...sentences[index].text, clips })).map(({ text }) => text).join(' ');
  };
  expect(await timedWords(2)).toBe('');
  for (const index of [1, 4, 6, 8]) await timedWords(index);
  expect(await timedWords(2)).toBe('A yellow dog wandered slowly between the empty barrels');
});

test('the narration check learns the voice before it judges the first phrase', () => {
  const phrases = [[2], [3], [0], [1, 4], [6, 8], [5, 7]];
  const readings = phrases.map((numbers) => ({
    ...joined(numbers.map((number) => sentences[number])),
    isFree: false,
    touches: false,
  }));
  expect(judgeNarration(readings)).toEqual([]);
});

test('the start of a long recording is matched with a voice that is already learnt', () => {
  // Anchors are found before any learning, so this narrator is nearer to the built-in voice.
  const story = narrated(1.25);
  const shuffled = (step: number) => story.map((_, index) => story[(index * step) % story.length]);
  const { features, script } = joined([1, 5, 7].flatMap(shuffled));
  const { words } = align(features, script, new Matcher());
  const surenessOf = (some: typeof words) => some.reduce((sum, word) => sum + (word?.sureness ?? 0), 0);
  expect(surenessOf(words.slice(0, 30))).toBeGreaterThan(0.75 * surenessOf(words.slice(-30)));
  expect(surenessOf(words.slice(0, 30)) / 30).toBeGreaterThan(0.35);
});
