import { renameSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { bellis, bellisJson, exportWav } from '../support/command-line.ts';
import { epub, xhtml } from '../support/epub.ts';
import { type FileSet, writeFiles } from '../support/folders.ts';
import { readerOf } from '../support/reader.ts';
import { read } from '../support/spoken.ts';
import { wordDocument } from '../support/word.ts';
import { zip } from '../support/zip.ts';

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
        '1 Or a stone.',
        'Newts',
        'Legs',
        'Tail',
        'four',
        'one',
        'A newt',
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
    ['a.pptx', () => zip({ 'ppt/presentation.xml': '' }), 'save it as a PDF'],
    ['a.rtf', () => '{\\rtf1 A frog}', 'save it as a Word document'],
    ['a.odt', () => zip({ 'content.xml': '' }), 'save it as a Word document'],
    ['a.docx', () => '\xd0\xcf', 'or has a password'],
    ['a.docx', () => zip({ 'a.txt': '' }), 'a.docx is damaged: it is not a Word document'],
    [
      'a.docx',
      () => wordDocument('<w:p><w:r><w:drawing><c:chart xmlns:c="c"/></w:drawing></w:r></w:p>'),
      'holds charts',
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

describe('lists, headings and sentences in any format', () => {
  const html = (body: string, css = '') =>
    read({ 'a.html': `<html lang="en"><style>${css}</style><body>${body}</body></html>` }, 'a.html');
  const STEPS = '<li>Fill the jar.</li><li><p>Add the weed. Wait.</p></li>';

  test.each([
    ['<ol start="177">', '', ['177.|Fill the jar.', '178.|Add the weed.', 'Wait.']],
    ['<ol type="a" start="26">', '', ['z.|Fill the jar.', 'aa.|Add the weed.', 'Wait.']],
    [
      '<ol reversed="">',
      'ol {list-style: upper-roman inside}',
      ['II.|Fill the jar.', 'I.|Add the weed.', 'Wait.'],
    ],
    ['<ol><li value="9">One</li>', '', ['9.|One', '10.|Fill the jar.', '11.|Add the weed.', 'Wait.']],
    [
      '<ol><li>1. One</li>',
      'li + li {list-style-type: none}',
      ['1. One', 'Fill the jar.', 'Add the weed.', 'Wait.'],
    ],
  ])('the items of %s with "%s" are spoken as %j', async (start, css, spoken) => {
    expect((await html(`${start}${STEPS}</ol>`, css)).spoken).toEqual(spoken);
  });

  test('the numbers of a list are heard in an EPUB and in DTBook', async () => {
    const [numbered, plain] = ['ol start="177"', 'ul'].map((list) =>
      exportWav(
        writeFiles(epub({ 'a.xhtml': xhtml(`<${list}>${STEPS}</${list.slice(0, 2)}>`) }, { 'a.xhtml': '' })),
      ),
    );
    expect((numbered.left.length - plain.left.length) / numbered.rate).toBeGreaterThan(2);
    const list = DTBOOK.replace('<poem>', '<list type="ol" enum="i" start="4"><li>Legs</li></list><poem>');
    expect((await read({ 'a.xml': list }, 'a.xml')).spoken).toContain('iv.|Legs');
  });

  test('old entities need no semicolon, and the parts of a form do not run together', async () => {
    expect(
      (await html('<p>caf&eacute &copy 2020</p><details><summary>Sum</summary>Inside</details>')).spoken,
    ).toEqual(['café © 2020', 'Sum|Inside']);
  });

  test('a line break parts the words of a heading', async () => {
    expect((await html('<h2>I<br/>THE FROG</h2><p>It lives.</p>')).headings).toEqual(['>I THE FROG: I']);
  });

  test('a title ends no sentence, and the references after it still lead to their words', async () => {
    const { spoken, finder } = await html('<p>On Monday Prof. Reed rowed Capt. Moss over. It rained.</p>');
    expect(spoken).toEqual(['On Monday Prof. Reed rowed Capt. Moss over.', 'It rained.']);
    const placeOf = (id: string) => finder.locator.placeOf({ ref: `a.html#${id}`, charOffset: 5 });
    expect([await placeOf('@2'), await placeOf('@4')]).toMatchObject([
      { phrase: { index: 0 }, charOffset: 'On Monday Prof. Reed '.length },
      { phrase: { ref: 'a.html#@4' }, charOffset: 5 },
    ]);
  });

  test('the voice makes no pause after a title', () => {
    const [withStops, without] = ['Prof. Reed rowed Capt. Moss.', 'Prof Reed rowed Capt Moss.'].map((words) =>
      exportWav(join(writeFiles({ 'a.html': `<p lang="en">${words}</p>` }), 'a.html')),
    );
    expect(withStops.left.length).toBe(without.left.length);
  });

  test('Roman numerals and ringed numbers that are signs are spoken as numbers', async () => {
    expect((await html('<p>Act Ⅳ opens with scene ⅩⅨ, ﬁrst ⑫.</p>')).spoken).toEqual([
      'Act 4 opens with scene 19, first 12.',
    ]);
  });

  test('HTML that is not XML is no fault, and 300 open font tags are ordinary', async () => {
    const page = `<!DOCTYPE html><html><head><meta charset=utf-8><title>A</title></head><body>${'<p><font size=2>Fish &amp; frogs&nbsp;& newts.<br>'.repeat(300)}`;
    const path = join(writeFiles({ 'a.html': page }), 'a.html');
    expect(bellisJson('check', path)[0].findings.map(({ rule }) => rule)).toEqual(['not-checked']);
    expect(bellisJson('timeline', path)).toHaveLength(300);
  });

  const PROSE =
    'The frog sat on a leaf in the middle of the pond and waited for the\nevening to come, as it did on every other day of that long summer.';
  const headingsIn = async (...blocks: string[]) =>
    (await read({ 'a.txt': blocks.join('\n\n') }, 'a.txt')).book.navigation.headings.map(
      ({ label }) => label.text,
    );

  test.each([
    [
      ['1. The Green Frog', PROSE, '2. A Shy Newt', PROSE],
      ['1. The Green Frog', '2. A Shy Newt'],
    ],
    [
      ['I', PROSE, 'II\nThe Newt', PROSE],
      ['I', 'II The Newt'],
    ],
    [['Chapter 1', PROSE, '1. Fill the jar', '2. Add the weed', '3. Add the snail'], ['Chapter 1']],
    [
      [
        'Contents',
        'CHAPTER I.  Frog\nCHAPTER II.  Newt',
        'CHAPTER I.\nFrog',
        PROSE,
        '“DEAR HERON,--',
        'DEAR SIR',
        'CHAPTER II.\nNewt',
        PROSE,
      ],
      ['Contents', 'CHAPTER I. Frog', 'CHAPTER II. Newt'],
    ],
    [
      [
        'Contents',
        'Chapter 1 ..... 1\nChapter 2 ..... 5',
        'Chapter 1',
        'He said:\nChapter 3 of the law applies here and\nnowhere else.',
      ],
      ['Contents', 'Chapter 1'],
    ],
    [
      ['PART ONE', 'Chapter 1', PROSE, 'PART TWO', 'Chapter 1', PROSE],
      ['PART ONE', 'Chapter 1', 'PART TWO', 'Chapter 1'],
    ],
  ])('the headings of plain text: %#', async (blocks, headings) => {
    expect(await headingsIn(...blocks)).toEqual(headings);
  });

  test.each(
    [
      ['a.txt', 'A frog. '.repeat(2_100_000), 'more than 16 million characters'],
      ['a.txt', 'A frog. '.repeat(260_000), 'more than 250,000 sentences'],
      ['a.html', '<p>A</p>'.repeat(260_000), 'more than 250,000 sentences'],
    ].map(([name, content, message]) => ({ name, content, message })),
  )('$name is refused with $message', async ({ name, content, message }) => {
    await expect(read({ [name]: content }, name)).rejects.toThrow(message);
  });

  test('a bookmark file may write uri in small letters', () => {
    const folder = writeFiles({
      'a.xml': DTBOOK,
      'a.bmk':
        '<bookmarkSet><title><text>A</text></title><uid>u1</uid><bookmark><uri>a.xml#@3</uri><ncxRef>h</ncxRef></bookmark></bookmarkSet>',
    });
    const env = { BELLIS_DATA_DIR: join(folder, 'data') };
    bellis(['marks', join(folder, 'a.xml'), '--import', join(folder, 'a.bmk')], env);
    expect(bellis(['marks', join(folder, 'a.xml')], env).stdout).toContain('Text: Frogs');
  });
});
