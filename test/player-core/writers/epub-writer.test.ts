import { expect, test } from 'vitest';
import { openBook } from '../../../player-core/formats/open-book.ts';
import { writeEpub } from '../../../player-core/writers/epub-writer.ts';
import { sentencesOf } from '../../../player-core/writers/manuscript.ts';
import { readManuscript } from '../../../player-core/writers/read-manuscript.ts';
import { TONES, toneWav, xhtml } from '../../support/epub.ts';
import { listenTo } from '../../support/listener.ts';
import { MemoryFiles } from '../../support/memory-files.ts';

/** Each sentence is narrated by the next tone. */
async function written(body: string) {
  const source = await openBook(new MemoryFiles({ 'a.xhtml': xhtml(body) }), 'a.xhtml');
  const manuscript = await readManuscript(source);
  const audio = new Map(
    sentencesOf(manuscript.chapters).map(({ id }, index) => [
      id,
      { before: [], clips: [{ src: 'sound.wav', begin: index / 2, end: (index + 1) / 2 }], after: [] },
    ]),
  );
  return writeEpub({
    ...manuscript,
    audio,
    uid: 'urn:written',
    date: new Date(0),
    media: ['sound.wav'],
    pictures: new Map(),
    formulaWords: new Map(),
  });
}

const PAGE = '<span epub:type="pagebreak">7</span>';
const NOTE = '<aside epub:type="footnote" id="n"><p>A note.</p></aside>';

/** Each element of a file that has an `epub:type`, with that type. */
const typesIn = (file: string) =>
  [...file.matchAll(/<(\w+) [^>]*epub:type="([^"]*)"/g)].map(([, tag, type]) => `${tag} ${type}`);

test('the overlay and the text name each structure in the terms of EPUB', async () => {
  const files = await written(
    `<h1>One</h1><p>See<a epub:type="noteref" href="#n">1</a></p>${NOTE}${PAGE}<aside epub:type="sidebar"><p>Aside.</p></aside>
    <ul><li>Dot.</li></ul><ol><li>First.</li></ol><table><tr><th>Head.</th><td>Cell.</td></tr></table>`,
  );
  expect(typesIn(files.get('part1.smil'))).toEqual([
    ...['seq footnote', 'par pagebreak', 'seq aside'],
    ...['seq list', 'seq list-item', 'seq list', 'seq list-item'],
    ...['seq table', 'seq table-row', 'seq table-cell', 'seq table-cell'],
  ]);
  expect(typesIn(files.get('part1.xhtml'))).toEqual(['a noteref', 'aside footnote', 'span pagebreak']);
  expect(typesIn(files.get('contents.xhtml'))).toEqual(['nav toc', 'nav page-list']);
});

test('in a written EPUB, page numbers and notes can be turned off', async () => {
  const files = await written(`<h1>One</h1>${PAGE}<p>Words.</p>${NOTE}<p>End.</p>`);
  const book = { files: { ...Object.fromEntries(files), 'sound.wav': toneWav('abcde') }, tones: TONES };
  const listener = await listenTo(book as never);
  expect(await listener.hearTheRest()).toEqual(['a', 'b', 'c', 'd', 'e']);
  await listener.turn('pagebreak', false);
  await listener.turn('footnote', false);
  await listener.play();
  expect(await listener.hearTheRest()).toEqual(['a', 'c', 'e']);
});
