import { describe, expect, test } from 'vitest';
import { concat, noise, sine, wav } from '../../support/audio-files.ts';
import { group, heading, newFile, page, paragraph, phrase } from '../../support/book-parts.ts';
import { ncx, opf, smil } from '../../support/daisy3-documents.ts';
import { listenTo } from '../../support/listener.ts';
import { toneBook } from '../../support/tone-book.ts';
import { forbiddenLevel, largestDifference } from '../../support/tones.ts';

/** One audio file, with a phrase for each pair of times. */
function cutUp(audio: Uint8Array, ...clips: [number, number | undefined][]) {
  const pars = clips.map(
    ([begin, end], i) =>
      `<par id="p${i}"><audio src="a.wav" clipBegin="${begin}" ${end ? `clipEnd="${end}"` : ''}/></par>`,
  );
  const files = { 'book.ncx': ncx('<navMap/>'), 's.smil': smil(pars.join('')), 'a.wav': audio };
  return { files: { ...files, 'book.opf': opf(Object.keys(files)) }, tones: new Map(), refs: new Map() };
}

describe('sound', () => {
  test('files of every kind follow one another with no wait, and nothing outside a clip is heard', async () => {
    const listener = await listenTo(
      ['a', phrase('b', { clips: 2 }), newFile, 'c', newFile, 'd', newFile, 'e'],
      {
        rate: 48000,
        formats: [
          { type: 'wav', rate: 11025 },
          { type: 'vbr', rate: 44100, channels: 2 },
          { type: 'cbr', rate: 22050 },
          { type: 'wav', rate: 48000, channels: 2 },
        ],
      },
    );
    await listener.play();
    await listener.wait(Infinity);
    const sound = concat(listener.output.heard);
    expect(listener.takeNames()).toEqual(['a', 'b', 'c', 'd', 'e']);
    expect(Math.abs(sound.length - 48000)).toBeLessThan(10);
    expect(forbiddenLevel(sound, 48000)).toBeLessThan(0.05);
    expect([listener.state, listener.notices]).toEqual(['ended', [{ kind: 'end-of-book' }]]);
  });

  test('each clip starts and ends on its very sample', async () => {
    const samples = noise(2, 8000);
    const listener = await listenTo(cutUp(wav([samples], 8000), [0.1234, 0.2], [1.5, undefined]), {
      rate: 8000,
    });
    await listener.play();
    await listener.wait(Infinity);
    const expected = concat([samples.subarray(987, 1600), samples.subarray(12000)]);
    expect(largestDifference(listener.takeSound(), expected)).toBeLessThan(1e-4);
  });

  test('touching clips sound as one, also through the resampler', async () => {
    const book = cutUp(wav([sine(440, 1, 22050)], 22050), [0, 0.3331], [0.3331, 0.334], [0.334, 1]);
    const listener = await listenTo(book, { rate: 48000 });
    await listener.play();
    await listener.wait(Infinity);
    const middle = (samples: Float32Array) => samples.subarray(500, -500);
    expect(largestDifference(middle(listener.takeSound()), middle(sine(440, 1, 48000)))).toBeLessThan(1e-3);
  });

  test('pausing again and again neither loses nor repeats a sample', async () => {
    const samples = noise(2, 8000);
    const listener = await listenTo(cutUp(wav([samples], 8000), [0, 0.7], [0.7, 2]), { rate: 8000 });
    for (let pauses = 0; listener.state !== 'ended'; pauses++) {
      await listener.play();
      await listener.wait(pauses === 0 ? 0.7 : 0.137);
      await listener.pause();
    }
    expect(largestDifference(listener.takeSound(), samples)).toBeLessThan(1e-4);
  });

  test('only a few seconds are decoded ahead, and the place follows what is heard', async () => {
    const listener = await listenTo([phrase('a', { seconds: 2 }), phrase('b', { seconds: 60 })]);
    await listener.play();
    await listener.wait(1.99);
    expect([listener.at, listener.status.text]).toEqual(['a', 'text.xml#a']);
    await listener.wait(0.02);
    expect([listener.at, listener.status.text]).toEqual(['b', 'text.xml#b']);
    expect(listener.output.queued / 11025).toBeLessThan(5);
  });

  test('the first sound needs one SMIL file', async () => {
    const listener = await listenTo([heading(1, 'a'), newFile, heading(1, 'b'), newFile, heading(1, 'c')]);
    expect([...listener.files.touched].filter((path) => path.endsWith('.smil'))).toEqual(['s1.smil']);
  });

  test('a phrase with text alone is passed, and one with audio alone is heard', async () => {
    const book = await toneBook(['a', phrase('b', { clips: 0 }), 'c']);
    book.files['s1.smil'] = String(book.files['s1.smil']).replace('<text src="text.xml#c"/>', '');
    expect(await (await listenTo(book)).hearTheRest()).toEqual(['a', 'c']);
  });

  test('play at the end starts the book again', async () => {
    const listener = await listenTo(['a', 'b']);
    await listener.hearTheRest();
    await listener.play();
    expect(await listener.hearTheRest()).toEqual(['a', 'b']);
  });
});

describe('moving', () => {
  const BOOK = [heading(1, 'one'), 'a', page('2'), newFile, heading(2, 'two'), 'b', page('3'), 'c'];

  test('commands that come in a rush all count', async () => {
    const listener = await listenTo(BOOK, { off: ['pagenum'] });
    await Promise.all([1, 1, 1, 1, -1].map((direction) => listener.move('phrase', direction as 1)));
    expect([listener.at, listener.state, listener.status.heading, listener.status.page]).toEqual([
      'b',
      'paused',
      1,
      0,
    ]);
  });

  test('previous heading goes to the start of this one, and then to the one before', async () => {
    const listener = await listenTo(BOOK);
    await listener.goTo('c');
    await listener.move('heading', -1);
    expect(listener.at).toBe('two');
    await listener.move('heading', -1);
    expect(listener.at).toBe('one');
  });

  test('a move while playing is heard at once, and a move that leads nowhere leaves the sound alone', async () => {
    const listener = await listenTo(BOOK, { off: ['pagenum'] });
    await listener.hearUpTo('one');
    await listener.move('heading', 1);
    await listener.move('heading', 1);
    expect(listener.notice).toMatchObject({ kind: 'no-further', direction: 1 });
    expect(await listener.hearTheRest()).toEqual(['two', 'b', 'c']);
  });

  test('elapsed time and duration are added up from the clips', async () => {
    const listener = await listenTo(BOOK, { seconds: 1 });
    await listener.player.measure();
    await listener.send({ kind: 'go', to: { kind: 'time', time: 4.25 } });
    expect(listener.status).toMatchObject({
      elapsed: 4.25,
      duration: 7,
      state: { at: { ref: 's2.smil#b', timeOffset: 0.25 } },
    });
  });

  test('the offset of a position counts from the start of its container', async () => {
    const listener = await listenTo(['a', group({ id: 'g' }, 'b', 'c'), 'd'], { seconds: 1 });
    await listener.send({
      kind: 'go',
      to: { kind: 'position', position: { ref: 's1.smil#g', timeOffset: 1.5 } },
    });
    expect(listener.status.state.at).toEqual({ ref: 's1.smil#c', timeOffset: 0.5 });
  });

  test('reading from the text finds the phrase even where smilref is wrong', async () => {
    const book = await toneBook(['a', newFile, paragraph('b', 'c')]);
    book.files['text.xml'] = String(book.files['text.xml']).replaceAll('s2.smil', 's1.smil');
    const listener = await listenTo(book);
    const paragraphKey = 4;
    await listener.send({
      kind: 'go',
      to: { kind: 'text', path: 'text.xml', key: paragraphKey },
      play: true,
    });
    expect(await listener.hearTheRest()).toEqual(['b', 'c']);
  });
});

describe('faults', () => {
  const BOOK = ['a', newFile, heading(1, 'b'), 'c', newFile, heading(1, 'd')];

  test.each([
    ['a2.wav', undefined, 'a2.wav is missing from this book.'],
    ['a2.wav', 'not audio at all', 'a2.wav is damaged: it holds no MP3 or WAV audio.'],
    ['s2.smil', '<smil><body>', 's2.smil is damaged: it ends before its elements are closed.'],
  ])('reading goes on past a bad %s, which is named once', async (path, content, message) => {
    const book = await toneBook(BOOK);
    Object.assign(book.files, { [path]: content });
    const listener = await listenTo(book);
    expect(await listener.hearTheRest()).toEqual(['a', 'd']);
    expect(listener.notices).toEqual([
      {
        kind: 'problem',
        message,
        coded: expect.anything(),
        goesOnAt: 'd',
        file: content ? undefined : path,
        wasMissing: !content,
      },
      { kind: 'end-of-book' },
    ]);
  });

  test('a file that is cut short plays as far as it goes', async () => {
    const book = await toneBook(BOOK, { seconds: 1 });
    book.files['a2.wav'] = (book.files['a2.wav'] as Buffer).subarray(0, 20000);
    const listener = await listenTo(book);
    expect(await listener.hearTheRest()).toEqual(['a', 'b', 'd']);
    expect(listener.notices[0]).toMatchObject({
      message: expect.stringContaining('sooner than the book says'),
    });
  });
});
