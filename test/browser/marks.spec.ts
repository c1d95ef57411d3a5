import { readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { playsUpTo } from '../support/elapsed.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { at, bmk, bookmark, markedBook, marksOf } from '../support/marks.ts';
import { pageIdle } from '../support/page-idle.ts';
import { expect, press, reading, status, test, violations } from '../support/window.ts';

const book = await markedBook({ seconds: 30 });

function setUp(files = {}) {
  const folder = writeFiles({ ...book.files, ...files });
  return { folder, ...marksOf(folder) };
}

test('the place is saved while playing and on pause, and is found after the book has moved', async ({
  page,
  open,
}) => {
  const { folder, env, list } = setUp();
  await open(folder, env);
  await press(page, 'ArrowDown', 'Space');
  await expect.poll(() => list().lastMark?.timeOffset).toBeGreaterThan(3);
  await press(page, 'Space', 'ArrowRight');
  await expect.poll(() => list().lastMark).toMatchObject({ ref: 's2.smil#c', timeOffset: 0 });
  renameSync(folder, `${folder} moved`);
  await open(`${folder} moved`, env);
  await expect(reading(page)).toHaveId('c');
  await expect(page.getByRole('button', { name: 'Play', exact: true })).toBeVisible();
});

test('the place is saved when the page closes', async ({ page, open }) => {
  const { folder, env, list } = setUp();
  await open(folder, env);
  await press(page, 'Space');
  await playsUpTo(page, 2);
  await page.goto('about:blank');
  await expect.poll(() => list().lastMark?.timeOffset).toBeGreaterThanOrEqual(2);
});

test('a bookmark is on disk when confirmed, the narrator goes on, and the command line loses nothing', async ({
  page,
  open,
}) => {
  const marks = setUp();
  await open(marks.folder, marks.env);
  await press(page, 'Space');
  marks.import(bmk(bookmark(at('s2.smil#c', 1))));
  await press(page, 'Control+d');
  await expect(status(page)).toHaveText('Bookmark added.');
  expect(marks.list().marks.map(({ start }) => start.ref)).toEqual(['s1.smil#One', 's2.smil#c']);
  await expect(page.getByRole('button', { name: 'Pause' })).toBeVisible();
  await expect(page.locator('[data-bookmarked]')).toHaveCount(2);
});

test('a highlight is set by selecting text, or by marking its ends', async ({ page, open }) => {
  const { folder, env, list } = setUp();
  await open(folder, env);
  await page
    .locator('#a em')
    .evaluate((em) =>
      getSelection()?.setBaseAndExtent(em.firstChild, 3, document.querySelector('#b').firstChild, 8),
    );
  await press(page, 'Control+Shift+H');
  await expect(page.locator('mark')).toHaveText(['daisy', 'is *not* rare.', 'It grows']);
  expect(list().marks).toMatchObject([
    { start: { ref: 's1.smil#a', charOffset: 4 }, end: { ref: 's1.smil#b', charOffset: 8 } },
  ]);

  await press(page, 'Control+z', 'ArrowDown', 'Control+Shift+H');
  await expect(status(page)).toContainText(/Highlight started|Undone|Two/);
  await press(page, 'ArrowRight', 'Control+Shift+H');
  await expect(page.locator('mark')).toHaveText(['Two', 'c']);
});

test('the list edits, deletes, undoes and goes to a mark', async ({ page, open }) => {
  const marks = setUp();
  marks.import(bmk(bookmark(at('s2.smil#c', 1)) + bookmark(at('s1.smil#b', 1))));
  await open(marks.folder, marks.env);
  const labels = page.locator('.option-label');
  await press(page, 'Control+b');
  await expect(labels).toHaveText(['It grows anywhere.', 'c']);
  await press(page, 'ArrowDown', 'F2');
  await page.getByLabel('Label').pressSequentially('<b>Mine');
  await press(page, 'Tab', 'n', 'Shift+Tab', 'Enter');
  await expect(labels).toHaveText(['It grows anywhere.', '<b>Mine']);
  await press(page, 'Delete');
  await expect(labels).toHaveCount(1);
  await press(page, 'Control+z');
  await expect(page.getByRole('listbox').getByRole('option', { selected: true })).toContainText('Note: n');
  await press(page, 'Enter');
  await expect(reading(page)).toHaveId('c');
});

test('a file found with the book is offered once, and its last mark is taken', async ({ page, open }) => {
  const { folder, env } = setUp({
    'theirs.bmk': bmk(`<lastmark>${at('s2.smil#c', 1)}</lastmark>${bookmark(at('s1.smil#b', 1))}`),
    'other.bmk': bmk('', 'another'),
  });
  await open(folder, env);
  await expect(page.getByRole('dialog')).toContainText('theirs.bmk holds 1 mark.');
  await press(page, 'Tab', 'Enter');
  await expect(reading(page)).toHaveId('c');
  const [found] = await Promise.all([page.waitForResponse(/marks\/found/), open(folder, env)]);
  await expect(page.locator('#b')).toHaveAttribute('data-bookmarked');
  // An offer would follow the host's answer at once, and so come before the answer to a later request.
  await found.finished();
  await press(page, 'Control+d');
  await expect(status(page)).toHaveText('Bookmark added.');
  await expect(page.getByRole('dialog')).toBeHidden();
});

test('an imported last mark is offered when the reader has one', async ({ page, open }) => {
  const marks = setUp();
  marks.import(bmk(`<lastmark>${at('s1.smil#b', 1)}</lastmark>`));
  await open(marks.folder, marks.env);
  await press(page, 'Control+Shift+M');
  await expect(page.getByRole('listbox').getByRole('option').first()).toBeVisible();
  await page
    .getByLabel('Folder or bookmark file')
    .fill(writeFiles({ 'new.bmk': bmk(`<lastmark>${at('s2.smil#c', 1)}</lastmark>`) }));
  await press(page, 'Enter');
  await expect(page.getByRole('option', { name: 'new.bmk' })).toBeVisible();
  await press(page, 'Enter');
  await expect(page.getByRole('button', { name: 'Stay here' })).toBeFocused();
  await expect(reading(page)).toHaveId('b');
  await press(page, 'Tab', 'Enter');
  await expect(reading(page)).toHaveId('c');
});

test('when nothing can be saved the reader is told, and the marks can still be exported', async ({
  page,
  open,
}) => {
  await open(book, { BELLIS_DATA_DIR: join(writeFiles({ file: '' }), 'file', 'data') });
  await press(page, 'Control+d');
  await expect(status(page)).toHaveText('Bookmark added, but not saved.');
  await expect(page.getByRole('alert')).toContainText('Bellis cannot save');
  const out = writeFiles({ 'urn_test_marks.bmk': 'earlier' });
  await press(page, 'Control+s');
  await page.getByLabel('File', { exact: true }).fill(out);
  await press(page, 'Enter');
  await expect(page.getByRole('dialog')).toContainText('is there already');
  await press(page, 'Enter');
  await expect(status(page)).toContainText('Exported 1 mark');
  expect(readFileSync(join(out, readdirSync(out)[0]), 'utf8')).toContain('<URI>s1.smil#One</URI>');
});

test('the store is not in the book', async ({ page, open }) => {
  const folder = writeFiles(book.files);
  await open(folder, { BELLIS_DATA_DIR: scratchFolder() });
  await press(page, 'ArrowRight', 'Control+d');
  await expect(status(page)).toHaveText('Bookmark added.');
  expect(readdirSync(folder).sort()).toEqual(Object.keys(book.files).sort());
});

test('a highlight with no length is refused, and can still be ended further on', async ({ page, open }) => {
  const { folder, env, list } = setUp();
  await open(folder, env);
  await press(page, 'Control+2');
  await playsUpTo(page, 1);
  await press(page, 'Control+2');
  await expect(page).toHaveTitle(/Paused/);
  await press(page, 'Control+Shift+H');
  await expect(status(page)).toContainText('Highlight started');
  await press(page, 'Control+Shift+H');
  await expect(status(page)).toContainText('The highlight would be empty.');
  expect(list().marks).toEqual([]);
  await press(page, 'ArrowDown', 'Control+Shift+H');
  await expect.poll(() => list().marks).toMatchObject([{ kind: 'highlight', start: { ref: 's1.smil#One' } }]);
});

test('an export is named by the title, goes to Documents, and is not offered back', async ({
  page,
  open,
}) => {
  const { folder, env } = setUp();
  const documents = scratchFolder();
  await open(folder, { ...env, BELLIS_DOCUMENTS: documents });
  await press(page, 'Control+d', 'Control+s');
  const field = page.getByLabel('File', { exact: true });
  await expect(field).toHaveValue(join(documents, 'Tones.bmk'));
  await page.keyboard.type('mine.bmk');
  await press(page, 'Enter');
  await expect(status(page)).toHaveText(`Exported 1 mark to ${join(documents, 'mine.bmk')}.`);
  expect(readdirSync(documents)).toEqual(['mine.bmk']);

  await press(page, 'Control+s');
  await field.fill(join(folder, 'beside.bmk'));
  await press(page, 'Enter');
  await expect(status(page)).toContainText('beside.bmk');
  await press(page, 'Control+z');
  await expect(page.locator('[data-bookmarked]')).toHaveCount(0);
  const [found] = await Promise.all([page.waitForResponse(/marks\/found/), open(folder, env)]);
  await found.finished();
  await pageIdle(page);
  await expect(page.getByRole('dialog')).toBeHidden();
});

const POND =
  'The pond is still. Frogs sing at dusk by the reeds.\n\nNewts swim under the lilies. Herons wait for them.\n';

/** Highlights the sentence about newts, and leaves the place on it. */
async function markNewts(page) {
  await page
    .getByText('Newts swim under the lilies.', { exact: true })
    .evaluate((sentence) => getSelection().selectAllChildren(sentence));
  await press(page, 'Control+Shift+H');
  await expect(status(page)).toContainText('Highlight added');
  await press(page, 'Control+3', 'Control+3');
  await expect(reading(page)).toHaveText(/Newts swim/);
}

test('a highlight and the place stay on their words when a document is edited, and say when those have gone', async ({
  page,
  open,
}) => {
  const path = join(writeFiles({ 'pond.txt': POND }), 'pond.txt');
  const { env, list } = marksOf(path);
  const openEdited = async (text: string) => {
    await page.goto('about:blank');
    writeFileSync(path, text);
    await open(path, env);
  };
  await open(path, env);
  await markNewts(page);
  await expect.poll(() => list().lastMark?.ref).toBe(list().marks[0].start.ref);

  await openEdited(`It is early. Nobody is about.\n\n${POND}`);
  await expect(page.locator('mark')).toHaveText(['Newts swim under the lilies.']);
  await expect(reading(page)).toHaveText(/Newts swim/);

  await openEdited(POND.replace('swim', 'hide'));
  await expect(page.locator('mark')).toHaveText(['Newts hide under the lilies.']);
  await press(page, 'Control+b');
  await expect(page.getByRole('dialog')).toContainText(
    'Edited since it was set on: Newts swim under the lilies.',
  );

  await openEdited(POND.replace('Newts swim under the lilies. ', ''));
  await press(page, 'Control+b');
  await expect(page.getByRole('dialog').getByRole('option')).toHaveText(
    /Newts swim under the lilies\..*Its words are no longer in this book\./s,
  );
  await expect(page.locator('mark')).toHaveCount(0);
});

test('the marks of a similar book are offered until the reader answers, and that book keeps its own', async ({
  page,
  open,
}) => {
  const longer = (animal: string) =>
    `${POND}\n${Array.from({ length: 9 }, (_, at) => `The ${animal} number ${at} ${animal}s about.`).join(' ')}`;
  const folder = writeFiles({ 'pond.txt': POND, 'ducks.txt': longer('duck'), 'flies.txt': longer('fly') });
  const [pond, ducks, flies] = ['pond', 'ducks', 'flies'].map((name) => join(folder, `${name}.txt`));
  const { env, list } = marksOf(pond);
  const dialog = page.getByRole('dialog', { name: 'Copy the place and marks of a similar book?' });
  await open(pond, env);
  await markNewts(page);
  await expect.poll(() => list().lastMark?.ref).toBe(list().marks[0].start.ref);

  await open(ducks, env);
  await expect(dialog).toContainText(
    'This may be the same book as pond, but Bellis cannot be sure. That one has 1 mark.',
  );
  expect(await violations(page)).toEqual([]);
  await press(page, 'Escape');
  await expect(page.locator('mark')).toHaveCount(0);
  await open(ducks, env);
  await expect(dialog.getByRole('button', { name: 'Not now' })).toBeFocused();
  await press(page, 'Tab', 'Tab', 'Enter');
  await expect(page.locator('mark')).toHaveText(['Newts swim under the lilies.']);
  await expect(reading(page)).toHaveText(/Newts swim/);
  expect(list().marks).toHaveLength(1);

  await open(flies, env);
  await expect(dialog).toBeVisible();
  await press(page, 'Tab', 'Enter');
  await expect.poll(() => marksOf(flies, env).list()).toMatchObject({ marks: [], similar: [] });
});

test('what is typed before the dialog of a note has opened goes into it, and runs no command', async ({
  page,
  open,
}) => {
  await open(book);
  await page.evaluate(() => {
    const send = (key: string, options = {}) =>
      document.activeElement.dispatchEvent(
        new KeyboardEvent('keydown', { key, bubbles: true, cancelable: true, ...options }),
      );
    send('D', { code: 'KeyD', ctrlKey: true, shiftKey: true });
    for (const key of 'so fine') send(key);
  });
  await expect(page.getByLabel('Label')).toHaveValue('so fine');
  await pageIdle(page);
  await expect(page).toHaveTitle(/Paused/);
});
