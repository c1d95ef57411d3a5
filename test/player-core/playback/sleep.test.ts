import { expect, test } from 'vitest';
import { sleepGain, timeToNextHeading } from '../../../player-core/playback/sleep.ts';
import { heading, phrase } from '../../support/book-parts.ts';
import { listenTo } from '../../support/listener.ts';

test('reading halts before the next heading, and knows how far off that is', async () => {
  const listener = await listenTo([heading(1, 'one'), 'a', heading(1, 'two'), 'b'], { seconds: 1 });
  await listener.player.measure();
  expect(await timeToNextHeading(listener.player, 2)).toBeCloseTo(1, 2);
  await listener.configure({ pauseAtHeading: true });
  expect(await listener.hearTheRest()).toEqual(['one', 'a']);
  await listener.configure({ pauseAtHeading: false });
  expect(listener.notice).toEqual({ kind: 'halted' });
  expect(await listener.hearTheRest()).toEqual(['two', 'b']);
});

test('the sound fades only near the end', () => {
  expect([Infinity, 20, 10, -1].map((left) => sleepGain(15, left))).toEqual([1, 1, 0.525, 0.05]);
});

test.each([
  [30_000, 8],
  [90_000, 3],
])('after a pause of %i ms at 8 s, reading goes on at %i s', async (rest, expected) => {
  let now = 0;
  const player = { clock: () => now, settings: { rewindAfterPause: true } };
  const listener = await listenTo([phrase('a', { seconds: 10 })], { player });
  await listener.play();
  await listener.wait(8);
  await listener.pause();
  now += rest;
  await listener.play();
  expect(listener.status.elapsed).toBeCloseTo(expected, 1);
});
