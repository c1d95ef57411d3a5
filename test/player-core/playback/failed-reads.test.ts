import { expect, test } from 'vitest';
import { AudioLibrary } from '../../../player-core/audio/audio-library.ts';
import { BookError, packError, unpackError } from '../../../player-core/book/book-error.ts';
import { openBook } from '../../../player-core/formats/open-book.ts';
import { loadOnce } from '../../../player-core/load-once.ts';
import { TimeMap } from '../../../player-core/playback/time-map.ts';
import { Timeline } from '../../../player-core/playback/timeline.ts';
import { BookText } from '../../../player-core/text/book-text.ts';
import { sine, wav } from '../../support/audio-files.ts';
import { heading, list, newFile, unrecorded } from '../../support/book-parts.ts';
import { listenTo } from '../../support/listener.ts';
import { MemoryFiles } from '../../support/memory-files.ts';
import { toneBook } from '../../support/tone-book.ts';

/** Gives a function that puts the file back. */
function takeAway(files, name: string, standIn?: string) {
  const content = files[name];
  files[name] = standIn;
  return () => {
    files[name] = content;
  };
}

const spoken: string[] = [];
const voices = {
  builtIn: {
    async render(text: string) {
      spoken.push(text);
      return { pcm: { sampleRate: 11025, channels: 1, samples: new Float32Array(500) }, words: [] };
    },
  },
  mathToWords: async () => '',
};

test.each([
  ['missing', undefined],
  ['half copied', '<smil><bo'],
])('a SMIL file that was %s is read, measured and navigated once it is back', async (_, standIn) => {
  const book = await toneBook([heading(1, 'one'), newFile, heading(1, 'two'), newFile, heading(1, 'three')], {
    seconds: 1,
  });
  const putBack = takeAway(book.files, 's2.smil', standIn);
  const listener = await listenTo(book);
  await listener.player.measure();
  await listener.move('heading', 1);
  expect([listener.at, listener.status.duration]).toEqual(['three', 2]);
  putBack();
  await listener.move('heading', -1);
  expect([listener.at, listener.status.elapsed, listener.status.duration]).toEqual(['two', 1, 3]);
  expect(await listener.hearTheRest()).toEqual(['two', 'three']);
});

test('text that cannot be read is named and passed, and is spoken once it is back', async () => {
  const book = await toneBook([unrecorded('a', 'Hello.'), 'b']);
  const putBack = takeAway(book.files, 'text.xml');
  const listener = await listenTo(book, { player: { voices } });
  expect(await listener.hearTheRest()).toEqual(['b']);
  expect(listener.notices[0]).toMatchObject({
    kind: 'problem',
    message: 'text.xml is missing from this book.',
  });
  putBack();
  await listener.play();
  await listener.hearTheRest();
  expect(spoken.splice(0)).toEqual(['Hello.']);
});

test('the narrator stands in for the synthetic voice where the text cannot be read', async () => {
  const book = await toneBook(['a', 'b']);
  takeAway(book.files, 'text.xml');
  const listener = await listenTo(book, { player: { voices, settings: { syntheticVoice: true } } });
  expect(await listener.hearTheRest()).toEqual(['a', 'b']);
  expect(listener.notices.map(({ kind }) => kind)).toEqual(['problem', 'end-of-book']);
});

test('the structures of a text are known once it is back', async () => {
  const book = await toneBook([list('a', 'b'), 'c']);
  book.files['s1.smil'] = String(book.files['s1.smil']).replace(/ class="\w+"| end="[^"]*"/g, '');
  const putBack = takeAway(book.files, 'text.xml');
  const listener = await listenTo(book);
  const step = () => listener.send({ kind: 'step', axis: 'down', direction: 1 });
  await step();
  expect(listener.notice).toEqual({ kind: 'refused', why: 'not-in-table-or-list' });
  putBack();
  await step();
  expect(listener.at).toBe('b');
});

test('a track that was not whole when its folder was opened plays once it is', async () => {
  const files = { '1.wav': wav([sine(500, 0.1, 8000)], 8000), '2.wav': '' };
  const timeline = new Timeline(await openBook(new MemoryFiles(files), '../Book/'));
  expect((await timeline.section(1)).problem?.message).toBe('2.wav is damaged: it is empty.');
  files['2.wav'] = files['1.wav'];
  expect((await timeline.section(1)).phrases).toHaveLength(1);
});

test('a load that fails is tried again, and one that works is not', async () => {
  let tries = 0;
  const load = loadOnce(async () => (++tries === 1 ? Promise.reject(new Error('away')) : tries));
  await expect(load()).rejects.toThrow('away');
  expect([await load(), await load()]).toEqual([2, 2]);
});

test('an error keeps its kind, file and code as plain data', () => {
  const error = BookError.damaged('a.smil', 'it is empty');
  const copy = unpackError(structuredClone(packError(error)));
  expect(copy).toBeInstanceOf(BookError);
  expect(copy).toMatchObject({ kind: 'damaged', file: 'a.smil', coded: error.coded, message: error.message });
});

test('sound that is prepared is silent, changes no sample, and leaves a missing file to be told by playing', async () => {
  const book = await toneBook([heading(1, 'one'), list('a', 'b')], {
    formats: [{ type: 'vbr', rate: 22050 }],
  });
  const heardFromA = async (prepare: (listener) => Promise<void>) => {
    const listener = await listenTo(book);
    await listener.goTo('a');
    listener.notices.length = 0;
    await prepare(listener);
    expect([listener.output.queued, listener.notices]).toEqual([0, []]);
    await listener.play();
    await listener.wait(Infinity);
    return listener.takeSound();
  };
  const plain = await heardFromA(async () => {});
  expect(plain.length).toBeGreaterThan(1000);
  expect(await heardFromA(({ player }) => player.prepareSound())).toEqual(plain);

  const putBack = takeAway(book.files, 'a1.mp3');
  const listener = await listenTo(book);
  await listener.player.prepareSound();
  expect(listener.notices).toEqual([]);
  putBack();
  expect(await listener.hearTheRest()).toEqual(['one', 'a', 'b']);
});

test.each([
  ['before the book was measured', false],
  ['from a book whose length was cached', true],
])('a time in a track that was taken away %s is found once it is back', async (_, isCached) => {
  const track = wav([sine(500, 2, 8000)], 8000);
  const files = { '1.wav': track, '2.wav': track, '3.wav': track };
  const book = await openBook(new MemoryFiles(files), '../Book/');
  const kept = { spine: book.spine.join('\n'), starts: [0, 2, 4, 6] };
  const cache = { recall: async () => (isCached ? kept : undefined), keep() {} };
  const times = new TimeMap(new Timeline(book), new AudioLibrary(book.files), cache);
  const putBack = takeAway(files, '2.wav');
  await times.placeAtTime(3);
  putBack();
  expect(await times.placeAtTime(3)).toMatchObject({ phrase: { section: 1 }, offset: 1 });
  expect(times.duration).toBe(6);
});

test('where all the rest of the sound is missing, the reading pauses in its place, and goes on once that is back', async () => {
  const book = await toneBook(['a', newFile, 'b', 'c']);
  const putBack = takeAway(
    book.files,
    (await (await openBook(new MemoryFiles(book.files), 'book.opf')).readSection(1)).phrases[0].clips[0].src,
  );
  const listener = await listenTo(book);
  await listener.goTo('b');
  await listener.send({ kind: 'play' });
  await listener.wait(1);
  expect([listener.at, listener.state]).toEqual(['b', 'paused']);
  expect(listener.notices.map(({ kind }) => kind)).not.toContain('end-of-book');
  putBack();
  expect(await listener.hearTheRest()).toEqual(['b', 'c']);
});

test('a question about a text does not fail with a read that began before the file came back', async () => {
  const { files } = await toneBook([unrecorded('a', 'One two.')]);
  const book = await openBook(new MemoryFiles(files), 'book.opf');
  let fail = () => {};
  const reads = [
    new Promise<never>((_, reject) => {
      fail = () => reject(new BookError('missing', 'text.xml', 'It is missing.'));
    }),
  ];
  const text = new BookText({ ...book, readText: (path) => reads.shift() ?? book.readText(path) });
  const answers = Promise.allSettled([text.utterancesOf('text.xml#a'), text.utterancesOf('text.xml#a')]);
  fail();
  expect(await answers).toMatchObject([{ status: 'rejected' }, { value: { raw: 'One two.' } }]);
});
