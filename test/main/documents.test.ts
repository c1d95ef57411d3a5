import { renameSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { openIdentified } from '../../main/files/identified-book.ts';
import { spokenPartOf } from '../../player-core/text/utterance.ts';
import { bellis, bellisJson, exportWav } from '../support/command-line.ts';
import { epub, xhtml } from '../support/epub.ts';
import { type FileSet, writeFiles } from '../support/folders.ts';
import { readerOf } from '../support/reader.ts';
import { wordDocument } from '../support/word.ts';
import { zip } from '../support/zip.ts';

/** What the synthetic voice is given for each phrase, and where each heading and page leads. */
async function read(files: FileSet, name = '') {
  const { timeline, text } = (await openIdentified(join(writeFiles(files), name))).finder.locator;
  const { book } = timeline;
  const spokenAt = async (ref: string) =>
    (await text.utterancesOf(ref)).utterances
      .map((one) => spokenPartOf(one.text).text)
      .join('|')
      .replace(/\s+/g, ' ')
      .trim();
  const spoken: string[] = [];
  for (const index of book.spine.keys())
    for (const phrase of (await timeline.section(index)).phrases) spoken.push(await spokenAt(phrase.text));
  const entries = (list) =>
    Promise.all(
      list.map(
        async ({ level = 1, label, ref }) =>
          `${'>'.repeat(level - 1)}${label.text}: ${await spokenAt((await timeline.placeOf(ref)).phrase.text)}`,
      ),
    );
  return {
    book,
    spoken,
    headings: await entries(book.navigation.headings),
    pages: await entries(book.navigation.pages),
    skippables: book.skippables.map(({ id }) => id),
  };
}

const DTBOOK = `<dtbook xml:lang="en"><head><meta name="dtb:uid" content="u1"/></head><book><frontmatter><doctitle>Pond Life</doctitle><docauthor>Ann</docauthor></frontmatter>
<bodymatter><level1><h1>Frogs</h1><p>A frog sits.<noteref idref="n">1</noteref> It <pagenum page="normal">2</pagenum>waits.</p><note id="n"><p>On a leaf.</p></note>
<level2><h2>Newts</h2><poem><line>One line</line><line>Two</line></poem></level2></level1></bodymatter></book></dtbook>`;

describe('text with no narration', () => {
  const NIMAS = `<package unique-identifier="u"><metadata><dc-metadata><dc:Title>Pond Life</dc:Title><dc:Creator>Ann</dc:Creator><dc:Format>NIMAS 1.1</dc:Format><dc:Identifier id="u">u1</dc:Identifier></dc-metadata></metadata>
<manifest><item id="x" href="a.xml" media-type="text/xml"/><item id="p" href="a.pdf" media-type="application/pdf"/></manifest><spine><itemref idref="x"/></spine></package>`;

  test.each<[string, () => Promise<[FileSet, string]>]>([
    ['a DTBook file', async () => [{ 'A.XML': iconv.encode(DTBOOK, 'utf-16') }, 'A.XML']],
    ['a folder with a DTBook file', async () => [{ 'a.xml': DTBOOK, 'other.xml': '<x/>' }, '']],
    [
      'a NIMAS set',
      async () => [{ 'a.zip': await zip({ 'a.opf': NIMAS, 'a.xml': DTBOOK, 'a.pdf': '' }) }, 'a.zip'],
    ],
  ])('%s has headings, pages and notes', async (_, make) => {
    expect(await read(...(await make()))).toMatchObject({
      book: { metadata: { uid: 'u1', title: { text: 'Pond Life' }, authors: ['Ann'], hasAudio: false } },
      spoken: [
        'Pond Life',
        'Ann',
        'Frogs',
        'A frog sits.|1| It',
        '2',
        'waits.',
        'On a leaf.',
        'Newts',
        'One line',
        'Two',
      ],
      headings: ['Frogs: Frogs', '>Newts: Newts'],
      pages: ['2: 2'],
      skippables: ['pagebreak', 'footnote'],
    });
  });

  test('a DTBook file is spoken, and the check finds nothing in it', () => {
    const book = join(writeFiles({ 'a.xml': DTBOOK }), 'a.xml');
    expect(exportWav(book).left.some((sample) => sample > 0.1)).toBe(true);
    expect(bellisJson('check', book)[0].findings.map(({ rule }) => rule)).toEqual(['not-checked']);
  });

  test.each([
    '<TITLE>Étang</TITLE><H1>Frogs</H1><P>Frogs jump. Two<P><SPAN CLASS=page-normal>7</SPAN>Café',
    '<HTML><HEAD><TITLE>Étang</TITLE></HEAD><BODY><H1>Frogs</H1><P>Frogs jump. Two</P><P><SPAN class="page-normal">7</SPAN>Café</P></BODY></HTML>',
  ])('HTML: %s', async (html) => {
    expect(await read({ 'a.HTM': iconv.encode(html, 'windows-1252') }, 'a.HTM')).toMatchObject({
      book: { metadata: { title: { text: 'Étang' } } },
      spoken: ['Frogs', 'Frogs jump.', 'Two', '7', 'Café'],
      pages: ['7: 7'],
    });
  });

  const TEXT =
    'PART ONE\n\nChapter 1. Frogs\n\nA frog sits on a leaf in the middle of the pond, and it\nwaits <b>. It\u0007 jumps.\n\fNewts\n-----\n- café\n- tea\n';
  test.each([
    ['utf-8', '\n'],
    ['windows-1252', '\r\n'],
    ['utf-16', '\r'],
  ])('plain text in %s with %j', async (encoding, lineEnd) => {
    expect(
      await read({ 'Pond.TXT': iconv.encode(TEXT.replaceAll('\n', lineEnd), encoding) }, 'Pond.TXT'),
    ).toMatchObject({
      book: { metadata: { title: { text: 'Pond' } } },
      spoken: [
        'PART ONE',
        'Chapter 1. Frogs',
        'A frog sits on a leaf in the middle of the pond, and it waits <b>.',
        'It jumps.',
        'Newts',
        'café',
        'tea',
      ],
      headings: ['PART ONE: PART ONE', '>Chapter 1. Frogs: Chapter 1. Frogs', '>Newts: Newts'],
      pages: ['1: PART ONE', '2: Newts'],
    });
  });

  test('the language of plain text is told from its words', async () => {
    const text = iconv.encode(
      'Лягушка сидела на листе посреди пруда и ждала, когда прилетит муха. Это было очень тихое утро.',
      'koi8-r',
    );
    expect((await read({ 'a.txt': text }, 'a.txt')).book.metadata.language).toBe('ru');
  });

  test('a Word document has its title, headings, pages, notes, table and picture', async () => {
    const found = await read({ 'a.DOCX': await wordDocument() }, 'a.DOCX');
    expect(found).toMatchObject({
      book: { findings: [], metadata: { title: { text: 'Pond Life' }, authors: ['Ann'], language: 'en-GB' } },
      spoken: [
        'Frogs',
        'A frog sits on a <leaf>|1',
        'Newts',
        'Legs',
        'Tail',
        'four',
        'one',
        'A newt',
        'Or a stone.',
      ],
      headings: ['Frogs: Frogs', '>Newts: Newts'],
      pages: ['1: Frogs', '2: Newts'],
      skippables: ['footnote'],
    });
    expect(JSON.stringify(await found.book.readText('word/document.xml'))).toContain(
      '"image":"word/media/a.png"',
    );
  });

  test.each<[string, () => Promise<string | Uint8Array> | string, string]>([
    ['a.pdf', () => '%PDF-1.4', 'a.pdf is a PDF, which Bellis does not read. Ask'],
    ['a.txt', () => '%PDF-1.4', 'is a PDF'],
    ['a.odt', () => zip({ 'content.xml': '' }), 'save it as a Word document'],
    ['a.docx', () => '\xd0\xcf', 'or has a password'],
    ['a.docx', () => zip({ 'a.txt': '' }), 'a.docx is damaged: it is not a Word document'],
    [
      'a.docx',
      () => wordDocument('<w:p><m:oMath xmlns:m="m"/></w:p>'),
      'holds formulas, charts or other objects',
    ],
    ['a.docx', () => wordDocument('<w:p>'.repeat(300) + '</w:p>'.repeat(300)), 'nested more than 256 deep'],
    ['a.xml', () => '<settings/>', 'neither DTBook nor HTML'],
    ['a.txt', () => ' \n', 'it has nothing to read'],
    ['a.txt', () => 'ab\x01\x02\x03\x00\x04\x05', 'it is not text'],
    ['a.html', () => '<p>See<audio src="a.mp3"></audio>', 'holds a recording'],
  ])('%s: %#', async (name, make, message) => {
    expect(bellis(['info', join(writeFiles({ [name]: await make() }), name)]).stderr).toContain(message);
  });

  test('a document keeps its marks when it is renamed', async () => {
    const folder = writeFiles({ 'a.txt': 'Frogs hop. Newts swim.' });
    const reader = readerOf();
    await reader.highlight(join(folder, 'a.txt'), 'Newts');
    renameSync(join(folder, 'a.txt'), join(folder, 'b.txt'));
    expect(await reader.refsIn(join(folder, 'b.txt'))).toEqual(['b.txt#@2', 'b.txt#@2']);
  });
});

describe('text as the book means it', () => {
  const page = (body: string, css = '', more: FileSet = {}) =>
    epub(
      {
        'a.xhtml': xhtml(body).replace('</head>', '<link rel="stylesheet" href="a.css"/></head>'),
        'a.css': css,
        ...more,
      },
      { 'a.xhtml': '' },
    );

  test.each([
    ['<p>A <span style="DISPLAY: none">secret </span>frog.</p>', '', ['A frog.']],
    ['<p>A fr<span aria-hidden="true">*</span>og.</p>', '', ['A frog.']],
    ['<div class="x"><p>One. Two.</p></div><p>Three.</p>', '@import "b.css";', ['Three.']],
    [
      '<p class="x" id="y">One.</p><p class="x">Two.</p>',
      '#y {display: block} p.x {display: none}',
      ['One.'],
    ],
    ['<p class="x" style="display:block">One.</p><p>Two.</p>', '.x {display: none !important}', ['Two.']],
    [
      '<p class="x">One.</p>',
      '@media print {.x {display: none}} .x::before {display: none} body {display: none}',
      ['One.'],
    ],
    [
      '<div><p>One.</p><p class="x">Two.</p></div>',
      'div {visibility: hidden} .x {visibility: visible}',
      ['Two.'],
    ],
    [
      '<p>One.</p><p epub:type="credit">Two.</p>',
      '@media speech {[epub|type~="credit"] {speak: never}}',
      ['One.'],
    ],
    [
      '<p>One.</p><aside epub:type="footnote"><p>A note.</p></aside>',
      'aside {display: none}',
      ['One.', 'A note.'],
    ],
    ['<p><ruby>池<rp>(</rp><rt>いけ</rt><rp>)</rp></ruby>の</p>', '', ['いけ|の']],
    ['<p>One.</p><svg aria-label="A map"><path d="M0 0"/></svg>', '', ['One.', 'A map']],
  ])('%s with %s is spoken as %j', async (body, css, spoken) => {
    expect((await read(page(body, css, { 'b.css': 'div.x {display: none}' }))).spoken).toEqual(spoken);
  });

  test('hidden text sounds as if it were not there, and the sentences after it keep their ids', () => {
    const [hidden, control] = ['<span style="display:none">very secret </span>', ''].map((words) =>
      writeFiles(page(`<p>The ${words}newt swims.</p>`)),
    );
    expect(exportWav(hidden).left).toEqual(exportWav(control).left);
    expect(
      bellisJson('timeline', writeFiles(page('<p style="display:none">One.</p><p>Two.</p>'))).map(
        ({ ref }) => ref,
      ),
    ).toEqual(['a.xhtml#@2']);
  });

  const nav = (entries: string) => xhtml(`<nav epub:type="toc"><ol>${entries}</ol></nav>`);

  test('ruby is no part of a label, and the book is still known by the labels of release 1', async () => {
    const ruby = '<ruby>池<rt>いけ</rt></ruby>の蛙';
    for (const more of [{}, { 'nav.xhtml': nav(`<li><a href="a.xhtml">${ruby}</a></li>`) }]) {
      const book = { uid: 'urn:e', title: 'An EPUB', authors: [], headings: ['池いけの蛙'] };
      const stored = JSON.stringify({ version: 1, book, switches: {}, marks: [], speed: 2 });
      const reader = readerOf(writeFiles({ 'books/old-1.json': stored }));
      const { opened, record } = await reader.open(writeFiles(page(`<h1>${ruby}</h1>`, '', more)));
      expect([opened.book.navigation.headings[0].label.text, record.speed]).toEqual(['池の蛙', 2]);
    }
  });

  test.each(['<li>Frogs</li>', '<li><a href="lost.xhtml">Frogs</a></li>', ''])(
    'with the contents %j, the NCX or the text gives the headings',
    async (entries) => {
      const ncx =
        '<ncx><navMap><navPoint><navLabel><text>From NCX</text></navLabel><content src="a.xhtml"/></navPoint></navMap></ncx>';
      expect(
        (await read(page('<h1>Own</h1>', '', { 'nav.xhtml': nav(entries), 'a.ncx': ncx }))).headings,
      ).toEqual(['From NCX: Own']);
      expect((await read(page('<h1>Own</h1>', '', { 'nav.xhtml': nav(entries) }))).headings).toEqual([
        'Own: Own',
      ]);
    },
  );
});
