import { join } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { id3Tag, noise } from '../support/audio-files.ts';
import { heading, newFile, page, phrase } from '../support/book-parts.ts';
import { bellis } from '../support/command-line.ts';
import { daisy202Book } from '../support/daisy202.ts';
import { type FileSet, scratchFolder, writeFiles } from '../support/folders.ts';
import { readWhole } from '../support/read-whole.ts';
import { toneBook } from '../support/tone-book.ts';
import { under, zip } from '../support/zip.ts';

const isDocument = (path: string) => /\.(opf|ncx|smil|xml|html)$/.test(path);

function rewrite(files: FileSet, change: (text: string, path: string) => string | Uint8Array): FileSet {
  return Object.fromEntries(
    Object.entries(files).map(([path, content]) => [
      path,
      isDocument(path) ? change(String(content), path) : content,
    ]),
  );
}

const rename = (files: FileSet, change: (path: string) => string): FileSet =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [change(path), content]));

/** Its second audio file is `audio/é 100%.mp3`, or has the given name. */
async function cleanBook(words = 'Café & <em>thé</em>', name = 'é 100%') {
  const { files } = await toneBook(
    [
      heading(1, 'One'),
      phrase('a', { words: words.replace('&', '&amp;') }),
      page('7'),
      newFile,
      phrase('Two', { level: 2, tag: 'h2', words: words.replace(/&|<.*?>/g, '') }),
      'b',
    ],
    {
      formats: [
        { type: 'wav', rate: 11025 },
        { type: 'cbr', rate: 22050 },
      ],
    },
  );
  return rename(
    rewrite(files, (text) => text.replaceAll('a2.mp3', `audio/${encodeURI(name)}.mp3`)),
    (path) => path.replace('a2.mp3', `audio/${name}.mp3`),
  );
}

const clean = await cleanBook();
const expected = (await readWhole(writeFiles(clean))).content;
const AUDIO = 'audio/é 100%.mp3';
const mp3 = clean[AUDIO] as Buffer;
const zipped = async (files: FileSet, options = {}) =>
  join(writeFiles({ 'my book.zip': await zip(files, options) }), 'my book.zip');
const inSmil = (change: (text: string) => string) =>
  rewrite(clean, (text, path) => (path.endsWith('.smil') ? change(text) : text));

test('the clean book needs no repair', async () => {
  expect((await readWhole(writeFiles(clean))).rules).toEqual([]);
  expect(expected.phrases[1].words).toBe('Café & thé');
});

describe('the same book is read, with the repair recorded and no error, from', () => {
  const frame = mp3.indexOf(Buffer.from([0xff, 0xf3]), 1000);
  test.each<[string, FileSet, string | undefined]>([
    ['byte-order marks', rewrite(clean, (text) => `\ufeff${text}`), undefined],
    [
      'UTF-16 in both orders',
      rewrite(clean, (text, path) =>
        iconv.encode(text, path.length % 2 ? 'utf16le' : 'utf16be', { addBOM: true }),
      ),
      undefined,
    ],
    [
      'UTF-8 declared as windows-1252',
      rewrite(clean, (text) => text.replace('UTF-8', 'windows-1252')),
      'encoding',
    ],
    [
      'UTF-8 with one stray byte',
      rewrite(clean, (text, path) =>
        path === 'text.xml'
          ? Buffer.concat([Buffer.from(text), Buffer.from('<!-- \xe9 -->', 'latin1')])
          : text,
      ),
      'encoding',
    ],
    ['blank lines before the declaration', rewrite(clean, (text) => `\r\n\r\n${text}`), 'xml-declaration'],
    ['HTML entities', rewrite(clean, (text) => text.replaceAll('é', '&eacute;')), 'entity'],
    ['bare ampersands', rewrite(clean, (text) => text.replaceAll('&amp;', '&')), 'bare-ampersand'],
    [
      'internal entities',
      rewrite(clean, (text) =>
        text.replace('?>', '?><!DOCTYPE x [<!ENTITY e "&#233;">]>').replaceAll('é', '&e;'),
      ),
      undefined,
    ],
    [
      'unclosed paragraphs',
      rewrite(clean, (text) => text.replace('</em></p>', '</em><p>').replace(/b<\/p>/, 'b')),
      'well-formed',
    ],
    ['unclosed audio elements', inSmil((text) => text.replaceAll('s"/></par>', 's"></par>')), 'well-formed'],
    ['no namespaces', rewrite(clean, (text) => text.replace(/ xmlns(:\w+)?="[^"]*"/g, '')), undefined],
    [
      'prefixes',
      rewrite(clean, (text) => text.replace(/<(\/?)(\w+[ >/])/g, '<$1x:$2').replace('xmlns=', 'xmlns:x=')),
      undefined,
    ],
    [
      'metadata in lower case',
      rewrite(clean, (text) => text.replace(/dc:\w+/g, (name) => name.toLowerCase())),
      undefined,
    ],
    [
      'references in upper case',
      inSmil((text) => text.replace('a1.wav', 'A1.WAV').replace('text.xml', 'TEXT.XML')),
      'reference',
    ],
    ['files in upper case', rename(clean, (path) => path.toUpperCase()), 'file-name'],
    ['backslashes', inSmil((text) => text.replaceAll('audio/', 'audio\\')), 'reference'],
    [
      'references that are not escaped',
      inSmil((text) => text.replaceAll(encodeURI('é 100%'), 'é 100%')),
      undefined,
    ],
    ['decomposed file names', rename(clean, (path) => path.normalize('NFD')), 'file-name'],
    [
      'a wrong total and dur',
      rewrite(clean, (text) =>
        text
          .replace('<seq ', '<seq dur="0s" ')
          .replace('</metadata>', '<meta name="dtb:totalTime" content="0"/></metadata>'),
      ),
      undefined,
    ],
    ['no NCX', Object.fromEntries(Object.entries(clean).filter(([path]) => path !== 'book.ncx')), 'ncx'],
    ['an NCX that is cut short', { ...clean, 'book.ncx': String(clean['book.ncx']).slice(0, 500) }, 'ncx'],
    [
      'MP3 with large cover art',
      { ...clean, [AUDIO]: Buffer.concat([id3Tag(Buffer.from(noise(100, 8000).buffer)), mp3]) },
      undefined,
    ],
    [
      'MP3 with junk between frames',
      {
        ...clean,
        [AUDIO]: Buffer.concat([
          mp3.subarray(0, frame),
          Buffer.alloc(777, 'junk\xff', 'latin1'),
          mp3.subarray(frame),
        ]),
      },
      undefined,
    ],
    ['MP3 with a cut end', { ...clean, [AUDIO]: mp3.subarray(0, -300) }, undefined],
  ])('%s', async (_, files, rule) => {
    const { content, rules, errors } = await readWhole(writeFiles(files));
    expect([content, errors]).toEqual([expected, []]);
    if (rule) expect(rules).toContain(rule);
  });

  test.each<[string, () => Promise<string> | string]>([
    ['a folder with an awkward name', () => writeFiles(clean, join(scratchFolder(), 'كتاب #1 100%25'))],
    ['a zip', () => zipped(clean)],
    ['a zip that is not compressed', () => zipped(clean, { level: 0 })],
    ['a zip64', () => zipped(clean, { zip64: true })],
    [
      'a subfolder of a zip from macOS',
      () => zipped({ ...under('a/b', clean), '__MACOSX/a/b/._book.opf': 'x', 'a/b/._book.opf': 'x' }),
    ],
    ['a zip with names in code page 850', () => zipped(under('Ø', clean), { codePage: 'cp850' })],
    [
      'one of several books in a zip',
      async () => join(await zipped({ ...under('x', clean), ...under('y', clean) }), 'y'),
    ],
  ])('%s', async (_, make) => {
    expect((await readWhole(await make())).content).toEqual(expected);
  });

  test('a zip with names in Shift_JIS, where a byte of a character is a backslash', async () => {
    const files = await cleanBook('words', '表ソ');
    expect((await readWhole(await zipped(files, { codePage: 'shift_jis' }))).content).toEqual(
      (await readWhole(writeFiles(files))).content,
    );
  });
});

test('the command line prints the same for a zip as for its folder, and lists the books of a zip with several', async () => {
  const [folder, archive] = [writeFiles(clean), await zipped(clean)];
  for (const command of ['info', 'timeline'])
    expect(bellis([command, archive, '--json'])).toEqual(bellis([command, folder, '--json']));
  const both = await zipped({ ...under('x', clean), ...under('y', (await daisy202Book()).files) });
  expect(bellis(['info', both])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(join(both, 'y', 'ncc.html')),
  });
});

describe.each([
  ['windows-1252', 'fr', 'Où est l’œuvre? Déjà vu à Noël'],
  ['iso-8859-2', 'pl', 'Zażółć gęślą jaźń, proszę pana'],
  ['windows-1251', 'ru', 'Съешь же ещё этих мягких французских булок'],
  ['iso-8859-7', 'el', 'Η γρήγορη καφέ αλεπού πηδάει πάνω από τον σκύλο'],
  ['windows-1256', 'ar', 'هذا كتاب ناطق للمكفوفين في المكتبة العامة'],
  ['shift_jis', 'ja', 'これは、私が小さいときに、村のおじいさんからきいたお話です。'],
  ['euc-jp', 'ja', 'これは、私が小さいときに、村のおじいさんからきいたお話です。'],
  ['gbk', 'zh-CN', '这是一本为盲人制作的有声书，我们在图书馆可以找到它。'],
  ['big5', 'zh-TW', '這是一本為盲人製作的有聲書，我們在圖書館可以找到它。'],
])('%s', (encoding, language, words) => {
  test.each([
    ['declared', `encoding="${encoding}"`],
    ['declared as UTF-8', 'encoding="UTF-8"'],
    ['declared as ISO-8859-1', 'encoding="ISO-8859-1"'],
    ['not declared', ''],
  ])('is read when %s, beside files in UTF-8', async (_, declaration) => {
    const files = rewrite(await cleanBook(words), (text) =>
      text.replace('>en<', `>${language}<`).replace('"en"', `"${language}"`),
    );
    const legacy = rewrite(files, (text, path) =>
      path.endsWith('.smil') ? text : iconv.encode(text.replace('encoding="UTF-8"', declaration), encoding),
    );
    expect((await readWhole(writeFiles(legacy))).content).toEqual(
      (await readWhole(writeFiles(files))).content,
    );
  });
});

describe('DAISY 2.02', async () => {
  const { files } = await daisy202Book();
  const titleOf = async (ncc: string | Uint8Array) =>
    (await readWhole(writeFiles({ ...files, 'ncc.html': ncc }))).content.title;
  const ncc = String(files['ncc.html']).replace(/<\?xml.*?>/, '');

  test('as plain HTML, in upper case, with no quotes or end tags, is the same book', async () => {
    const plain = rewrite(files, (text, path) =>
      path.endsWith('.html')
        ? text
            .replace(/<\?xml.*?>/, '<!doctype html>')
            .replace(/<\/p>|<\/html>|\/(?=>)/g, '')
            .replace(/<\/?\w+| (href|id|name)=/g, (name) => name.toUpperCase())
            .replace(/ID="(\w+)"/g, 'ID=$1')
        : text,
    );
    const { content } = await readWhole(
      writeFiles(rename(plain, (path) => path.replace('ncc.html', 'NCC.HTM'))),
    );
    expect(content).toEqual((await readWhole(writeFiles(files))).content);
  });

  test.each([
    '<meta http-equiv="Content-Type" content="text/html; charset=koi8-r"/>',
    '<meta name="ncc:charset" content="koi8-r"/>',
  ])('takes its encoding from %s', async (meta) => {
    expect(
      await titleOf(iconv.encode(ncc.replace('<title>', `${meta}<title>`).replace('Tones', 'Нос'), 'koi8-r')),
    ).toBe('Нос');
  });

  test('in ISO-2022-JP needs no declaration', async () => {
    expect(await titleOf(ncc.replace('Tones', '\x1b$B$4$s$.$D$M\x1b(B'))).toBe('ごんぎつね');
  });
});

describe('timing', () => {
  const durationOf = async (change: (text: string) => string) => {
    const { content, rules, errors } = await readWhole(
      writeFiles({ ...clean, 's1.smil': change(String(clean['s1.smil'])) }),
    );
    return [Math.round((content.duration - expected.duration) * 100) / 100, rules, errors];
  };
  const lastEnd = /clipEnd="[^"]*"(?![\s\S]*clipEnd)/;

  test('a clip with no begin runs from the start, and with no end or a late one, to the end of its file', async () => {
    expect(await durationOf((text) => text.replace(/clipBegin="[^"]*"/, ''))).toEqual([
      0.06,
      ['clip-times'],
      [],
    ]);
    expect(await durationOf((text) => text.replace(lastEnd, ''))).toEqual([0.2, ['clip-times'], []]);
    expect((await durationOf((text) => text.replace(lastEnd, 'clipEnd="9:00:00"')))[0]).toBe(0.2);
  });

  test('a backwards clip takes no time', async () => {
    expect(await durationOf((text) => text.replace(lastEnd, 'clipEnd="0s"'))).toEqual([
      -0.2,
      ['clip-order'],
      [],
    ]);
  });
});

test('with neither NCX nor text, each section is a heading', async () => {
  const { content } = await readWhole(writeFiles({ ...clean, 'book.ncx': '', 'text.xml': '' }));
  expect(content.headings).toEqual([
    ['Section 1', 's1.smil#One', 1],
    ['Section 2', 's2.smil#Two', 1],
  ]);
});

test('the 2002 edition has its pages in a navList, and its own form of resource', async () => {
  const ncx = String(clean['book.ncx'])
    .replace('2005-1', '1.1.0')
    .replace(/ (xmlns|bookStruct)="[^"]*"/g, '')
    .replace('<pageList>', '<navList class="pagenum"><navLabel><text>Pages</text></navLabel>')
    .replace('</pageList>', '</navList>')
    .replaceAll('pageTarget ', 'navTarget ')
    .replaceAll('/pageTarget', '/navTarget');
  const resources =
    '<resources version="1.1.0"><resource type="ncx" elementRef="smilCustomTest" idRef="pagenum" lang="en"><text>Leaf</text></resource></resources>';
  const opf = String(clean['book.opf']).replace(
    '<manifest>',
    '<manifest><item id="resource" href="r.res" media-type="text/xml"/>',
  );
  const { content, book } = await readWhole(
    writeFiles({ ...clean, 'book.ncx': ncx, 'r.res': resources, 'book.opf': opf }),
  );
  expect([content, book.navigation.lists, book.skippables[0].kind]).toEqual([expected, [], 'PAGE_NUMBER']);
  expect(await book.readResources()).toMatchObject([
    { name: 'smilCustomTest', predicates: [['id', 'pagenum']], labels: [{ text: 'Leaf', language: 'en' }] },
  ]);
});
