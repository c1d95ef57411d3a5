import { execFileSync } from 'node:child_process';
import { basename, join } from 'node:path';
import { escapeUTF8 } from 'entities/escape';
import { FolderFiles } from '../../main/files/folder-files.ts';
import { FRAME, joinFeatures, sliceFeatures } from '../../player-core/align/features.ts';
import { judgeNarration } from '../../player-core/align/narration-judge.ts';
import { cutIntoSentences } from '../../player-core/align/sentence-cuts.ts';
import { speechFramesOf } from '../../player-core/align/speech-frames.ts';
import { WordTimer } from '../../player-core/align/word-times.ts';
import { AudioLibrary } from '../../player-core/audio/audio-library.ts';
import { BELLIS, serve } from '../support/command-line.ts';
import { scratchFolder, sharedBook, writeFiles } from '../support/folders.ts';
import { storyHtml } from '../support/narrated-story.ts';
import { ffmpeg } from '../support/system-tools.ts';
import { launchBrowser } from '../support/window.ts';
import { timed } from './commands.ts';
import { type Bench, median, ms, percent } from './figures.ts';
import { NARRATED_BOOKS, narratedPhrases, voices } from './narrated-books.ts';

export async function narration({ report }: Bench) {
  for (const path of NARRATED_BOOKS) {
    const name = basename(path);
    const all = await narratedPhrases(path);
    const phrases = [];
    for (const { phrase, sound, script } of all) {
      const last = phrases.at(-1);
      if (last?.text === phrase.text) last.features = joinFeatures([last.features, sound.features]);
      else
        phrases.push({
          text: phrase.text,
          features: sound.features,
          script,
          isFree: script.words.length < 2,
          touches: false,
        });
    }
    const [right, starts, lastRight] = sentenceStarts(phrases);
    report(
      `${name}: sentence starts within 0.25 s`,
      `${percent(right, starts)}; of the last 50, ${lastRight}`,
      right >= 0.98 * starts,
    );
    const { found, doubted, planted } = plantedFaults(phrases);
    report(
      `${name}: planted faults found`,
      `${found} of ${planted} as sure findings, and ${doubted} more as doubts`,
      found >= 0.95 * planted,
    );
  }
}

/** The clips are joined into one recording. Pauses do not count, so a start anywhere in the same pause is right. */
function sentenceStarts(phrases) {
  const recording = joinFeatures(phrases.map(({ features }) => features));
  const cuts = new Map(
    cutIntoSentences(
      recording,
      phrases.map(({ script }) => script),
    ).map((cut) => [cut.sentence, cut.begin]),
  );
  const speech = speechFramesOf(recording);
  const speechBefore = (frame: number) => speech.findIndex((one) => one >= frame) * FRAME;
  let start = 0;
  const results = phrases.flatMap(({ features, script }, index) => {
    const isRight = cuts.has(index) && Math.abs(speechBefore(cuts.get(index)) - speechBefore(start)) <= 0.25;
    start += features.count;
    return script.words.length > 0 ? isRight : [];
  });
  return [results.filter(Boolean).length, results.length, results.slice(-50).filter(Boolean).length];
}

/** At every ninth phrase of five words or more, in turn: a swap with a far phrase, half of the audio left out, and a shift of four. */
function plantedFaults(phrases) {
  const readings = [...phrases];
  const long = phrases.flatMap(({ script }, index) =>
    script.words.length >= 5 && index + 5 < phrases.length ? index : [],
  );
  const planted: number[][] = [];
  for (let turn = 0; 9 * turn < long.length; turn++) {
    const at = long[9 * turn];
    const give = (index: number, features) => {
      readings[index] = { ...phrases[index], features };
    };
    if (turn % 3 === 0) give(at, phrases[long[(9 * turn + (long.length >> 1)) % long.length]].features);
    if (turn % 3 === 1)
      give(
        at,
        sliceFeatures(
          phrases[at].features,
          0,
          speechFramesOf(phrases[at].features).find((_, index, all) => 2 * index >= all.length),
        ),
      );
    if (turn % 3 === 2)
      for (let index = at; index < at + 4; index++) give(index, phrases[index + 1].features);
    planted.push(turn % 3 === 2 ? [at, at + 1, at + 2, at + 3] : [at]);
  }
  const faults = judgeNarration(readings) ?? [];
  const countFound = (some: typeof faults) =>
    planted.filter((places) => some.some(({ at }) => places.includes(at))).length;
  const found = countFound(faults.filter(({ isDoubt }) => !isDoubt));
  return { found, doubted: countFound(faults) - found, planted: planted.length };
}

/** Flite states when each of its sounds ends. Speaking each word alone tells how many sounds it has. */
export async function wordStarts({ report }: Bench) {
  const sentences = (await narratedPhrases(sharedBook('d3-are-you-ready'), 900))
    .map(({ spoken }) => spoken.raw.replace(/\s+/g, ' ').trim())
    .filter((text) => /^[A-Z][a-z ,]{40,160}\.$/.test(text))
    .slice(0, 30);
  const folder = scratchFolder();
  const sounds = (voice: string, text: string, file = 'none') =>
    execFileSync('flite', ['-voice', voice, '-psdur', '-t', text, '-o', file], { encoding: 'utf8' })
      .trim()
      .split(' ')
      .map((sound) => sound.split(':'));
  for (const [voice, tempo, noise] of [
    ['slt', 1, 0],
    ['rms', 1, 0],
    ['awb', 0.8, 0.02],
    ['slt', 1.3, 0.02],
  ] as const) {
    const timer = new WordTimer(new AudioLibrary(new FolderFiles(folder)), voices);
    const errors: number[] = [];
    let total = 0;
    for (const [number, text] of sentences.entries()) {
      const [plain, src] = [join(folder, 'plain.wav'), `${voice}-${tempo}-${number}.wav`];
      const starts = sounds(voice, text, plain).flatMap(([sound], index, all) =>
        sound === 'pau' ? [] : Number(all[index - 1][1]) / tempo,
      );
      const counts = text
        .split(' ')
        .map((word) => sounds('kal', word).filter(([sound]) => sound !== 'pau').length);
      if (counts.reduce((sum, count) => sum + count) !== starts.length) continue;
      ffmpeg(
        '-i',
        plain,
        '-filter_complex',
        `atempo=${tempo}[a];anoisesrc=a=${noise}:c=pink:r=16000:seed=1[n];[a][n]amix=duration=first:normalize=0`,
        join(folder, src),
      );
      const words = await timer.time({
        raw: text,
        utterances: [{ text, language: 'en-US', start: 0 }],
        clips: [{ src, begin: 0, end: null }],
      });
      total += counts.length;
      for (const { charOffset, clip } of words) {
        const before = counts.slice(0, text.slice(0, charOffset).split(' ').length - 1);
        errors.push(Math.abs(clip.begin - starts[before.reduce((sum, count) => sum + count, 0)]));
      }
    }
    const [middle, near] = [
      errors.sort((one, other) => one - other)[errors.length >> 1],
      errors.filter((error) => error <= 0.12).length,
    ];
    report(
      `Word starts: flite ${voice}, tempo ${tempo}${noise ? ', pink noise' : ''}`,
      `median ${Math.round(middle * 1000)} ms; ${percent(near, total)} within 120 ms`,
      middle <= 0.03 && near >= 0.95 * total,
    );
  }
}

/** The text and recording of one book, several times over in one text. */
export async function aligning({ report, short }: Bench) {
  const book = sharedBook('d3-are-you-ready');
  const phrases = await narratedPhrases(book);
  const files = [...new Set(phrases.flatMap(({ phrase }) => phrase.clips.map(({ src }) => join(book, src))))];
  const seconds = phrases.reduce((sum, { sound }) => sum + sound.features.count * FRAME, 0);
  const body = phrases.map(({ spoken }) => `<p>${escapeUTF8(spoken.raw)}</p>`).join('');
  for (const copies of short ? [1] : [1, 12]) {
    const folder = writeFiles({ 'text.html': storyHtml(body.repeat(copies)) });
    const { time, megabytes } = timed(
      process.execPath,
      BELLIS,
      'align',
      join(folder, 'text.html'),
      ...Array(copies).fill(files).flat(),
      '-o',
      join(folder, 'book'),
    );
    const speed = (copies * seconds * 1000) / time;
    report(
      `bellis align, ${((copies * seconds) / 3600).toFixed(1)} hours`,
      `${Math.round(speed)} times real time, ${megabytes} MB`,
      speed >= 100 && megabytes < 500,
    );
  }
}

/** Each jump is to a heading that has not been heard, while the narrator reads. The first also loads the voice. */
export async function firstWord({ report }: Bench) {
  const { url, server } = await serve(sharedBook('d3-are-you-ready'));
  const browser = await launchBrowser();
  const page = await browser.newPage();
  await page.goto(url);
  await page.waitForSelector('[data-reading]');
  const waits: number[] = [];
  for (const key of ['Space', ...Array(15).fill('ArrowDown')]) {
    await page.evaluate(() => {
      const before = document.querySelector('[data-reading]');
      globalThis.wait = new Promise((resolve) =>
        addEventListener('keydown', ({ code, timeStamp }) => {
          const look = () => {
            const [word] = CSS.highlights.get('data-reading-word') ?? [];
            const waited = performance.now() - timeStamp;
            if ((word && (code === 'Space' || !before.contains(word.startContainer))) || waited > 5000)
              resolve(waited);
            else requestAnimationFrame(look);
          };
          look();
        }),
      );
    });
    await page.keyboard.press(key);
    waits.push(await page.evaluate(() => globalThis.wait));
    await page.waitForTimeout(1000);
  }
  await browser.close();
  server.kill();
  const [first, ...jumps] = waits;
  report('From the first play to a lit word', ms(first));
  report(
    'From a jump to the first lit word',
    `median ${ms(median(jumps))}, longest ${ms(Math.max(...jumps))}`,
    median(jumps) <= 300,
  );
}
