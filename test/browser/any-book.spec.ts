import { once } from 'node:events';
import { readdirSync, renameSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { phrase } from '../support/book-parts.ts';
import { daisy202Book } from '../support/daisy202.ts';
import { HAS_SHARED, NO_SHARED, SHARED, sharedBook, writeFiles } from '../support/folders.ts';
import { toneBook } from '../support/tone-book.ts';
import { expect, press, reading, test } from '../support/window.ts';
import { under, zip } from '../support/zip.ts';

const old = await daisy202Book({ seconds: 20 });
const withText = (body: string, root = '') => ({
  files: { ...old.files, 'text.html': `<html ${root}><body><p id="One">One</p>${body}</body></html>` },
});

test('a DAISY 2.02 book plays from a zip', async ({ page, open }) => {
  await open(join(writeFiles({ 'b.zip': await zip(under('inner', old.files)) }), 'b.zip'));
  await press(page, 'ArrowDown', 'Space');
  await expect(reading(page)).toHaveText('Two');
  await expect(page.locator('.elapsed')).toContainText('2:41');
});

test('ruby is shown above its text, and an Arabic book runs from the right', async ({ page, open }) => {
  await open(withText('<p><ruby><rb>私</rb><rp>(</rp><rt>わたし</rt><rp>)</rp></ruby></p>', 'lang="ar"'));
  await expect(reading(page)).toHaveCSS('direction', 'rtl');
  await expect(page.locator('rp').first()).toBeHidden();
  const [above, base] = await Promise.all([
    page.locator('rt').boundingBox(),
    page.locator('rb').boundingBox(),
  ]);
  expect(above?.y).toBeLessThan(base?.y);
});

test('nothing in a book runs, or reaches the network', async ({ page, open }) => {
  const asked: string[] = [];
  const server = createServer((request, response) =>
    response.end(String(asked.push(request.url ?? ''))),
  ).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const out = `http://127.0.0.1:${server.address().port}`;
  const run = 'top.ran=true';
  const { files } =
    withText(`<script>${run}</script><script src="${out}/script"></script><iframe src="${out}/frame"></iframe>
    <link rel="stylesheet" href="${out}/sheet"/><style>@import "${out}/import"; p { background: url(${out}/back); cursor: url(${out}/c), auto }
    @font-face { font-family: f; src: url(${out}/font) } p { font-family: f }</style><meta http-equiv="refresh" content="0;url=${out}/refresh"/>
    <img src="${out}/image" onerror="${run}" alt="remote"/><img id="svg" src="p.svg" alt="drawn"/><object data="${out}/object"></object>
    <svg onload="${run}"><image href="${out}/inline"/><script>${run}</script></svg><p style="background: url(${out}/style)" onclick="${run}">x</p>
    <math href="javascript:${run}"><mi id="math" href="${out}/math">m</mi><annotation-xml><img src="${out}/a"/></annotation-xml></math>
    <a id="link" href="javascript:${run}">link</a><div id="bellis-contents-title">taken</div>`);
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9" onload="${run}"><script>${run}</script><image href="${out}/svg"/></svg>`;
  await open({ files: { ...files, 'p.svg': svg } });
  await expect(page.locator('#svg')).toHaveJSProperty('naturalWidth', 9);
  await page.locator('#math').click();
  await page.locator('#link').click();
  await expect(page.getByRole('status')).toContainText('not a web or mail address');
  await expect(page.locator('#bellis-contents-title')).toHaveText('Contents');
  server.close();
  expect([await page.evaluate(() => window.ran), asked]).toEqual([undefined, []]);
});

test('when the drive goes away the reading pauses and says so, and goes on when it is back', async ({
  page,
  open,
}) => {
  const folder = writeFiles(
    (await toneBook([phrase('a', { seconds: 60 })], { formats: [{ type: 'wav', rate: 48000, channels: 2 }] }))
      .files,
  );
  await open(folder);
  await press(page, 'Space');
  await expect(page.locator('.elapsed')).toContainText('0:01');
  renameSync(folder, `${folder}-away`);
  await expect(page.locator('.waiting')).toContainText('is not there');
  const stoppedAt = await page.locator('.elapsed').innerText();
  renameSync(`${folder}-away`, folder);
  await expect(page.getByRole('button', { name: 'Pause' })).toBeVisible();
  await expect(page.locator('.elapsed')).not.toHaveText(stoppedAt);
  await expect(page.getByRole('alert')).toHaveText('');
});

/** The audio file of this sample ends within a second, long before its clips do. */
const CUT_SHORT = 'd3-2002-wav';

test(`${CUT_SHORT} opens, moves by heading, and says that its audio is cut short`, async ({ page, open }) => {
  test.skip(!HAS_SHARED, NO_SHARED);
  await open(sharedBook(CUT_SHORT));
  await press(page, 'ArrowDown');
  await expect(page.locator('[role=treeitem][aria-current]')).toBeVisible();
  await expect(page.locator('[data-reading], .now-heading')).toContainText(/\S/);
  await press(page, 'Space');
  await expect(page.getByRole('alert')).toHaveText(/audio.wav is damaged/);
  await expect(page).toHaveTitle(/Finished/);
});

const SHARED_BOOKS = HAS_SHARED
  ? readdirSync(join(SHARED, 'books')).filter((name) => /^d(3|202)-/.test(name) && name !== CUT_SHORT)
  : ['each shared book'];

for (const name of SHARED_BOOKS) {
  test(`${name} opens, moves by heading and plays`, async ({ page, open }) => {
    test.skip(!HAS_SHARED, NO_SHARED);
    await open(sharedBook(name));
    await press(page, 'ArrowDown');
    await expect(page.locator('[role=treeitem][aria-current]')).toBeVisible();
    await expect(page.locator('[data-reading], .now-heading')).toContainText(/\S/);
    const hasAudio = readdirSync(sharedBook(name), { recursive: true }).some((file) =>
      /\.(mp[234]|wav)$/i.test(file),
    );
    await expect(page.getByRole('slider', { name: 'Position' })).toHaveCount(1);
    // The narrator moves the clock, and the synthetic voice moves the lit word.
    const progress = () =>
      page.evaluate(
        (isNarrated) =>
          isNarrated
            ? document.querySelector('.elapsed')?.textContent
            : [...(CSS.highlights.get('word') ?? [])].join(),
        hasAudio,
      );
    await press(page, 'Control+Home', 'Space');
    await expect(page).toHaveTitle(/Playing/);
    const atStart = await progress();
    await expect.poll(progress, { intervals: [50] }).not.toBe(atStart);
    await expect(page.getByRole('alert')).toHaveText('');
  });
}
