import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { AudioLibrary } from '../../player-core/audio/audio-library.ts';
import { concat, noise, wav } from '../support/audio-files.ts';
import { bellisJson, exportWav } from '../support/command-line.ts';
import { HAS_SHARED, ROOT, sharedBook, writeFiles } from '../support/folders.ts';
import { MemoryFiles } from '../support/memory-files.ts';
import { decodeWithFfmpeg, dtdFaults, ffmpeg } from '../support/system-tools.ts';
import { largestDifference } from '../support/tones.ts';

test.each([
  ['with a LAME tag', 'a.mp3', '-b:a 128k'],
  ['VBR with a Xing header', 'a.mp3', '-q:a 5'],
  ['VBR with no header', 'a.mp3', '-q:a 5 -write_xing 0'],
  ['mono at 22.05 kHz', 'a.mp3', '-ac 1 -ar 22050 -b:a 32k'],
  ['mono at 11.025 kHz', 'a.mp3', '-ac 1 -ar 11025 -q:a 7'],
  ['layer II', 'a.mp2', '-b:a 128k'],
  ['floating-point WAV', 'a.wav', '-c:a pcm_f32le'],
])('audio %s has the same samples and the same time zero as in ffmpeg', async (_, name, options) => {
  const folder = writeFiles({ 'in.wav': wav([noise(6, 44100), noise(6, 44100, 2)], 44100) });
  ffmpeg('-i', join(folder, 'in.wav'), ...options.split(' '), join(folder, name));
  const expected = decodeWithFfmpeg('-i', join(folder, name));
  const file = await new AudioLibrary(new MemoryFiles({ audio: readFileSync(join(folder, name)) })).open(
    'audio',
  );
  const middle = 3 * file.sampleRate;
  expect(
    largestDifference(await file.read(middle, 1e7), expected.subarray(middle * file.channels)),
  ).toBeLessThan(1e-4);
  expect(largestDifference(await file.read(0, 1e7), expected)).toBeLessThan(1e-4);
});

describe.skipIf(!HAS_SHARED)('with ../shared (skipped where it is missing)', () => {
  test.each(['d3-are-you-ready', 'd3-dontworry-audioncx', 'd3-2002-wav'])(
    'the export of %s is what ffmpeg decodes for its clips',
    (name) => {
      const folder = sharedBook(name);
      const { left, rate } = exportWav(folder);
      const decoded = new Map<string, Float32Array>();
      const clips = bellisJson('timeline', folder).flatMap((phrase) => phrase.clips);
      const expected = concat(
        clips.map(({ src, begin, end }) => {
          if (!decoded.has(src)) decoded.set(src, decodeWithFfmpeg('-i', join(folder, src)));
          return decoded.get(src)?.subarray(Math.round(begin * rate), Math.round(end * rate));
        }),
      );
      for (let i = 0; i < expected.length; i++)
        expected[i] = Math.max(-1, Math.min(32767 / 32768, expected[i]));
      expect(largestDifference(left, expected) * 32768).toBeLessThan(1);
    },
  );

  test('the welcome book is valid', () => {
    const folder = join(ROOT, 'assets', 'welcome');
    expect(readdirSync(folder).flatMap((name) => dtdFaults(join(folder, name)) ?? [])).toEqual([
      '',
      '',
      '',
      '',
      '',
    ]);
  });
});
