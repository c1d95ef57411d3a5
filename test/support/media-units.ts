import { sine, wav } from './audio-files.ts';
import { heading, newFile, note, noteref } from './book-parts.ts';
import { distInfo } from './daisy3-documents.ts';
import type { FileSet } from './folders.ts';
import { toneBook } from './tone-book.ts';

/** A book with one SMIL file on each of three discs. The producer has a message for the second alone. */
export async function bookOnThreeDiscs(seconds = 0.2) {
  const book = await toneBook(
    [
      heading(1, 'one'),
      noteref('ref', 'n'),
      'a',
      newFile,
      heading(1, 'two'),
      'b',
      newFile,
      heading(1, 'three'),
      note('n', 'note'),
    ],
    { off: ['note'], seconds },
  );
  book.tones.set('insert-two', 3000);
  const map = [1, 2, 3].map((unit) => `<smilRef file="s${unit}.smil" mediaRef="${unit}:3"/>`).join('');
  const discs = [1, 2, 3].map((unit): FileSet => {
    const isHere = (path: string) => !/^[sa]\d\./.test(path) || path[1] === String(unit);
    return {
      ...Object.fromEntries(Object.entries(book.files).filter(([path]) => isHere(path))),
      'insert.wav': wav([sine(3000, 0.2, 11025)], 11025),
      'distInfo.dinf': distInfo(`<book uid="test-tones" pkgRef="./book.opf" media="${unit}:3">
        <docTitle><text>Tones</text></docTitle><distMap>${map}</distMap>
        <changeMsg mediaRef="2:3"><text>Insert disc two.</text><audio src="insert.wav"/></changeMsg></book>`),
    };
  });
  return { ...book, discs };
}

/** Swaps all the files of a set for those of another, as changing a disc does. */
export function insert(drive: FileSet, disc: FileSet) {
  for (const path of Object.keys(drive)) delete drive[path];
  Object.assign(drive, disc);
}

export async function discWithTwoBooks() {
  const files: FileSet = { 'titles.wav': wav([sine(3000, 0.5, 11025)], 11025) };
  for (const title of ['Dogs', 'Cats']) {
    const book = await toneBook([title], { title, uid: title });
    for (const [path, content] of Object.entries(book.files)) files[`${title}/${path}`] = content;
  }
  const entry = (title: string) =>
    `<book uid="${title}" pkgRef="./${title}/book.opf"><docTitle><text>All about ${title}</text><audio src="titles.wav"/></docTitle></book>`;
  return { ...files, 'distInfo.dinf': distInfo(entry('Dogs') + entry('Cats')) };
}
