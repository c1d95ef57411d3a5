import { expect, onTestFinished, test } from 'vitest';
import { openBook } from '../../../player-core/formats/open-book.ts';
import { chooseLanguage } from '../../../renderer/base/translation.ts';
import { headingName, pageName, withTranslatedLabels } from '../../../renderer/session/names.ts';
import { newFile, phrase, table } from '../../support/book-parts.ts';
import { daisy202Book } from '../../support/daisy202.ts';
import { epub, xhtml } from '../../support/epub.ts';
import type { FileSet } from '../../support/folders.ts';
import { listenTo } from '../../support/listener.ts';
import { MemoryFiles } from '../../support/memory-files.ts';
import { toneBook } from '../../support/tone-book.ts';

const RUBY = '<ruby>春<rp>（</rp><rt>はる</rt><rp>）</rp></ruby>の<ruby><rb>小川</rb><rt>おがわ</rt></ruby>';
const BASE = '春の小川';

const open = (files: FileSet, mainFile: string) => openBook(new MemoryFiles(files), mainFile);
const epubWith = (navs: string) =>
  open(epub({ 'nav.xhtml': xhtml(navs), 'a.xhtml': xhtml('<p>A</p>') }, { 'a.xhtml': '' }), 'OPS/book.opf');
const nav = (type: string, heading = '') =>
  `<nav epub:type="${type}">${heading}<ol><li><a href="a.xhtml">${RUBY}</a></li></ol></nav>`;

test.each([RUBY, RUBY.toUpperCase()])('ruby is no part of a label in an NCC: %s', async (ruby) => {
  const { files } = await daisy202Book();
  files['ncc.html'] = String(files['ncc.html']).replace(/>(One|iv|side)<\/a>/g, `>${ruby}</a>`);
  const { headings, pages, lists } = (await open(files, 'ncc.html')).navigation;
  const labels = [headings[0], pages[0], lists[1].entries[0]].map(({ label }) => label.text);
  expect(labels).toEqual([BASE, BASE, BASE]);
});

test('ruby is no part of a label in an NCX, an EPUB, a DTBook or a table', async () => {
  const book = await toneBook([
    phrase('One', { level: 1 }),
    table(['a', phrase('b', { tag: 'td', words: RUBY })]),
  ]);
  book.files['book.ncx'] = String(book.files['book.ncx']).replace('>One<', `>${RUBY}<`);
  const listener = await listenTo(book);
  await listener.goTo('a');
  await listener.send({ kind: 'step', axis: 'across', direction: 1 });
  const { navigation } = await epubWith(nav('toc') + nav('loi', `<h2>${RUBY}</h2>`));
  const dtbook = await open(
    {
      'a.xml': `<dtbook><book><doctitle>${RUBY}</doctitle><docauthor>${RUBY}</docauthor><h1>${RUBY}</h1></book></dtbook>`,
    },
    'a.xml',
  );
  expect([
    listener.player.order.timeline.book.navigation.headings[0].label.text,
    listener.notice.text,
    navigation.headings[0].label.text,
    navigation.lists[0].label.text,
    dtbook.metadata.title.text,
    dtbook.metadata.authors[0],
    dtbook.navigation.headings[0].label.text,
  ]).toEqual(Array(7).fill(BASE));
});

test('labels that Bellis makes up are English in the book, and follow the language of the window', async () => {
  const books = [
    await open({ 'a.txt': 'Some words.' }, 'a.txt'),
    await open((await daisy202Book()).files, 'ncc.html'),
    await epubWith(nav('toc') + nav('landmarks')),
  ];
  const namesIn = ([text, daisy, other]) =>
    [text.headings[0], daisy.lists[0], other.lists[0], daisy.headings[0]].map(({ label }) => label.text);
  const shown = books.map(({ navigation }) => withTranslatedLabels(structuredClone(navigation)));
  onTestFinished(() => chooseLanguage(['en']));
  await chooseLanguage(['de']);
  expect(namesIn(books.map(({ navigation }) => navigation))).toEqual([
    'Section 1',
    'Note',
    'landmarks',
    'One',
  ]);
  expect(namesIn(shown)).toEqual(['Abschnitt 1', 'Anmerkung', 'Orientierungspunkte', 'One']);
  expect([headingName('Section 1', shown[0]), headingName('Section 1', shown[1])]).toEqual([
    'Abschnitt 1',
    'Section 1',
  ]);
});

test('a page that calls itself one is not called so twice', () => {
  expect(['12', 'Page-12', 'Pageant'].map(pageName)).toEqual(['Page 12', 'Page-12', 'Page Pageant']);
});

test('the reader is told once of an NCX that cannot be used, and the book plays', async () => {
  const book = await toneBook(['a', newFile, 'b']);
  book.files['book.ncx'] = '';
  const listener = await listenTo(book);
  expect(await listener.hearTheRest()).toEqual(['a', 'b']);
  expect(listener.notices).toMatchObject([
    { kind: 'problem', message: expect.stringMatching(/^book\.ncx is damaged/) },
    { kind: 'end-of-book' },
  ]);
});
