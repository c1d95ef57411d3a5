import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { bellis, bellisJson } from '../../support/command-line.ts';
import { daisy202Book, daisy202Volumes } from '../../support/daisy202.ts';
import { scratchFolder, writeFiles } from '../../support/folders.ts';
import { listenTo } from '../../support/listener.ts';
import { at, bmk, bookmark, marksOf } from '../../support/marks.ts';
import { insert } from '../../support/media-units.ts';
import { under } from '../../support/zip.ts';

const book = await daisy202Book();
const SECOND = ['Two', 'body', 'A1', 'side1', 'side2', 'prod', 'last'];

test('headings, the kinds of page, lists and skippable structures are read', async () => {
  const { player } = await listenTo(book);
  await player.measure();
  const { navigation, skippables, texts } = player.order.timeline.book;
  expect(navigation).toMatchObject({
    headings: [
      { level: 1, ref: 's1.smil#One' },
      { level: 2, ref: 's2.smil#text-Two' },
    ],
    pages: [{ kind: 'front', label: { text: 'iv' } }, { kind: 'special' }],
    lists: [{ label: { text: 'Note' } }, { label: { text: 'Sidebar' } }],
  });
  expect([skippables.map(({ kind }) => kind), texts]).toEqual([
    ['PAGE_NUMBER', 'NOTE', 'OPTIONAL_SIDEBAR', 'OPTIONAL_PRODUCER_NOTE'],
    ['text.html'],
  ]);
});

test('all four skippable kinds start on, and can be turned off', async () => {
  const listener = await listenTo(book);
  expect(await listener.hearTheRest()).toEqual([
    'One',
    'iv',
    'long1',
    'long2',
    'long3',
    'ref',
    'note',
    'after',
    ...SECOND,
  ]);
  for (const id of ['pagenumber-on', 'footnote-on', 'sidebar-on', 'prodnote-on'])
    await listener.turn(id, false);
  await listener.play();
  expect(await listener.hearTheRest()).toEqual([
    'One',
    'long1',
    'long2',
    'long3',
    'ref',
    'after',
    'Two',
    'body',
    'last',
  ]);
});

test('a note is read from its reference, and a sidebar is escaped', async () => {
  const listener = await listenTo(book);
  await listener.turn('footnote-on', false);
  await listener.hearUpTo('ref');
  await listener.followLink();
  await listener.wait(0.35);
  expect(listener.takeNames()).toEqual(['note', 'after']);
  await listener.hearUpTo('side');
  await listener.escape();
  expect(await listener.hearTheRest()).toEqual(['prod', 'last']);
});

test('with no full text, each clip is a step, and the first is the recorded label', async () => {
  const listener = await listenTo(await daisy202Book({ audioOnly: true }));
  await listener.send({ kind: 'say', parts: [{ ref: 's2.smil#text-Two' }] });
  expect(await listener.hearAside()).toEqual(['Two']);
  await listener.goTo('long');
  const visited = [];
  for (const direction of [1, 1, 1, -1] as const) {
    await listener.move('phrase', direction);
    visited.push(`${listener.at} ${listener.status.state.at.timeOffset.toFixed(1)}`);
  }
  expect([visited, listener.player.order.timeline.book.texts]).toEqual([
    ['long 0.2', 'long 0.4', 'ref 0.0', 'long 0.4'],
    [],
  ]);
});

test('a bookmark may name an audio element', () => {
  const marks = marksOf(writeFiles(book.files));
  marks.import(bmk(bookmark(at('s1.smil#audio-long3', 0.1)), 'old-tones'));
  expect(marks.list().marks).toMatchObject([
    { start: { ref: 's1.smil#long', timeOffset: 0.5 }, heading: 'One', page: 'iv' },
  ]);
});

test('discinfo.html gives a choice of books', () => {
  const links =
    '<html><body><a href="./ONE/ncc.html">First</a><a href="two/ncc.html">Second</a></body></html>';
  const disc = writeFiles({
    'discinfo.html': links,
    ...under('one', book.files),
    ...under('two', book.files),
  });
  expect(bellis(['info', disc]).stderr).toContain(`${join(disc, 'one', 'ncc.html')}  (First)`);
});

describe('several volumes', () => {
  test.each([false, true])('side by side are one book (linked to notices: %s)', async (notices) => {
    const parent = scratchFolder();
    const folders = (await daisy202Volumes(notices)).volumes.map((files, index) =>
      writeFiles(files, join(parent, `CD${index}`)),
    );
    for (const folder of folders)
      expect(bellisJson('timeline', folder)).toEqual(bellisJson('timeline', writeFiles(book.files)));
  });

  test('in one drive are asked for in turn', async () => {
    const { volumes } = await daisy202Volumes(false);
    const drive = { ...volumes[0] };
    const listener = await listenTo({ ...book, files: drive });
    await listener.hearTheRest();
    expect(listener.status.state).toMatchObject({ kind: 'needs-media', unit: { number: 2, of: 2 } });
    insert(drive, volumes[1]);
    await listener.send({ kind: 'look-for-media' });
    expect(await listener.hearTheRest()).toEqual(SECOND);
  });
});
