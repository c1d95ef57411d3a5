import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { build } from 'vite';
import { serve } from '../support/command-line.ts';
import { ROOT, writeFiles } from '../support/folders.ts';
import { dataWithPreferences, dataWithRealVoice, REAL_VOICE } from '../support/real-voice.ts';
import { RECORDING_RATE as RATE, SoundCard, until } from '../support/sound-card.ts';
import { type Bench, median, ms, now, percentile, repeated } from './figures.ts';
import { piperPace, realSentences, reportPace, useRealVoice } from './natural-speech.ts';
import { megabytesUnder } from './plain-window.ts';
import { Tab } from './tab.ts';

/** The natural voice in the window, as it is heard. */

/** The level at which speech has begun. */
const AUDIBLE = 0.01;

/** Notes each digital silence of a millisecond or more: how long it was, and when speech was next heard. The voice itself is never that still. */
function listenForSilences(card: SoundCard) {
  const silences: { milliseconds: number; start: number; speechAt?: number }[] = [];
  const flags = [
    '--device=speaker.monitor',
    '--format=float32le',
    `--rate=${RATE}`,
    '--channels=1',
    '--latency-msec=5',
  ];
  let held = Buffer.alloc(0);
  let zeros = 0;
  card.run('parec', flags).stdout.on('data', (chunk) => {
    const arrived = now();
    const bytes = Buffer.concat([held, chunk]);
    const count = bytes.length >> 2;
    for (let at = 0; at < count; at++) {
      const sample = bytes.readFloatLE(4 * at);
      const time = arrived - ((count - at) * 1000) / RATE;
      const milliseconds = (1000 * zeros) / RATE;
      if (sample !== 0 && milliseconds >= 1) silences.push({ milliseconds, start: time - milliseconds });
      if (Math.abs(sample) > AUDIBLE && silences.length > 0) silences.at(-1).speechAt ??= time;
      zeros = sample === 0 ? zeros + 1 : 0;
    }
    held = bytes.subarray(4 * count);
  });
  return silences;
}

/** A window on a text of so many real sentences, each made unlike the others by its number. */
async function withText<Result>(
  count: number,
  data: string,
  work: (window: Awaited<ReturnType<typeof openWindow>>) => Promise<Result>,
) {
  const sentences = await realSentences(400);
  const paragraphs = Array.from(
    { length: count },
    (_, at) => `${sentences[at % sentences.length].slice(0, -1)} on day ${at}.`,
  );
  const book = join(writeFiles({ 'book.txt': paragraphs.join('\n\n') }), 'book.txt');
  const window = await openWindow(book, data);
  return work(window).finally(window.close);
}

async function openWindow(book: string, data: string) {
  const card = await SoundCard.start('float32le');
  const silences = listenForSilences(card);
  const page = await Tab.launch(card.env);
  const { url, server } = await serve(book, { BELLIS_DATA_DIR: data });
  await page.goto(url);
  await page.waitFor('[data-reading]');
  return {
    page,
    silences,
    megabytes: () => megabytesUnder([page.pid, server.pid]),
    /** From the first key to the end of the next silence. */
    async timeToSpeech(...keys: string[]) {
      const start = now();
      const heard = () => silences.find(({ speechAt }) => speechAt > start);
      for (const key of keys) await page.press(key);
      await until(heard, 'speech');
      return heard().speechAt - start;
    },
    /** Whether the reader has been told that the built-in voice stood in. */
    hasFallenBack: () => page.evaluate(() => document.querySelector('.warnings p') !== null),
    async close() {
      await page.close();
      server.kill();
      card.stop();
    },
  };
}

const spread = (times: number[]) =>
  `median ${ms(median(times))}, ${ms(percentile(times, 0.95))} at the 95th percentile`;

/**
 * Each move comes about a second after the last sound began. A far jump leaves a silence until its own sound. The next phrase
 * may come with none, so the book is paused for a tenth of a second before, and the time is that of the move and the play key.
 */
export async function voiceJumps({ report, short }: Bench) {
  useRealVoice();
  await withText(3000, dataWithRealVoice(), async ({ page, timeToSpeech, hasFallenBack }) => {
    report(
      'Play as soon as a text is shown, with the voice still to load',
      ms(await timeToSpeech('Control+2')),
    );
    await sleep(5000);
    const count = short ? 10 : 50;
    const next = await repeated(count, async () => {
      await sleep(900);
      await page.press('Control+2');
      await sleep(100);
      return timeToSpeech('Control+3', 'Control+2');
    });
    report('Next phrase, to sound', spread(next), median(next) <= 100);
    const far = await repeated(count, async (jump) => {
      await page.press('Control+Shift+G');
      await page.fill(`${((jump * 37) % 97) + 1}%`);
      await sleep(800);
      return timeToSpeech('Enter');
    });
    const fellBack = await hasFallenBack();
    report(
      'Far jump, to sound',
      `${spread(far)}${fellBack ? '; eSpeak stood in' : ''}`,
      percentile(far, 0.95) <= 500 && !fellBack,
    );
  });
}

/** At speed 2 the pause that Bellis puts after a clause is 60 ms, and that after a phrase 250 ms. Any other silence is a gap. */
export async function voiceGaps({ report, short }: Bench) {
  useRealVoice();
  await withText(
    1000,
    dataWithRealVoice(),
    async ({ page, silences, timeToSpeech, hasFallenBack, megabytes }) => {
      for (let step = 0; step < 20; step++) await page.press('F9');
      await sleep(5000);
      await timeToSpeech('Control+2');
      const minutes = short ? 1 : 10;
      silences.length = 0;
      const sizes = await repeated(minutes, () => sleep(60_000).then(megabytes));
      const isPause = (length: number) =>
        [60, 125, 250].some((pause) => length > pause - 35 && length < pause + 15);
      const gaps = silences.filter(({ milliseconds }) => !isPause(milliseconds));
      const fellBack = await hasFallenBack();
      report(
        `Gaps in ${minutes} min at speed 2`,
        `${gaps.length} [${gaps.map(({ milliseconds }) => ms(milliseconds))}] beside ${silences.length - gaps.length} pauses; eSpeak ${fellBack ? 'stood in' : 'never stood in'}; ${sizes.join(', ')} MB minute by minute`,
        gaps.length === 0 && !fellBack,
      );
    },
  );
}

/** Gives a function that makes sentences in the page, and gives their seconds. */
async function speechMakerIn(page: Tab) {
  const lib = { entry: join(ROOT, 'test', 'bench', 'window-voice.ts'), formats: ['iife'], name: 'bench' };
  const [{ output }] = await build({ configFile: false, logLevel: 'error', build: { write: false, lib } });
  await page.call('Runtime.evaluate', { expression: output[0].code });
  return (sentences: string[]): Promise<number> =>
    page.evaluate(([id, texts]) => globalThis.makeSpeech(id, texts), [REAL_VOICE, sentences]);
}

export async function voiceWindow(bench: Bench) {
  useRealVoice();
  const sentences = await realSentences(bench.short ? 20 : 100);
  await withText(1, dataWithRealVoice(), async ({ page }) => {
    const make = await speechMakerIn(page);
    await make(['One.']);
    const pairs = await repeated(bench.short ? 1 : 3, async () => {
      const start = now();
      const seconds = await make(sentences);
      return [(1000 * seconds) / (now() - start), piperPace(sentences).loaded];
    });
    reportPace(bench, 'window', pairs);
  });
}

/** Of the window, the host and the voice's process together. The hour of speech is made as fast as it can be. */
export async function voiceMemory({ report, short }: Bench) {
  useRealVoice();
  const afterReading = async ({ page, megabytes }) => {
    await page.press('Control+2');
    await sleep(short ? 10_000 : 40_000);
    return megabytes();
  };
  const builtIn = await withText(1000, dataWithPreferences({ voice: 'built-in' }), afterReading);
  await withText(1000, dataWithRealVoice(), async (window) => {
    const natural = await afterReading(window);
    report(
      'Memory with the voice',
      `${natural - builtIn} MB more than the ${builtIn} MB with eSpeak`,
      natural - builtIn < 400,
    );
    await window.page.press('Control+2');
    const make = await speechMakerIn(window.page);
    const sentences = await realSentences(400);
    let made = 0;
    const sizes = await repeated(short ? 2 : 6, async (stretch) => {
      for (let at = 67 * stretch; made < 600 * (stretch + 1); at++)
        made += await make([sentences[at % sentences.length]]);
      await sleep(10_000);
      return window.megabytes();
    });
    report(
      'Memory after each 10 minutes of speech',
      `${sizes.join(', ')} MB`,
      sizes.at(-1) < sizes[0] * 1.05,
    );
  });
}
