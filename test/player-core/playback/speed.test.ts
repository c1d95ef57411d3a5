import { expect, test } from 'vitest';
import { stepSpeed } from '../../../player-core/playback/player-settings.ts';
import { phrase } from '../../support/book-parts.ts';
import { listenTo } from '../../support/listener.ts';
import { strength, toneRuns } from '../../support/tones.ts';

test('the steps are twentieths, from a third to four', () => {
  expect([
    stepSpeed(1, 1),
    stepSpeed(1.15, -1),
    stepSpeed(0.35, -1),
    stepSpeed(1 / 3, 1),
    stepSpeed(4, 1),
  ]).toEqual([1.05, 1.1, 1 / 3, 0.35, 4]);
});

test.each([1 / 3, 1.5, 4])(
  'at speed %d the highlight changes with the sound, and offsets are book time',
  async (speed) => {
    const listener = await listenTo(['a', 'b', 'c'], {
      seconds: 6,
      rate: 16000,
      player: { settings: { speed } },
    });
    await listener.play();
    let seconds = 0;
    for (; listener.at !== 'c'; seconds += 0.005) await listener.wait(0.005);
    await listener.wait(3 / speed);
    const heard = toneRuns(listener.takeSound(), 16000, listener.book.tones);
    expect(Math.abs((heard.find(({ name }) => name === 'c')?.start ?? 0) - seconds)).toBeLessThan(0.06);
    await listener.pause();
    expect(Math.abs(listener.status.state.at.timeOffset - 3)).toBeLessThan(0.04 * Math.max(1, speed));
  },
);

test('a change of speed keeps the place, and the pitch follows only if asked', async () => {
  const listener = await listenTo([phrase('a', { seconds: 10 })]);
  const strengthAt = async (frequency: number) => {
    listener.takeSound();
    await listener.wait(0.5);
    return strength(listener.takeSound().subarray(1000, 3000), frequency, 11025);
  };
  await listener.play();
  await listener.wait(1.1);
  await listener.configure({ speed: 2 });
  expect(listener.status.state).toMatchObject({
    kind: 'playing',
    at: { timeOffset: expect.closeTo(1.1, 3) },
  });
  expect(await strengthAt(400)).toBeGreaterThan(0.3);
  await listener.configure({ pitchFollows: true });
  expect(await strengthAt(800)).toBeGreaterThan(0.3);
});

test('silences can be shortened, with all the sound kept and the offsets still true', async () => {
  const listener = await listenTo([phrase('a', { seconds: 2, silence: 3 })], {
    player: { settings: { shortenSilences: true } },
  });
  await listener.play();
  await listener.wait(1.7);
  await listener.pause();
  expect(listener.status.state.at.timeOffset).toBeCloseTo(4.5, 1);
  await listener.play();
  await listener.wait(Infinity);
  expect(listener.takeSound().length / 11025).toBeCloseTo(2.2, 1);
});

test('the reading can pause after each phrase', async () => {
  const listener = await listenTo([phrase('a', { clips: 2 }), 'b', 'c'], {
    player: { settings: { pauseAfterPhrase: true } },
  });
  for (const [name, state] of [
    ['a', 'paused'],
    ['b', 'paused'],
    ['c', 'ended'],
  ]) {
    expect([await listener.hearTheRest(), listener.at, listener.state]).toEqual([[name], name, state]);
  }
});
