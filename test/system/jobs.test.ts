import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { writeExport } from '../../main/files/durable-write.ts';
import { JOB_KINDS } from '../../main/jobs/job-kinds.ts';
import { wordMessage } from '../../player-core/book/coded-message.ts';
import { BELLIS, bellis, environment, serve } from '../support/command-line.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { jobsAt } from '../support/jobs.ts';
import { LONG_JOBS, longBook, shortAndLongBook } from '../support/long-jobs.ts';
import { pdf, scanned, twoColumns } from '../support/pdf.ts';
import { soundDaisy3 } from '../support/sound-books.ts';

const SECOND_IN_TICKS = 100;

function computer() {
  const root = scratchFolder();
  return { root, env: { BELLIS_DATA_DIR: join(root, 'data'), BELLIS_DOCUMENTS: join(root, 'documents') } };
}

async function startHost(env: NodeJS.ProcessEnv) {
  const { url, server } = await serve(undefined, env);
  onTestFinished(() => void server.kill('SIGKILL'));
  return { host: jobsAt(url), server };
}

/** The host has a real, small disk of its own, which other processes see under its entry in /proc. */
async function startHostOnSmallDisk(more: NodeJS.ProcessEnv = {}) {
  const { root, env } = computer();
  const script = 'mount -t tmpfs -o size=1m small "$0" && exec "$@"';
  const server = spawn('unshare', ['-rm', 'sh', '-c', script, root, process.execPath, BELLIS, 'serve'], {
    env: environment({ ...env, ...more }),
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void server.kill('SIGKILL'));
  const [url] = await Promise.race([once(createInterface(server.stdout), 'line'), once(server, 'exit')]);
  expect(url, 'unshare must be allowed to mount').toMatch(/^http/);
  return { host: jobsAt(url), disk: `/proc/${server.pid}/root${root}` };
}

const threadsOf = ({ pid }: ChildProcess) => readdirSync(`/proc/${pid}/task`).length;

/** The processor time that a process has used. Unlike the time on the clock, a busy machine does not add to it. */
function ticksOf({ pid }: ChildProcess) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return Number(fields[11]) + Number(fields[12]);
}

const filesUnder = (root: string) => readdirSync(root, { recursive: true, encoding: 'utf8' });
const unfinishedUnder = (root: string, more = /\.parts/) =>
  filesUnder(root).filter((path) => /\.bellis-|unfinished\/|\.tmp-|\.part$/.test(path) || more.test(path));

describe.each(Object.keys(JOB_KINDS))('a job of the kind %s', (kind) => {
  const { input, isMidway, environment: more, keeps } = LONG_JOBS[kind];
  const kept = keeps ? [expect.stringMatching(keeps)] : [];

  test('stops when it is cancelled, leaves no thread and no half file, and says that its result is partial', async () => {
    const { root, env } = computer();
    const { host, server } = await startHost({ ...env, ...(await more?.()) });
    const work = await input(host);
    await host.call('store/preferences', { warmsUpTheThreadsOfNode: true });
    const threads = threadsOf(server);
    const id = await host.start(kind, work);
    await host.until(id, isMidway);
    const ticks = ticksOf(server);
    await host.cancel(id);
    const { state, result } = await host.ended(id);
    expect(ticksOf(server) - ticks).toBeLessThan(SECOND_IN_TICKS);
    expect([state, threadsOf(server), unfinishedUnder(root)]).toEqual(['cancelled', threads, kept]);

    const partial = {
      'check-folder': {
        stoppedOf: 2,
        books: [{ title: 'Sound' }],
        report: expect.stringContaining('partial'),
      },
      copy: { stoppedOf: 2, copies: [join(env.BELLIS_DOCUMENTS, 'Bellis books', 'Sound', 'book.opf')] },
      'add-folder': { stoppedOf: 1500, added: (await host.call('store/shelf/list')).value.length },
    }[kind];
    expect({ result }).toMatchObject({ result: partial ?? null });
    if (kind === 'check-folder')
      for (const ending of ['html', 'csv'])
        expect(readFileSync(result.report.replace(/html$/, ending), 'utf8')).toMatch(/partial/i);
    if (kind === 'download')
      expect((await host.call('store/libraries/list')).value[0].books).toMatchObject([{ isWhole: false }]);
  });

  test('leaves nothing after a kill that the next start does not clear or go on from', async () => {
    const { root, env } = computer();
    const { host, server } = await startHost({ ...env, ...(await more?.()) });
    const work = await input(host);
    await host.until(await host.start(kind, work), isMidway);
    server.kill('SIGKILL');
    await once(server, 'exit');
    expect(unfinishedUnder(root).some((path) => path.includes('.bellis-'))).toBe(/copy|recording/.test(kind));
    const next = await startHost(env);
    if (kind === 'download') expect(await next.host.run(kind, work)).toMatchObject({ state: 'done' });
    await expect.poll(() => unfinishedUnder(root), { timeout: 60_000 }).toEqual(kept);
  });

  test('tells of a full disk in plain words, or needs none', async () => {
    const { host, disk } = await startHostOnSmallDisk(await more?.());
    const short = {
      'check-folder': { path: writeFiles(soundDaisy3()) },
      'check-book': { path: writeFiles(soundDaisy3()), depth: 'listening' },
      recognise: { path: join(writeFiles({ 'a.pdf': pdf([await scanned(twoColumns())]) }), 'a.pdf') },
    };
    const work = short[kind] ?? (await input(host));
    expect(() => writeFileSync(join(disk, 'filler'), Buffer.alloc(2 ** 21))).toThrow('ENOSPC');
    const { state, failure, warnings } = await host.run(kind, work);
    expect(state).toBe(kind === 'check-book' || kind === 'recognise' ? 'done' : 'failed');
    if (kind !== 'check-book')
      expect(wordMessage(failure ?? warnings[0])).toMatch(/^(?!.*ENOSPC).*: the disk is full\./);
    expect(unfinishedUnder(disk)).toEqual(kept);
  });
});

test('a file of which only a part fits on the disk is told of, and does not replace the one before it', async () => {
  const { disk } = await startHostOnSmallDisk();
  const report = join(disk, 'report.html');
  writeFileSync(report, 'Earlier');
  await expect(writeExport(report, 'x'.repeat(2 ** 21))).rejects.toThrow('the disk is full');
  expect(readFileSync(report, 'utf8')).toBe('Earlier');
  await expect.poll(() => unfinishedUnder(disk)).toEqual([]);
});

test('a start clears the temporary file of a record whose writing was killed', async () => {
  const { root, env } = computer();
  writeFiles({ 'data/books/a.json.spare.tmp-1': '{', 'data/catalogue.tmp-2': '{' }, root);
  await startHost(env);
  await expect.poll(() => unfinishedUnder(root), { timeout: 60_000 }).toEqual([]);
});

function startCommand(args: string[], env: NodeJS.ProcessEnv) {
  const child = spawn(process.execPath, [BELLIS, ...args], { env: environment(env) });
  const output = { text: '' };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output.text += chunk));
  onTestFinished(() => void child.kill('SIGKILL'));
  return { child, output };
}

test.each(['SIGINT', 'SIGTERM'] as const)(
  '%s ends a check, whose reports say that they are partial',
  async (signal) => {
    const { root, env } = computer();
    const report = join(root, 'report.html');
    const { child, output } = startCommand(['check', shortAndLongBook().folder, '--html', report], env);
    await vi.waitUntil(() => output.text.includes('Sound'), 100_000);
    child.kill(signal);
    const [status] = await once(child, 'close');
    expect([status, output.text]).toEqual([2, expect.stringContaining('cancelled after 1 of 2 books')]);
    expect(readFileSync(report, 'utf8')).toMatch(/partial/i);
  },
);

test('any command clears what a killed export has left, but not what a running one is writing', async () => {
  const { root, env } = computer();
  const { child } = startCommand(['export', longBook(), '-o', join(root, 'out.wav'), '--speed', '4'], env);
  const part = join(root, `out.wav.${child.pid}.part`);
  await vi.waitUntil(() => existsSync(part), 100_000);
  child.kill('SIGSTOP');
  bellis(['library', 'list'], env);
  expect(existsSync(part)).toBe(true);
  child.kill('SIGKILL');
  await once(child, 'exit');
  bellis(['library', 'list'], env);
  expect(unfinishedUnder(root)).toEqual([]);
});
