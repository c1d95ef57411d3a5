import { join } from 'node:path';
import { group, heading, newFile, page, phrase } from './book-parts.ts';
import { bellis } from './command-line.ts';
import { type FileSet, scratchFolder, writeFiles } from './folders.ts';
import { toneBook } from './tone-book.ts';

/** Each phrase is two seconds long. */
export const markedBook = (options = {}) =>
  toneBook(
    [
      heading(1, 'One'),
      page('7'),
      group(
        { id: 'para', tag: 'p' },
        phrase('a', { tag: 'sent', words: 'A \n  <em>🌼 daisy</em> is *not* rare.' }),
        phrase('b', { tag: 'sent', words: 'It grows anywhere.' }),
      ),
      newFile,
      heading(1, 'Two'),
      'c',
    ],
    { seconds: 2, uid: 'urn:test/marks', ...options },
  );

const point = (uri: string, offsets = '<timeOffset>0s</timeOffset>') =>
  `<ncxRef>book.ncx#x</ncxRef><URI>${uri}</URI>${offsets}`;
export const at = (uri: string, seconds: number | string) =>
  point(uri, `<timeOffset>${seconds}</timeOffset>`);
export const atCharacter = (uri: string, offset: number) => point(uri, `<charOffset>${offset}</charOffset>`);
export const bookmark = (where: string, note = '') =>
  `<bookmark>${where}${note && `<note>${note}</note>`}</bookmark>`;
export const hilite = (start: string, end: string, note = '') =>
  `<hilite><hiliteStart>${start}</hiliteStart><hiliteEnd>${end}</hiliteEnd>${note && `<note>${note}</note>`}</hilite>`;

/** The 2002 form, with no namespace. */
export const bmk = (content: string, uid = 'urn:test/marks', title = 'Tones') =>
  `<bookmarkSet><title><text>${title}</text></title><uid>${uid}</uid>${content}</bookmarkSet>`;

/** `bellis marks` on one book, with a data folder of its own. */
export function marksOf(folder: string, env = { BELLIS_DATA_DIR: scratchFolder() }) {
  const run = (...args: string[]) => bellis(['marks', folder, ...args], env);
  return {
    env,
    run,
    list: () => JSON.parse(run('--json').stdout),
    import: (content: string | Uint8Array, beside: FileSet = {}, ...args: string[]) =>
      run('--import', join(writeFiles({ 'any name.xml': content, ...beside }), 'any name.xml'), ...args),
  };
}
