import { join } from 'node:path';
import { expect, test } from 'vitest';
import { locateBook } from '../../main/files/locate-book.ts';
import { writeFiles } from '../support/folders.ts';
import { toneBook } from '../support/tone-book.ts';
import { zip } from '../support/zip.ts';

async function readFrom(archive: Buffer, path: string) {
  const { files } = await locateBook(join(writeFiles({ 'book.zip': archive }), 'book.zip'));
  return Buffer.from(await files.read(path)).toString();
}

// Deflate leaves so short a text of rare bytes as it is, so in both archives it can be found and changed.
const RARE = Buffer.from(Array.from({ length: 60 }, (_, i) => 255 - i));

test.each([
  ['stored', 0],
  ['deflated', 6],
])('a %s file with one bit changed still unpacks, and is refused for its checksum', async (_, level) => {
  const { files } = await toneBook(['a']);
  const archive = await zip({ ...files, 'rare.txt': RARE }, { level });
  expect(await readFrom(archive, 'rare.txt')).toBe(RARE.toString());
  expect(archive.includes(RARE)).toBe(true);
  archive[archive.indexOf(RARE)] ^= 1;
  await expect(readFrom(archive, 'rare.txt')).rejects.toThrow(
    'rare.txt is damaged: its checksum in the archive is wrong',
  );
  expect(await readFrom(archive, 'text.xml')).toBe(String(files['text.xml']));
});
