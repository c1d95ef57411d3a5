import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FolderFiles } from '../../main/files/folder-files.ts';
import { openBookAt, readPhrases } from '../../main/library.ts';
import { installedVoices } from '../../main/speech/installed-voices.ts';
import { WordTimer } from '../../player-core/align/word-times.ts';
import { AudioLibrary } from '../../player-core/audio/audio-library.ts';
import { NaturalSentence, renderWhole } from '../../player-core/speech/natural-sentence.ts';
import { speechPieces } from '../../player-core/speech/speech-pieces.ts';
import { concat, readWav, wav } from '../support/audio-files.ts';
import { bellis } from '../support/command-line.ts';
import { SHARED, scratchFolder, writeFiles } from '../support/folders.ts';
import {
  dataWithRealVoice,
  HAS_REAL_VOICE,
  NO_REAL_VOICE,
  REAL_MODEL,
  REAL_VOICE,
} from '../support/real-voice.ts';
import { type Bench, median, ms, now, percentile, repeated } from './figures.ts';
import { voices } from './narrated-books.ts';
import { recogniserObstacle, transcribe } from './recogniser.ts';

/** What the natural voice says, and how fast it is made. Piper's own program is the peer. */

const PIPER = process.env.BELLIS_PIPER ?? 'piper';
const VOICE = { id: REAL_VOICE, pronunciations: [] };
const RATE = 22050;
const BOOKS = [
  'books/d3-are-you-ready',
  'books/d3-great-painters',
  'books/d202-mountains-skip',
  'narrated/english-for-today',
];

export function useRealVoice() {
  if (!HAS_REAL_VOICE) throw new Error(NO_REAL_VOICE);
  process.env.BELLIS_DATA_DIR = dataWithRealVoice();
}

/** So many whole sentences, as many from each book and evenly spread over it. */
export async function realSentences(count: number) {
  const chosen: string[] = [];
  for (const name of BOOKS) {
    const all = new Set<string>();
    for await (const { words } of readPhrases(await openBookAt(join(SHARED, name))))
      for (const { text } of speechPieces(words))
        if (/^\p{Lu}.{30,200}[.?!]$/u.test(text.trim())) all.add(text.trim());
    const share = Math.min(
      all.size,
      Math.ceil((count - chosen.length) / (BOOKS.length - BOOKS.indexOf(name))),
    );
    chosen.push(...Array.from({ length: share }, (_, at) => [...all][Math.floor((at * all.size) / share)]));
  }
  return chosen;
}

/** Piper says each line into a file of its own. */
function runPiper(lines: string[]) {
  const folder = scratchFolder();
  const start = now();
  execFileSync(PIPER, ['-m', REAL_MODEL, '-d', folder], {
    input: lines.join('\n'),
    stdio: 'pipe',
    env: { ...process.env, ORT_DISABLE_TELEMETRY: '1' },
  });
  const took = (now() - start) / 1000;
  const sounds = readdirSync(folder)
    .sort()
    .map((name) => readFileSync(join(folder, name)));
  return {
    took,
    sounds,
    seconds: sounds.reduce((total, sound) => total + (sound.length - 44) / 2 / RATE, 0),
  };
}

/** Seconds of audio in a second: of a whole run, and once the time of a run that says one word is taken off. */
export function piperPace(sentences: string[]) {
  const start = runPiper(['One.']);
  const { took, seconds } = runPiper(sentences);
  return { whole: seconds / took, loaded: (seconds - start.seconds) / (took - start.took) };
}

export function reportPace({ report }: Bench, where: string, pairs: number[][]) {
  const [own, peer] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
  report(
    `Audio made in a second, ${where}`,
    `${own.toFixed(1)} s; Piper ${peer.toFixed(1)} s; ${(own / peer).toFixed(2)} times`,
    own >= 0.8 * peer,
  );
}

/** The pauses that Bellis puts between sentences cost no work, and do not count as audio. */
function secondsOfSpeech(samples: Float32Array) {
  let paused = 0;
  let zeros = 0;
  for (const sample of concat([samples, Float32Array.of(1)])) {
    if (sample !== 0 && zeros >= RATE / 10) paused += zeros;
    zeros = sample === 0 ? zeros + 1 : 0;
  }
  return (samples.length - paused) / RATE;
}

export async function voiceExport(bench: Bench) {
  useRealVoice();
  const sentences = await realSentences(bench.short ? 20 : 100);
  const folder = writeFiles({ 'text.txt': sentences.join(' ') });
  const pairs = await repeated(bench.short ? 1 : 3, () => {
    const start = now();
    const { status, stderr } = bellis(['export', join(folder, 'text.txt'), '-o', join(folder, 'out.wav')], {
      BELLIS_DATA_DIR: process.env.BELLIS_DATA_DIR,
    });
    const took = (now() - start) / 1000;
    if (status !== 0) throw new Error(stderr);
    return [
      secondsOfSpeech(readWav(readFileSync(join(folder, 'out.wav'))).left) / took,
      piperPace(sentences).whole,
    ];
  });
  reportPace(bench, 'command line', pairs);
}

const wordsOf = (text: string) =>
  text
    .toLowerCase()
    .replace(/['’]|(?<=\d),(?=\d)/g, '')
    .match(/[\p{L}\p{N}]+/gu) ?? [];

function wordErrors(text: string, heard: string) {
  const said = wordsOf(heard);
  let costs = Array.from({ length: said.length + 1 }, (_, at) => at);
  for (const word of wordsOf(text)) {
    const next = [costs[0] + 1];
    for (const [at, other] of said.entries())
      next.push(Math.min(costs[at] + Number(word !== other), costs[at + 1] + 1, next[at] + 1));
    costs = next;
  }
  return costs.at(-1);
}

/** The WAV files of some texts in each of the three voices. Bellis's voices get them a sentence at a time, as from a book. */
async function soundsOf(texts: string[]) {
  const inVoice = (render: (text: string) => Promise<{ samples: Float32Array }>) =>
    repeated(texts.length, async (at) => {
      const pieces = [...speechPieces(texts[at])];
      const parts = await repeated(
        pieces.length,
        async (piece) => (await render(pieces[piece].text)).samples,
      );
      return wav([concat([...parts, new Float32Array(RATE / 4)])], RATE);
    });
  return {
    Bellis: await inVoice((text) => renderWhole(installedVoices, VOICE, text)),
    Piper: runPiper(texts).sounds,
    eSpeak: await inVoice(async (text) => (await voices.builtIn.render(text, 'en-US')).pcm),
  };
}

function useRecogniser() {
  useRealVoice();
  const obstacle = recogniserObstacle('en');
  if (obstacle) throw new Error(`The recogniser cannot be used: ${obstacle}`);
}

export async function voiceWordErrors({ report, short }: Bench) {
  useRecogniser();
  const sentences = await realSentences(short ? 20 : 100);
  const words = sentences.flatMap(wordsOf).length;
  const [own, piper, espeak] = Object.values(await soundsOf(sentences)).map(
    (sounds) =>
      (100 *
        transcribe(sounds, 'en').reduce(
          (errors, heard, at) => errors + wordErrors(sentences[at], heard),
          0,
        )) /
      words,
  );
  report(
    `Word errors in ${sentences.length} sentences, of ${words} words`,
    `${own.toFixed(1)}%; Piper ${piper.toFixed(1)}%; eSpeak ${espeak.toFixed(1)}%`,
    own <= piper + 1,
  );
}

/** What trips neural voices, each with what a recogniser should write for it. */
const TRAPS: Record<string, [text: string, heard: RegExp][]> = {
  'a one-word heading': ['Introduction', 'Contents', 'Summary', 'Index', 'Floods', 'Preface'].map((word) => [
    word,
    new RegExp(`^${word}$`, 'i'),
  ]),
  'a page number': [
    ['7', /^(7|seven)$/],
    ['12', /^(12|twelve)$/],
    ['48', /^(48|forty eight)$/],
    ['213', /^213$/],
  ],
  'a year': [
    ['She was born in 1984.', /in 1984$/],
    ['It ended in 1905.', /in 1905$/],
    ['The war of 1914–1918 was long.', /1914 to 1918/],
    ['It was new in the 1960s.', /1960s$/],
  ],
  money: [
    ['It costs $5.50 today.', /\$5 50 today/],
    ['They paid £20 for it.', /£20 for|20 pounds for/],
    ['The bridge cost $3 million.', /\$3 million$/],
  ],
  'an abbreviation': [
    ['Ask Dr. Smith or Mrs. Jones.', /(dr|doctor) smith or mrs jones/],
    ['See p. 12 and Fig. 3.', /page 12 and figure (3|three)/],
    ['We walked 5 km to St. Paul.', /(5|five) (kilomet|km).* (st|saint) paul/],
  ],
  'an address': [
    ['He lives at 221 Baker St. in London.', /221 baker street in london/],
    ['Write to help@example.org today.', /help ?(at|@) ?example (dot )?org/],
    ['Call 555-0134 now.', /5 ?5 ?5 ?0 ?1 ?3 ?4/],
  ],
  'a list’s number': [
    ['1. Boil the water.', /^(1|one) boil the water/],
    ['2. Add the rice.', /^(2|two) add the rice/],
    ['Chapter IV', /^chapter (4|four)$/],
  ],
  'a word in capitals': [
    ['WARNING', /^warning$/],
    ['DO NOT LEAVE IT TO US', /^do not leave it to us$/],
    ['Both NASA and the BBC were there.', /nasa and the bbc/],
  ],
};

/** A neural voice never says a thing twice alike, so each is said three times. */
export async function voiceTraps({ report, short }: Bench) {
  useRecogniser();
  const cases = Object.entries(TRAPS).flatMap(([kind, rows]) =>
    rows.flatMap(([text, heard]) => Array.from({ length: short ? 1 : 3 }, () => ({ kind, text, heard }))),
  );
  const results = Object.entries(await soundsOf(cases.map(({ text }) => text))).map(([voice, sounds]) => ({
    voice,
    transcripts: transcribe(sounds, 'en').map((heard) =>
      (heard.toLowerCase().match(/[\p{L}\p{N}$£@]+/gu) ?? []).join(' '),
    ),
  }));
  for (const kind of Object.keys(TRAPS)) {
    const own = [...cases.entries()].filter(([, one]) => one.kind === kind);
    const missed = (transcripts: string[]) =>
      own.flatMap(([at, { heard }]) => (heard.test(transcripts[at]) ? [] : transcripts[at]));
    const counts = results.map(
      ({ voice, transcripts }) => `${voice} ${own.length - missed(transcripts).length}`,
    );
    const misheard = missed(results[0].transcripts).map((heard) => `“${heard}”`);
    report(`Heard right of ${own.length}: ${kind}`, [counts.join(', '), ...misheard].join('; '));
  }
}

/** The aligner hears the sound, and knows nothing of the model's durations. */
export async function voiceWordTimes({ report, short }: Bench) {
  useRealVoice();
  const folder = scratchFolder();
  const timer = new WordTimer(new AudioLibrary(new FolderFiles(folder)), voices);
  const errors: number[] = [];
  for (const [number, text] of (await realSentences(short ? 20 : 100)).entries()) {
    const starts = new Map<number, number>();
    const parts = [new Float32Array(RATE / 4)];
    for (const clause of new NaturalSentence(VOICE, text).clauses) {
      while (!clause.isDone) await clause.advance(installedVoices, 4);
      for (const word of clause.words) {
        starts.set(word.index, concat(parts).length / RATE);
        parts.push(word.pcm().samples);
      }
    }
    writeFileSync(join(folder, `${number}.wav`), wav([concat(parts)], RATE));
    const timed = await timer.time({
      raw: text,
      utterances: [{ text, language: 'en-US', start: 0 }],
      clips: [{ src: `${number}.wav`, begin: 0, end: null }],
    });
    for (const { charOffset, clip } of timed)
      if (starts.has(charOffset)) errors.push(1000 * (starts.get(charOffset) - clip.begin));
  }
  const sizes = errors.map(Math.abs);
  report(
    `Start of each lit word against the aligner, ${errors.length} words`,
    `median ${ms(median(sizes))}, ${ms(percentile(sizes, 0.95))} at the 95th percentile; median with its sign ${ms(median(errors))}`,
    median(sizes) <= 40,
  );
}
