import { expect, test } from 'vitest';
import { openBook } from '../../../player-core/formats/open-book.ts';
import { ReadingOrder } from '../../../player-core/playback/reading-order.ts';
import { SkipSwitches } from '../../../player-core/playback/skip-switches.ts';
import { Timeline } from '../../../player-core/playback/timeline.ts';
import { group, newFile, note, page, phrase, sidebar } from '../../support/book-parts.ts';
import { listenTo } from '../../support/listener.ts';
import { MemoryFiles } from '../../support/memory-files.ts';
import { RESOURCE_FILE } from '../../support/resource-file.ts';
import { toneBook } from '../../support/tone-book.ts';

const BOOK = ['a', page('1'), sidebar('b', page('2'), 'c'), newFile, note('n', 'd', 'e'), 'f'];

test.each([false, true])(
  'each switch starts at the default of the book (audio only: %s)',
  async (audioOnly) => {
    const listener = await listenTo(BOOK, { off: ['pagenum', 'note'], audioOnly });
    expect(await listener.hearTheRest()).toEqual(['a', 'b', 'c', 'f']);
  },
);

test('a structure that is on is skipped inside one that is off', async () => {
  expect(await (await listenTo(BOOK, { off: ['sidebar'] })).hearTheRest()).toEqual([
    'a',
    'page-1',
    'd',
    'e',
    'f',
  ]);
});

test('a change applies to audio that is already queued', async () => {
  const listener = await listenTo(BOOK, { off: ['note'] });
  await listener.hearUpTo('a');
  expect(listener.output.queued / 11025).toBeGreaterThan(0.5);
  await listener.turn('pagenum', false);
  await listener.turn('note', true);
  expect(await listener.hearTheRest()).toEqual(['a', 'b', 'c', 'd', 'e', 'f']);
});

test('turning off what is being read leaves it at once', async () => {
  const listener = await listenTo(BOOK);
  await listener.hearUpTo('b');
  await listener.turn('sidebar', false);
  expect(await listener.hearTheRest()).toEqual(['d', 'e', 'f']);
});

test.each(['on', 'off'])(
  'turning off a structure that a jump led into leaves it, and it was %s before',
  async (before) => {
    const listener = await listenTo(BOOK, { off: before === 'off' ? ['sidebar'] : [] });
    await listener.goTo('b');
    await listener.hearUpTo('b');
    await listener.turn('sidebar', false);
    expect(await listener.hearTheRest()).toEqual(['d', 'e', 'f']);
  },
);

test('turning off a structure in a pause moves the place past the outermost of its kind, in silence', async () => {
  const listener = await listenTo(['a', sidebar('b', sidebar('c', 'd'), 'e'), 'f']);
  await listener.goTo('c');
  await listener.turn('sidebar', false);
  expect([listener.at, listener.state, await listener.hearAside()]).toEqual(['f', 'paused', []]);
});

test('turning a structure on, or another one off, stays in it', async () => {
  const listener = await listenTo(BOOK, { off: ['sidebar'] });
  await listener.goTo('b');
  await listener.turn('sidebar', true);
  await listener.turn('note', false);
  expect(await listener.hearTheRest()).toEqual(['b', 'page-2', 'c', 'f']);
});

test('a jump to a structure that is off plays it once, through a pause, and leaves off what is inside it', async () => {
  const listener = await listenTo(BOOK, { off: ['pagenum', 'sidebar', 'note'] });
  await listener.goTo('b');
  await listener.hearUpTo('b');
  await listener.pause();
  expect(await listener.hearTheRest()).toEqual(['b', 'c', 'f']);
  await listener.play();
  expect(await listener.hearTheRest()).toEqual(['a', 'f']);
});

test('stepping back skips as stepping forward does', async () => {
  const listener = await listenTo(BOOK, { off: ['pagenum', 'note'] });
  const visited = [];
  for (const direction of [1, 1, 1, -1, -1, -1] as const) {
    await listener.move('phrase', direction);
    visited.push(listener.at);
  }
  expect(visited).toEqual(['b', 'c', 'f', 'c', 'b', 'a']);
});

test('a switch that the producer hid changes only if the reader insists', async () => {
  const listener = await listenTo(['a', phrase('b', { test: 'answers' })], {
    off: ['answers'],
    hidden: ['answers'],
  });
  await listener.turn('answers', true);
  expect(listener.notice).toEqual({ kind: 'refused', why: 'fixed-by-producer' });
  expect(await listener.hearTheRest()).toEqual(['a']);
  await listener.send({ kind: 'switch', id: 'answers', on: true, despiteProducer: true });
  await listener.play();
  expect(await listener.hearTheRest()).toEqual(['a', 'b']);
});

test.each([
  [['fr-CA'], 'Feuille'],
  [['de', 'sv'], 'Sida'],
  [['de'], 'Page'],
])('for a reader of %j, the first matching resource names a switch %j', async (languages, name) => {
  const book = [page('1'), note('n', 'a'), group({ test: 'own' }, 'b')];
  const listener = await listenTo(book, {
    extraFiles: { 'names.res': RESOURCE_FILE },
    player: { languages },
  });
  const [pages, notes, own] = await listener.player.labels.skippables();
  expect(pages.label?.text).toBe(name);
  expect([notes, own]).toMatchObject([
    { label: undefined, kind: 'NOTE' },
    { label: undefined, kind: undefined, id: 'own' },
  ]);
});

test('a resource has text, audio and an image', async () => {
  const listener = await listenTo([page('1'), 'a'], { extraFiles: { 'names.res': RESOURCE_FILE } });
  const [{ label }] = await listener.player.labels.skippables();
  expect(label).toMatchObject({ text: 'Page', image: 'page.png' });
  await listener.send({ kind: 'say', parts: [label?.audio] });
  expect([await listener.hearAside(), listener.state]).toEqual([['page-1'], 'paused']);
});

test.each([
  ['agrees with', 'false', 2],
  ['overturns', 'true', 3],
])('the NCX decides where it %s a default of the SMIL file', async (_, state, phrases) => {
  const { files } = await toneBook(['a', note('n', 'x'), 'b'], { off: ['note'] });
  files['book.ncx'] = String(files['book.ncx']).replace('defaultState="false"', `defaultState="${state}"`);
  const book = await openBook(new MemoryFiles(files), 'book.opf');
  let heard = 0;
  for await (const _step of new ReadingOrder(new Timeline(book), new SkipSwitches(book)).steps()) heard += 1;
  expect([heard, book.skippables[0].kind]).toEqual([phrases, 'NOTE']);
});
