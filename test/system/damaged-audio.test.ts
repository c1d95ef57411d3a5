import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeAll, expect, test, vi } from 'vitest';
import { findAacDecoder } from '../../main/audio/aac-decoders.ts';
import { AudioLibrary } from '../../player-core/audio/audio-library.ts';
import { useAacDecoder } from '../../player-core/audio/decoders/aac.ts';
import { checkBook } from '../../player-core/check/check-book.ts';
import { secondsMissing } from '../../player-core/check/overview.ts';
import { verdictOf } from '../../player-core/check/verdict.ts';
import { scratchFolder } from '../support/folders.ts';
import { MemoryFiles } from '../support/memory-files.ts';
import { ffmpeg } from '../support/system-tools.ts';
import { largestDifference } from '../support/tones.ts';

/** Files that ffmpeg wrote, cut or zeroed as a bad copy would be. */

const SECONDS = 40;
const CODINGS: [name: string, options: string][] = [
  ['a.mp3', '-b:a 64k'],
  ['a.mp3', '-q:a 5'],
  ['a.aac', '-b:a 64k -aac_pns 0'],
  ['a.ac3', '-b:a 96k'],
  ['a.eac3', '-b:a 96k'],
  ['a.flac', '-sample_fmt s16'],
  ['a.ogg', '-c:a libvorbis -page_duration 100000'],
  ['a.opus', '-b:a 48k -page_duration 100000'],
];

beforeAll(() => useAacDecoder(findAacDecoder));
afterEach(() => vi.restoreAllMocks());

const made = new Map<string, Buffer>();
function encoded(name: string, options: string) {
  if (!made.has(name + options)) {
    const path = join(scratchFolder(), name);
    const source = `anoisesrc=d=${SECONDS}:c=pink:r=32000:a=0.5:seed=1`;
    ffmpeg('-f', 'lavfi', '-i', source, ...options.split(' '), path);
    made.set(name + options, readFileSync(path));
  }
  return Buffer.from(made.get(name + options));
}

const open = (bytes: Uint8Array) => new AudioLibrary(new MemoryFiles({ audio: bytes })).open('audio');
const check = (name: string, bytes: Uint8Array) =>
  checkBook(new MemoryFiles({ [name]: bytes }), name, { listens: true });
const zeroed = (bytes: Buffer, from: number, to: number) =>
  bytes.fill(0, Math.round(bytes.length * from), Math.round(bytes.length * to));
const cutInHalf = (bytes: Buffer) => bytes.subarray(0, (bytes.length >> 1) + 101);

/** Reads exactly the length, as a copier does. */
async function heard(bytes: Uint8Array) {
  const file = await open(bytes);
  const samples = await file.read(0, await file.length());
  return { samples, rate: file.sampleRate, loss: file.takeLoss() };
}

test.each(CODINGS)(
  'in %s with %s, silence stands in for a hole, and its length is told',
  async (name, options) => {
    const printed = vi.spyOn(console, 'error');
    const whole = await heard(encoded(name, options));
    const bytes = zeroed(encoded(name, options), 0.25, 0.55);
    const { samples, rate, loss } = await heard(bytes);
    expect(whole.loss).toBeUndefined();
    expect(Math.abs(loss - 10)).toBeLessThan(2.5);
    expect(Math.abs(samples.length - whole.samples.length) / rate).toBeLessThan(
      /-q|aac/.test(options) ? 0.2 : 1e-9,
    );
    expect(samples.subarray(11 * rate, 21 * rate).some(Boolean)).toBe(false);
    const seek = await (await open(bytes)).read(30 * rate, rate);
    expect(largestDifference(seek, samples.subarray(30 * rate, 31 * rate))).toBeLessThan(1e-5);
    const result = await check(name, bytes);
    expect(Math.abs(secondsMissing(result) - 12)).toBeLessThan(0.6);
    expect(result.overview.losses.map(({ kind }) => kind)).toEqual(['damaged']);
    expect(printed).not.toHaveBeenCalled();
  },
);

test('the sound after a hole in MP3 of one bit rate is where it was', async () => {
  const whole = await heard(encoded('a.mp3', '-b:a 64k'));
  const { samples, rate } = await heard(zeroed(encoded('a.mp3', '-b:a 64k'), 0.25, 0.55));
  expect(largestDifference(samples.subarray(25 * rate), whole.samples.subarray(25 * rate))).toBeLessThan(
    1e-5,
  );
});

test('junk that was put between the frames of an MP3 file moves no sound', async () => {
  const bytes = encoded('a.mp3', '-b:a 64k');
  const frame = bytes.indexOf(Buffer.from([0xff, 0xfb, 0x58]), 100_000);
  const padded = Buffer.concat([bytes.subarray(0, frame), Buffer.alloc(3000), bytes.subarray(frame)]);
  expect(await (await open(padded)).length()).toBe(await (await open(bytes)).length());
});

test.each(CODINGS)(
  '%s with %s that is cut says so, and by how much only if it states its length',
  async (name, options) => {
    const printed = vi.spyOn(console, 'error');
    const bytes = cutInHalf(encoded(name, options));
    expect(Math.abs((await heard(bytes)).loss - 20)).toBeLessThan(2.5);
    const result = await check(name, bytes);
    expect(verdictOf(result).action).toBe('send-back');
    expect(secondsMissing(result)).toEqual(/mp3|flac/.test(name) ? expect.closeTo(20, 0) : null);
    expect(printed).not.toHaveBeenCalled();
  },
);

test('a cut MP3 file whose Xing header has no LAME tag has lost what that says', async () => {
  const bytes = encoded('a.mp3', '-q:a 5');
  bytes.write('Else', bytes.indexOf('Lav', bytes.indexOf('Xing')));
  expect(secondsMissing(await check('a.mp3', cutInHalf(bytes)))).toBeCloseTo(20, 0);
});

test('a cut MP4 file has lost what its table says', async () => {
  const bytes = cutInHalf(encoded('a.m4a', '-b:a 64k -movflags faststart'));
  expect(Math.abs(secondsMissing(await check('a.m4a', bytes)) - 20)).toBeLessThan(1);
});

test('a long hole in an MP4 file is measured, and the rest is still heard', async () => {
  const bytes = zeroed(encoded('a.m4a', '-b:a 64k -movflags faststart'), 0.25, 0.55);
  expect(Math.abs(secondsMissing(await check('a.m4a', bytes)) - 12)).toBeLessThan(1);
});

test.each(CODINGS.slice(2))('in %s with %s, a few zeros are told of', async (name, options) => {
  const bytes = encoded(name, options);
  bytes.fill(0, 100_200, 100_600);
  expect((await heard(bytes)).loss).toBeDefined();
  expect(verdictOf(await check(name, bytes)).action).toBe('mend');
});

test.each(CODINGS.slice(2, 6))(
  '%s with %s tells of zeros at its start and at its end',
  async (name, options) => {
    const start = await heard(zeroed(encoded(name, options), name === 'a.flac' ? 0.02 : 0, 0.1));
    expect(start.loss).toBeLessThan(1);
    expect(start.samples.length / start.rate).toBeCloseTo(SECONDS, 0);
    expect((await heard(zeroed(encoded(name, options), 0.95, 1))).loss).toBeGreaterThan(35);
  },
);
