import { describe, expect, test } from 'vitest';
import { phrase } from '../../support/book-parts.ts';
import { type ListenOptions, listenTo } from '../../support/listener.ts';
import { bookOnThreeDiscs, insert } from '../../support/media-units.ts';
import { toneBook } from '../../support/tone-book.ts';

// Its phrases are too long to be played from what was read ahead of a change of disc.
const book = await bookOnThreeDiscs(15);

async function withDisc(number: number, options: ListenOptions = {}) {
  const drive = { ...book.discs[number - 1] };
  const listener = await listenTo({ ...book, files: drive }, options);
  /** Checks that the disc is asked for, and that nothing moves until it is in. */
  const changeTo = async (wanted: number) => {
    await listener.send({ kind: 'look-for-media' });
    expect(listener.status.state).toMatchObject({ kind: 'needs-media', unit: { number: wanted, of: 3 } });
    const asked = await listener.hearAside();
    insert(drive, book.discs[wanted - 1]);
    await listener.send({ kind: 'look-for-media' });
    return asked;
  };
  return Object.assign(listener, { changeTo });
}

describe('Z39.86 §11.1', () => {
  test('1: a heading on another disc asks with the message of the producer', async () => {
    const listener = await withDisc(1);
    await listener.move('heading', 1);
    expect(listener.status.state).toMatchObject({ unit: { message: { text: 'Insert disc two.' } } });
    expect(await listener.changeTo(2)).toEqual(['insert-two']);
    expect([listener.at, listener.state]).toEqual(['two', 'paused']);
  });

  test('1: a reader who was listening, and moves again while the disc is asked for, goes on listening', async () => {
    const listener = await withDisc(1);
    await listener.send({ kind: 'play' });
    await listener.move('heading', 1);
    await listener.move('heading', 1);
    await listener.changeTo(2);
    expect([listener.at, listener.state]).toEqual(['two', 'playing']);
  });

  test('1: so does one who moves to a place that is at hand instead', async () => {
    const listener = await withDisc(1);
    await listener.send({ kind: 'play' });
    await listener.move('heading', 1);
    await listener.goTo('a');
    expect([listener.at, listener.state]).toEqual(['a', 'playing']);
  });

  test('2: a bookmark on another disc', async () => {
    const listener = await withDisc(1);
    const position = { ref: 's3.smil#three', timeOffset: 0.1 };
    await listener.send({ kind: 'go', to: { kind: 'position', position } });
    expect(listener.status.state).toMatchObject({ unit: { message: undefined } });
    await listener.changeTo(3);
    expect(listener.status.state.at).toEqual(position);
  });

  test('3: a last mark on another disc', async () => {
    const resume = { ref: 's1.smil#a', timeOffset: 0.1 };
    const listener = await withDisc(2, { player: { resume } });
    await listener.changeTo(1);
    expect(listener.status.state).toEqual({ kind: 'paused', at: resume });
  });

  test('4 and 5: a link to another disc, and the way back', async () => {
    const listener = await withDisc(1);
    await listener.goTo('ref');
    await listener.followLink();
    await listener.changeTo(3);
    expect(listener.at).toBe('note');
    await listener.send({ kind: 'retrace', direction: -1 });
    await listener.wait(1);
    await listener.changeTo(1);
    expect(await listener.hearTheRest()).toEqual(['ref', 'a']);
  });

  test('6: a note on another disc is read, and the reading comes back', async () => {
    const listener = await withDisc(1);
    await listener.hearUpTo('ref');
    await listener.followLink();
    await listener.changeTo(3);
    expect(await listener.hearTheRest()).toEqual(['note']);
    await listener.changeTo(1);
    expect(await listener.hearTheRest()).toEqual(['a']);
  });

  test('7: at the end of each disc the next is asked for, and the reading goes on', async () => {
    const listener = await withDisc(1);
    const heard = [await listener.hearTheRest()];
    for (const disc of [2, 3]) {
      await listener.changeTo(disc);
      heard.push(await listener.hearTheRest());
    }
    expect(heard).toEqual([['one', 'ref', 'a'], ['two', 'b'], ['three']]);
  });
});

test('a jump on this disc cancels the wait for another', async () => {
  const listener = await withDisc(1);
  await listener.goTo('three');
  await listener.goTo('a');
  expect([listener.at, listener.state]).toEqual(['a', 'paused']);
});

test('a drive that goes away stops the reading, which goes on from the same sample when it is back', async () => {
  const whole = await toneBook([phrase('a', { seconds: 40 })]);
  const drive = { ...whole.files };
  const listener = await listenTo({ ...whole, files: drive });
  await listener.play();
  await listener.wait(1);
  insert(drive, {});
  await listener.wait(Infinity);
  expect(listener.status.state).toMatchObject({ kind: 'needs-media', unit: undefined });
  insert(drive, whole.files);
  await listener.send({ kind: 'look-for-media' });
  await listener.wait(Infinity);
  expect([listener.takeSound().length, listener.notices]).toEqual([40 * 11025, [{ kind: 'end-of-book' }]]);
});

test.each([
  ['<meta name="pdtb2:specVersion" content="2005-1"/>', 'audio/x-wav', /is protected/],
  ['', 'audio/3gpp', /it has no text, and Bellis cannot play audio\/3gpp/],
])('a book that cannot be presented says why (%#)', async (meta, type, message) => {
  const locked = await toneBook(['a'], { audioOnly: true });
  locked.files['book.opf'] = String(locked.files['book.opf'])
    .replace('</metadata>', `<x-metadata>${meta}</x-metadata></metadata>`)
    .replace('a1.wav" media-type="audio/x-wav', `a1.3gp" media-type="${type}`);
  await expect(listenTo(locked)).rejects.toThrow(message);
});
