import { expect, test } from 'vitest';
import { listenTo } from '../../support/listener.ts';
import { markedBook } from '../../support/marks.ts';

const book = await markedBook();
const point = (ref: string, timeOffset: number) => ({ ref, timeOffset });

test('the place is marked to the sample without stopping the narrator', async () => {
  const listener = await listenTo(book);
  await listener.play();
  await listener.wait(4.6);
  const { player } = listener;
  expect(await player.navigation.points.pointOf(await player.now())).toEqual({
    ...point('s1.smil#a', expect.closeTo(0.6, 4)),
    ncxRef: 'book.ncx#navPoint-One',
  });
  await listener.wait(Infinity);
  expect(listener.takeSound()).toHaveLength(12 * 11025);
});

test('bookmarks and highlights are units to move by', async () => {
  const listener = await listenTo(book);
  listener.player.navigation.navigator.marks = [
    { id: '1', start: point('s2.smil#c', 0.5) },
    { id: '2', start: point('s1.smil#a', 1), end: point('s1.smil#b', 1) },
    { id: '3', start: point('s1.smil#para', 3) },
    { id: '4', start: point('lost.smil#x', 0) },
  ];
  const visited = [];
  for (const [unit, direction] of [
    ['bookmark', 1],
    ['bookmark', 1],
    ['bookmark', 1],
    ['bookmark', -1],
    ['highlight', -1],
  ] as const) {
    await listener.move(unit, direction);
    visited.push(`${listener.at} ${listener.status.state.at.timeOffset}`);
  }
  expect(visited).toEqual(['b 1', 'c 0.5', 'c 0.5', 'b 1', 'a 1']);
});

test('playing a highlight stops at its end', async () => {
  const listener = await listenTo(book);
  await listener.send({
    kind: 'go',
    to: { kind: 'position', position: point('s1.smil#a', 1) },
    play: true,
    until: point('s1.smil#b', 0.6),
  });
  await listener.wait(Infinity);
  expect([listener.takeSound().length, listener.state]).toEqual([1.6 * 11025, 'paused']);
});

test('a last mark that is no longer in the book is told of', async () => {
  const listener = await listenTo(book, { player: { resume: point('s1.smil#gone', 1) } });
  expect([listener.at, listener.notice]).toEqual(['One', { kind: 'refused', why: 'last-mark-lost' }]);
});
