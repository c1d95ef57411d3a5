import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { addOns } from '../../main/add-ons/add-ons.ts';
import { fetchAddOn, unfinishedDownloads } from '../../main/add-ons/fetch-add-on.ts';
import { installedVoices } from '../../main/speech/installed-voices.ts';
import { amplified } from '../../main/speech/piper/loudness.ts';
import { NaturalSentence, renderWhole } from '../../player-core/speech/natural-sentence.ts';
import { voiceLanguageOf } from '../../player-core/speech/voice.ts';
import { noise, readWav } from '../support/audio-files.ts';
import { BELLIS, bellis, bellisAsync, environment } from '../support/command-line.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { loopbackServer, sendFile } from '../support/lending-library.ts';
import { dataWithPreferences } from '../support/real-voice.ts';
import {
  SAMPLES_PER_FRAME,
  TINY_RATE,
  TINY_VOICE,
  tinyConfig,
  tinyModel,
  VOWEL_HZ,
  withTinyVoice,
  writeTinyVoice,
} from '../support/tiny-voice.ts';
import { strength } from '../support/tones.ts';

afterEach(() => void vi.unstubAllEnvs());

const listed = (env) => JSON.parse(bellis(['voices', 'list', '--json'], env).stdout);
const installed = (env) => listed(env).filter((voice) => voice.installed);
const newComputer = () => ({ BELLIS_DATA_DIR: scratchFolder() });
const textBook = (text: string) => join(writeFiles({ 'book.txt': text }), 'book.txt');

function exported(env, text = 'The boats came home at dusk.', ...flags: string[]) {
  const file = join(scratchFolder(), 'out.wav');
  const { status, stderr } = bellis(['export', textBook(text), '-o', file, ...flags], env);
  if (status !== 0) return { status, stderr, isLeft: readdirSync(dirname(file)).length > 0 };
  const { left } = readWav(readFileSync(file));
  // The tiny voice repeats itself exactly from one frame to the next, which no real voice does.
  const repeats = left.filter(
    (sample, at) => Math.abs(sample) > 0.05 && sample === left[at + SAMPLES_PER_FRAME],
  );
  return {
    status,
    stderr,
    voice: repeats.length > left.length / 20 ? 'tiny' : 'eSpeak',
    samples: left.length,
  };
}

test('the list has a voice for over forty languages, each with its size and licence, and writes nothing', () => {
  const env = newComputer();
  const voices = listed(env);
  expect(voices.find(({ id }) => id === 'en_US-john-medium')).toEqual({
    id: 'en_US-john-medium',
    language: 'en-US',
    name: 'John',
    size: 63_536_344,
    licence: 'public domain',
    installed: false,
  });
  expect(new Set(voices.map(({ language }) => voiceLanguageOf(language))).size).toBeGreaterThan(40);
  expect(bellis(['voices', 'list'], env).stdout).toContain(
    'English (United Kingdom): en_GB-cori-high, 114 MB, licence public domain\n',
  );
  expect(readdirSync(env.BELLIS_DATA_DIR)).toEqual([]);
});

test.each([
  ['en-GB', 'en'],
  ['EN_us', 'en'],
  ['eng', 'en'],
  ['nb-NO', 'no'],
  ['', ''],
])('a book in %j is read by the voice for %j', (tag, language) => {
  expect(voiceLanguageOf(tag)).toBe(language);
});

test('a voice is added from its files, reads when it is named or chosen, and can be removed', () => {
  const env = newComputer();
  const model = writeTinyVoice();
  const size = readFileSync(model).length + readFileSync(`${model}.json`).length;
  expect(bellis(['voices', 'add', model], env)).toMatchObject({ status: 0, stdout: `${TINY_VOICE}\n` });
  rmSync(dirname(model), { recursive: true });
  expect(installed(env)).toEqual([
    { id: TINY_VOICE, language: 'en-GB', name: 'Tiny', size, licence: 'not known', installed: true },
  ]);
  expect(exported(env).voice).toBe('eSpeak');
  expect(exported(env, undefined, '--voice', TINY_VOICE)).toMatchObject({ voice: 'tiny', stderr: '' });
  bellis(['voices', 'choose', TINY_VOICE], env);
  expect([exported(env).voice, exported(env, undefined, '--voice', 'espeak').voice]).toEqual([
    'tiny',
    'eSpeak',
  ]);
  bellis(['voices', 'choose', 'espeak'], env);
  expect(exported(env).voice).toBe('eSpeak');
  bellis(['voices', 'choose', TINY_VOICE], env);
  expect(bellis(['voices', 'remove', TINY_VOICE], env).status).toBe(0);
  expect([installed(env), exported(env).voice]).toEqual([[], 'eSpeak']);
});

test('an export says words the reader’s way, and tells of a voice that had nothing to read', () => {
  const env = withTinyVoice({ pronunciations: 'Al = the boats' });
  const lengthOf = (text: string) => exported(env, text, '--voice', TINY_VOICE).samples;
  expect(lengthOf('Al came home.')).toBe(lengthOf('The boats came home.'));
  bellis(['voices', 'add', writeTinyVoice({}, { language: { code: 'de_DE' } }, 'own')], env);
  expect(exported(env, undefined, '--voice', 'own')).toMatchObject({
    voice: 'eSpeak',
    stderr: expect.stringMatching(/^own read nothing.* German/),
  });
});

test.each([
  [['export', '--voice', 'en_US-john-medium'], /is not installed.*voices add en_US-john-medium/],
  [['export', '--voice', '../x'], /knows no voice called \.\.\/x/],
  [['voices', 'add', 'en_US-nobody-medium'], /knows no voice called en_US-nobody-medium/],
  [['voices', 'add', 'missing.onnx'], /missing\.onnx.*no such file/],
  [['voices', 'remove', '..'], /\.\. is not installed/],
  [['voices', 'choose', 'en_US-john-medium'], /is not installed/],
])('%j is refused with its cause', ([command, ...rest], message) => {
  const args = command === 'export' ? [textBook('One.'), '-o', join(scratchFolder(), 'out.wav')] : [];
  expect(bellis([command, ...args, ...rest])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test.each([
  [
    'a cut model',
    { 'v.onnx': tinyModel().subarray(0, 2000), 'v.onnx.json': tinyConfig() },
    /its model is damaged/,
  ],
  [
    'noise',
    { 'v.onnx': new Uint8Array(noise(1, 8000).buffer), 'v.onnx.json': tinyConfig() },
    /its model is damaged/,
  ],
  ['an empty model', { 'v.onnx': '', 'v.onnx.json': tinyConfig() }, /its model is damaged/],
  ['a model alone', { 'v.onnx': tinyModel() }, /Put v\.onnx\.json beside v\.onnx/],
  [
    'a web page for settings',
    { 'v.onnx': tinyModel(), 'v.onnx.json': '<html>' },
    /its file of settings is damaged/,
  ],
  [
    'the settings of another model',
    { 'v.onnx': tinyModel(), 'v.onnx.json': tinyConfig({ phoneme_id_map: { a: [999] } }) },
    /do not belong together/,
  ],
  ['a silent model', { 'v.onnx': tinyModel({ level: 0 }), 'v.onnx.json': tinyConfig() }, /it makes no sound/],
  [
    'another phonemiser',
    { 'v.onnx': tinyModel(), 'v.onnx.json': tinyConfig({ phoneme_type: 'pinyin' }) },
    /“pinyin”/,
  ],
  [
    'a language that eSpeak lacks',
    { 'v.onnx': tinyModel(), 'v.onnx.json': tinyConfig({ espeak: { voice: 'zz' } }) },
    /“zz”/,
  ],
  [
    'other bytes under a known name',
    { 'en_US-john-medium.onnx': tinyModel(), 'en_US-john-medium.onnx.json': tinyConfig() },
    /it is damaged, or is not the voice/,
  ],
])('%s is not added, and leaves nothing', (_, files, message) => {
  const env = newComputer();
  const { status, stderr } = bellis(['voices', 'add', join(writeFiles(files), Object.keys(files)[0])], env);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(readdirSync(env.BELLIS_DATA_DIR, { recursive: true }).filter((path) => /[/\\]/.test(path))).toEqual(
    [],
  );
});

test('a mirror that is no address, and a data folder that cannot be made, are named', () => {
  expect(bellis(['voices', 'add', 'en_US-john-medium'], { HF_ENDPOINT: '127.0.0.1:1' }).stderr).toContain(
    'HF_ENDPOINT',
  );
  const data = join(textBook('One.'), 'data');
  expect(bellis(['voices', 'add', writeTinyVoice()], { BELLIS_DATA_DIR: data }).stderr).toContain(
    `${join(data, 'voices')} cannot be written`,
  );
});

test('a voice is found by its folder, with an odd name, and with settings as a browser and Notepad leave them', () => {
  const settings = Buffer.from(`\ufeff${tinyConfig()}`, 'utf16le');
  const folder = writeFiles({
    'My <voice> é.ONNX': tinyModel(),
    'en_en_GB_My <voice> é.onnx.json': settings,
  });
  expect(JSON.parse(bellis(['voices', 'add', folder, '--json']).stdout)).toMatchObject({
    id: 'My-voice-é',
    language: 'en-GB',
  });
});

test.each([`${TINY_VOICE}.onnx`, `${TINY_VOICE}.onnx.json`, 'voice.json'])(
  'a voice whose %s has changed is told of and not loaded, until it is added again',
  (name) => {
    const env = withTinyVoice();
    const file = join(env.BELLIS_DATA_DIR, 'voices', TINY_VOICE, name);
    const bytes = readFileSync(file);
    // In the model this is a weight, with which it would still run.
    bytes[name.endsWith('.onnx') ? bytes.indexOf('cycles', 1500) + 100 : 0] ^= 1;
    writeFileSync(file, bytes);
    expect(exported(env)).toEqual({
      status: 2,
      isLeft: false,
      stderr: expect.stringMatching(/tiny-low cannot speak: its files are damaged/),
    });
    expect(installed(env)).toMatchObject([{ damaged: true, chosen: true }]);
    expect(bellis(['voices', 'choose', TINY_VOICE], env).stderr).toContain('damaged');
    expect(bellis(['voices', 'add', writeTinyVoice()], env).stderr).toBe('It is installed and chosen.\n');
    expect(exported(env).voice).toBe('tiny');
  },
);

test('the runtime keeps no id of the computer, and no record of its use', () => {
  const home = scratchFolder();
  const own = {
    HOME: home,
    XDG_CACHE_HOME: home,
    LOCALAPPDATA: home,
    ORT_DISABLE_TELEMETRY: undefined,
    CI: undefined,
  };
  expect([exported({ ...withTinyVoice(), ...own }).voice, readdirSync(home)]).toEqual(['tiny', []]);
});

test('an export that is stopped while the voice is at work ends in good order', async () => {
  const folder = scratchFolder();
  const args = [
    'export',
    textBook('The boats came home at dusk. '.repeat(20_000)),
    '-o',
    join(folder, 'out.wav'),
  ];
  const child = spawn(process.execPath, [BELLIS, ...args], { env: environment(withTinyVoice()) });
  onTestFinished(() => void child.kill('SIGKILL'));
  await vi.waitUntil(
    () => readdirSync(folder).some((name) => readFileSync(join(folder, name)).length > 1e5),
    100_000,
  );
  child.kill('SIGINT');
  expect([await once(child, 'exit'), readdirSync(folder)]).toEqual([[2, null], []]);
});

describe('the engine', () => {
  function install(...args: Parameters<typeof writeTinyVoice>) {
    const env = { BELLIS_DATA_DIR: dataWithPreferences({}) };
    expect(bellis(['voices', 'add', writeTinyVoice(...args)], env).stderr).toMatch(/^It is installed/);
    vi.stubEnv('BELLIS_DATA_DIR', env.BELLIS_DATA_DIR);
    return { id: TINY_VOICE, pronunciations: [] };
  }

  test.each([{}, { hasSpeakers: true }, { isTangled: true }])(
    'times words by the model’s durations, in a model of the kind %j',
    async (options) => {
      install(options, { default_speaker_id: 1 });
      // The start and a space take 6 frames, a phoneme 4, and the padding after each 1. "See me go" is sˈiː mˌiː ɡˈəʊ.
      const { words, frames, samplesPerFrame, features } = await installedVoices.plan(
        TINY_VOICE,
        'See me go.',
      );
      expect([words, frames, samplesPerFrame]).toEqual([
        [
          { index: 0, frame: 6 },
          { index: 4, frame: 33 },
          { index: 7, frame: 60 },
        ],
        94,
        SAMPLES_PER_FRAME,
      ]);
      const samples = await installedVoices.render(TINY_VOICE, features);
      const vowel = samples.subarray(18 * SAMPLES_PER_FRAME, 20 * SAMPLES_PER_FRAME);
      expect(strength(vowel, VOWEL_HZ, TINY_RATE)).toBeGreaterThan(0.12);
      expect(strength(vowel, VOWEL_HZ, TINY_RATE)).toBeLessThan(0.22);
    },
  );

  test('makes the same sound in small parts as in one', async () => {
    const voice = install();
    const text = 'The boats came home at dusk, in 1984, with $5.50 and their nets wet.';
    const [clause] = new NaturalSentence(voice, text).clauses;
    while (!clause.isDone) await clause.advance(installedVoices, 0.1);
    const whole = await installedVoices.render(
      TINY_VOICE,
      (await installedVoices.plan(TINY_VOICE, text)).features,
    );
    expect(clause.words.flatMap((word) => [...word.pcm().samples]).slice(0, whole.length)).toEqual([
      ...whole,
    ]);
    expect(clause.words.map(({ index }) => /^[\w.]+/.exec(text.slice(index))[0]).slice(6, 10)).toEqual([
      'in',
      '1984',
      'with',
      '5.50',
    ]);
  });

  test('says nothing for punctuation alone, and runs a voice that reads letters', async () => {
    const voice = install({}, { phoneme_type: 'text' });
    expect((await renderWhole(installedVoices, voice, '… —')).samples.length).toBe(0);
    expect((await installedVoices.plan(TINY_VOICE, 'Ab cd')).words).toEqual([
      { index: 0, frame: 6 },
      { index: 3, frame: 23 },
    ]);
  });

  test('never clips a loud sound, and leaves a quiet one straight', () => {
    const [quiet, loud, louder] = amplified(Float32Array.of(0.125, 0.5, -0.6), 2);
    expect([quiet, loud < -louder, -louder < 1]).toEqual([0.25, true, true]);
  });
});

describe('a download', () => {
  const content = Buffer.from(noise(2, 8000).buffer);
  const transfer = { signal: new AbortController().signal, progress() {} };

  async function hub(send) {
    vi.stubEnv('BELLIS_DATA_DIR', scratchFolder());
    const ranges: string[] = [];
    const { url, stop } = await loopbackServer((request, response) => {
      if (request.url.startsWith('/old')) return response.writeHead(404).end();
      ranges.push(request.headers.range ?? 'all');
      return send(request, response, ranges.length);
    });
    onTestFinished(stop);
    const md5 = createHash('md5').update(content).digest('hex');
    const files = [{ name: 'a.onnx', urls: [`${url}/old`, `${url}/main`], size: content.length, md5 }];
    return { ranges, addOn: { kind: 'voice' as const, id: 'a', licence: undefined, files } };
  }

  async function fetched(addOn, signal = transfer.signal) {
    let bytes: Buffer;
    await fetchAddOn(
      addOn,
      { ...transfer, signal },
      async (folder) => (bytes = readFileSync(join(folder, 'a.onnx'))),
    );
    return bytes;
  }

  async function stopHalfway(addOn) {
    const stopping = new AbortController();
    const partIn = (name: string) =>
      join(process.env.BELLIS_DATA_DIR, 'add-on-downloads', name, 'a.onnx.part');
    const part = partIn(`a@${process.pid}`);
    const outcome = fetched(addOn, stopping.signal).catch(() => 'stopped');
    await vi.waitUntil(() => existsSync(part) && readFileSync(part).length === 9000, 100_000);
    stopping.abort();
    expect([await outcome, await unfinishedDownloads()]).toEqual(['stopped', ['a']]);
    return partIn('a');
  }

  const stallsOnce = (request, response, count) =>
    count > 1
      ? sendFile(request, response, content)
      : response.writeHead(200, { 'content-length': content.length }).write(content.subarray(0, 9000));

  test('goes on from where it was stopped', async () => {
    const { addOn, ranges } = await hub(stallsOnce);
    await stopHalfway(addOn);
    expect((await fetched(addOn)).equals(content)).toBe(true);
    expect(ranges).toEqual(['all', 'bytes=9000-']);
  });

  test.each([
    ['has been killed', spawnSync(process.execPath, ['-e', '']).pid, 'bytes=9000-', 0],
    ['is still at work', process.ppid, 'all', 1],
  ])('takes over the part of a process that %s only if it may', async (_, pid, range, left) => {
    const { addOn, ranges } = await hub(stallsOnce);
    const folder = dirname(await stopHalfway(addOn));
    renameSync(folder, `${folder}@${pid}`);
    expect((await fetched(addOn)).equals(content)).toBe(true);
    expect([ranges.at(-1), readdirSync(dirname(folder)).length]).toEqual([range, left]);
  });

  test('starts again if the part that was kept is damaged', async () => {
    const { addOn, ranges } = await hub(stallsOnce);
    writeFileSync(await stopHalfway(addOn), Buffer.alloc(9000));
    expect((await fetched(addOn)).equals(content)).toBe(true);
    expect(ranges).toEqual(['all', 'bytes=9000-', 'all']);
  });

  test.each([
    [(request, response) => sendFile(request, response, content.toReversed()), 'a.onnx arrived damaged'],
    [(_, response) => response.writeHead(403).end(), /127\.0\.0\.1:\d+ does not give out a\.onnx/],
  ])('keeps nothing of a wrong answer: %#', async (send, message) => {
    const { addOn } = await hub(send);
    await expect(fetched(addOn)).rejects.toThrow(message);
    expect(await unfinishedDownloads()).toEqual([]);
  });

  test('of the table asks for Piper’s own path, and installs nothing that is not the voice', async () => {
    const paths: string[] = [];
    const { url, stop } = await loopbackServer((request, response) => {
      paths.push(decodeURI(request.url));
      sendFile(request, response, tinyModel());
    });
    onTestFinished(stop);
    const env = { ...newComputer(), HF_ENDPOINT: `${url}/` };
    expect(await bellisAsync(['voices', 'add', 'pt_PT-tugão-medium'], env)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('arrived damaged'),
    });
    expect(paths).toEqual([
      expect.stringMatching(
        /^\/rhasspy\/piper-voices\/resolve\/\w{40}\/pt\/pt_PT\/tugão\/medium\/pt_PT-tugão-medium\.onnx$/,
      ),
    ]);
    expect([installed(env), new Set(addOns('voice').map(({ id }) => id)).size]).toEqual([
      [],
      addOns('voice').length,
    ]);
  });
});
