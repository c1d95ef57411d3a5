import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { BELLIS, environment } from '../support/command-line.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { BENCH_FOLDER, type BookName, benchBook } from './books.ts';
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

/** The time and peak memory of a whole process. */
export function timed(...command: string[]) {
  const file = join(scratchFolder(), 'peak');
  const start = now();
  const { status, stderr } = spawnSync('time', ['-qf', '%M', '-o', file, ...command], {
    stdio: ['ignore', 'ignore', 'pipe'],
    env: environment(),
    maxBuffer: 2 ** 28,
  });
  // The checker ends with 1 when it finds errors.
  if (status !== 0 && status !== 1) throw new Error(`${command.join(' ')} failed: ${stderr}`);
  return { time: now() - start, megabytes: Math.round(Number(readFileSync(file, 'utf8')) / 1024) };
}

const imports = new Map<BookName, ReturnType<typeof timed>>();

export async function peerImport(name: BookName) {
  const folder = writeFiles({ 'import.cjs': PEER_SCRIPT }, join(BENCH_FOLDER, 'peer'));
  if (!existsSync(join(folder, 'node_modules')))
    execFileSync('npm', ['install', '--prefix', folder, '--ignore-scripts', PEER]);
  const output = scratchFolder();
  if (!imports.has(name))
    imports.set(name, timed(process.execPath, join(folder, 'import.cjs'), await benchBook(name), output));
  rmSync(output, { recursive: true });
  return imports.get(name) as ReturnType<typeof timed>;
}

async function timeline(name: BookName) {
  const book = await benchBook(name);
  const runs = await repeated(3, () => timed(process.execPath, BELLIS, 'timeline', book, '--json'));
  return {
    time: median(runs.map(({ time }) => time)),
    megabytes: median(runs.map(({ megabytes }) => megabytes)),
  };
}

export async function wholeBook({ report }: Bench) {
  for (const [name, target] of [
    ['usual', 15],
    ['huge', 30],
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
  for (const name of ['huge-one-smil', 'huge-zip', 'huge-vbr'] as const) {
    const { time, megabytes } = await timeline(name);
    report(`Whole book read, ${name}`, `${ms(time)}, ${megabytes} MB`);
  }
}

export async function checking({ report }: Bench) {
  const book = await benchBook('usual');
  const audio = readdirSync(book).flatMap((name) => (name.endsWith('.mp3') ? join(book, name) : []));
  const [own, peer] = [
    timed(process.execPath, BELLIS, 'check', book).time / 10,
    timed('mpg123', '-q', '-t', ...audio).time / 10,
  ];
  report(
    'Check with listening, per hour',
    `${ms(own)}; mpg123 ${ms(peer)}; ${times(own / peer)}`,
    own <= 2 * peer,
  );
}
