import { setImmediate as turn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { PcmConverter } from '../../../player-core/audio/pcm-converter.ts';
import { CodedError, coded } from '../../../player-core/book/coded-message.ts';
import { sine } from '../../support/audio-files.ts';
import { unrecorded } from '../../support/book-parts.ts';
import { listenTo } from '../../support/listener.ts';
import { hummingVoice, VOICE_HZ } from '../../support/voices.ts';

const RATE = 11025;
const FRAME = 147;
const WORD_FRAMES = 30;
const WORD_SECONDS = (WORD_FRAMES * FRAME) / RATE;
/** Whole cycles fit into a frame. */
const NATURAL_HZ = 1500;
const TICK = 0.02;

// The filters load in real time, which the time of these tests does not wait for.
const filters = new PcmConverter({ sampleRate: RATE, channels: 1 }, { speed: 2, pitchFollows: false });
await filters.push({ sampleRate: 2 * RATE, channels: 1, samples: new Float32Array(1) });
filters.flush();

/**
 * A listener with a natural voice that hums, in a world whose time passes only in `pass`. The engine does one thing at a time,
 * and takes `pace` seconds for each second of sound.
 */
async function listenNaturally(
  parts,
  { pace = 0.05, loading = 0, pronunciations = [], asides = false, ...player } = {},
) {
  const world = { time: 0, pace, failure: undefined, silent: 0, plans: [] as string[], calls: 0 };
  let timers: { time: number; resolve(): void }[] = [];
  const delay = (seconds: number) =>
    new Promise<void>((resolve) => timers.push({ time: world.time + seconds, resolve }));
  async function work(seconds: number) {
    world.calls += 1;
    if (world.failure) throw world.failure;
    await delay(seconds);
  }
  const engine = {
    load: () => work(loading),
    async plan(voice: string, text: string) {
      world.plans.push(`${voice}: ${text.trim()}`);
      await work(0);
      const words = [...text.matchAll(/[\p{L}\p{N}]+/gu)].map(({ index }, at) => ({
        index,
        frame: at * WORD_FRAMES,
      }));
      const frames = words.length * WORD_FRAMES;
      return { sampleRate: RATE, samplesPerFrame: FRAME, frames, words, features: new Float32Array(frames) };
    },
    async render(_: string, { length }: Float32Array) {
      await work((world.pace * length * FRAME) / RATE);
      return sine(NATURAL_HZ, (length * FRAME) / RATE, RATE);
    },
  };
  const voiceFor = async (language: string, use: string) =>
    ['en', 'de'].includes(language) && (use === 'book' || asides)
      ? { id: language, pronunciations }
      : undefined;
  const builtIn = hummingVoice();
  const voices = { ...builtIn.voices, natural: { engine, voiceFor } };
  const listener = await listenTo(parts, {
    player: { voices, delay, clock: () => 1000 * world.time, ...player },
  });
  listener.book.tones.set('natural', NATURAL_HZ).set('built-in', VOICE_HZ);

  /** `silent` counts the time in which the book was playing and the loudspeaker had nothing. */
  async function pass(seconds: number, until = () => false) {
    for (const end = world.time + seconds; world.time < end && !until(); ) {
      for (let turns = 0; turns < 3; turns++) await turn();
      world.time += TICK;
      for (const { time, resolve } of timers) if (time <= world.time) resolve();
      timers = timers.filter(({ time }) => time > world.time);
      let left = Math.round(TICK * RATE);
      for (let played = 1; played > 0 && left > 0; left -= played) played = listener.output.play(left);
      if (listener.state === 'playing') world.silent += left / RATE;
    }
  }
  async function hearAll() {
    await listener.play();
    await pass(600, () => listener.state !== 'playing');
    return listener.takeNames();
  }
  const told = () => listener.notices.map(({ kind }) => kind).filter((kind) => kind.startsWith('voice'));
  return { listener, world, pass, hearAll, told, said: builtIn.said };
}

const sentences = (count: number, name = 'Line') =>
  Array.from({ length: count }, (_, at) => `${name} ${at} has a few more words in it.`).join(' ');

test('each language is read by its own natural voice, with formulas, and by the built-in voice if it has none', async () => {
  const math = '<m:math xmlns:m="http://www.w3.org/1998/Math/MathML"><m:mi>x</m:mi></m:math>';
  const words = `Say <span xml:lang="fr">bonjour mes chers amis</span><span xml:lang="de">Hallo</span>${math}`;
  const { world, hearAll, said, told } = await listenNaturally(['a', unrecorded('b', words)]);
  expect(await hearAll()).toEqual(['a', 'natural', 'built-in', 'natural']);
  expect([world.plans, said, told()]).toEqual([
    ['en: Say', 'de: Hallo', 'en: some maths'],
    ['bonjour mes chers amis'],
    [],
  ]);
});

test('each word is lit for as long as the model says it, also one that the reader has respelt', async () => {
  const pronunciations = [{ written: 'Siobhan', said: 'Shiv awn' }];
  const { listener, pass, world } = await listenNaturally([unrecorded('a', 'Ask Siobhan about it')], {
    pronunciations,
  });
  await listener.play();
  await pass(1, () => listener.status.word !== undefined);
  const lit = [];
  await pass(WORD_SECONDS / 2);
  for (let word = 0; word < 5; word++) {
    lit.push(listener.status.word.charOffset);
    await pass(WORD_SECONDS);
  }
  expect([lit, world.plans]).toEqual([[0, 4, 4, 12, 18], ['en: Ask Shiv awn about it']]);
});

test('a pause and a change of speed go on from the same word of the same sound', async () => {
  const { listener, pass, world } = await listenNaturally([unrecorded('a', 'one two three four five six')]);
  await listener.play();
  await pass(5, () => listener.status.word?.charOffset === 8);
  await listener.pause();
  await listener.configure({ speed: 2 });
  listener.takeSound();
  await listener.play();
  await pass(5, () => listener.state !== 'playing');
  expect(listener.takeSound().length / RATE).toBeCloseTo((4 * WORD_SECONDS + 0.5) / 2, 1);
  expect(world.plans).toEqual(['en: one two three four five six']);
});

test('a book that is opened in mid-sentence starts at that word', async () => {
  const { world, hearAll, listener } = await listenNaturally([unrecorded('a', 'one two three four')]);
  await listener.send({
    kind: 'go',
    to: { kind: 'position', position: { ...listener.status.state.at, charOffset: 8 } },
  });
  expect([await hearAll(), world.plans]).toEqual([['natural'], ['en: three four']]);
});

test('the next phrase is ready before it is asked for, however long this one is', async () => {
  const { listener, pass, world } = await listenNaturally([
    unrecorded('a', sentences(20)),
    unrecorded('b', sentences(2, 'Next')),
  ]);
  await listener.play();
  await pass(1.5);
  world.pace = 1000;
  await listener.move('phrase', 1);
  listener.takeSound();
  await pass(0.3);
  expect([listener.at, listener.takeNames()]).toEqual(['b', ['natural']]);
});

test('a jump ends the work on what was to come, and a paused book makes only a few sentences', async () => {
  const parts = [...'abcdefgh'].map((name) => unrecorded(name, sentences(9, name.toUpperCase().repeat(2))));
  const { listener, pass, world } = await listenNaturally(parts, { pace: 0.2 });
  await listener.play();
  await pass(0.2);
  await listener.goTo('h');
  world.plans.length = 0;
  await pass(0.5);
  await listener.pause();
  await pass(30);
  expect(world.plans).toEqual([0, 1, 2].map((at) => `en: HH ${at} has a few more words in it.`));
});

test.each([
  [0.1, 2],
  [0.7, 1],
])('a voice that takes %f s for a second keeps up at speed %d', async (pace, speed) => {
  const { world, hearAll, listener, pass } = await listenNaturally([unrecorded('a', sentences(12))], {
    pace,
    settings: { speed },
  });
  await listener.player.prepareVoice();
  await pass(5);
  expect(await hearAll()).toEqual(['natural']);
  expect(world.silent).toBeLessThan(0.1);
});

test('where the computer cannot keep up, the built-in voice reads those sentences, with no silence, and that is told once', async () => {
  const parts = [
    unrecorded('a', sentences(30)),
    ...[...'bcdefg'].map((name) => unrecorded(name, `Cell ${name} is here now.`)),
  ];
  const { world, listener, pass, told } = await listenNaturally(parts, { pace: 1.5 });
  const lit = new Set();
  await listener.play();
  await pass(2.2, () => listener.status.word !== undefined);
  world.silent = 0;
  await pass(600, () => {
    world.pace = world.time < 5 || (world.time > 20 && world.time < 60) ? 1.5 : 0.1;
    if (listener.at === 'a' && listener.status.word) lit.add(listener.status.word.charOffset);
    return listener.state !== 'playing';
  });
  expect(listener.takeNames().slice(0, 3)).toEqual(['built-in', 'natural', 'built-in']);
  expect([told(), lit.size]).toEqual([['voice-slow'], 30 * 9]);
  expect(world.silent).toBeLessThan(0.1);
});

test('a voice that hangs in the middle of a book leaves no silence', async () => {
  const { world, listener, pass, told } = await listenNaturally([unrecorded('a', sentences(20))]);
  await listener.play();
  await pass(3);
  Object.assign(world, { pace: 1e6, silent: 0 });
  await pass(600, () => listener.state !== 'playing');
  expect([listener.takeNames(), told(), listener.state]).toEqual([
    ['natural', 'built-in'],
    ['voice-slow'],
    'ended',
  ]);
  expect(world.silent).toBeLessThan(0.1);
});

test('the built-in voice reads while the natural one is long in loading, which is not called slow', async () => {
  const { hearAll, told, world } = await listenNaturally([unrecorded('a', sentences(20))], { loading: 4 });
  expect([await hearAll(), told()]).toEqual([['built-in', 'natural'], []]);
  expect(world.silent).toBeLessThan(2.2);
});

test('a voice that does not work is told of once, is left alone for a while, and is then tried again', async () => {
  const { listener, world, pass } = await listenNaturally([unrecorded('a', sentences(60))]);
  const failure = coded('The voice is damaged.');
  world.failure = new CodedError(failure);
  await listener.play();
  await pass(20);
  expect([world.calls, listener.takeNames()]).toEqual([1, ['built-in']]);
  world.failure = undefined;
  await pass(30);
  expect([listener.takeNames(), listener.notices]).toEqual([
    ['built-in', 'natural'],
    [{ kind: 'voice-failed', coded: failure }],
  ]);
});

test('with nobody listening, a slow voice is waited for', async () => {
  const { hearAll, told } = await listenNaturally([unrecorded('a', sentences(2))], {
    pace: 3,
    unattended: true,
  });
  expect([await hearAll(), told()]).toEqual([['natural'], []]);
});

test.each([
  [false, 'built-in'],
  [true, 'natural'],
])('a prompt is in the natural voice only if the reader wants that: %s', async (asides, voice) => {
  const { listener, pass } = await listenNaturally(['a'], { asides });
  await listener.send({ kind: 'say', parts: [{ words: 'Bookmark has been added', language: 'en' }] });
  await pass(3);
  expect(listener.takeNames()).toEqual([voice]);
});
