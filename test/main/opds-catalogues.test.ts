import { readdirSync, readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { bookAt } from '../../main/files/identified-book.ts';
import { mp3, sine } from '../support/audio-files.ts';
import { reader } from '../support/borrower.ts';
import { catalogueOf, gutenberg, palace } from '../support/catalogues.ts';
import { loopbackServer } from '../support/lending-library.ts';
import { pdf, text } from '../support/pdf.ts';
import { soundEpub } from '../support/sound-epub.ts';
import { read } from '../support/spoken.ts';
import { zip } from '../support/zip.ts';

vi.stubEnv('BELLIS_KEYRING', 'off');

const SONG = await mp3([sine(440, 1, 22_050)], 22_050, 32);
const OTHER_SONG = await mp3([sine(660, 1, 22_050)], 22_050, 32);
const EPUB = await zip(await soundEpub());
const CODINGS = ['atom', 'json'] as const;

test('Gutenberg’s books are listed, searched and downloaded, though each is only a link', async () => {
  const catalogue = await gutenberg(SONG);
  const { libraries, borrow, start, warnings } = await reader(catalogue.url);
  const search = (words: string) => libraries.using('town', (service) => service.search(words));
  expect(await search('nothing')).toEqual([]);
  const found = await search('tale 7');
  expect(found).toMatchObject([{ title: 'Tale 7', authors: ['Jane Austen'] }]);
  expect(catalogue.requests).not.toContain('/ebooks/search.opds/');
  expect(readFileSync(await borrow(found[0].id, start())).equals(SONG)).toBe(true);
  const books = await libraries.refresh('town');
  expect(books.slice(0, 2)).toMatchObject([{ title: 'Tale 1' }, { title: 'Tale 2', authors: undefined }]);
  expect(warnings.at(-1)).toContain('too large to list whole');
});

test('an endless list of links does not keep the books behind them from being listed', async () => {
  const { libraries } = await reader((await gutenberg(SONG, (id) => `/book/${id}`)).url);
  expect((await libraries.refresh('town'))[0]).toMatchObject({ title: 'Tale 1', authors: ['Austen, Jane'] });
});

test('a catalogue that redirects to another origin is listed from there', async () => {
  const moved = await gutenberg(SONG);
  const { url } = await loopbackServer((_, response) =>
    response.writeHead(301, { location: moved.url }).end(),
  );
  const { libraries } = await reader(url);
  expect((await libraries.refresh('town'))[0]).toMatchObject({ title: 'Tale 1' });
});

test.each(CODINGS)(
  'Palace in %s lends the plain EPUB beside a protected one, and takes it back',
  async (coding) => {
    const library = await palace(EPUB, coding);
    const { libraries, borrow, shelf } = await reader(library.url);
    expect(readFileSync(await borrow('p1')).equals(EPUB)).toBe(true);
    expect(await shelf()).toMatchObject([{ title: 'Meadow', authors: ['Ann Lark'], due: library.due }]);
    library.problem = { status: 503 };
    await expect(libraries.giveBack('town', 'p1')).rejects.toThrow('has not confirmed');
    library.problem = undefined;
    await libraries.refresh('town', false);
    expect(library.has).toBe('nothing');

    await borrow('p1');
    library.has = 'nothing';
    expect(await libraries.giveBack('town', 'p1')).toBe(true);
  },
);

test.each(CODINGS)('Palace in %s tells of a hold, and lends when the turn has come', async (coding) => {
  const library = Object.assign(await palace(EPUB, coding), { copies: 0 });
  const { libraries, borrow, shelf } = await reader(library.url);
  expect(await libraries.refresh('town')).toMatchObject([{ hold: 'needed' }]);
  await expect(borrow('p1')).rejects.toThrow('has placed a hold for you. You are number 3 in the queue.');
  expect([await libraries.refresh('town'), await shelf()]).toMatchObject([[{ hold: 'placed' }], []]);
  library.copies = 1;
  expect(readFileSync(await borrow('p1')).equals(EPUB)).toBe(true);
});

test.each(CODINGS)('Palace in %s is asked for no loan that Bellis could not open', async (coding) => {
  const library = await palace(EPUB, coding);
  const { libraries, borrow } = await reader(library.url);
  library.formats = [library.formats[0], ['application/x-mobipocket-ebook']];
  await expect(borrow('p1')).rejects.toThrow('This book is protected');
  expect(library.has).toBe('nothing');
  library.formats = [['application/epub+zip']];
  library.problem = { status: 403, detail: 'You have reached your loan limit.' };
  await libraries.refresh('town');
  await expect(borrow('p1')).rejects.toThrow('The library refused: You have reached your loan limit.');
});

async function borrowAs(type: string, pages: Record<string, unknown>) {
  const links = [{ rel: 'http://opds-spec.org/acquisition/open-access', type, href: '/book/get' }];
  const feed = { metadata: {}, publications: [{ metadata: { identifier: 'a', title: 'Listed' }, links }] };
  const { borrow } = await reader(await catalogueOf({ '/': feed, ...pages }));
  return borrow('a');
}

test('a book that is offered only as a PDF is borrowed and opens', async () => {
  const file = Buffer.from(pdf([text(70, 300, 'High water is at noon.')]));
  const path = await borrowAs('application/pdf', { '/book/get': file });
  expect((await read({}, path)).spoken).toEqual(['High water is at noon.']);
});

test('a package of W3C Audiobooks is borrowed and opens', async () => {
  const manifest = JSON.stringify({ name: 'Tides', readingOrder: ['a.mp3'] });
  const lpf = await zip({ 'publication.json': manifest, 'a.mp3': SONG });
  const book = await bookAt(await borrowAs('application/lpf+zip', { '/book/get': lpf }));
  expect(book.metadata.title.text).toBe('Tides');
});

test('the manifest of an audiobook brings its files, and gives them its title and order', async () => {
  const elsewhere = await catalogueOf({ '/audio/z%20z.mp3?key=1': SONG });
  const readingOrder = [{ href: `${elsewhere}/audio/z%20z.mp3?key=1` }, { href: 'a.mp3' }];
  const pages = { '/book/get': { metadata: { title: 'Tides' }, readingOrder }, '/book/a.mp3': OTHER_SONG };
  const book = await bookAt(await borrowAs('application/audiobook+json', pages));
  expect([book.metadata.title.text, book.mainFile, book.findings]).toEqual(['Tides', 'z z.mp3', []]);
});

test('the files of a manifest are numbered where their addresses name none, and protected ones are refused', async () => {
  const track = (id: number, title: string) => ({ href: `track?id=${id}`, type: 'audio/mpeg', title });
  const path = await borrowAs('application/audiobook+json', {
    '/book/get': { readingOrder: [track(9, 'Ebb'), track(2, 'Flow')] },
    '/book/track?id=9': SONG,
    '/book/track?id=2': OTHER_SONG,
  });
  expect(readdirSync(path).sort()).toEqual(['001 Ebb.mp3', '002 Flow.mp3']);
  const readingOrder = [{ href: 'a.mp3', properties: { encrypted: { scheme: 'lcp' } } }];
  await expect(borrowAs('application/audiobook+json', { '/book/get': { readingOrder } })).rejects.toThrow(
    'This book is protected',
  );
});
