import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { findChromium } from '../../scripts/find-chromium.js';
import { BELLIS, environment } from '../support/command-line.ts';
import { startDesktop } from '../support/desktop.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { SoundCard, until } from '../support/sound-card.ts';
import { OFFLINE } from '../support/window.ts';
import { type BookName, benchBook, deepIn, evict, SHAPES, TONES, toneOf } from './books.ts';
import { Ear } from './ear.ts';
import { type Bench, median, ms, repeated, times } from './figures.ts';
import {
  dataAfterReading,
  dataWith,
  IDLE_MS,
  onStage,
  openAndPlay,
  type Stage,
  toneAtLastMark,
} from './stage.ts';

async function timeOpening(
  { page, ear, showShelf }: Stage,
  name: BookName,
  way: 'shelf' | 'dialog',
  isKnown: boolean,
) {
  await showShelf(await (isKnown ? dataAfterReading(name) : dataWith(way === 'shelf' ? name : 'tiny')), name);
  if (way === 'dialog') {
    await page.press('Control+O');
    await page.waitFor('dialog [role=option]');
    await page.fill(await benchBook(name));
  }
  return ear.timeTo(isKnown ? toneAtLastMark(name) : toneOf(name, 0), () => openAndPlay(page, name));
}

/** mpv is given the one audio file that holds the place, out of its archive. It seeks roughly, so any tone counts. */
async function timeMpv({ card, ear, page }: Stage, name: BookName) {
  await page.goto('about:blank');
  const { perAudio, seconds } = SHAPES[name];
  const book = await benchBook(name === 'huge-zip' ? 'huge' : name);
  const file = name === 'm4b' ? book : join(book, `a${Math.floor(deepIn(name) / perAudio)}.mp3`);
  const socket = join(scratchFolder(), 'mpv');
  const start = `--start=${(deepIn(name) % perAudio) * seconds + 1}`;
  const mpv = card.run('mpv', [
    '--no-config',
    '--no-video',
    '--no-terminal',
    '--ao=pulse',
    '--idle',
    start,
    `--input-ipc-server=${socket}`,
  ]);
  await until(() => existsSync(socket), 'mpv');
  const commands = connect(socket)
    .on('error', () => {})
    .resume();
  evict(file);
  await sleep(IDLE_MS);
  const time = await ear.timeTo(TONES, () =>
    commands.write(`${JSON.stringify({ command: ['loadfile', file] })}\n`),
  );
  mpv.kill();
  await once(mpv, 'exit');
  return time;
}

export async function opening({ report, short, books }: Bench) {
  for (const name of books) {
    await dataAfterReading(name);
    await onStage(async (stage) => {
      const timeOf = async (measure: () => Promise<number>) => median(await repeated(short ? 1 : 5, measure));
      const mpv = await timeOf(() => timeMpv(stage, name));
      for (const isKnown of [true, false]) {
        const shelf = await timeOf(() => timeOpening(stage, name, 'shelf', isKnown));
        const dialog = await timeOf(() => timeOpening(stage, name, 'dialog', isKnown));
        const slower = Math.max(shelf, dialog);
        report(
          `Open to sound, ${isKnown ? 'opened before' : 'never seen'}, ${name}`,
          `shelf ${ms(shelf)}, Ctrl+O ${ms(dialog)}${isKnown ? `; mpv ${ms(mpv)}` : ''}`,
          isKnown ? slower <= 250 && slower < mpv : slower <= 600,
        );
      }
    });
  }
}

const EMPTY_PAGE = `<title>Empty – Paused</title><script>
  const context = new AudioContext();
  const tone = new OscillatorNode(context, { frequency: ${TONES[0]} });
  tone.connect(new GainNode(context, { gain: 0.4 })).connect(context.destination);
  onkeydown = ({ key }) => key === ' ' && tone.start();
</script>`;

/** Both windows are the same browser with the same flags and profile, on a desktop. The first start makes the profile, and is not counted. */
export async function starting({ report, short, books }: Bench) {
  const data = new Map<BookName, string[]>();
  for (const name of books) data.set(name, await repeated(short ? 1 : 5, () => dataAfterReading(name)));
  const card = await SoundCard.start();
  const folder = writeFiles({ 'empty.html': EMPTY_PAGE });
  const browser = join(folder, 'browser');
  const flags = [...OFFLINE, `--user-data-dir=${folder}/profile`].map((flag) => `'${flag}'`).join(' ');
  const script = `#!/bin/sh\necho $$ "$@" >'${folder}/started'\nexec '${findChromium()}' "$@" ${flags}\n`;
  writeFiles({ browser: script }, folder);
  chmodSync(browser, 0o755);
  const started = () => readFileSync(join(folder, 'started'), 'utf8').trim().split(' ');
  try {
    const env = await startDesktop(card);
    const ear = await Ear.on(card);
    const pressPlay = `until xdotool getactivewindow getwindowname 2>&1 | grep -q Paused; do sleep 0.02; done; xdotool key space`;

    async function timeStart(tone: number, [program, ...args]: string[], more = {}) {
      const own = environment({ ...env, BELLIS_BROWSER: browser, BELLIS_SHELL: 'loopback', ...more });
      let child: ReturnType<typeof spawn>;
      const time = await ear.timeTo(tone, () => {
        child = spawn(program, args, { env: own, stdio: 'ignore' });
        card.run('sh', ['-c', pressPlay]);
      });
      process.kill(Number(started()[0]));
      child.kill();
      await sleep(1000);
      return time;
    }
    async function timeBellis(name: BookName, BELLIS_DATA_DIR: string, tone = toneAtLastMark(name)) {
      evict(await benchBook(name));
      return timeStart(tone, [process.execPath, BELLIS, await benchBook(name)], { BELLIS_DATA_DIR });
    }

    await timeBellis('tiny', scratchFolder(), toneOf('tiny', 0));
    const emptyPage = [browser, ...started().slice(1), `--app=${pathToFileURL(join(folder, 'empty.html'))}`];
    const empty = median(await repeated(short ? 3 : 5, () => timeStart(TONES[0], emptyPage)));
    for (const [name, folders] of data) {
      const own = median(await repeated(folders.length, (run) => timeBellis(name, folders[run])));
      report(
        `Start to sound, ${name}`,
        `${ms(own)}; empty page ${ms(empty)}; ${times(own / empty)}`,
        own <= 1.3 * empty,
      );
    }
  } finally {
    card.stop();
  }
}
