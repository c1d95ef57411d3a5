import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { sandboxFlags } from '../../main/loopback/browser.ts';
import { findChromium } from '../../scripts/find-chromium.js';
import { bellis } from '../support/command-line.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { comparedWithLibreOffice, convertWithLibreOffice } from '../support/libreoffice.ts';
import { STORY } from '../support/narrated-story.ts';
import { pdf, scanned, text } from '../support/pdf.ts';
import { read } from '../support/spoken.ts';
import { OFFLINE } from '../support/window.ts';

/** Documents that other programs have made, and LibreOffice as the judge of Word files. */

const page = (body: string, style = '') =>
  `<!doctype html><html lang="en"><meta charset="utf-8"><title>Pond</title><style>body {font: 12pt 'DejaVu Sans'} ${style}</style><body>${body}</body></html>`;

function printed(html: string, isTagged: boolean, more = ['--no-pdf-header-footer']) {
  const folder = writeFiles({ 'a.html': html });
  const flags = [
    '--headless',
    `--user-data-dir=${scratchFolder()}`,
    ...OFFLINE,
    ...sandboxFlags(),
    ...(isTagged ? [] : ['--disable-pdf-tagging']),
  ];
  execFileSync(
    findChromium(),
    [
      ...flags,
      ...more,
      `--print-to-pdf=${join(folder, 'a.pdf')}`,
      pathToFileURL(join(folder, 'a.html')).href,
    ],
    { stdio: 'ignore' },
  );
  return join(folder, 'a.pdf');
}

const HEBREW = [
  'הצפרדע יושבת על העלה (ליד המים) בשנת 2020.',
  'היא קוראת את Pond Life בכל יום, ומחכה לערב עד שהשמש שוקעת מאחורי הגג של האסם הישן.',
];
const ARABIC = [
  'يجلس الضفدع على الورقة في عام 2020.',
  'لا يحب الكلام، ولكنه ينتظر المساء حتى تغيب الشمس خلف سطح الحظيرة القديمة في كل يوم من أيام الصيف.',
];
const JAPANESE = [
  'かえるは池のそばに座っています。',
  '日が暮れるまで、大きな葉の上でじっと待っています。',
  '誰も道を通らず、風だけが葦を揺らしていました。',
];
const STRUCTURES =
  '<h1>Frogs</h1><ol type="i" start="4"><li>First thing<ul><li>Inner one</li></ul></li><li>Second thing</li></ol><table border="1" style="border-collapse: collapse"><tr><th>Animal</th><th>Count</th></tr><tr><td>Frog</td><td>9</td></tr></table>';
const sentencesOf = async (path: string) =>
  (await read({}, path)).spoken.map((sentence) => sentence.replaceAll('|', ''));

beforeEach(() => void vi.stubEnv('BELLIS_DATA_DIR', scratchFolder()));

describe.each([true, false])('what Chromium prints, with tags: %s', (isTagged) => {
  test('three columns over several pages are read whole, without the browser’s heads and feet', async () => {
    const days = Array.from({ length: 14 }, (_, day) => [
      `This is what happened on day ${day + 1} of that winter.`,
      ...STORY,
    ]);
    const html = page(
      days.map((day) => `<p>${day.join(' ')}</p>`).join(''),
      'body {columns: 3; text-align: justify}',
    );
    expect(await sentencesOf(printed(html, isTagged, []))).toEqual(days.flat());
  });

  test('Hebrew, Arabic and Japanese are in the order of reading', async () => {
    const html = page(
      `<p dir="rtl">${HEBREW.join(' ')}</p><p dir="rtl">${ARABIC.join(' ')}</p><p>${JAPANESE.join('')}</p>`,
    );
    expect(await sentencesOf(printed(html, isTagged))).toEqual([...HEBREW, ...ARABIC, ...JAPANESE]);
  });

  test('Hindi has its words whole', async () => {
    const hindi = 'किताब हिन्दी में लिखी है।';
    expect(await sentencesOf(printed(page(`<p>${hindi}</p>`), isTagged))).toEqual([hindi]);
  });

  test('headings, lists and tables are found', async () => {
    expect(await (await read({}, printed(page(STRUCTURES), isTagged))).outline()).toBe(
      'h1(Frogs) ul(li(iv. First thing ul(li(Inner one))) li(v. Second thing)) table(tr(th(Animal) th(Count)) tr(td(Frog) td(9)))',
    );
  });
});

test('vertical Japanese is read down its lines, from the right', async () => {
  const html = page(`<p>${JAPANESE.join('')}</p>`, 'body {writing-mode: vertical-rl; height: 300px}');
  expect(await sentencesOf(printed(html, false))).toEqual(JAPANESE);
});

test('a Word file by LibreOffice loses no word that LibreOffice shows, and reads as its PDF does', async () => {
  const html = join(
    writeFiles({
      'a.html': page(
        `<p>Notes.</p>${STRUCTURES}<ol type="A"><li>${STORY[0]}</li><li>${STORY[1]}</li></ol><p>${STORY.slice(2).join(' ')}</p>`,
      ),
    }),
    'a.html',
  );
  const [word] = convertWithLibreOffice([html], 'docx:MS Word 2007 XML');
  expect(await comparedWithLibreOffice([word])).toMatchObject([
    { shown: expect.toSatisfy((count: number) => count > 80), lost: [] },
  ]);
  const [exported] = convertWithLibreOffice([word], 'pdf');
  expect(await sentencesOf(exported)).toEqual(await sentencesOf(word));
});

test('a French scan is recognised again once Debian’s French has been added', async () => {
  const french = 'Ça a été un été très chaud à côté de la forêt, où le garçon a reçu un gâteau.';
  const path = join(
    writeFiles({ 'a.pdf': pdf([await scanned([200, 230, 260].map((y) => text(70, y, french)))]) }),
    'a.pdf',
  );
  const env = { BELLIS_DATA_DIR: process.env.BELLIS_DATA_DIR };
  expect((await read({}, path)).spoken).not.toContain(french);
  const folder = writeFiles({
    'fra.traineddata': readFileSync('/usr/share/tesseract-ocr/5/tessdata/fra.traineddata'),
  });
  expect(bellis(['languages', 'add', join(folder, 'fra.traineddata')], env).status).toBe(0);
  expect(await read({}, path)).toMatchObject({
    spoken: [french, french, french],
    languages: ['fr', 'fr', 'fr'],
  });
});

test('reading many PDFs leaves few threads behind', async () => {
  const threads = () => readdirSync('/proc/self/task').length;
  await read({ 'a.pdf': pdf([text(70, 100, 'A frog.')]) }, 'a.pdf');
  const before = threads();
  for (let count = 0; count < 12; count++) await read({ 'a.pdf': pdf([text(70, 100, 'A frog.')]) }, 'a.pdf');
  expect(threads() - before).toBeLessThan(6);
});
