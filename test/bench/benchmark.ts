import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { type BookName, LONG_BOOKS, SHAPES } from './books.ts';
import { measureCodings } from './codings.ts';
import { checking, wholeBook } from './commands.ts';
import { downloading } from './downloading.ts';
import type { Bench } from './figures.ts';
import { cancelling, jobsWhilePlaying } from './jobs.ts';
import { dropOuts, highlight, processor, volume } from './listening.ts';
import { memory } from './memory.ts';
import { jumping, searching } from './moving.ts';
import { aligning, firstWord, narration, wordStarts } from './narration.ts';
import { narrationFindings, timedWords } from './narration-findings.ts';
import { voiceGaps, voiceJumps, voiceMemory, voiceWindow } from './natural-listening.ts';
import { voiceExport, voiceTraps, voiceWordErrors, voiceWordTimes } from './natural-speech.ts';
import { opening, starting } from './opening.ts';
import { documentLimits, longPdf, pdfHeadings, pdfSentences, scans, wordFiles } from './print.ts';
import { shelving } from './shelving.ts';

/** The table of a run that names no measure. */
const MAIN_MEASURES = {
  starting,
  opening,
  jumping,
  searching,
  memory,
  dropOuts,
  volume,
  wholeBook,
  checking,
};
const MEASURES = {
  ...MAIN_MEASURES,
  processor,
  highlight,
  narration,
  narrationFindings,
  timedWords,
  wordStarts,
  aligning,
  firstWord,
  downloading,
  shelving,
  cancelling,
  jobsWhilePlaying,
  voiceExport,
  voiceWindow,
  voiceWordErrors,
  voiceTraps,
  voiceWordTimes,
  voiceJumps,
  voiceGaps,
  voiceMemory,
  pdfSentences,
  pdfHeadings,
  longPdf,
  scans,
  documentLimits,
  wordFiles,
  codings: measureCodings,
};

export async function runBenchmark(args: string[]) {
  const books = Object.keys(SHAPES).filter((name) => args.includes(name)) as BookName[];
  const names = args.filter((arg) => arg !== '--short' && !Object.hasOwn(SHAPES, arg));
  const unknown = names.find((name) => !Object.hasOwn(MEASURES, name));
  if (unknown)
    throw new Error(`There is no measure "${unknown}". There are: ${Object.keys(MEASURES).join(', ')}.`);
  const bench: Bench = {
    books: books.length > 0 ? books : LONG_BOOKS,
    short: args.includes('--short'),
    report: (measure, figure, holds) =>
      console.log(`| ${measure} | ${figure} | ${holds === undefined ? '' : holds ? 'met' : 'missed'} |`),
  };
  const scratch = mkdtempSync(join(tmpdir(), 'bellis-'));
  process.env.BELLIS_TEST_SCRATCH = scratch;
  console.log(
    `${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}\n\n| Measure | Figure | Target |\n| --- | --- | --- |`,
  );
  try {
    for (const name of names.length > 0 ? names : Object.keys(MAIN_MEASURES)) await MEASURES[name](bench);
  } finally {
    rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  }
}
