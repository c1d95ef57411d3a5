import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { serve } from '../support/command-line.ts';
import { writeFiles } from '../support/folders.ts';
import { type SoundCard, until } from '../support/sound-card.ts';
import { type BookName, benchBook, SHAPES, toneOf } from './books.ts';
import { Ear } from './ear.ts';
import { type Bench, median, ms, now, percentile, repeated, times } from './figures.ts';
import { inPlainWindow } from './plain-window.ts';
import { dataWith, onStage, openAndPlay, type Stage, takeSeen } from './stage.ts';
import { Tab } from './tab.ts';

async function playAt({ page, showShelf }: Stage, name: BookName, speed: number) {
  await showShelf(await dataWith(name), name);
  await openAndPlay(page, name);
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

async function audioElementUrl() {
  const file = pathToFileURL(join(await benchBook('usual'), 'a0.mp3'));
  const page = `<audio src="${file}"></audio><script>const audio = document.querySelector('audio'); onkeydown = () => audio.paused ? audio.play() : audio.pause();</script>`;
  return `${pathToFileURL(writeFiles({ 'bare.html': page }))}/bare.html`;
}

/**
 * Bellis and an audio element play at once, each in a browser and to a loudspeaker of its own, and are counted from their first
 * sound. Each browser has a session of its own, which is the harder case. A starved sound server would make gaps of its own.
 */
export async function dropOuts({ report, short }: Bench) {
  const data = await dataWith('huge');
  await onStage(async ({ page, ear, card, showShelf }) => {
    const server = card.runInRealTime() ? 'a real-time' : 'an ordinary';
    const [peer, peerEar] = [
      await Tab.launch({ ...card.env, PULSE_SINK: 'other' }, true),
      await Ear.on(card, 'other'),
    ];
    try {
      await peer.goto(await audioElementUrl());
      await showShelf(data, 'huge');
      keepBothCoresBusy(card);
      await sleep(2000);
      await Promise.all([openAndPlay(page, 'huge'), peer.press('Enter')]);
      const minutes = short ? 1 : 10;
      const [own, other] = await Promise.all(
        [ear, peerEar].map(async (one) => {
          await until(() => one.onsets.at(-1)?.tone, 'the first sound');
          const before = one.gaps;
          await sleep(minutes * 60_000);
          const { time = 0, tone = 0 } = one.onsets.at(-1) ?? {};
          if (now() - time > 5000 || tone === 0) throw new Error('The sound has stopped.');
          return one.gaps - before;
        }),
      );
      report(
        `Drop-outs in ${minutes} min on busy cores, with ${server} sound server`,
        `${own}; audio element ${other}`,
        own <= other,
      );
    } finally {
      await peer.close();
    }
  }, true);
}

/** The page is told that it is hidden, which moves the sound to the deep buffer. Each change comes 4 s after the last. */
export function volume({ report, short }: Bench) {
  return onStage(async (stage) => {
    const { page, ear } = stage;
    await playAt(stage, 'usual', 1);
    for (const buffer of ['quick', 'deep']) {
      const changes = await repeated(short ? 2 : 8, async (change) => {
        if (buffer === 'deep') await sleep(4000);
        return ear.timeToNewLevel(() => page.press(change % 2 ? 'F8' : 'Shift+F8'));
      });
      const slowest = percentile(changes, 1);
      report(
        `Change of volume, ${buffer} buffer`,
        `median ${ms(median(changes))}, slowest ${ms(slowest)}`,
        slowest <= 100,
      );
      await page.evaluate(() => {
        Object.defineProperty(document, 'hidden', { value: true, configurable: true });
        document.dispatchEvent(new Event('visibilitychange'));
      });
    }
  });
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
  const seconds = short ? 10 : 30;
  const bareUrl = await audioElementUrl();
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
