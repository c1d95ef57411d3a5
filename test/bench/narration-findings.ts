import { basename } from 'node:path';
import { segmentsOf } from '../../player-core/text/segments.ts';
import { concat, wav } from '../support/audio-files.ts';
import { bellisJson } from '../support/command-line.ts';
import { type Bench, percent } from './figures.ts';
import { NARRATED_BOOKS, phrasesWithAudio } from './narrated-books.ts';
import { recogniserObstacle, transcribe } from './recogniser.ts';
import { differsFromText, startsWrongly } from './transcript-labels.ts';

/** So many phrases with no finding are transcribed too, to show what the check misses and how often the judge errs. */
const SAMPLE_SIZE = 10;
/** A recogniser that faults more of the sample than this cannot read the book's language. */
const MOST_SAMPLE_FAULTS = 0.4;

/** How many findings of `bellis check --narration` are true, in books as they were published. The labels are model-labelled. */
export async function narrationFindings({ report }: Bench) {
  for (const path of NARRATED_BOOKS) {
    const name = basename(path);
    const { phrases, audio } = await phrasesWithAudio(path);
    const [{ findings }] = bellisJson('check', '--narration', '--quick', '--all', path);
    const all = findings.filter(({ rule }) => rule.startsWith('narration-'));
    const doubts = all.filter(({ rule }) => rule === 'narration-doubt');
    const sure = all.filter(({ rule }) => rule !== 'narration-doubt');
    report(
      `${name}: findings as published`,
      `${sure.length} sure and ${doubts.length} doubts in ${phrases.length} phrases`,
      200 * sure.length < phrases.length,
    );
    if (phrases.length === 0) continue;
    const obstacle = recogniserObstacle(mainLanguageOf(phrases));
    if (obstacle) {
      report(`${name}: true findings`, `skipped, since the recogniser cannot run: ${obstacle}`);
      continue;
    }

    const flagged = new Set(all.map(({ ref }) => ref));
    const unflagged = phrases.filter(
      ({ phrase, spoken }) => !flagged.has(phrase.ref) && segmentsOf(spoken.raw, 'word').length >= 3,
    );
    const sample = evenSample(unflagged, SAMPLE_SIZE).map(({ phrase }) => ({ ref: phrase.ref }));
    const missed = await countTrue(sample, phrases, audio);
    report(`${name}: faults in phrases with no finding, model-labelled`, `${missed} of ${sample.length}`);
    if (missed > MOST_SAMPLE_FAULTS * sample.length) {
      report(`${name}: true findings`, 'not judged, since the recogniser cannot read this book');
      continue;
    }
    const trueSure = await countTrue(sure, phrases, audio);
    const trueDoubts = await countTrue(doubts, phrases, audio);
    report(
      `${name}: true findings, model-labelled`,
      `sure ${trueSure} of ${sure.length}; doubts ${trueDoubts} of ${doubts.length}`,
      sure.length > 0 ? trueSure >= 0.9 * sure.length : undefined,
    );
  }
}

/** The share of a book's words to which `bellis timeline --words` gives a time. */
export async function timedWords({ report }: Bench) {
  for (const path of NARRATED_BOOKS) {
    const { phrases } = await phrasesWithAudio(path);
    const timed = new Map<string, number>();
    for (const { ref, words } of bellisJson('timeline', '--words', path)) timed.set(ref, words.length);
    let placed = 0;
    let total = 0;
    for (const { phrase, spoken } of phrases.filter(({ phrase }) => timed.has(phrase.ref))) {
      const count = segmentsOf(spoken.raw, 'word').length;
      placed += Math.min(count, timed.get(phrase.ref));
      total += count;
    }
    report(`${basename(path)}: words with a time`, percent(placed, total), placed >= 0.98 * total);
  }
}

function evenSample<Item>(items: Item[], size: number) {
  const count = Math.min(size, items.length);
  return Array.from({ length: count }, (_, at) => items[Math.floor(((at + 0.5) * items.length) / count)]);
}

/** A narrator need not read the description of a picture, so a clip must differ from its text both with it and without. */
async function countTrue(findings: { ref: string; rule?: string }[], phrases, audio) {
  const readings = findings.map(({ ref }) => {
    const rest = phrases.slice(phrases.findIndex(({ phrase }) => phrase.ref === ref));
    const count = rest.findIndex(({ phrase }) => phrase.text !== rest[0].phrase.text);
    return count < 0 ? rest : rest.slice(0, count);
  });
  const sounds = [];
  for (const reading of readings) sounds.push(await wavOf(reading, audio));
  const transcripts = transcribe(sounds, mainLanguageOf(phrases));
  return findings.filter(({ rule, ref }, index) => {
    const { raw, utterances } = readings[index][0].spoken;
    const described = utterances.map(({ text }) => text).join(' ');
    const isFault = rule === 'narration-cut-word' ? startsWrongly : differsFromText;
    const isTrue = isFault(raw, transcripts[index]) && isFault(described, transcripts[index]);
    if (process.env.BELLIS_JUDGE_LOG)
      console.error(JSON.stringify({ ref, rule, isTrue, text: described, heard: transcripts[index] }));
    return isTrue;
  }).length;
}

async function wavOf(reading, audio) {
  const parts: Float32Array[] = [];
  let rate = 0;
  for (const { src, begin, end } of reading.flatMap(({ phrase }) => phrase.clips)) {
    const file = await audio.open(src);
    rate = file.sampleRate;
    const first = Math.round(begin * rate);
    const last = end === null ? await file.length() : Math.round(end * rate);
    const samples = await file.read(first, Math.max(0, last - first));
    parts.push(samples.filter((_, at) => at % file.channels === 0));
  }
  return wav([concat(parts).map((sample) => Math.max(-0.999, Math.min(0.999, sample)))], rate);
}

/** The script of the text counts first, since some books state a language that they are not written in. */
function mainLanguageOf(phrases) {
  const utterances = phrases.flatMap(({ spoken }) => spoken.utterances);
  const text = utterances.map((utterance) => utterance.text).join('');
  const scripts = { ar: /\p{sc=Arabic}/gu, bn: /\p{sc=Bengali}/gu, hi: /\p{sc=Devanagari}/gu };
  const [byScript] =
    Object.entries(scripts).find(([, letters]) => text.match(letters)?.length > text.length / 3) ?? [];
  const stated = utterances[utterances.length >> 1].language.slice(0, 2).toLowerCase();
  return byScript ?? (stated in scripts ? 'en' : stated);
}
