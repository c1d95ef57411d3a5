import { readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { mp3, sine } from '../support/audio-files.ts';
import { heading, phrase, unrecorded } from '../support/book-parts.ts';
import { playsUpTo } from '../support/elapsed.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { at, bmk, markedBook, marksOf } from '../support/marks.ts';
import { readerOf } from '../support/reader.ts';
import { toneBook } from '../support/tone-book.ts';
import { drop, expect, press, reading, status, test, violations } from '../support/window.ts';

const book = await markedBook({ seconds: 30 });
const talk = await mp3([sine(500, 20, 22050)], 22050, 32);
const dialog = (page: Page, name: string) => page.getByRole('dialog', { name, exact: true });
const note = (page: Page) => page.getByRole('textbox', { name: 'Note' });
const warnings = (page: Page) => page.locator('.warnings');

function setUp(files = book.files) {
  const folder = writeFiles(files);
  return { folder, ...marksOf(folder) };
}

async function typeNote(page: Page) {
  await press(page, 'Control+Shift+D');
  await note(page).fill('Keep this');
}

async function answer(page: Page, name: string) {
  await dialog(page, 'Save your note?').getByRole('button', { name, exact: true }).press('Enter');
}

/** Puts a file where the store keeps its locks. Gives a function that repairs it. */
async function breakStore({ BELLIS_DATA_DIR: data }) {
  await expect(() => {
    rmSync(join(data, 'locks'), { recursive: true, force: true });
    writeFiles({ locks: '' }, data);
  }).toPass();
  return () => rmSync(join(data, 'locks'));
}

/** Whether the page would have the browser ask before it closes. */
const warnsOnClosing = (page: Page) =>
  page.evaluate(() => !dispatchEvent(new Event('beforeunload', { cancelable: true })));

test('a note that is being typed waits behind every other dialog, with the focus where it was', async ({
  page,
  open,
}) => {
  const { folder, env, list } = setUp();
  await open(folder, env);
  await typeNote(page);
  for (const chord of ['Control+s', 'Control+b', 'Control+f', 'Control+o', 'Control+,', 'Shift+F1']) {
    await press(page, chord);
    await expect(note(page)).toBeHidden();
    await press(page, 'Escape');
    await expect(note(page)).toBeFocused();
  }
  await press(page, 'Control+g', 'Control+Shift+D');
  await expect(note(page)).toHaveValue('Keep this');
  await page.getByRole('button', { name: 'Save' }).press('Enter');
  await expect(status(page)).toHaveText('Bookmark saved.');
  await expect(page.getByRole('dialog')).toHaveCount(0);
  expect(list().marks).toMatchObject([{ note: 'Keep this' }]);
});

test('whatever would drop a note asks first', async ({ page, open }) => {
  const { folder, env, list } = setUp();
  await open(folder, env);
  await expect(reading(page)).toBeFocused();
  expect(await warnsOnClosing(page)).toBe(false);
  await typeNote(page);
  for (const key of ['Escape', 'Control+j', 'F1', 'Control+Shift+O']) {
    await press(page, key);
    await expect(page.getByRole('button', { name: 'Go back to it' })).toBeFocused();
    await press(page, 'Escape');
    await expect(note(page)).toHaveValue('Keep this');
  }
  expect(await warnsOnClosing(page)).toBe(true);
  await page.getByRole('button', { name: 'Cancel' }).press('Enter');
  expect(await violations(page)).toEqual([]);
  await answer(page, 'Discard');
  await expect(reading(page)).toBeFocused();
  await press(page, 'Control+Shift+D');
  await expect(note(page)).toHaveValue('');
  await press(page, 'Escape');
  await expect(page.getByRole('dialog')).toHaveCount(0);
  expect(list().marks).toEqual([]);
});

test('a note goes into its own book when another is dropped on the window, or the shelf is asked for', async ({
  page,
  open,
}) => {
  const { folder, env, list } = setUp();
  await open(folder, env);
  await typeNote(page);
  await drop(page, join(writeFiles({ 'talk.mp3': talk }), 'talk.mp3'));
  await answer(page, 'Save');
  await expect(page).toHaveTitle(/^talk/);
  await press(page, 'Control+b');
  await expect(page.getByRole('dialog')).toContainText('no marks yet');
  expect(list().marks).toMatchObject([{ note: 'Keep this' }]);

  await typeNote(page);
  await press(page, 'Control+Shift+O');
  await answer(page, 'Save');
  await expect(page.getByRole('listbox', { name: 'Books' })).toBeFocused();
  await press(page, 'Enter');
  await expect(page).toHaveTitle(/^talk/);
  await press(page, 'Control+b');
  await expect(page.getByRole('dialog')).toContainText('Note: Keep this');
  await expect(warnings(page)).toHaveText('');
});

test('every dialog about a book ends with that book', async ({ page, open }) => {
  await open(book);
  for (const chord of ['Control+b', 'Control+f', 'Control+g', 'Control+k', 'Control+s', 'Control+Shift+D']) {
    await press(page, chord);
    await expect(page.locator('dialog :focus')).toBeVisible();
    await press(page, 'Control+Shift+O');
    await expect(page.getByRole('listbox', { name: 'Books' })).toBeFocused();
    await press(page, 'Enter');
    await expect(reading(page)).toBeVisible();
  }
  await expect(warnings(page)).toHaveText('');
});

test('a bookmark that is asked for just before its book closes is kept', async ({ page, open }) => {
  const { folder, env, list } = setUp();
  await open(folder, env);
  await page.evaluate(() => {
    for (const more of [{ key: 'd' }, { key: 'o', shiftKey: true }])
      document.body.dispatchEvent(new KeyboardEvent('keydown', { ctrlKey: true, bubbles: true, ...more }));
  });
  await expect(page.getByRole('heading', { name: 'Bookshelf' })).toBeVisible();
  await expect.poll(() => list().marks.length).toBe(1);
});

test('changes wait across books for a store that cannot be written, and closing warns meanwhile', async ({
  page,
  open,
}) => {
  const { folder, env, list } = setUp();
  await open(folder, env);
  const repair = await breakStore(env);
  await press(page, 'ArrowDown', 'Control+d');
  await expect(status(page)).toHaveText('Bookmark added, but not saved.');
  await press(page, 'Shift+F8', 'F1');
  await expect(page).toHaveTitle(/Guide/);
  await expect(warnings(page)).toContainText('Bellis cannot save');
  await press(page, 'F1');
  await expect(page.locator('#Two')).toHaveAttribute('data-bookmarked');
  await press(page, 'Control+Shift+O');
  await expect(page.getByRole('heading', { name: 'Bookshelf' })).toBeVisible();
  expect(await warnsOnClosing(page)).toBe(true);

  repair();
  await expect(status(page)).toHaveText('Everything is saved now.');
  await expect(warnings(page)).not.toContainText('Bellis cannot save');
  expect(await warnsOnClosing(page)).toBe(false);
  expect(list()).toMatchObject({
    lastMark: { ref: 's2.smil#Two' },
    marks: [{ start: { ref: 's2.smil#Two' } }],
  });
  expect(JSON.parse(readFileSync(join(env.BELLIS_DATA_DIR, 'preferences.json'), 'utf8')).values.volume).toBe(
    0.9,
  );
});

test('a waiting mark is shown again in a book whose first save reached the disk but was not confirmed', async ({
  page,
  open,
}) => {
  const { folder, env, list } = setUp();
  let isSaved = false;
  await page.route(/store\/record/, async (route) => {
    if (route.request().postDataJSON().changes.length === 0) return route.continue();
    if (!isSaved) await route.fetch();
    isSaved = true;
    await route.abort();
  });
  await open(folder, env);
  await expect(warnings(page)).toContainText('tries again');
  await press(page, 'ArrowDown', 'Control+d');
  await expect(status(page)).toHaveText('Bookmark added, but not saved.');
  await press(page, 'F1');
  await expect(page).toHaveTitle(/Guide/);
  await press(page, 'F1');
  await expect(page.locator('#Two')).toHaveAttribute('data-bookmarked');
  await page.unrouteAll({ behavior: 'wait' });
  await expect(status(page)).toHaveText('Everything is saved now.');
  expect(list().marks).toMatchObject([{ start: { ref: 's2.smil#Two' } }]);
});

test('a window whose host has gone gives advice that can be followed, whatever has its port by now', async ({
  page,
  open,
}) => {
  await open(book);
  await page.route(/api\/store/, (route) =>
    route.fulfill({ status: 403, body: 'Open the address that Bellis printed.' }),
  );
  await press(page, 'Control+d');
  await expect(warnings(page)).toContainText(/no longer running.*copy any new notes/);
  await expect(warnings(page)).not.toContainText(/export|JSON/);
});

test('an edit of a mark, and its undoing, leave what another window has changed in it meanwhile', async ({
  page,
  open,
}) => {
  const { folder, env, list } = setUp();
  await open(folder, env);
  await press(page, 'Control+d');
  await expect(status(page)).toHaveText('Bookmark added.');
  await press(page, 'Control+Shift+D');
  await page.getByRole('textbox', { name: 'Label' }).fill('From here');
  const other = readerOf(env.BELLIS_DATA_DIR);
  const { opened, record } = await other.open(folder);
  await other
    .store()
    .change(opened.identity, [{ kind: 'put-mark', mark: { ...record.marks[0], note: 'From there' } }]);
  await press(page, 'Enter');
  await expect(status(page)).toHaveText('Bookmark saved.');
  expect(list().marks).toMatchObject([{ label: 'From here', note: 'From there' }]);
  await press(page, 'Control+z');
  await expect(status(page)).toContainText('Undone');
  expect(list().marks).toMatchObject([{ label: null, note: 'From there' }]);
  await press(page, 'Control+z');
  await expect(status(page)).toContainText('A mark that was changed in another window is kept.');
  await expect(status(page)).not.toContainText('Undone: bookmark added');
  expect(list().marks).toMatchObject([{ label: null, note: 'From there' }]);
});

test('a change that the host refuses is told of, and holds up no other', async ({ page, open }) => {
  const { folder, env, list } = setUp();
  await open(folder, env);
  await page.route(/store\/record/, (route) =>
    route.continue({
      postData: route
        .request()
        .postData()
        .replace(/"speed":[\d.]+/, '"speed":null'),
    }),
  );
  const repair = await breakStore(env);
  await press(page, 'Control+d');
  await expect(warnings(page)).toContainText('Bellis cannot save in');
  // Both changes now wait, and go to the host in one request.
  await press(page, 'F9');
  repair();
  await expect(warnings(page)).toContainText('One change cannot be saved');
  await expect.poll(() => list().marks).toHaveLength(1);
});

test('an imported place that is the reader’s first leaves nowhere to go back to', async ({ page, open }) => {
  await open(book);
  await drop(page, join(writeFiles({ 'a.bmk': bmk(`<lastmark>${at('s2.smil#c', 1)}</lastmark>`) }), 'a.bmk'));
  await expect(reading(page)).toHaveId('c');
  await press(page, 'Alt+ArrowLeft');
  await expect(status(page)).toHaveText('There is no jump to retrace that way.');
});

test('the host is told to let go of each book that is closed, or that fails to open', async ({
  page,
  open,
}) => {
  const counts = { books: 0, 'books/close': 0 };
  page.on('request', (request) => {
    const route = request.url().split('/api/')[1];
    if (route in counts) counts[route] += 1;
  });
  await open(book);
  await drop(page, writeFiles({ 'book.opf': '<package>' }));
  await expect(warnings(page)).toContainText('book.opf is damaged');
  await press(page, 'F1');
  await expect(page).toHaveTitle(/Guide/);
  await press(page, 'Control+Shift+O');
  await expect.poll(() => counts).toEqual({ books: 3, 'books/close': 3 });
});

test('the page keeps nothing of books that it has closed', async ({ page, open }) => {
  await open(book);
  for (const next of [/Guide/, /Tones/, /Guide/, /Tones/]) {
    await page.locator('bellis-transport-bar').evaluate(({ session }) => {
      globalThis.sessions = [...(globalThis.sessions ?? []), new WeakRef(session)];
    });
    await press(page, 'F1');
    await expect(page).toHaveTitle(next);
  }
  const kept = async () => {
    await page.requestGC();
    return page.evaluate(() => globalThis.sessions.filter((session) => session.deref()).length);
  };
  await expect.poll(kept).toBe(0);
});

test('a text that is away stops the voice where it is, and is shown and spoken once it is back', async ({
  page,
  open,
}) => {
  const { files } = await toneBook([
    unrecorded('a', 'One two three four five six seven.'),
    unrecorded('b', 'Eight.'),
  ]);
  const folder = writeFiles({
    ...files,
    'book.opf': String(files['book.opf']).replace(/<item [^>]*\.wav[^>]*>/g, ''),
  });
  await open(folder);
  await press(page, 'Control+Shift+O');
  renameSync(join(folder, 'text.xml'), join(folder, 'away'));
  await expect(page.getByRole('listbox', { name: 'Books' })).toBeFocused();
  await press(page, 'F5');
  await expect(warnings(page)).toContainText('Bellis could not do that: text.xml is missing from this book.');
  await expect(page).toHaveTitle(/Paused/);
  renameSync(join(folder, 'away'), join(folder, 'text.xml'));
  await press(page, 'Control+2');
  await expect(reading(page)).toHaveId('a');
  await expect(warnings(page)).toHaveText('');
  await expect(page).toHaveTitle(/Finished/);
});

test('the voice is loaded before play is pressed, in a book that opens at text with no recording', async ({
  page,
  open,
  context,
}) => {
  const loaded = context.waitForEvent('response', (response) => response.url().endsWith('espeak-ng.data'));
  await open(await toneBook([unrecorded('a', 'Hello.'), 'b']));
  expect((await loaded).ok()).toBe(true);
  await expect(page).toHaveTitle(/Paused/);
});

for (const [what, file] of [
  ['data', '**/espeak-ng.data'],
  ['script', '**/espeak-ng-*.js'],
]) {
  test(`a voice whose ${what} fails to load says so, and is loaded at the next try`, async ({
    page,
    open,
    context,
  }) => {
    await context.route(file, (route) => route.abort());
    await open(await toneBook([unrecorded('a', 'Hello.'), 'b']));
    await press(page, 'Control+2');
    await expect(warnings(page)).toContainText(/built-in voice does not work|stopped working/);
    await expect(reading(page)).toHaveId('a');
    await context.unroute(file);
    await press(page, 'Control+2');
    await expect(page).toHaveTitle(/Finished/);
  });
}

const workerOf = (page: Page, name: string) =>
  page.workers().findLast((worker) => worker.url().includes(`${name}.worker`));

for (const [name, how, kill] of [
  ['player', 'closes', () => self.close()],
  ['player', 'throws', () => void setTimeout(() => reportError(new Error('killed by the test')))],
  ['text', 'closes', () => self.close()],
] as const) {
  test(`when the ${name} worker ${how}, the reader is told, and the next key goes on from the same place`, async ({
    page,
    open,
  }) => {
    await open(await toneBook([heading(1, 'one'), heading(1, 'two'), phrase('c')], { seconds: 30 }));
    await press(page, 'ArrowDown', 'Control+d', 'F9', 'Space');
    await playsUpTo(page, 31);
    await workerOf(page, name).evaluate(kill);
    await expect(warnings(page)).toContainText('A part of Bellis stopped working');
    await expect(page).toHaveTitle(/Paused/);
    await press(page, 'Space');
    await expect(page).toHaveTitle(/Playing/);
    await expect(page.locator('.elapsed')).toContainText(/0:3[2-9]/);
    await expect(page.locator('.speed')).toContainText('1.05×');
    await press(page, 'Control+3');
    await expect(reading(page)).toHaveId('c');
    await expect(page.locator('#two')).toHaveAttribute('data-bookmarked');
  });
}

test('the guide and the bookshelf open after the player’s worker has died, or is stuck', async ({
  page,
  open,
}) => {
  await open(book, { BELLIS_DATA_DIR: scratchFolder() });
  await press(page, 'ArrowDown');
  await expect(reading(page)).toHaveId('Two');
  await workerOf(page, 'player').evaluate(() => self.close());
  await press(page, 'F1');
  await expect(page).toHaveTitle(/Guide/);
  await press(page, 'F1');
  await expect(reading(page)).toHaveId('Two');
  await workerOf(page, 'player').evaluate(() =>
    addEventListener('message', (event) => event.stopImmediatePropagation(), true),
  );
  await press(page, 'Control+Shift+O');
  await expect(page.getByRole('heading', { name: 'Bookshelf' })).toBeVisible();
});

test('a check that cannot be started says so, and can be run again', async ({ page, open, context }) => {
  await open(book);
  await context.route('**/jobs/start', (route) => route.abort(), { times: 1 });
  await press(page, 'Control+Shift+X');
  await expect(warnings(page)).toContainText('no longer running');
  await press(page, 'Control+Shift+X', 'Control+Shift+X');
  await expect(status(page)).toContainText('Errors:');
});

test('a deep buffer that cannot be had is told of, and the reading goes on', async ({ page, open }) => {
  await open(book);
  await page.evaluate(() => {
    globalThis.AudioContext = class {
      constructor() {
        throw new Error('No second device');
      }
    };
    Object.defineProperty(document, 'hidden', { value: true, configurable: true });
    document.dispatchEvent(new Event('visibilitychange'));
  });
  await press(page, 'Space');
  await expect(page).toHaveTitle(/Playing/);
  await press(page, 'Space');
  await expect(warnings(page)).toContainText('cannot give it a larger buffer: No second device');
});

test.describe('on a German system', () => {
  test.use({ locale: 'de' });

  test('an error from the host or a worker is worded in German', async ({ page, open }) => {
    await open({ files: { ...book.files, 'text.xml': '<html/>' } });
    await expect(warnings(page)).toContainText(
      'text.xml ist beschädigt: die Datei ist kein DTBook-Dokument.',
    );
    await drop(page, join(writeFiles({ 'a.bmk': bmk('', 'other', 'Moby Dick') }), 'a.bmk'));
    await expect(warnings(page)).toContainText('Marken eines anderen Buchs, „Moby Dick“ (other)');
  });
});
