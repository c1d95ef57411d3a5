import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { phrase } from '../support/book-parts.ts';
import { ROOT } from '../support/folders.ts';
import { toneBook } from '../support/tone-book.ts';
import { expect, press, test } from '../support/window.ts';

const asset = (name: string) => readFileSync(join(ROOT, 'assets', name));

test('a picture that only SMIL names is shown with its phrase, and can be enlarged', async ({
  page,
  open,
}) => {
  const extraFiles = { 'a.png': asset('icon.png'), 'b.svg': asset('icon.svg') };
  await open(
    await toneBook([phrase('a', { image: 'a.png' }), phrase('b', { image: 'b.svg' }), 'c'], {
      extraFiles,
      audioOnly: true,
    }),
  );
  const picture = page.locator('.timed-picture img');
  await expect(picture).toHaveJSProperty('naturalWidth', 512);
  await press(page, 'ArrowRight');
  await expect(picture).toHaveAttribute('src', /b\.svg/);
  await press(page, 'Control+p');
  const large = page.getByRole('dialog').getByRole('img');
  await expect(large).not.toHaveJSProperty('naturalWidth', 0);
  const { width } = await large.boundingBox();
  await press(page, '+');
  expect((await large.boundingBox())?.width).toBeCloseTo(width * 1.5, 0);
  await press(page, 'Escape', 'ArrowRight');
  await expect(picture).toBeHidden();
});

test('a JPEG is shown', async ({ page, open }) => {
  const extraFiles = {
    'a.jpg': await page.screenshot({ type: 'jpeg', clip: { x: 0, y: 0, width: 40, height: 30 } }),
  };
  await open(await toneBook([phrase('a', { image: 'a.jpg' })], { extraFiles, audioOnly: true }));
  await expect(page.locator('.timed-picture img')).toHaveJSProperty('naturalWidth', 40);
});

test('showin picks the text of one edition', async ({ page, open }) => {
  const edition = (name: string, showin: string) => phrase(name, { textAttributes: `showin="${showin}"` });
  await open(
    await toneBook([
      edition('all', 'blp'),
      edition('print', 'xxp'),
      edition('large', 'xlx'),
      edition('braille', 'bxx'),
    ]),
  );
  const shown = page.locator('.book-text p:visible');
  await expect(shown).toHaveText(['all', 'print']);
  await press(page, 'Control+,');
  await page.getByLabel('Show the text meant for').selectOption('Braille');
  await expect(shown).toHaveText(['all', 'braille']);
});

test('the style sheet of the producer stays inside the text, loads nothing, and gives way to the reader', async ({
  page,
  open,
}) => {
  const book = await toneBook(['a', phrase('b', { textAttributes: 'class="loud"' })], {
    extraFiles: {
      'more.css': 'level1 > p { font-style: italic }',
      'print.css': 'p { font-weight: bold }',
      'screen.css': `@import "more.css"; @import url(https://example.org/a.css);
        book p.loud { color: rgb(200, 0, 0) !important; position: fixed; margin-left: -2em; background: url(https://example.org/a.png) }
        * { text-transform: uppercase } body, header, button { display: none }`,
    },
  });
  const sheets =
    '<?xml-stylesheet href="screen.css" type="text/css" media="screen"?><?xml-stylesheet href="print.css" media="print"?>';
  book.files['text.xml'] = String(book.files['text.xml']).replace('<dtbook', `${sheets}<dtbook`);
  await open(book);
  const loud = page.locator('#b');
  await expect(loud).toHaveCSS('color', 'rgb(200, 0, 0)');
  const expected = {
    'font-style': 'italic',
    'font-weight': '400',
    position: 'static',
    'margin-left': '0px',
    'background-image': 'none',
  };
  for (const [name, value] of Object.entries(expected)) await expect(loud).toHaveCSS(name, value);
  await expect(page.getByRole('button', { name: 'Open' })).toHaveCSS('text-transform', 'none');

  await press(page, 'Control+,');
  await page.getByLabel('own styles').selectOption({ index: 1 });
  await expect(loud).not.toHaveCSS('color', 'rgb(200, 0, 0)');
  await expect(loud).toHaveCSS('font-style', 'italic');
  await page.getByLabel('own styles').selectOption({ index: 2 });
  await expect(loud).toHaveCSS('font-style', 'normal');
});
