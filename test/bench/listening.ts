import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { serve } from '../support/command-line.ts';
import { writeFiles } from '../support/folders.ts';
import { type SoundCard, until } from '../support/sound-card.ts';
import { type BookName, benchBook, SHAPES, toneOf } from './books.ts';
import { type Bench, median, ms, now, percentile, repeated, times } from './figures.ts';
import { inPlainWindow } from './plain-window.ts';
import { onStage, type Stage, takeSeen } from './stage.ts';

async function playAt({ page, shelve }: Stage, name: BookName, speed: number) {
  await shelve(name);
  await page.press('F5');
  await page.waitFor('[data-reading]');
  for (let step = 20; step < 20 * speed; step++) await page.press('F9');
  await sleep(3000);
}

/** At speed 3 it plays an hour of the book. */
export async function highlight({ report, short }: Bench) {
  for (const [speed, minutes] of [
    [1, 2],
    [3, 20],
  ]) {
    await onStage(async (stage) => {
      await playAt(stage, 'words', speed);
      await takeSeen(stage.page, 'highlights');
      await sleep(minutes * (short ? 6000 : 60_000));
      const highlights = await takeSeen(stage.page, 'highlights');
      await sleep(500);
      const cycle = (7000 * SHAPES.words.seconds) / speed;
      const errors = highlights.map(
        ({ phrase, time }) =>
          time -
          (stage.ear.onsets.find(
            (onset) => onset.tone === toneOf('words', phrase) && Math.abs(onset.time - time) < cycle / 2,
          )?.time ?? Infinity),
      );
      const worst = percentile(errors.map(Math.abs), 0.95);
      const drift = median(errors.slice(-40)) - median(errors.slice(0, 40));
      report(
        `Highlight at speed ${speed}, ${errors.length} words`,
        `${ms(worst)} at the 95th percentile; median ${ms(median(errors))}; drift ${ms(drift)}`,
        worst <= 40 && Math.abs(drift) < 20,
      );
    });
  }
}

function keepBothCoresBusy(card: SoundCard) {
  for (const _core of [1, 2]) card.run('sh', ['-c', 'while :; do :; done']);
}

/** The browser has a session of its own, which is the harder case. A starved sound server would make gaps of its own. */
export function dropOuts({ report, short }: Bench) {
  return onStage(async (stage) => {
    const { page, ear, card } = stage;
    const server = card.runInRealTime() ? 'a real-time' : 'an ordinary';
    await playAt(stage, 'huge', 3);
    const [before, minutes] = [ear.gaps, short ? 1 : 10];
    await page.press('Control+Shift+X');
    await until(() => page.evaluate(() => /Checking… [1-9]/.test(document.body.textContent)), 'the check');
    keepBothCoresBusy(card);
    for (const end = now() + minutes * 60_000; now() < end; await sleep(3000)) {
      await page.press('Control+F');
      await page.fill(`number ${Math.round(end - now()) % 1000}`);
      await page.press('Enter');
      await sleep(1000);
      await page.press('Escape');
    }
    const isPlaying = now() - (ear.onsets.at(-1)?.time ?? 0) < 2000 && ear.onsets.at(-1)?.tone !== 0;
    report(
      `Drop-outs in ${minutes} min under load, with ${server} sound server`,
      isPlaying ? String(ear.gaps - before) : 'it stopped',
      isPlaying && ear.gaps === before,
    );
  }, true);
}

/** Another program's load comes with no warning, so the sound moves to the deep buffer only once it has stalled. */
export function suddenLoad({ report }: Bench) {
  return onStage(async (stage) => {
    const { ear, card } = stage;
    card.runInRealTime();
    await playAt(stage, 'huge', 3);
    await sleep(8000);
    keepBothCoresBusy(card);
    const gaps = await repeated(2, async () => {
      const before = ear.gaps;
      await sleep(30_000);
      return ear.gaps - before;
    });
    report(
      'Drop-outs when only other programs load both cores',
      `${gaps[0]} in the first 30 s, ${gaps[1]} in the next`,
    );
  }, true);
}

/** Shares of one core, in a window that is minimised. */
function hiddenLoad(url: string, others: number[], seconds: number, pauses = false) {
  return inPlainWindow(url, async ({ ear, xdotool, processorTime }) => {
    for (const isPlaying of pauses ? [true, false] : [true]) {
      xdotool('key', 'space');
      await until(() => Boolean(ear.onsets.at(-1)?.tone) === isPlaying, 'the play key');
    }
    xdotool('getactivewindow', 'windowminimize');
    await sleep(pauses ? 50_000 : 20_000);
    const before = processorTime(others);
    await sleep(seconds * 1000);
    return (processorTime(others) - before) / seconds / 10;
  });
}

export async function processor({ report, short }: Bench) {
  const book = await benchBook('usual');
  const page = `<audio src="${pathToFileURL(join(book, 'a0.mp3'))}"></audio><script>const audio = document.querySelector('audio'); onkeydown = () => audio.paused ? audio.play() : audio.pause();</script>`;
  const seconds = short ? 10 : 30;
  const bareUrl = `${pathToFileURL(writeFiles({ 'bare.html': page }))}/bare.html`;
  const [bare, barePaused] = [
    await hiddenLoad(bareUrl, [], seconds),
    await hiddenLoad(bareUrl, [], seconds, true),
  ];
  const { url, server } = await serve(book);
  const playing = await hiddenLoad(url, [server.pid ?? 0], seconds).finally(() => server.kill());
  const second = await serve(book);
  const paused = await hiddenLoad(second.url, [second.server.pid ?? 0], seconds, true).finally(() =>
    second.server.kill(),
  );
  report(
    'Processor, playing hidden',
    `${playing.toFixed(1)}% of a core; audio element ${bare.toFixed(1)}%; ${times(playing / bare)}`,
    playing <= 1.5 * bare,
  );
  report(
    'Processor, paused for 50 s',
    `${paused.toFixed(1)}% of a core; audio element ${barePaused.toFixed(1)}%`,
    paused < barePaused + 0.5,
  );
}
