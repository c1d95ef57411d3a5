import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { clearLeftovers, noteUnfinished } from '../../main/files/leftovers.ts';
import { Job, type JobContext } from '../../main/jobs/job.ts';
import { JobList } from '../../main/jobs/job-list.ts';
import { addFolder } from '../../main/jobs/kinds/add-folder.ts';
import { Store } from '../../main/store/store.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { manyAudiobooks, runJob } from '../support/jobs.ts';
import { longBook } from '../support/long-jobs.ts';

beforeEach(() => {
  vi.stubEnv('BELLIS_DATA_DIR', scratchFolder());
  vi.stubEnv('BELLIS_DOCUMENTS', scratchFolder());
});
afterEach(() => void vi.unstubAllEnvs());

test('the time left is not known at first, follows the latest pace, and is not known while the job is held up', () => {
  let [time, context] = [0, undefined as JobContext];
  const work = (given: JobContext) => {
    context = given;
    return new Promise(() => {});
  };
  const job = new Job(work, undefined, () => time);
  const after = (seconds: number, share: number) => {
    time += 1000 * seconds;
    context.progress(share);
    return job.status.secondsLeft;
  };
  void job.run();
  expect([job.status.share, after(0, 0.2), after(1, 0.21)]).toEqual([undefined, undefined, undefined]);
  expect(after(9, 0.3)).toBeCloseTo(70);
  for (let second = 1; second < 100; second++) after(1, 0.3 + second / 1000);
  expect(after(1, 0.4)).toBeCloseTo(600);
  context.setHindrance({ code: 'No network.' });
  expect(job.status).toMatchObject({ secondsLeft: undefined, hindrance: { code: 'No network.' } });
});

test('a full lane keeps its next job waiting, holds up no other lane, and the same work is not started twice', async () => {
  const jobs = new JobList({ store: new Store(scratchFolder(), () => {}), libraries: undefined });
  onTestFinished(() => jobs.shutDown());
  const inputs = [1, 2, 3, 4, 5].map(() => ({ path: longBook(), depth: 'listening' }) as const);
  const ids = [];
  for (const input of inputs) ids.push(await jobs.start('check-book', input, ''));
  const states = () => jobs.statuses.map(({ state }) => state).join(' ');
  expect(await jobs.start('check-book', inputs[0], '')).toBe(ids[0]);
  const copy = await jobs.start('copy', { books: [] }, '');
  await expect.poll(states, { timeout: 60_000 }).toBe('running running running queued queued done');
  expect([jobs.claim(ids[0]), jobs.claim(copy), jobs.claim(copy)]).toEqual([false, true, false]);
  jobs.cancel(ids[3]);
  jobs.cancel(ids[0]);
  await expect.poll(states, { timeout: 60_000 }).toBe('cancelled running running cancelled running done');
});

test('a mistyped folder is refused before it is listed as a job', async () => {
  const jobs = new JobList(undefined);
  for (const kind of ['check-folder', 'add-folder'] as const)
    await expect(jobs.start(kind, { path: join(scratchFolder(), 'boks') }, '')).rejects.toThrow(
      /boks cannot be read: there is no such file or folder/,
    );
  expect(jobs.statuses).toEqual([]);
});

test('two books of one title that are published at once each get a name, and nothing is replaced', async () => {
  const publish = (destination, words: string) =>
    runJob((job) => job.publish(destination, async ({ path }) => void writeFiles({ words }, path)));
  const paths = await Promise.all(['one', 'two'].map((words) => publish({ title: 'A/B' }, words)));
  expect(readdirSync(join(process.env.BELLIS_DOCUMENTS, 'Bellis books'))).toEqual(['A B', 'A B (2)']);
  expect(paths.map((path) => readFileSync(join(path, 'words'), 'utf8'))).toEqual(['one', 'two']);
  await expect(publish({ path: paths[0] }, 'three')).rejects.toThrow('is there already');
});

test('adding a folder counts the books that were there apart, and an empty one is told of', async () => {
  const store = new Store(scratchFolder(), () => {});
  const add = (path: string) => runJob((job) => addFolder({ path }, job, { store }));
  const folder = manyAudiobooks(3);
  expect(await add(join(folder, 'Book 1'))).toEqual({ added: 1, known: 0, failures: [] });
  expect(await add(folder)).toEqual({ added: 2, known: 1, failures: [] });
  const headless = writeFiles({ 'a/s1.smil': '<smil/>' });
  expect(await add(headless)).toMatchObject({
    added: 0,
    failures: [{ code: expect.stringContaining('looks like a book') }],
  });
  await expect(add(scratchFolder())).rejects.toThrow('There are no books in');
});

test('a start clears the unfinished files of ended runs alone, and waits for a drive that is away', async () => {
  const root = writeFiles({ 'own/a': '', 'dead/a': '', 'earlier/a': '', 'cut/a': '' });
  const notes = join(process.env.BELLIS_DATA_DIR, 'unfinished');
  noteUnfinished(join(root, 'own'));
  const note = (name: string, content: string) => writeFileSync(join(notes, name), content);
  note('2147483646_run_1', JSON.stringify(join(root, 'dead')));
  note(`${process.pid}_run_2`, JSON.stringify(join(root, 'earlier')));
  note('2147483646_run_3', JSON.stringify(join(root, 'cut', '.bellis-1')).slice(0, -11));
  note('2147483646_run_4', JSON.stringify(join(root, 'stick', '.bellis-1')));
  await clearLeftovers();
  expect([readdirSync(root), readdirSync(notes).length]).toEqual([['cut', 'own'], 2]);
  mkdirSync(join(root, 'stick', '.bellis-1'), { recursive: true });
  await clearLeftovers();
  expect([existsSync(join(root, 'stick', '.bellis-1')), readdirSync(notes).length]).toEqual([false, 1]);
});
