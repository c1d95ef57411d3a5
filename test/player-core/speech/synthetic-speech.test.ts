import { expect, test } from 'vitest';
import { mathToWords } from '../../../main/speech/math-to-words.ts';
import { EspeakVoice } from '../../../player-core/speech/espeak-voice.ts';
import { pronounce, readPronunciations } from '../../../player-core/speech/pronunciations.ts';
import { group, phrase, producerPause, unrecorded } from '../../support/book-parts.ts';
import { listenTo } from '../../support/listener.ts';
import { hummingVoice, VOICE_HZ } from '../../support/voices.ts';

async function listenWithVoice(parts, options = {}) {
  const voice = hummingVoice();
  const listener = await listenTo(parts, { ...options, player: { voices: voice.voices, ...options.player } });
  listener.book.tones.set('voice', VOICE_HZ);
  return { listener, ...voice };
}

test('a phrase with no audio is spoken in its turn, between the recorded ones', async () => {
  const { listener, said } = await listenWithVoice(['a', unrecorded('b', 'One two. Three four.'), 'c']);
  expect(await listener.hearTheRest()).toEqual(['a', 'voice', 'c']);
  expect(said).toEqual(['One two.', 'Three four.']);
});

test('the status follows each word, and a pause resumes at that word', async () => {
  const { listener, said } = await listenWithVoice([unrecorded('a', 'alpha <em>be</em>ta gamma delta')]);
  await listener.play();
  await listener.wait(0.15);
  await listener.pause();
  expect([listener.status.state.at.charOffset, listener.status.word?.length]).toEqual([6, 4]);
  await listener.hearTheRest();
  expect(said.at(-1)).toBe('beta gamma delta');
});

test('the voice follows xml:lang, and reads descriptions and maths', async () => {
  const math = '<m:math xmlns:m="http://www.w3.org/1998/Math/MathML"><m:mi>x</m:mi></m:math>';
  const words = `Say <span xml:lang="fr">bonjour</span><img src="a.png" alt="A cat"/>${math}`;
  const { listener, said, languages } = await listenWithVoice([unrecorded('a', words)]);
  await listener.hearTheRest();
  expect(said).toEqual(['Say', 'bonjour', 'A cat', 'some maths']);
  expect(languages.slice(0, 3)).toEqual(['en', 'fr', 'en']);
});

test('skipping and speed apply to the voice', async () => {
  const parts = [group({ test: 'note' }, unrecorded('n', 'skipped')), unrecorded('a', 'word '.repeat(20))];
  const { listener, said } = await listenWithVoice(parts, {
    off: ['note'],
    player: { settings: { speed: 2 } },
  });
  await listener.play();
  await listener.wait(Infinity);
  expect(listener.takeSound().length / 11025).toBeCloseTo(2.25 / 2, 1);
  expect(said.join()).not.toContain('skipped');
});

test('the switch hands the reading from the narrator to the voice and back', async () => {
  const { listener } = await listenWithVoice([
    'a',
    phrase('b', { words: 'word '.repeat(20), seconds: 1 }),
    'c',
  ]);
  await listener.hearUpTo('b');
  await listener.configure({ syntheticVoice: true });
  await listener.wait(0.5);
  expect(listener.takeNames()).toEqual(['voice']);
  await listener.configure({ syntheticVoice: false });
  expect(await listener.hearTheRest()).toEqual(['b', 'c']);
});

test('the narrator yields to a prompt, and says the broken word again', async () => {
  const { listener } = await listenWithVoice([phrase('a', { seconds: 2 })]);
  await listener.play();
  await listener.wait(1);
  listener.takeSound();
  await listener.send({ kind: 'say', parts: [{ words: 'one two', language: 'en' }] });
  await listener.wait(Infinity);
  expect(listener.output.heard.reduce((total, { length }) => total + length, 0) / 11025).toBeCloseTo(
    0.2 + 1.6,
    1,
  );
  expect(listener.takeNames()).toEqual(['voice', 'a']);
});

test('a prompt in a timed producer pause does not stop the book from going on', async () => {
  const { listener } = await listenWithVoice([producerPause(1, 'a'), 'b']);
  await listener.play();
  await listener.wait(0.5);
  await listener.send({ kind: 'say', parts: [{ words: 'wait', language: 'en' }] });
  expect(await listener.hearTheRest()).toEqual(['a', 'voice', 'b']);
});

test('a voice of the system speaks in its turn, and is cancelled by a pause', async () => {
  const calls: string[] = [];
  let finish = () => {};
  const system = {
    takes: async () => true,
    cancel: () => calls.push('cancel') && finish(),
    say: (text: string, _language: string, _speed: number, onWord: (index: number) => void) =>
      new Promise<void>((resolve) => {
        calls.push(text);
        finish = resolve;
        onWord(4);
      }),
  };
  const listener = await listenTo(['a', unrecorded('b', 'one two')], {
    player: { voices: { ...hummingVoice().voices, system } },
  });
  await listener.play();
  await listener.wait(Infinity, () => calls.length > 0);
  await listener.pause();
  expect(listener.takeNames()).toEqual(['a']);
  expect(calls).toEqual(['one two', 'cancel']);
  expect(listener.status.state.at.charOffset).toBe(4);
});

test('eSpeak times each word, and takes markup in the text as text', async () => {
  const text = 'Less <break time="9s"/> & more';
  const { pcm, words } = await new EspeakVoice().render(text, 'en-GB');
  expect(words.map(({ index }) => index)).toEqual(
    expect.arrayContaining([0, text.indexOf('time'), text.indexOf('more')]),
  );
  expect(pcm.samples.length / pcm.sampleRate).toBeGreaterThan(words.at(-1).time);
  expect(pcm.samples.length / pcm.sampleRate).toBeLessThan(6);
});

test('maths is put into words, in the language of the text', async () => {
  const square = '<math><msup><mi>x</mi><mn>2</mn></msup></math>';
  expect(await mathToWords(square, 'en')).toBe('x squared');
  expect(await mathToWords(square, 'fr-CA')).toBe('x au carré');
});

test('reading goes on after a prompt that is longer than the queue of sound', async () => {
  const listener = await listenTo(['a', 'b'], { player: { voices: hummingVoice().voices } });
  await listener.hearUpTo('a');
  await listener.send({ kind: 'say', parts: [{ words: 'word '.repeat(80), language: 'en' }] });
  for (let turns = 0; turns < 300 && listener.state === 'playing'; turns++) {
    listener.output.play(1000);
    await new Promise(setImmediate);
  }
  expect(listener.state).toBe('ended');
});

test('a heading is followed by a longer pause than a sentence, and a note’s number is a word by itself', async () => {
  const read = async (body: string) => {
    const files = { 'a.html': `<html lang="en"><body>${body}</body></html>` };
    const { listener, said } = await listenWithVoice({ files, tones: new Map() });
    await listener.play();
    await listener.wait(Infinity);
    return { said, seconds: listener.takeSound().length / 11025 };
  };
  expect((await read('<h1>Horses</h1>')).seconds - (await read('<p>Horses</p>')).seconds).toBeCloseTo(
    0.55,
    1,
  );
  expect((await read('<p>Wild horses<a role="doc-noteref" href="#n">1</a></p>')).said.join(' ')).toBe(
    'Wild horses 1',
  );
});

test('a book with no recording has a length and a place in it, by its text', async () => {
  const files = {
    'a.html': `<html lang="en"><body><p>${'Long '.repeat(60)}</p><p id="b">${'Last '.repeat(20)}</p></body></html>`,
  };
  const { listener } = await listenWithVoice({ files, tones: new Map() });
  await listener.player.measure();
  await listener.send({ kind: 'go', to: { kind: 'percent', percent: 80 } });
  const { elapsed, duration, state } = listener.status;
  expect([listener.at, state.at.timeOffset, elapsed / duration]).toEqual(['b', 0, expect.closeTo(0.75, 1)]);
  await listener.send({ kind: 'where-am-i' });
  expect(listener.notice).toMatchObject({ elapsed, left: expect.closeTo(duration - elapsed) });
});

test('pronunciations replace whole words, and lead back to the words as written', () => {
  const list = readPronunciations('St = Saint\nno equals sign\nSt Ives=Snives \nC++ = see plus plus');
  const { text, indexOf } = pronounce('Stay in st Ives, St Mary, C++.', list);
  expect(text).toBe('Stay in Snives, Saint Mary, see plus plus.');
  expect(['Snives', 'Mary', 'plus.'].map((word) => indexOf(text.indexOf(word)))).toEqual([8, 20, 26]);
});

test('the built-in voice has variants and a pitch', async () => {
  const voice = new EspeakVoice();
  const pitchOf = async (variant: string, pitch: number) => {
    const { samples, sampleRate } = (await voice.render('Ah', 'en', { variant, pitch })).pcm;
    const likeness = (lag: number) =>
      samples.slice(1000, 3000).reduce((sum, sample, at) => sum + sample * samples[1000 + at + lag], 0);
    const lags = Array.from({ length: 330 }, (_, at) => 60 + at);
    return sampleRate / lags.reduce((best, lag) => (likeness(lag) > likeness(best) ? lag : best));
  };
  const usual = await pitchOf('', 50);
  expect(await pitchOf('', 90)).toBeGreaterThan(1.3 * usual);
  expect(await pitchOf('f2', 50)).toBeGreaterThan(1.3 * usual);
});

test.each(['pause', 'play'] as const)('after %s, the status says how long a prompt lasts', async (kind) => {
  const { listener } = await listenWithVoice([phrase('a', { seconds: 2 })]);
  const say = () => listener.send({ kind: 'say', parts: [{ words: 'one two', language: 'en' }] });
  await listener.send({ kind });
  await say();
  expect(listener.status.isPrompting).toBe(true);
  while (listener.status.isPrompting) {
    listener.output.play(100);
    await new Promise(setImmediate);
  }
  expect(listener.takeSound().length / 11025).toBeCloseTo(0.2, 1);
  await say();
  await listener.move('phrase', -1);
  expect(listener.status.isPrompting).toBe(false);
});
