import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mp3, sine } from '../support/audio-files.ts';
import { bytes } from '../support/binary.ts';
import { colourBehindPhrase } from '../support/display.ts';
import { epub, narratedEpub, xhtml } from '../support/epub.ts';
import { ROOT, writeFiles } from '../support/folders.ts';
import { frame, id3 } from '../support/id3.ts';
import { changed, soundDaisy3 } from '../support/sound-books.ts';
import { expect, press, reading, test, violations } from '../support/window.ts';
import { PICTURE_FILE, wordDocument } from '../support/word.ts';

const styled = (body: string, css: string, head = '') =>
  xhtml(body).replace('</head>', `${head}<style>${css}</style></head>`);
const isLoaded = (image: HTMLImageElement) => image.complete && image.naturalWidth > 0;

test('an embedded font is used, even a mangled one, until the reader chooses their own', async ({
  page,
  open,
}) => {
  const font = readFileSync(
    join(ROOT, 'node_modules/@fontsource/opendyslexic/files/opendyslexic-latin-400-normal.woff2'),
  );
  const key = createHash('sha1').update('urn:e').digest();
  const css =
    '@font-face {font-family: Pond; src: url(lost.otf), url(f.woff2)} body {font-family: Pond, serif}';
  await open({
    files: epub(
      {
        'a.xhtml': styled('<p>Frogs</p>', css),
        'f.woff2': font.map((byte, at) => (at < 1040 ? byte ^ key[at % 20] : byte)),
      },
      { 'a.xhtml': '' },
    ),
  });
  await expect(reading(page)).toHaveCSS('font-family', /^"book pond"/);
  await page.waitForFunction(() =>
    [...document.fonts].some(({ family, status }) => family.includes('book pond') && status === 'loaded'),
  );
  await press(page, 'Control+Equal');
  await expect(reading(page)).not.toHaveCSS('font-family', /book pond/);
});

test('a drawing is an image that runs nothing, and hidden text is not shown', async ({ page, open }) => {
  const svg =
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9" aria-label="A map" onload="alert(1)"><script>alert(1)</script><rect width="9" height="9"/><image href="a.png"/></svg>';
  await open({
    files: epub(
      { 'a.xhtml': xhtml(`<p>One <b style="display:none">secret</b></p>${svg}`), 'a.png': PICTURE_FILE },
      { 'a.xhtml': '' },
    ),
  });
  const drawing = page.getByRole('img', { name: 'A map' });
  await expect.poll(() => drawing.evaluate(isLoaded)).toBe(true);
  expect(decodeURIComponent(await drawing.getAttribute('src'))).toContain('href="data:image/png');
  await expect(page.locator('.book-text svg')).toHaveCount(0);
  await expect(page.getByText('secret')).toBeHidden();
  expect(await violations(page)).toEqual([]);
});

test('a page of fixed layout keeps its design inside the pane, and flows in larger type', async ({
  page,
  open,
}) => {
  const head = '<meta name="viewport" content="width=2000, height=1000"/>';
  const document = styled(
    '<p style="left:1000px; top:500px">Frogs</p><p id="out">Out</p>',
    'p {position: absolute; margin: 0} #out {position: fixed; top: 0}',
    head,
  );
  const files = changed(
    epub({ 'a.xhtml': document }, { 'a.xhtml': '' }),
    'OPS/book.opf',
    '</metadata>',
    '<meta property="rendition:layout">pre-paginated</meta></metadata>',
  );
  await open({ files });
  await expect(reading(page)).toHaveCSS('position', 'absolute');
  const [sheet, phrase, out, pane] = await Promise.all(
    ['.book-text > *', '[data-reading]', '#out', '.scroller'].map((selector) =>
      page.locator(selector).boundingBox(),
    ),
  );
  expect([(phrase.x - sheet.x) / sheet.width, (phrase.y - sheet.y) / sheet.height, out.y - sheet.y]).toEqual([
    expect.closeTo(0.5),
    expect.closeTo(0.5),
    expect.closeTo(0),
  ]);
  expect(sheet.width / pane.width).toBeGreaterThan(0.5);
  expect(sheet.width).toBeLessThan(pane.width);
  await press(page, 'Control+Equal');
  await expect(reading(page)).toHaveCSS('position', 'static');
});

test('the book’s own classes colour the phrase, and the rest while it plays', async ({ page, open }) => {
  const metas =
    '<meta property="media:active-class">now</meta><meta property="media:playback-active-class">on</meta></metadata>';
  const css =
    '<style>.now {background-color: rgb(0, 200, 0)} html.on {color: rgb(90, 90, 90)}</style></head>';
  await open({
    files: changed(
      changed(narratedEpub(), 'OPS/book.opf', '</metadata>', metas),
      'OPS/one.xhtml',
      '</head>',
      css,
    ),
  });
  await expect.poll(() => colourBehindPhrase(page)).toBe('rgb(0, 200, 0)');
  const greyed = page.waitForFunction(
    () => getComputedStyle(document.querySelector('.book-text > *')).color === 'rgb(90, 90, 90)',
  );
  await press(page, 'Space');
  await greyed;
});

test('the lists say what the NCX says about them', async ({ page, open }) => {
  await open({
    files: changed(
      soundDaisy3(),
      'book.ncx',
      /<navMap[^>]*>/,
      '<navMap><navInfo><text>Level 1 is the chapters.</text></navInfo>',
    ),
  });
  await press(page, 'Control+Shift+L');
  await expect(page.getByRole('listbox', { name: 'Headings. Level 1 is the chapters.' })).toBeVisible();
});

test('the cover inside an audio file is shown', async ({ page, open }) => {
  const file = bytes(
    id3([frame('APIC', 0, 'image/png', 0, 3, 0, PICTURE_FILE)]),
    await mp3([sine(500, 1, 22050)], 22050, 32),
  );
  await open(join(writeFiles({ 'a.mp3': file }), 'a.mp3'));
  await expect.poll(() => page.locator('.now-cover').evaluate(isLoaded)).toBe(true);
});

test('a Word document is shown with its table and picture, and its note can be followed', async ({
  page,
  open,
}) => {
  await open(join(writeFiles({ 'a.docx': await wordDocument() }), 'a.docx'));
  await expect(page.getByRole('cell', { name: 'four' })).toBeVisible();
  await expect.poll(() => page.getByRole('img', { name: 'A newt' }).evaluate(isLoaded)).toBe(true);
  await press(page, 'ArrowRight', 'Control+l');
  await expect(reading(page)).toContainText('Or a stone.');
  await expect(page.getByRole('button', { name: 'Dismiss' })).toHaveCount(0);
});
