import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { SpeakerOutput } from '../../renderer/audio/speaker-output.ts';
import { StallWatch } from '../../renderer/audio/stall-watch.ts';
import { WorkletPlayer } from '../../renderer/audio/worklet-player.ts';
import { largestDifference } from '../support/tones.ts';

/** A block of 128 frames then lasts 4 ms. */
const RATE = 32_000;
const FRAMES_OF_A_MS = RATE / 1000;
const SECONDS = 8;

beforeEach(() => void vi.useFakeTimers({ now: 0 }));
afterEach(() => void vi.useRealTimers());

/** An audio context that renders in bursts, and adds to what is in the air some time later. */
function context(air: Float32Array, { burst, latency, clockError = 0 }) {
  const port = {
    onmessage: undefined,
    postMessage: (message) => void setTimeout(() => player.receive(message)),
  };
  const player = new WorkletPlayer(RATE, (data) => void setTimeout(() => port.onmessage({ data })));
  player.anchor = { contextFrame: 0, heardAt: latency + clockError };
  setInterval(() => {
    for (let time = Date.now(), end = time + burst; time < end; time += 4) {
      const left = new Float32Array(128);
      player.render(left, new Float32Array(128), time * FRAMES_OF_A_MS);
      left.forEach((sample, i) => {
        air[(time + latency) * FRAMES_OF_A_MS + i] += sample;
      });
    }
  }, burst);
  return port as unknown as MessagePort;
}

/** A stream with a mark at each quarter second. Its first frame is heard at `start`. */
function play(sound: (frame: number) => number, clockError = 0) {
  const air = new Float32Array((SECONDS + 2) * RATE);
  const output = new SpeakerOutput(context(air, { burst: 8, latency: 32 }), RATE);
  output.quick.latency = 0.036;
  output.addSteadyOutlet(context(air, { burst: 192, latency: 600, clockError }));
  const reached: { frame: number; time: number }[] = [];
  const stream = output.open((frame) => reached.push({ frame, time: Date.now() }));
  const samples = Float32Array.from({ length: SECONDS * RATE }, (_, frame) => sound(frame));
  for (let frame = 0; frame < samples.length; frame += RATE / 4) {
    stream.mark(frame);
    stream.write(Float32Array.from({ length: RATE / 2 }, (_, i) => samples[frame + (i >> 1)]));
  }
  async function after<Result>(ms: number, work: () => Promise<Result>, takes = 2400) {
    await vi.advanceTimersByTimeAsync(ms);
    const result = work();
    await vi.advanceTimersByTimeAsync(takes);
    return result;
  }
  return { air, output, stream, samples, reached, after, start: 40 };
}

test('sound that moves to the deep buffer and back is heard whole, and each mark when its frame is', async () => {
  const { air, output, samples, reached, after, start } = play((frame) => Math.sin(frame / 7) / 2);
  expect(await after(500, () => output.moveTo('steady', 0.8))).toBe(true);
  expect(await after(700, () => output.moveTo('quick', 0.8))).toBe(true);
  await vi.advanceTimersByTimeAsync(3000);
  const heard = air.subarray(start * FRAMES_OF_A_MS).subarray(100, samples.length);
  expect(largestDifference(heard, samples.subarray(100))).toBeLessThan(1e-5);
  expect(reached.map(({ frame }) => (4 * frame) / RATE)).toEqual([...Array(4 * SECONDS).keys()]);
  const lateness = reached.map(({ frame, time }) => time - start - frame / FRAMES_OF_A_MS);
  expect(Math.max(...lateness)).toBeLessThan(12);
  // The quick outlet allows for the frame that draws the highlight.
  expect(Math.min(...lateness)).toBeGreaterThan(-24);
});

test.each([-20, 20])('clocks that differ by %i ms leave no gap', async (error) => {
  const { air, output, after } = play(() => 0.5, error);
  await after(500, () => output.moveTo('steady', 0.8));
  expect(
    air.subarray(RATE / 10, 3 * RATE).reduce((least, sample) => Math.min(least, sample)),
  ).toBeGreaterThan(0.3);
});

test('the seam is put in a pause of the speech, where the difference of the clocks spoils nothing', async () => {
  const isPause = (frame: number) => frame > 1.7 * RATE && frame < 1.85 * RATE;
  const { air, output, after } = play((frame) => (isPause(frame) ? 0 : 0.5), 10);
  await after(500, () => output.moveTo('steady', 0.8));
  expect(new Set(air.subarray(RATE / 10, 3 * RATE))).toEqual(new Set([0, 0.5]));
});

test.each([100, 900, 1300, 1500, 3000])(
  'a stop %i ms after the move began gives the place that was heard, and never a later one',
  async (ms) => {
    const { output, stream, after, start } = play(() => 0.5);
    await after(500, async () => void output.moveTo('steady', 0.8), 0);
    const heard = 500 + ms - start;
    expect(Math.abs((await after(ms, () => stream.played(), 4)) / FRAMES_OF_A_MS - heard)).toBeLessThan(12);
    const stopped = (await after(0, () => stream.stop())) / FRAMES_OF_A_MS;
    expect(stopped).toBeGreaterThan(heard - 50);
    // The quick outlet plays out what it has taken, and the steady one is cut off.
    expect(stopped).toBeLessThan(heard + (ms < 1000 ? 50 : 10));
  },
);

test('a stream with too little queued stays where it is', async () => {
  const { output, after } = play(() => 0.5);
  expect(await after(1000 * SECONDS - 500, () => output.moveTo('steady', 0.8))).toBe(false);
  expect(await after(0, () => output.moveTo('steady', 0.8))).toBe(false);
});

test('stalls that come often mean strain, and long regular bursts, rests or one run of stalls do not', () => {
  const strains = (period: number, lateBursts: number[], delay = 30) => {
    const watch = new StallWatch();
    const bursts = Array.from({ length: 500 }, (_, burst) => burst);
    return bursts.some((burst) => {
      const late = delay * lateBursts.filter((one) => one <= burst).length;
      return [0, 0.5].some((block) =>
        watch.isStrained((burst + block) * period, 1000 + burst * period + late),
      );
    });
  };
  expect([
    strains(10, []),
    strains(100, []),
    strains(10, [50, 55, 60, 70, 75]),
    strains(10, [50, 120, 190, 300, 400]),
  ]).toEqual([false, false, false, true]);
  expect(strains(10, [50, 120, 190, 300, 400], 3000)).toBe(false);
});
