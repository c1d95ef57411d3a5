import { homedir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FolderFiles } from '../../main/files/folder-files.ts';
import { ABSENCES, checkDecoders, doctorReport, runCheck } from '../../player-core/doctor/index.ts';
import { findChromium } from '../../scripts/find-chromium.js';
import { bellis } from '../support/command-line.ts';
import { ROOT, scratchFolder, writeFiles } from '../support/folders.ts';
import { toneBook } from '../support/tone-book.ts';

test('the doctor tries the window and the Node side, and gives one row for each check', () => {
  const { stdout } = bellis(['doctor', '--json'], {
    BELLIS_SHELL: 'loopback',
    BELLIS_BROWSER: findChromium(),
  });
  const checks = JSON.parse(stdout);
  const wanted = [
    'shell',
    'workers',
    'worklet',
    'decoder-mp3',
    'built-in-voice',
    'store',
    'command-line-worker',
  ];
  expect(checks).toEqual(
    expect.arrayContaining(wanted.map((check) => ({ check, ok: true, detail: expect.any(String) }))),
  );
  expect(checks.map(({ check }) => check)).toEqual(expect.arrayContaining(['microphone', 'decoder-aac']));
  // Whether there are any depends on the computer.
  expect([
    { check: 'system-voices', ok: true, absent: true, detail: ABSENCES.systemVoices },
    { check: 'system-voices', ok: true, detail: expect.stringMatching(/: [1-9]\d*\.$/) },
  ]).toContainEqual(checks.find(({ check }) => check === 'system-voices'));
});

test('a part that the computer lacks is not said to work', async () => {
  const checks = [
    await runCheck('store', async () => 'Fine.'),
    await runCheck('system-voices', async () => ABSENCES.systemVoices),
  ];
  expect(doctorReport(checks).split('\n')).toEqual([
    'OK store: Fine.',
    `ABSENT system-voices: ${ABSENCES.systemVoices}`,
    'Nothing failed. Absent: system-voices.',
  ]);
});

test('what fails is named with its cause, and with no path of the user', () => {
  const data = writeFiles({ locks: 'a file' });
  const browser = join(homedir(), 'no-such-browser');
  const { status, stdout } = bellis(['doctor'], {
    BELLIS_SHELL: 'loopback',
    BELLIS_BROWSER: browser,
    BELLIS_DATA_DIR: data,
  });
  expect(status).toBe(1);
  expect(stdout).toMatch(/^FAILED shell: .*<home>.no-such-browser/m);
  expect(stdout).toMatch(/^FAILED store: a file is in the place of a folder/m);
  expect(stdout).toMatch(/^OK command-line-decoder-mp3/m);
  for (const path of [homedir(), data, ROOT]) expect(stdout).not.toContain(path);
});

test('a decoder that gives the wrong sound fails', async () => {
  const folder = writeFiles({ 'pcm.wav': (await toneBook(['a'])).files['a1.wav'] }, scratchFolder());
  expect(await checkDecoders(new FolderFiles(folder), 'decoder')).toEqual([
    { check: 'decoder-pcm', ok: false, detail: expect.stringMatching(/^A tone of 1000 Hz came out at/) },
  ]);
});
