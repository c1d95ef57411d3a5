import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { BELLIS, environment } from '../support/command-line.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { BENCH_FOLDER, type BookName, benchBook, LONG_BOOKS } from './books.ts';
import { type Bench, median, ms, now, repeated, times } from './figures.ts';

const PEER = 'r2-shared-js@1.0.82';
const PEER_SCRIPT = `
const source = 'r2-shared-js/dist/es8-es2017/src/';
const globals = require(source + 'init-globals');
globals.initGlobalConverters_SHARED();
globals.initGlobalConverters_GENERIC();
require(source + 'parser/publication-parser').PublicationParsePromise(process.argv[2])
  .then((book) => require(source + 'parser/daisy-convert-to-epub').convertDaisyToReadiumWebPub(process.argv[3], book))
  .then((written) => process.exit(written ? 0 : 3));`;

/** The time, processor time and peak memory of a whole process. */
export function timed(...command: string[]) {
  const file = join(scratchFolder(), 'peak');
  const start = now();
  const { status, stderr } = spawnSync('time', ['-qf', '%M %U %S', '-o', file, ...command], {
    stdio: ['ignore', 'ignore', 'pipe'],
    env: environment(),
    maxBuffer: 2 ** 28,
  });
  // The checker ends with 1 when it finds errors.
  if (status !== 0 && status !== 1) throw new Error(`${command.join(' ')} failed: ${stderr}`);
  const time = now() - start;
  const [kilobytes, user, system] = readFileSync(file, 'utf8').split(' ').map(Number);
  return { time, processor: 1000 * (user + system), megabytes: Math.round(kilobytes / 1024) };
}

async function peerImport(name: BookName) {
  const folder = writeFiles({ 'import.cjs': PEER_SCRIPT }, join(BENCH_FOLDER, 'peer'));
  if (!existsSync(join(folder, 'node_modules')))
    execFileSync('npm', ['install', '--prefix', folder, '--ignore-scripts', PEER]);
  const output = scratchFolder();
  const figures = timed(process.execPath, join(folder, 'import.cjs'), await benchBook(name), output);
  rmSync(output, { recursive: true });
  return figures;
}

async function timeline(name: BookName) {
  const book = await benchBook(name);
  const runs = await repeated(3, () => timed(process.execPath, BELLIS, 'timeline', book, '--json'));
  return {
    time: median(runs.map(({ time }) => time)),
    megabytes: median(runs.map(({ megabytes }) => megabytes)),
  };
}

/** The books are in the system's file cache, for Bellis and for the peer. */
export async function wholeBook({ report, short }: Bench) {
  for (const [name, target] of [
    ['usual', 20],
    ['huge', 60],
  ] as const) {
    const [own, peer] = [await timeline(name), await peerImport(name)];
    report(
      `Whole book read, ${name}`,
      `${ms(own.time)}; peer ${ms(peer.time)}; ${times(peer.time / own.time)}`,
      peer.time >= target * own.time,
    );
    report(
      `Peak memory, ${name}`,
      `${own.megabytes} MB; peer ${peer.megabytes} MB`,
      name === 'huge' ? 5 * own.megabytes <= peer.megabytes : undefined,
    );
  }
  for (const name of short ? [] : LONG_BOOKS.slice(1)) {
    const { time, megabytes } = await timeline(name);
    report(`Whole book read, ${name}`, `${ms(time)}, ${megabytes} MB`);
  }
}

export async function checking({ report }: Bench) {
  const book = await benchBook('usual');
  const audio = readdirSync(book).flatMap((name) => (name.endsWith('.mp3') ? join(book, name) : []));
  const [own, peer] = [
    timed(process.execPath, BELLIS, 'check', book).processor / 10,
    timed('mpg123', '-q', '-t', ...audio).processor / 10,
  ];
  report(
    'Check with listening, processor time for an hour',
    `${ms(own)}; mpg123 ${ms(peer)}; ${times(own / peer)}`,
    own <= 2 * peer,
  );
}
