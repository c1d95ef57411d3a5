import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { measureCodings } from './codings.ts';
import { checking, wholeBook } from './commands.ts';
import { downloading } from './downloading.ts';
import type { Bench } from './figures.ts';
import { dropOuts, highlight, processor, suddenLoad } from './listening.ts';
import { memory } from './memory.ts';
import { keys, searching } from './moving.ts';
import { aligning, firstWord, narration, wordStarts } from './narration.ts';
import { firstSound, otherShapes } from './opening.ts';

const MEASURES = {
  wholeBook,
  checking,
  firstSound,
  otherShapes,
  keys,
  searching,
  memory,
  processor,
  highlight,
  dropOuts,
  suddenLoad,
  narration,
  wordStarts,
  aligning,
  firstWord,
  downloading,
  codings: measureCodings,
};

export async function runBenchmark(args: string[]) {
  const names = args.filter((arg) => arg !== '--short');
  const unknown = names.find((name) => !Object.hasOwn(MEASURES, name));
  if (unknown)
    throw new Error(`There is no measure "${unknown}". There are: ${Object.keys(MEASURES).join(', ')}.`);
  const bench: Bench = {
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
    for (const name of names.length > 0 ? names : Object.keys(MEASURES)) await MEASURES[name](bench);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
