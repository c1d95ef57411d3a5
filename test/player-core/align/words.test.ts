import { setImmediate as turn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { WordTimer } from '../../../player-core/align/word-times.ts';
import { AudioLibrary } from '../../../player-core/audio/audio-library.ts';
import { EspeakVoice } from '../../../player-core/speech/espeak-voice.ts';
import { listenTo } from '../../support/listener.ts';
import { MemoryFiles } from '../../support/memory-files.ts';
import { STORY, storyBook, storyByParagraph } from '../../support/narrated-story.ts';

const { parts, paragraphs, audio, files } = await storyByParagraph();
const voices = { builtIn: new EspeakVoice(), mathToWords: async () => '' };

async function listen(book = files, finder = {}) {
  const timer = new WordTimer(new AudioLibrary(new MemoryFiles(book)), voices);
  const asked = [];
  const words = { time: (phrase) => (asked.push(phrase.raw) ? timer.time(phrase) : undefined), ...finder };
  const listener = await listenTo({ files: book, refs: new Map() } as never, {
    rate: 20_000,
    player: { words },
  });
  const index = () => Number(listener.at.slice(1));
  const lit = () => {
    const { charOffset, length } = listener.status.word ?? {};
    return length && paragraphs[index()].text.slice(charOffset, charOffset + length);
  };
  return {
    listener,
    asked,
    lit,
    time: () => paragraphs[index()].begin + listener.status.state.at.timeOffset,
  };
}

const near = (time: number) => expect.toSatisfy((found: number) => Math.abs(found - time) < 0.08);

test('each word is lit in turn, as the narrator comes to it, and the sound is as without', async () => {
  const { listener, lit, time } = await listen();
  await listener.move('word', 1);
  await listener.goTo('s.smil#p0');
  await listener.play();
  listener.takeSound();
  const seen = new Map();
  const order = [];
  await listener.wait(paragraphs[0].end - 0.1, () => {
    if (lit() && lit() !== order.at(-1)) seen.set(order[order.push(lit()) - 1], time());
    return false;
  });
  expect(order.join(' ')).toBe(paragraphs[0].text.replaceAll('.', ''));
  expect(seen.get('winter')).toEqual(near(parts[0].timeOf('winter')));
  expect(seen.get('wandered')).toEqual(near(parts[2].timeOf('wandered')));

  const plain = await listenTo({ files } as never, { rate: 20_000 });
  await plain.play();
  await plain.wait(paragraphs[0].end - 0.1);
  expect(Buffer.from(listener.takeSound().buffer).equals(Buffer.from(plain.takeSound().buffer))).toBe(true);
});

test('nothing is worked out while the words are turned off, or the text is out of sight', async () => {
  const { listener, asked, lit } = await listen();
  await listener.configure({ lightsWords: false });
  await listener.play();
  await listener.wait(1);
  listener.player.setSeen(false);
  await listener.configure({ lightsWords: true });
  await listener.wait(1);
  expect([asked, lit()]).toEqual([[], undefined]);
  listener.player.setSeen(true);
  await listener.wait(30, () => Boolean(lit()));
  expect(lit()).toBeTruthy();
});

test('with the audio of another paragraph, only the phrase is lit', async () => {
  const timer = new WordTimer(new AudioLibrary(new MemoryFiles(files)), voices);
  const timed = ({ text }, { begin, end }) =>
    timer.time({
      raw: text,
      utterances: [{ text, language: 'en', start: 0 }],
      clips: [{ src: 'story.wav', begin, end }],
    });
  for (const part of parts) expect((await timed(part, part)).length).toBe(part.text.split(' ').length);
  for (const [index, paragraph] of paragraphs.entries())
    expect(await timed(paragraph, paragraphs[(index + 1) % 4])).toEqual([]);
});

test('a step by sentence goes to the narrator’s own start, inside a paragraph and across', async () => {
  const { listener, time } = await listen();
  await listener.move('sentence', 1);
  expect([time(), listener.notice.text]).toEqual([near(parts[1].timeOf('Fishermen')), STORY[1]]);
  await listener.move('sentence', 1);
  await listener.move('sentence', 1);
  expect(listener.status.state.at).toEqual({ ref: 's.smil#p1', timeOffset: 0 });
  await listener.move('sentence', -1);
  expect(time()).toEqual(near(parts[2].timeOf('A')));
});

test('a place in the text, a step by word, spelling and a highlight go by the narrator’s times', async () => {
  const { listener, time } = await listen();
  const { text } = paragraphs[1];
  const [{ key }] = await listener.player.navigation.points.text.find('text.html', 'northern', 1);
  const caret = (index: number) => ({ path: 'text.html', key, index });
  await listener.send({ kind: 'go', to: { kind: 'text', ...caret(text.indexOf('northern') + 2) } });
  expect(time()).toEqual(near(parts[4].timeOf('northern')));

  await listener.send({ kind: 'go', to: { kind: 'time', time: parts[5].timeOf('mothers') + 0.15 } });
  await listener.send({ kind: 'spell' });
  expect(listener.notice.letters.join('')).toBe('mothers');
  await listener.move('word', 1);
  await listener.move('word', 1);
  expect([listener.notice.text, time()]).toEqual(['called', near(parts[5].timeOf('called'))]);
  for (let idle = 0; idle < 50; idle = listener.output.play(1e4) > 0 ? 0 : idle + 1) await turn();
  expect(listener.takeSound().length / 20_000).toBeCloseTo(listener.notice.narratedFor, 1);

  const { points } = listener.player.navigation;
  const ends = await points.endsOf(
    await points.placeAtCaret(caret(text.indexOf('ferry'))),
    await points.placeAtCaret(caret(text.indexOf(' shells')), true),
  );
  expect([ends.start, ends.end].map(({ timeOffset }) => timeOffset + paragraphs[1].begin)).toEqual([
    near(parts[3].timeOf('ferry')),
    near(parts[4].timeOf('shells')),
  ]);
});

test('where the words fail or do not come, reading goes on and a command goes by the phrase', async () => {
  const finders = [
    { time: () => Promise.reject(new Error('gone')) },
    { time: () => new Promise(() => {}), patience: turn },
  ];
  for (const finder of finders) {
    const { listener, lit } = await listen(storyBook(audio, paragraphs), finder);
    await listener.play();
    await listener.wait(1);
    await listener.move('sentence', 1);
    expect([listener.at, listener.state, lit()]).toEqual(['p1', 'playing', undefined]);
  }
});
