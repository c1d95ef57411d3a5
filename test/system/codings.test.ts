import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import fc from 'fast-check';
import { afterEach, beforeAll, expect, test } from 'vitest';
import { findAacDecoder, findFfmpeg } from '../../main/audio/aac-decoders.ts';
import { FolderFiles } from '../../main/files/folder-files.ts';
import { AudioLibrary } from '../../player-core/audio/audio-library.ts';
import { useAacDecoder } from '../../player-core/audio/decoders/aac.ts';
import { BookError } from '../../player-core/book/book-error.ts';
import { bytes } from '../support/binary.ts';
import { bellisJson, exportWav } from '../support/command-line.ts';
import { encodedTones } from '../support/encoded-tones.ts';
import { TONES } from '../support/epub.ts';
import { ROOT, scratchFolder, writeFiles } from '../support/folders.ts';
import { decodeWithFfmpeg, ffmpeg } from '../support/system-tools.ts';
import { largestDifference, toneNames } from '../support/tones.ts';

beforeAll(() => useAacDecoder(findAacDecoder));
afterEach(() => useAacDecoder(findAacDecoder));

const fileOf = (content: Uint8Array, name: string) => join(writeFiles({ [name]: content }), name);
const open = (path: string) => new AudioLibrary(new FolderFiles(dirname(path))).open(basename(path));
const heard = (book: string) => {
  const { left, rate, stderr } = exportWav(book);
  return { tones: toneNames(left, rate, TONES).join(''), seconds: left.length / rate, stderr };
};
const rulesOf = (book: string) => bellisJson('check', book)[0].findings.map(({ rule }) => rule);

/** A sweep with clicks, in which no two stretches are alike, and which makes an encoder change its block size. */
function sweep(name: string, options: string, seconds = 25.3) {
  const path = join(scratchFolder(), name);
  const left = '0.3*sin(2*PI*(200+40*t)*t)+0.3*lt(mod(t\\,0.37)\\,0.002)';
  const source = `aevalsrc=${left}|0.2*sin(2*PI*(1500-20*t)*t):s=48000:d=${seconds}`;
  ffmpeg('-f', 'lavfi', '-i', source, '-strict', '-2', ...options.split(' '), path);
  return path;
}

// AAC and AC-3 fill empty bands with noise, which two decoders draw differently.
const SAME_AS_FFMPEG: [name: string, options: string, tolerance: number, lengthSlack?: number][] = [
  ['a.opus', '-c:a libopus -b:a 64k', 1e-3],
  ['a.opus', '-c:a libopus -ac 1 -page_duration 20000', 1e-3],
  ['a.mp4', '-c:a libopus -b:a 64k', 1e-3, 960],
  ['a.ogg', '-c:a libvorbis -ar 44100', 1e-5],
  ['a.ogg', '-c:a libvorbis -ar 22050 -ac 1 -page_duration 50000', 1e-5],
  ['a.mp4', '-c:a libvorbis -ar 44100', 1e-5, 2048],
  ['a.flac', '-sample_fmt s16 -ar 44100', 1e-6],
  ['a.flac', '-sample_fmt s32 -ac 1 -ar 11025 -frame_size 1000', 1e-6],
  ['a.oga', '-c:a flac -sample_fmt s16', 1e-6],
  ['a.mp4', '-c:a flac -sample_fmt s16', 1e-6, 48],
  ['a.mp4', '-c:a libmp3lame -ar 44100', 1e-4, 1152],
  ['a.mp4', '-c:a libmp3lame -ar 22050 -ac 1 -b:a 16k', 1e-4, 576],
  ['a.wav', '-c:a libmp3lame -ar 44100', 1e-4],
  ['a.aac', '-c:a aac -aac_pns 0 -ar 44100', 1e-4],
  ['a.ac3', '-c:a ac3 -ar 44100 -b:a 384k', 2e-3],
  ['a.eac3', '-c:a eac3 -b:a 384k', 2e-3],
  ['a.mp4', '-c:a ac3 -b:a 384k', 2e-3, 1536],
];

async function expectSameAsFfmpeg(path: string, tolerance: number, lengthSlack = 0) {
  const isOpus = /OpusHead|dOps/.test(readFileSync(path, 'latin1'));
  const wanted = decodeWithFfmpeg(
    ...(isOpus ? ['-request_sample_fmt', 'flt', '-c:a', 'libopus'] : []),
    '-i',
    path,
  );
  const file = await open(path);
  const { channels } = file;
  const length = await file.length();
  expect(Math.abs(wanted.length / channels - length)).toBeLessThanOrEqual(lengthSlack);
  const shared = Math.min(length, wanted.length / channels);
  // FAAD2 gives silence for the first packet.
  const first = path.endsWith('.aac') ? 1024 : 0;
  const whole = await (await open(path)).read(0, shared);
  expect(
    largestDifference(whole.subarray(first * channels), wanted.subarray(first * channels, whole.length)),
  ).toBeLessThan(tolerance);
  for (const share of [0.97, 0.5, 0, 0.21]) {
    const start = Math.floor(shared * share);
    const piece = await file.read(start, Math.min(40_000, shared - start));
    expect(
      largestDifference(piece, whole.subarray(start * channels, start * channels + piece.length)),
    ).toBeLessThan(1e-6);
  }
  expect(file.takeLoss?.()).toBeUndefined();
}

test.each(SAME_AS_FFMPEG)(
  '%s with %s decodes as in ffmpeg, and a seek gives the same samples',
  (name, options, tolerance, slack) => expectSameAsFfmpeg(sweep(name, options), tolerance, slack),
);

test('speech in the speech mode of Opus decodes as in ffmpeg', () => {
  const path = join(scratchFolder(), 'a.opus');
  const options = '-t 30 -c:a libopus -b:a 12k -application voip -frame_duration 60'.split(' ');
  ffmpeg('-i', join(ROOT, 'assets', 'welcome', 'welcome.mp3'), ...options, path);
  return expectSameAsFfmpeg(path, 1e-2);
});

test.each([
  ['a.ogg', '-c:a libvorbis'],
  ['a.opus', '-c:a libopus'],
  ['a.flac', '-sample_fmt s16'],
])('%s that is shorter than a page has the length of what was encoded', async (name, options) => {
  const path = sweep(name, options, 0.07);
  expect(await (await open(path)).length()).toBe(3360);
  // ffmpeg drops the last half block of such a Vorbis file.
  await expectSameAsFfmpeg(path, 1e-3, name === 'a.ogg' ? 128 : 0);
});

test.each([
  ['a.m4b', '-c:a aac -aac_pns 0', 1024],
  ['a.aac', '-c:a aac -aac_pns 0 -ac 1 -ar 22050', 0],
])('with no FAAD2, the ffmpeg on the path decodes %s', async (name, options, slack) => {
  useAacDecoder(findFfmpeg);
  await expectSameAsFfmpeg(sweep(name, options, 70), 1e-5, slack);
});

test.each([
  ['a.opus', '-c:a libopus -ac 6'],
  ['a.ogg', '-c:a libvorbis -ac 6 -ar 44100'],
  ['a.ac3', '-ac 6 -ar 48000'],
  ['a.flac', '-ac 3'],
])('%s with %s is mixed to one channel', async (name, options) => {
  const file = await open(fileOf(encodedTones(name, 'abc', options), name));
  const samples = (await file.read(0, 2 * file.sampleRate)).map((sample) => 3 * sample);
  expect([file.channels, toneNames(samples, file.sampleRate, TONES).join('')]).toEqual([1, 'abc']);
});

test.each([
  ['a.mp3', ['-ar 44100', '-ar 32000 -ac 2', '-ar 22050']],
  ['a.mp3', ['-ar 22050', '-ar 44100 -c:a mp2 -f mp2', '-ar 22050']],
  ['a.aac', ['-ar 44100', '-ar 32000', '-ar 48000 -ac 2']],
  ['a.ogg', ['-c:a libvorbis -ar 44100', '-c:a libopus', '-c:a flac -ac 2']],
  ['a.opus', ['-fflags +bitexact', '-fflags +bitexact', '-fflags +bitexact']],
])('%s joined from parts with %j plays whole', async (name, options) => {
  const path = fileOf(
    bytes(['ab', 'cd', 'ef'].map((tones, index) => encodedTones(name, tones, options[index]))),
    name,
  );
  expect(heard(path)).toEqual({ tones: 'abcdef', seconds: expect.closeTo(3.1, 0), stderr: '' });
  const whole = await (await open(path)).read(0, 1e6);
  const file = await open(path);
  const start = Math.round(2.3 * file.sampleRate);
  expect(largestDifference(await file.read(start, 1e6), whole.subarray(start))).toBeLessThan(1e-6);
  expect(await file.length()).toBe(whole.length);
});

test.each(['-fflags +bitexact', '-fflags -bitexact'])(
  'long links of an Ogg chain with %s are all found',
  async (flags) => {
    const lengths = [3, 40, 9, 21];
    const links = lengths.map((seconds) =>
      readFileSync(sweep('a.oga', `-c:a flac -ar 16000 ${flags}`, seconds)),
    );
    expect(await (await open(fileOf(bytes(links), 'a.oga'))).length()).toBe(73 * 16_000);
  },
);

test('the check warns of a file whose rate changes, and does not call it damaged', () => {
  const joined = bytes(encodedTones('a.mp3', 'ab', '-ar 44100'), encodedTones('a.mp3', 'cd', '-ar 32000'));
  expect(rulesOf(fileOf(joined, 'a.mp3'))).toEqual(['audio-joined', 'not-checked']);
});

const LONG = 'aaaabbbbccccddddeeeeffff';
test.each([
  ['a.mp3', '-ar 44100'],
  ['a.aac', '-ar 44100'],
  ['a.ac3', '-ar 44100'],
  ['a.opus', '-b:a 64k'],
  ['a.ogg', '-ar 44100'],
  ['a.flac', '-ar 44100'],
  ['a.m4a', '-ar 44100'],
])('a hole in %s is told of and reported, and the rest plays', (name, options) => {
  const content = encodedTones(name, LONG, options);
  const hole = Math.round(content.length * 0.42);
  const path = fileOf(content.fill(0, hole, hole + 2500), name);
  const { tones, stderr } = heard(path);
  expect(tones).toMatch(/^ab.*ef$/);
  expect(stderr).toMatch(/is damaged: some of its sound is lost near 0:0[2-6]/);
  expect(rulesOf(path)).toContain('audio-damaged');
});

test.each([
  ['FAAD2', findAacDecoder],
  ['ffmpeg', findFfmpeg],
])('AAC packets that %s cannot decode are a loss, and whole ones are none', async (_, find) => {
  useAacDecoder(find);
  const content = encodedTones('a.m4a', LONG, '-ar 44100');
  const lossIn = async (path: string) => {
    const file = await open(path);
    await file.read(0, await file.length());
    return file.takeLoss();
  };
  expect(await lossIn(fileOf(content, 'a.m4a'))).toBeUndefined();
  const hole = Math.round(content.length * 0.42);
  expect(await lossIn(fileOf(content.fill(0, hole, hole + 800), 'a.m4a'))).toBeLessThanOrEqual(6);
});

test.each(['a.mp3', 'a.opus', 'a.flac'])('%s that is cut off plays to the cut, and says so', (name) => {
  const content = encodedTones(name, LONG, '-ar 48000');
  const path = fileOf(content.subarray(0, content.length * 0.62), name);
  expect(heard(path)).toMatchObject({
    tones: expect.stringMatching(/^abc/),
    stderr: expect.stringMatching(/is lost near/),
  });
  expect(rulesOf(path)).toContain('audio-damaged');
});

test.each([
  ['a.wma', '', 'Windows Media Audio'],
  ['a.m4a', '-c:a alac', 'Apple Lossless'],
  ['a.wv', '', 'WavPack'],
  ['a.mka', '', 'Matroska'],
  ['a.spx', '-ar 16000', 'Ogg Speex'],
  ['a.wav', '-c:a adpcm_ima_wav', 'IMA ADPCM'],
  ['a.caf', '', 'Core Audio'],
])('%s with %s is named, and not called damaged', async (name, options, coding) => {
  const content = encodedTones(name, 'a', options);
  await expect(open(fileOf(content, 'a.mp3'))).rejects.toMatchObject({
    kind: 'unsupported',
    message: expect.stringContaining(coding),
  });
});

test.each([
  ['a.opus', '-b:a 16k'],
  ['a.ogg', '-ar 22050'],
  ['a.flac', '-metadata_header_padding 0'],
  ['a.aac', '-ar 22050'],
  ['a.ac3', '-ar 32000 -b:a 32k'],
  ['a.mp4', '-c:a libopus'],
  ['a.mp4', '-c:a libvorbis'],
  ['a.mp4', '-c:a flac -strict -2'],
])('%s with %s, however it is garbled, plays or gives a clear error', async (name, options) => {
  const sound = encodedTones(name, 'ab', options);
  const change = fc.tuple(
    fc.oneof(
      fc.nat(120),
      fc.nat(sound.length - 1),
      fc.nat(700).map((back) => sound.length - 1 - back),
    ),
    fc.nat(255),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(change, { maxLength: 6 }), async (changes) => {
      const content = Uint8Array.from(sound);
      for (const [at, byte] of changes) content[at] = byte;
      const outcome = await open(fileOf(content, name))
        .then((file) => file.read(0, 100_000))
        .catch((error) => error);
      expect(outcome instanceof Float32Array || outcome instanceof BookError, String(outcome)).toBe(true);
    }),
    { seed: 16, numRuns: 40 },
  );
});
