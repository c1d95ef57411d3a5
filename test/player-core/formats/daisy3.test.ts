import { describe, expect, test } from 'vitest';
import { lineage } from '../../../player-core/book/section.ts';
import { openBook } from '../../../player-core/formats/open-book.ts';
import { readEndAttribute } from '../../../player-core/formats/smil/end-attribute.ts';
import { heading, page, phrase } from '../../support/book-parts.ts';
import { dtbook, ncx, opf, smil } from '../../support/daisy3-documents.ts';
import { MemoryFiles } from '../../support/memory-files.ts';
import { toneBook } from '../../support/tone-book.ts';

const audio = (begin: number, id = '') =>
  `<audio ${id && `id="${id}"`} src="a.mp3" clipBegin="${begin}" clipEnd="${begin + 1}"/>`;

function bookOf(body: string, tests = '') {
  const files = { 'book.ncx': ncx('<navMap/>'), 'smil/s.smil': smil(body, tests) };
  return openBook(new MemoryFiles({ ...files, 'book.opf': opf(Object.keys(files)) }), 'book.opf');
}

const sectionOf = async (body: string) => (await bookOf(body)).readSection(0);

describe('SMIL', () => {
  test('a par with a seq of clips is one phrase, with paths taken from the SMIL file', async () => {
    const { phrases } = await sectionOf(
      `<par id="p"><text src="../t.xml#x"/><seq id="s">${audio(0)}${audio(5)}</seq></par>`,
    );
    expect(phrases).toMatchObject([
      {
        ref: 'smil/s.smil#p',
        text: 't.xml#x',
        clips: [
          { src: 'smil/a.mp3', begin: 0, end: 1 },
          { begin: 5, end: 6 },
        ],
      },
    ]);
  });

  test('the image of a par stays through the phrases inside it', async () => {
    const inner = `<par id="a">${audio(0)}</par><par id="b" customTest="prodnote">${audio(1)}</par>`;
    const { phrases } = await sectionOf(
      `<par id="p"><img src="i.png"/><seq id="s">${inner}</seq></par><par id="c">${audio(2)}</par>`,
    );
    expect(phrases.map(({ image }) => image)).toEqual(['smil/i.png', 'smil/i.png', undefined]);
  });

  test('a phrase keeps the containers around it', async () => {
    const list = `<seq id="l" class="list" end="DTBuserEscape;a.end"><par id="a">${audio(0)}</par></seq>`;
    const { phrases } = await sectionOf(
      `<seq id="s" class="sidebar" customTest="side">${list}<par id="b">${audio(1)}</par></seq>`,
    );
    expect(lineage(phrases[0].container).slice(1, 3)).toMatchObject([
      { role: 'list', escapable: true, start: 0, end: 1 },
      { role: 'sidebar', skippable: 'side', escapable: false, start: 0, end: 2 },
    ]);
  });

  test('a link counts whether it is inside the par or around it', async () => {
    const { phrases } = await sectionOf(
      `<par id="a"><a href="#b">${audio(0)}</a></par><a href="https://example.org/" external="true"><par id="b">${audio(1)}</par></a>`,
    );
    expect(phrases.map(({ link }) => link)).toEqual([
      { target: 'smil/s.smil#b', external: false },
      { target: 'https://example.org/', external: true },
    ]);
  });

  test('media outside any par are phrases, and every phrase has a reference of its own', async () => {
    const body = `<seq id="s">${audio(0, 'x')}<text id="y" src="t.xml#y"/>${audio(1)}<par id="x">${audio(2)}</par></seq>`;
    const { phrases, anchors } = await sectionOf(body);
    const ids = phrases.map(({ ref }) => ref.split('#')[1]);
    expect(ids).toEqual(['x', 'y', '@3', '@4']);
    expect(ids.map((id) => anchors.get(id)?.start)).toEqual([0, 1, 2, 3]);
  });

  test('a clip with no end runs to the end of its file, and one with a bad time is reported', async () => {
    const book = await bookOf(
      '<par id="a"><audio src="a.mp3"/></par><par id="b"><audio src="a.mp3" clipBegin="soon"/></par>',
    );
    const { phrases } = await book.readSection(0);
    expect(phrases.map(({ clips }) => clips)).toEqual([[{ src: 'smil/a.mp3', begin: 0, end: null }], []]);
    expect(book.findings.slice(1)).toMatchObject([
      { message: 'A clip in smil/s.smil is left out: "soon" is not a time.' },
    ]);
  });

  test('a customTest with no defaultState is off, even if the NCX leaves it out', async () => {
    const book = await bookOf(`<par id="a" customTest="t">${audio(0)}</par>`, '<customTest id="t"/>');
    await book.readSection(0);
    expect(book.skippables).toMatchObject([{ id: 't', onByDefault: false, hidden: true }]);
  });

  test.each([
    ['DTBuserEscape;a.end', true, undefined],
    ['DTBuserResume', false, {}],
    [' DTBuserResume ; a.b.end + 00:01:00 ', false, { resumesAfter: 60 }],
    ['DTBuserEscape; DTBuserResume;a.end+2.5s', true, { resumesAfter: 2.5 }],
    ['DTBuserResume;a.end', false, undefined],
  ])('end=%j', (value, escapable, pause) => {
    expect(readEndAttribute(value)).toEqual({ escapable, pause });
  });
});

describe('package file and NCX', () => {
  test('the spine sets the order, the media type wins over the extension, and unknown metadata is no fault', async () => {
    const unknown = '<meta name="x:unheard-of" content="1"/>';
    const section = (id: string) =>
      smil(`<par id="${id}">${audio(0)}</par>`).replace('<head>', `$&${unknown}`);
    const packageFile = opf(['a.smil', 'b.smil', 'book.ncx', 'words.xml'])
      .replace('b.smil', 'b.txt')
      .replace('words.xml', 'words.smil')
      .replace(/(<itemref[^>]*>)(<itemref[^>]*>)/, '$2$1')
      .replace('</metadata>', `<x-metadata>${unknown}</x-metadata>$&`);
    const files = {
      'a.smil': section('first'),
      'b.txt': section('second'),
      'book.ncx': ncx('<navMap/>', unknown),
      'words.smil': dtbook('<p>A</p>'),
    };
    const book = await openBook(new MemoryFiles({ ...files, 'book.opf': packageFile }), 'book.opf');
    const sections = [await book.readSection(0), await book.readSection(1)];
    expect(sections.map(({ phrases }) => phrases[0].ref)).toEqual(['b.txt#second', 'a.smil#first']);
    expect(book.texts).toEqual(['words.smil']);
  });

  test('headings, pages and lists come with their labels as text and as clips', async () => {
    const { files } = await toneBook([
      phrase('a', { level: 1, words: '1984' }),
      page('007'),
      heading(2, 'b'),
      phrase('c', { navList: 'Figures' }),
    ]);
    const { navigation, metadata } = await openBook(new MemoryFiles(files), 'book.opf');
    expect(metadata).toMatchObject({
      uid: 'test-tones',
      title: { text: 'Tones' },
      language: 'en',
      hasAudio: true,
    });
    expect(navigation).toMatchObject({
      headings: [
        { level: 1, ref: 's1.smil#a', label: { text: '1984', audio: { src: 'a1.wav' } } },
        { level: 2 },
      ],
      pages: [{ label: { text: '007' }, number: 7, kind: 'normal' }],
      lists: [{ label: { text: 'Figures' }, entries: [{ ref: 's1.smil#c' }] }],
    });
  });

  test('opening reads the package file and the NCX, and nothing else', async () => {
    const files = new MemoryFiles((await toneBook(['a'])).files);
    await openBook(files, 'book.opf');
    expect([...files.touched]).toEqual(['book.opf', 'book.ncx']);
  });
});
