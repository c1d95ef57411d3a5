import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { extractAll } from '@electron/asar';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { readWav } from '../support/audio-files.ts';
import { bytes } from '../support/binary.ts';
import { heading } from '../support/book-parts.ts';
import { environment, serve } from '../support/command-line.ts';
import { startDesktop, untilActiveWindow } from '../support/desktop.ts';
import { TONES } from '../support/epub.ts';
import { ROOT, scratchFolder, writeFiles } from '../support/folders.ts';
import { toneMp4 } from '../support/mp4.ts';
import { RECORDING_RATE, test } from '../support/sound-card.ts';
import { TINY_VOICE, writeTinyVoice } from '../support/tiny-voice.ts';
import { toneBook } from '../support/tone-book.ts';
import { toneNames } from '../support/tones.ts';
import { expect, press, reading, status } from '../support/window.ts';
import { under } from '../support/zip.ts';

test.describe.configure({ timeout: 600_000 });

const run = (cwd: string, program: string, ...args: string[]) =>
  execFileSync(program, args, { cwd, env: environment(), encoding: 'utf8', stdio: 'pipe' });
const book = await toneBook([heading(1, 'one'), 'a', 'b'], {
  seconds: 0.5,
  formats: [{ type: 'vbr', rate: 22050 }],
});

/** The working tree as a repository of its own, so that what is not yet committed is tested too. */
function gitUrl() {
  const copy = scratchFolder();
  for (const file of run(ROOT, 'git', 'ls-files', '-coz', '--exclude-standard').split('\0')) {
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(copy, file));
  }
  run(
    copy,
    'sh',
    '-c',
    'git init -q && git add -A && git -c user.name=test -c user.email=test@example.org commit -qm test',
  );
  return `git+${pathToFileURL(copy)}`;
}

function tarball() {
  const folder = scratchFolder();
  run(ROOT, 'npm', 'pack', '--pack-destination', folder);
  return join(folder, readdirSync(folder)[0]);
}

for (const source of [tarball, gitUrl]) {
  test(`installed from a ${source.name}, Bellis opens a window, exports audio, and is a typed library`, async ({
    card,
    recording,
  }) => {
    const project = writeFiles({ 'package.json': '{"type":"module"}', ...under('book', book.files) });
    run(project, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', source());
    const command = join(project, 'node_modules', '.bin', 'bellis');

    run(project, command, 'export', 'book', '-o', 'out.wav', '--speed', '1.5');
    const { left, rate } = readWav(readFileSync(join(project, 'out.wav')));
    expect(toneNames(left, rate, book.tones)).toEqual(['one', 'a', 'b']);
    writeFiles({ 'a.m4b': toneMp4('a') }, project);
    run(project, command, 'export', 'a.m4b', '-o', 'out.wav');
    const aac = readWav(readFileSync(join(project, 'out.wav')));
    expect(toneNames(aac.left, aac.rate, TONES)).toEqual(['a']);
    expect(run(project, command, 'check', 'a.m4b')).not.toContain('Its sound is not checked');
    const withNoFfmpeg = spawnSync(process.execPath, [command, 'check', 'a.m4b'], {
      cwd: project,
      env: { PATH: '' },
      encoding: 'utf8',
    });
    expect(withNoFfmpeg.stdout).toMatch(/it is AAC.*ffmpeg on the path.*Its sound is not checked/);

    copyFileSync(join(ROOT, 'examples', 'first-minute.js'), join(project, 'example.js'));
    expect(run(project, process.execPath, 'example.js', 'book')).toMatch(
      /^Tones\n\S+ one\n\S+ a\n\S+ b\nend-of-book\n1\.5 s, peak 0\.[45]\n$/,
    );
    const strictly =
      '--noEmit --strict --checkJs --module nodenext --target es2023 --types node --typeRoots'.split(' ');
    run(
      project,
      join(ROOT, 'node_modules', '.bin', 'tsc'),
      ...strictly,
      join(ROOT, 'node_modules', '@types'),
      'example.js',
    );

    const env = { ...(await startDesktop(card)), BELLIS_DATA_DIR: scratchFolder() };
    const app = spawn(command, ['book'], { cwd: project, env, stdio: 'ignore' });
    await untilActiveWindow(/Tones.*Paused/, env);
    execFileSync('xdotool', ['key', 'ctrl+2'], { env });
    await untilActiveWindow(/Finished/, env);
    expect(toneNames(await recording.take(), RECORDING_RATE, book.tones)).toEqual(['one', 'a', 'b']);
    execFileSync('xdotool', ['key', 'ctrl+w'], { env });
    expect(await once(app, 'exit')).toEqual([0, null]);
  });
}

test('the app.asar of the installers holds the workers, decoders, fonts, voice and guide', async ({
  page,
  recording,
}) => {
  // The stand-in has only what electron-builder looks for in the binary: the mark of the fuses, all of them on.
  const standIn = writeFiles({
    electron: bytes('dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX', 1, 8, '11111111'),

    version: '',
  });
  const [output, contents] = [scratchFolder(), scratchFolder()];
  run(
    ROOT,
    'npx',
    'electron-builder',
    '--linux',
    'dir',
    '--x64',
    `-c.electronDist=${standIn}`,
    `-c.directories.output=${output}`,
  );
  const built = join(output, 'linux-unpacked');
  const fuses = await getCurrentFuseWire(join(built, 'bellis'));
  expect(
    [fuses[FuseV1Options.RunAsNode], fuses[FuseV1Options.OnlyLoadAppFromAsar]].map((state) =>
      String.fromCharCode(state),
    ),
  ).toEqual(['0', '1']);
  expect(readFileSync(join(built, 'resources', 'THIRD-PARTY-NOTICES.txt'), 'utf8')).toMatch(
    /espeak-ng-emscripten \d.*GNU GENERAL PUBLIC LICENSE.*opendyslexic \d.*\nlit \d/s,
  );
  extractAll(join(built, 'resources', 'app.asar'), contents);
  for (const [file, isThere] of [
    ['dist/main/electron.js', true],
    ['dist/main/preload.cjs', true],
    ['dist/.built-from', true],
    ['node_modules/@audio', false],
    ['node_modules/onnxruntime-node/bin/napi-v6/win32', false],
    ['node_modules/onnxruntime-node/bin/napi-v6/linux/arm64', false],
  ] as const)
    expect(existsSync(join(contents, file)), file).toBe(isThere);

  const command = join(contents, 'dist', 'main', 'bellis.js');
  expect(run(contents, process.execPath, command, 'check', 'assets/welcome')).toContain('0 errors');
  expect(run(contents, process.execPath, command, 'voices', 'add', writeTinyVoice())).toContain(TINY_VOICE);
  const report = JSON.parse(
    spawnSync(process.execPath, [command, 'doctor', '--json'], { env: environment(), encoding: 'utf8' })
      .stdout,
  );
  expect(report.filter(({ ok }) => !ok).map(({ check }) => check)).toEqual([]);
  const { url, server } = await serve(writeFiles(book.files), {}, command);
  const failed: string[] = [];
  page
    .context()
    .on(
      'response',
      (response) =>
        response.status() >= 400 && !response.url().includes('/api/books/') && failed.push(response.url()),
    );
  try {
    const words = await fetch(`${url}api/math`, {
      method: 'POST',
      body: JSON.stringify({ mathml: '<math><msqrt><mi>x</mi></msqrt></math>', language: 'en' }),
    });
    expect(await words.json()).toContain('square root');
    await page.goto(url);
    await expect(reading(page)).toHaveText('one');
    await press(page, 'F9', 'Control+2');
    await expect(status(page)).toContainText('End of the book');
    expect(toneNames(await recording.take(), RECORDING_RATE, book.tones)).toEqual(['one', 'a', 'b']);
    await press(page, 'F1');
    await expect(reading(page)).toHaveText('Reading a book');
    await press(page, 'Control+2');
    await expect(reading(page)).not.toHaveText('Reading a book');
    expect((await recording.take()).some((sample) => sample > 0.1)).toBe(true);
    const fonts = await page.evaluate(async () =>
      (await Promise.all([...document.fonts].map((font) => font.load()))).map(({ family }) => family),
    );
    expect([...new Set(fonts)].join()).toMatch(/Atkinson.*OpenDyslexic/);
    expect(failed).toEqual([]);
  } finally {
    server.kill();
  }
});

test('an app is not packed without the keyring of its own processor', () => {
  const other = process.arch === 'x64' ? 'arm64' : 'x64';
  const folders = [`-c.electronDist=${scratchFolder()}`, `-c.directories.output=${scratchFolder()}`];
  const { status: exitStatus, stdout } = spawnSync(
    'npx',
    ['electron-builder', '--linux', 'dir', `--${other}`, ...folders],
    { cwd: ROOT, encoding: 'utf8' },
  );
  expect([exitStatus, stdout]).toEqual([
    1,
    expect.stringContaining(`keyring-linux-${other} is not installed`),
  ]);
});
