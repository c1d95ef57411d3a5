import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { FolderFiles } from '../../main/files/folder-files.ts';
import { builtInVoices } from '../../main/speech/built-in-voices.ts';
import { installedVoices } from '../../main/speech/installed-voices.ts';
import { WordTimer } from '../../player-core/align/word-times.ts';
import { AudioLibrary } from '../../player-core/audio/audio-library.ts';
import { NaturalSentence } from '../../player-core/speech/natural-sentence.ts';
import { concat, readWav, wav } from '../support/audio-files.ts';
import { bellisAsync, serve } from '../support/command-line.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import {
  dataWithRealVoice,
  HAS_REAL_VOICE,
  hubWithRealVoice,
  NO_REAL_VOICE,
  REAL_MODEL,
  REAL_VOICE,
} from '../support/real-voice.ts';
import { TINY_VOICE, withTinyVoice } from '../support/tiny-voice.ts';

const TEXT =
  'When the storm had passed, the fishing boats came slowly home, and their crews carried every basket up the hill.';
const RATE = 22050;

afterEach(() => void vi.unstubAllEnvs());

describe.skipIf(!HAS_REAL_VOICE)(
  `the real voice${HAS_REAL_VOICE ? '' : `, skipped since ${NO_REAL_VOICE}`}`,
  () => {
    test('is downloaded across a cut, is not fetched twice, and is as loud as the built-in voice', async () => {
      const { env, ranges, stop } = await hubWithRealVoice();
      onTestFinished(stop);
      for (const _ of [1, 2])
        expect(await bellisAsync(['voices', 'add', REAL_VOICE], env)).toMatchObject({ status: 0 });
      // What had come and was not yet read is lost with the connection.
      expect(ranges).toEqual(['all', expect.stringMatching(/^bytes=(19\d{6}|20000000)-$/)]);
      const folder = writeFiles({ 'a.txt': TEXT });
      const decibels = [];
      for (const voice of [REAL_VOICE, 'espeak']) {
        await bellisAsync(
          ['export', join(folder, 'a.txt'), '-o', join(folder, 'a.wav'), '--voice', voice],
          env,
        );
        const { left } = readWav(readFileSync(join(folder, 'a.wav')));
        decibels.push(10 * Math.log10(left.reduce((sum, sample) => sum + sample * sample, 0) / left.length));
      }
      expect(decibels[0]).not.toBe(decibels[1]);
      expect(Math.abs(decibels[0] - decibels[1])).toBeLessThan(5);
    });

    test('is known by its content under another name', async () => {
      const model = join(scratchFolder(), 'download (1).onnx');
      for (const ending of ['', '.json']) copyFileSync(REAL_MODEL + ending, model + ending);
      const { stdout } = await bellisAsync(['voices', 'add', model, '--json']);
      expect(JSON.parse(stdout)).toMatchObject({ id: REAL_VOICE, licence: 'public domain' });
    });

    test('with other settings is added with a warning, and two downloads at once both put it right', async () => {
      const { env, stop } = await hubWithRealVoice();
      onTestFinished(stop);
      const model = join(scratchFolder(), 'voice.onnx');
      const settings = readFileSync(`${REAL_MODEL}.json`, 'utf8');
      copyFileSync(REAL_MODEL, model);
      writeFileSync(`${model}.json`, settings.replace('22050', '16000'));
      expect((await bellisAsync(['voices', 'add', model], env)).stderr).toContain(
        'is not the one that Bellis knows',
      );
      const both = await Promise.all([1, 2].map(() => bellisAsync(['voices', 'add', REAL_VOICE], env)));
      expect(both).toMatchObject([{ status: 0 }, { status: 0 }]);
      expect(
        readFileSync(join(env.BELLIS_DATA_DIR, 'voices', REAL_VOICE, `${REAL_VOICE}.onnx.json`), 'utf8'),
      ).toBe(settings);
    });

    test('has no seams between its parts, and lights its words where the aligner hears them', async () => {
      vi.stubEnv('BELLIS_DATA_DIR', dataWithRealVoice());
      const plan = await installedVoices.plan(REAL_VOICE, TEXT);
      const [clause] = new NaturalSentence({ id: REAL_VOICE, pronunciations: [] }, TEXT).clauses;
      while (!clause.isDone) await clause.advance({ ...installedVoices, plan: async () => plan }, 0.5);
      const sound = concat(clause.words.map((word) => word.pcm().samples));
      const whole = await installedVoices.render(REAL_VOICE, plan.features);
      expect(
        whole.reduce((most, sample, at) => Math.max(most, Math.abs(sample - sound[at])), 0),
      ).toBeLessThan(1e-4);

      const files = new FolderFiles(writeFiles({ 'a.wav': wav([sound], RATE) }));
      const heard = await new WordTimer(new AudioLibrary(files), builtInVoices()).time({
        raw: TEXT,
        utterances: [{ text: TEXT, language: 'en-US', start: 0 }],
        clips: [{ src: 'a.wav', begin: 0, end: null }],
      });
      const startOf = (offset: number) =>
        (plan.words.find(({ index }) => index === offset).frame * plan.samplesPerFrame) / RATE;
      const near = heard.filter(({ charOffset, clip }) => Math.abs(startOf(charOffset) - clip.begin) < 0.15);
      expect(plan.words.length).toBe(TEXT.split(' ').length);
      expect(near.length).toBeGreaterThan(plan.words.length * 0.6);
    });
  },
);

test('the voice process is started again after a crash, and ends with a host that is killed', async () => {
  const { url, server } = await serve(undefined, withTinyVoice());
  onTestFinished(() => void server.kill('SIGKILL'));
  const body = JSON.stringify({ voice: TINY_VOICE });
  const load = async () => (await fetch(`${url}api/voices/load`, { method: 'POST', body })).status;
  const running = (...choice: string[]) =>
    execFileSync('ps', ['-o', 'pid=,stat=', '-p', String(process.pid), ...choice], { encoding: 'utf8' })
      .split('\n')
      .flatMap((line) => (/^\s*\d+ +[^Z]/.test(line) ? Number.parseInt(line, 10) : []))
      .filter((pid) => pid !== process.pid);
  const children = () => running('--ppid', String(server.pid));
  expect([children(), await load()]).toEqual([[], 200]);
  process.kill(children()[0], 'SIGKILL');
  await expect.poll(load, { timeout: 60_000 }).toBe(200);
  const [child] = children();
  server.kill('SIGKILL');
  await expect.poll(() => running('-p', String(child)), { timeout: 60_000 }).toEqual([]);
});
