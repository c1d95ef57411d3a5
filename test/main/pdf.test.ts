import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { describe, expect, test } from 'vitest';
import { openBookAt } from '../../main/library.ts';
import { pictureFile, placeFile } from '../../player-core/formats/print/print-files.ts';
import { bellis, bellisJson, exportWav } from '../support/command-line.ts';
import { writeFiles } from '../support/folders.ts';
import {
  artifact,
  type Extras,
  HEIGHT,
  LEFT_COLUMN,
  lines,
  marked,
  type Page,
  pdf,
  RIGHT_COLUMN,
  rule,
  TWO_COLUMNS_SAY,
  tag,
  text,
  twoColumns,
  WIDTH,
} from '../support/pdf.ts';
import { readerOf } from '../support/reader.ts';
import { read } from '../support/spoken.ts';

const readPdf = (pages: Page[], extras?: Extras) => read({ 'a.pdf': pdf(pages, extras) }, 'a.pdf');
const written = (content: string | Uint8Array, name = 'a.pdf') => join(writeFiles({ [name]: content }), name);
const PROSE = [
  'The heron came over the hedge and stood in the shallow water by the',
  'bank. It was a patient bird, and it had all the night before it.',
];
const IMAGE = 'q 200 0 0 100 70 100 cm BI /W 1 /H 1 /BPC 8 /CS /G ID \x80 EI Q\n';

describe('by the layout', () => {
  test('columns are read in turn, although they are drawn row by row', async () => {
    expect(await readPdf([twoColumns()])).toMatchObject({
      spoken: ['Evening at the Pond', ...TWO_COLUMNS_SAY],
      headings: ['Evening at the Pond: Evening at the Pond'],
    });
  });

  test.each([90, 180, 270])('a page that is shown turned by %i degrees is read the same', async (turn) => {
    expect((await readPdf([twoColumns()], { page: `/Rotate ${turn}` })).spoken.slice(1)).toEqual(
      TWO_COLUMNS_SAY,
    );
  });

  test('terms beside their meanings are no columns', async () => {
    const rows = ['Frog', 'Newt', 'Snail', 'Heron'].flatMap((term, at) => [
      text(70, 100 + 20 * at, term),
      text(200, 100 + 20 * at, `It is number ${at} among the animals of the pond.`),
    ]);
    expect((await readPdf([rows])).spoken[1]).toBe('Newt It is number 1 among the animals of the pond.');
  });

  test('a sentence goes on over a footnote, the running heads and the end of the page, with its cut word whole', async () => {
    const furniture = (number: number) => [
      text(70, 40, 'Pond Life', { font: 'italic' }),
      text(290, 810, String(number)),
    ];
    const first = [
      ...furniture(17),
      ...lines(70, 690, [
        'The frog sat on a leaf.{1} It waited for the well-known self-',
        'taught heron, which came every day to stand in the shal-',
      ]),
      text(70, 750, '{1}A lily leaf.', { size: 8 }),
    ];
    const second = [
      ...furniture(18),
      ...lines(70, 100, ['low water by the bank, where it could see all that moved.', 'Then it left.']),
    ];
    const whole =
      'It waited for the well-known self-taught heron, which came every day to stand in the shallow water by the bank, where it could see all that moved.';
    expect(await readPdf([first, second, [...furniture(19), ...lines(70, 100, PROSE)]])).toMatchObject({
      spoken: [
        'The frog sat on a leaf.|1',
        '1 A lily leaf.',
        whole,
        'Then it left.',
        expect.anything(),
        expect.anything(),
      ],
      pages: ['17: The frog sat on a leaf.|1', `18: ${whole}`, expect.stringMatching(/^19: The heron/)],
      skippables: ['footnote'],
    });
  });

  test('lines at the edge that differ, and the rows of a long table, are no running heads', async () => {
    const exam = [5, 12, 3].map((marks, at) => [
      text(70, 50, `Question ${at + 1}`),
      text(70, 300, 'Explain.'),
      text(70, 800, `Marks to be had: ${marks}.`),
    ]);
    expect((await readPdf(exam)).spoken.slice(3, 6)).toEqual([
      'Question 2',
      'Explain.',
      'Marks to be had: 12.',
    ]);
    const slides = ['Frogs', 'Frogs', 'Frogs', 'Newts'].map((title) => [
      text(70, 50, title, { size: 13 }),
      ...lines(70, 200, PROSE),
    ]);
    expect((await readPdf(slides)).headings).toHaveLength(4);
    const years = Array.from({ length: 3 }, (_, page) =>
      Array.from({ length: 38 }, (_row, at) => [
        text(70, 50 + 20 * at, `${1900 + 38 * page + at}`),
        text(300, 50 + 20 * at, 'Wet'),
      ]).flat(),
    );
    expect((await readPdf(years)).spoken.join(' ').match(/\d{4}/g)).toHaveLength(114);
    const headed = years.map((rows) => [text(70, 30, 'Year'), text(300, 30, 'Weather'), ...rows]);
    expect((await readPdf(headed)).spoken.join(' ').match(/Weather/g)).toHaveLength(3);
  });

  test('a sentence goes on under the caption at the top of the next column', async () => {
    const page = [
      ...lines(70, 200, LEFT_COLUMN),
      text(305, 190, 'Figure 1: The barn', { size: 9 }),
      ...lines(305, 220, RIGHT_COLUMN),
    ];
    expect((await readPdf([page])).spoken).toEqual([...TWO_COLUMNS_SAY, 'Figure 1: The barn']);
  });

  const chapters = ['Frogs', 'Newts'].map((name, at) => [
    text(70, 100, `Chapter ${at + 1}`, { size: 14, font: 'bold' }),
    text(70, 130, name, { size: 20, font: 'bold' }),
    ...lines(70, 160, PROSE),
    text(70, 220, `${at + 1}.1 Eggs`, { font: 'bold' }),
    ...lines(70, 240, PROSE),
  ]);
  const labelsOf = ({ book }) => book.navigation.headings.map(({ level, label }) => `${level} ${label.text}`);

  test('headings come from the type', async () => {
    expect(labelsOf(await readPdf(chapters))).toEqual([
      '1 Chapter 1 Frogs',
      '2 1.1 Eggs',
      '1 Chapter 2 Newts',
      '2 2.1 Eggs',
    ]);
  });

  test('an outline wins, unless it only lists the pages', async () => {
    const outline = (...titles: string[]) => ({
      outline: titles.map((title, page): [string, number] => [title, page]),
    });
    expect((await readPdf(chapters, outline('Frogs', 'Eggs'))).headings).toEqual([
      'Frogs: Chapter 1 Frogs',
      'Eggs: 2.1 Eggs',
    ]);
    expect(labelsOf(await readPdf(chapters, outline('Page 1', 'Page 2')))).toHaveLength(4);
  });

  test('lists nest, and a ruled table has its cells', async () => {
    const list = [
      text(70, 100, '1. Fill the jar.'),
      text(90, 114, '• with weed'),
      text(90, 128, '• with water'),
      text(70, 142, '2. Shut it.'),
    ];
    const grid = [
      ...[200, 220, 240].map((y) => rule(70, y, 370, y)),
      ...[70, 170, 370].map((x) => rule(x, 200, x, 240)),
      rule(270, 220, 270, 240),
    ];
    const cells = [
      text(75, 214, 'Animal', { font: 'bold' }),
      text(175, 214, 'Count', { font: 'bold' }),
      text(75, 234, 'Frog'),
      text(275, 234, '9'),
    ];
    expect(await (await readPdf([[...grid, ...cells, ...list]])).outline()).toBe(
      'ul(li(1. Fill the jar. ul(li(with weed) li(with water))) li(2. Shut it.)) table(tr(th(Animal) th:colspan=2(Count)) tr(td(Frog) td() td(9)))',
    );
  });

  test('a table may have only three rules', async () => {
    const rows = [
      ['Animal', 'Legs'],
      ['Frog', 'Four'],
      ['Heron', 'Two'],
    ].flatMap(([one, other], at) => [text(75, 214 + 20 * at, one), text(200, 214 + 20 * at, other)]);
    const { outline } = await readPdf([[...rows, ...[200, 220, 260].map((y) => rule(70, y, 270, y))]]);
    expect(await outline()).toBe(
      'table(tr(th(Animal) th(Legs)) tr(td(Frog) td(Four)) tr(td(Heron) td(Two)))',
    );
  });

  test('pages have the labels of the file, or else the numbers on them', async () => {
    const pages = ['', 'ii', '', '2', '3'].map((folio, at) => [
      text(70, 300, `Text ${'abcde'[at]}.`),
      text(290, 810, folio),
    ]);
    const labelsWith = async (catalogue: string) =>
      (await readPdf(pages, { catalogue })).book.navigation.pages.map(({ label }) => label.text);
    expect(await labelsWith('')).toEqual(['i', 'ii', '1', '2', '3']);
    expect(await labelsWith('/PageLabels <</Nums [0 <</P (Cover)>> 1 <</S /D /St 40>>]>>')).toEqual([
      'Cover',
      '40',
      '41',
      '42',
      '43',
    ]);
  });

  test('what is typed into a form is read in its place, and a script is no link', async () => {
    const annotations = `/Annots [<</Subtype /Widget /FT /Tx /T (n) /V (Nine) /Rect [150 ${HEIGHT - 104} 250 ${HEIGHT - 90}]>>
      <</Subtype /Link /Rect [0 0 600 842] /A <</S /URI /URI (javascript:alert\\(1\\))>>>> <</Subtype /Text /Contents (Count again.) /Rect [0 0 9 9]>>]`;
    const { outline, book } = await readPdf([[text(70, 100, 'Frogs seen:'), text(70, 130, 'Thank you.')]], {
      page: annotations,
    });
    expect(await outline()).toBe('Frogs seen: Nine Thank you. annotation(Count again.)');
    expect(JSON.stringify(await book.readText('page-1'))).not.toContain('javascript');
  });
});

describe('by the tags', () => {
  const drawn = (...words: string[]) => words.map((one, id) => marked(id, text(70, 700 - 30 * id, one)));

  test('order, headings, lists, tables, notes, descriptions, actual text and language are theirs, without artifacts', async () => {
    const page = [
      ...drawn('Frogs', 'a)', 'Legs', 'Kind', '9', 'Bonjour.', 'Fr0g5 h0p.', '1 A note.'),
      marked(8, IMAGE),
      artifact(text(70, 300, 'Draft')),
      text(70, 200, 'Untagged.'),
    ];
    const tags = [
      tag('Chapter', [0]),
      tag('L', [tag('LI', [tag('Lbl', [1]), tag('LBody', [tag('P', [2])])])]),
      tag('Table', [
        tag('TR', [tag('TH', [3], '/A <</O /Table /ColSpan 2>>')]),
        tag('TR', [tag('TD', []), tag('TD', [4])]),
      ]),
      tag('P', [5, tag('Note', [7])], '/Lang (fr)'),
      tag('P', [tag('Span', [6], '/ActualText (Frogs hop.)')]),
      tag('Figure', [8], '/Alt (A grey pond)'),
    ];
    const { outline, spoken, languages } = await readPdf([page], { tags, catalogue: '/Lang (en)' });
    expect(await outline()).toMatch(
      /^h1\(Frogs\) ul\(li\(a\) Legs\)\) table\(tr\(th:colspan=2\(Kind\)\) tr\(td\(\) td\(9\)\)\) Bonjour. Frogs hop. Untagged. note\(1 A note.\)$/,
    );
    expect([spoken[6], languages[4], languages[5]]).toEqual(['A grey pond', 'fr', 'en']);
  });

  test.each([
    ['a paragraph for each line', (ids: number[]) => ids.map((id) => tag('P', [id]))],
    ['hardly any of the text', () => [tag('P', [3])]],
  ])('tags that give %s yield to the layout', async (_, tagsOf) => {
    const page = twoColumns()
      .slice(1)
      .map((line, id) => marked(id, line));
    expect((await readPdf([page], { tags: tagsOf([...page.keys()]) })).spoken).toEqual(TWO_COLUMNS_SAY);
  });
});

describe('as a book', () => {
  test('the original page has the sentence marked in both its columns', async () => {
    const { book, finder } = await readPdf([twoColumns()]);
    const { ref } = (await finder.locator.timeline.section(0)).phrases[2];
    const { page, boxes } = JSON.parse(Buffer.from(await book.files.read(placeFile(ref, 0))).toString());
    expect([
      page,
      ...boxes.map(({ left, bottom }) => [Math.round(left * WIDTH), Math.round(bottom * HEIGHT)]),
    ]).toEqual([0, [70, 230], [70, 243], [70, 257], [305, 202]]);
    const { width, height, data } = decode(await book.files.read(pictureFile(0)));
    const inkIn = ({ left, top, right, bottom }) => {
      const row = Math.round(((top + bottom) / 2) * height) * width;
      return data
        .subarray(4 * Math.round(row + left * width), 4 * Math.round(row + right * width))
        .some((value) => value < 99);
    };
    expect([...boxes.map(inkIn), inkIn({ left: 0, right: 1, top: 0.5, bottom: 0.5 })]).toEqual([
      true,
      true,
      true,
      true,
      false,
    ]);
  });

  test('it is spoken, checked and known by its content, under any name', async () => {
    const path = written(pdf([[...twoColumns(), IMAGE]]), 'download');
    expect(exportWav(path).stderr).toBe('download has pictures with no description, which are not spoken.\n');
    expect(bellisJson('check', path)[0].findings).toMatchObject([
      { rule: 'not-checked' },
      { rule: 'undescribed' },
    ]);
    const reader = readerOf();
    await reader.highlight(path, 'patient bird');
    renameSync(path, `${path}.txt`);
    expect((await reader.open(`${path}.txt`)).quotes).toEqual(['patient bird']);
    expect((await reader.open(written(pdf([lines(70, 100, PROSE)]), 'download'))).quotes).toEqual([]);
  });

  test('a long one opens with its first pages, and its headings catch up', async () => {
    const pages = Array.from({ length: 120 }, (_, at) => [
      text(70, 200, `Day ${at + 1}`, { size: 18 }),
      ...lines(70, 240, PROSE),
    ]);
    const path = written(pdf(pages));
    const { opened } = await readerOf().open(path);
    expect(opened.book.navigation.headings.length).toBeLessThan(120);
    await expect
      .poll(() => opened.book.catchUp().then(() => opened.book.headway.isWhole), { timeout: 60_000 })
      .toBe(true);
    const { phrases } = await opened.finder.locator.timeline.section(99);
    expect(await opened.finder.locator.headings.indexAt(phrases[1])).toBe(99);
    expect((await readerOf().open(path)).opened.identity).toEqual(opened.identity);
  });

  test('a password is needed, and a wrong one is named', () => {
    const path = written(pdf([twoColumns()], { password: 'heron' }));
    const withPassword = (password: string) => bellis(['info', path], { BELLIS_PDF_PASSWORD: password });
    expect(bellis(['info', path])).toMatchObject({
      status: 2,
      stderr: 'a.pdf has a password. Give it in the variable BELLIS_PDF_PASSWORD.\n',
    });
    expect(withPassword('frog').stderr).toMatch(/^That is not the password of a.pdf/);
    expect(withPassword('heron').stdout).toContain('Evening at the Pond');
  });

  test.each(
    [
      ['a.pdf', '%PDF-1.4', 'a.pdf is damaged: it is cut off, or is not a PDF'],
      ['a.pdf', '<html>Not found</html>', 'is not a PDF'],
      ['a.jpg', 'no picture', 'a.jpg is damaged'],
      ['a.pdf', pdf(Array(5001).fill('')), 'more than 5,000 pages'],
    ].map(([name, content, message]) => ({ name, content, message })),
  )('$name is refused: $message', async ({ name, content, message }) => {
    await expect(openBookAt(written(content, name as string))).rejects.toThrow(message as string);
  });

  test('damage inside a page, which PDFium passes over, is told, and the check does not say that nothing is missing', () => {
    const file = pdf([twoColumns()]);
    const path = written(file.fill(0, file.indexOf('endstream') - 40, file.indexOf('endstream') - 30));
    expect(bellis(['check', path]).stdout).toMatch(
      /a.pdf is damaged. Some of its text may be missing.*Some of it is left out.*Missing: Not known/s,
    );
  });

  test('a page that is damaged or too full is told, and the rest is read', async () => {
    const full = lines(10, 10, Array(400).fill('ab '.repeat(140)), { size: 1.5 });
    const file = pdf([lines(70, 100, PROSE), full, '', lines(70, 100, ['The end.'])]).toString('latin1');
    const [, third] = /\/Kids \[\S+ 0 R \S+ 0 R (\S+)/.exec(file);
    const { spoken, book } = await read(
      {
        'a.pdf': Buffer.from(
          file.replace(`${third} 0 obj\n<</Type /Page `, `${third} 0 obj\n  /Type /Page `),
          'latin1',
        ),
      },
      'a.pdf',
    );
    expect(spoken.slice(2)).toEqual([
      'This page holds too much to be read, and is left out.',
      'This page is damaged, and cannot be read.',
      'The end.',
    ]);
    expect(book.findings).toMatchObject([
      { severity: 'error', message: 'These pages of a.pdf cannot be read: 2, 3.' },
    ]);
  });
});
