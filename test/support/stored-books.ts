import { mp3, noise, wav } from './audio-files.ts';
import { epub, xhtml } from './epub.ts';
import { type FileSet, writeFiles } from './folders.ts';
import { markedBook } from './marks.ts';
import { wordDocument } from './word.ts';
import { under, zip } from './zip.ts';

const jingle = wav([noise(0.2, 8000, 99)], 8000);
const chapter = (seed: number) => wav([noise(2, 8000, seed)], 8000);
const withJingles = (name: string, seed: number): FileSet => ({
  '1 intro.wav': jingle,
  [name]: chapter(seed),
  '3 outro.wav': wav([noise(0.2, 8000, 98)], 8000),
});

export const ESSAY = 'Frogs hop about. Newts swim.\n\nToads walk slowly. Snails are slower still.\n';

/** The books that test/stored/version-1-830c92d has records of. The records name the folder of these books `/books`. */
export async function writeStoredBooks(): Promise<string> {
  const walks = await Promise.all([1, 2, 3].map((seed) => mp3([noise(2, 22050, seed)], 22050, 32)));
  return writeFiles({
    'essay.txt': ESSAY,
    'pond.docx': await wordDocument(),
    'frogs.xml':
      '<dtbook><head><meta name="dtb:uid" content="frogs"/></head><book><frontmatter><doctitle>Frogs</doctitle></frontmatter><bodymatter><level1><h1>Spawn</h1><p>It floats. It hatches in spring.</p></level1></bodymatter></book></dtbook>',
    'ruby.epub': await zip(
      epub(
        { 'a.xhtml': xhtml('<h1><ruby>池<rt>いけ</rt></ruby>の蛙</h1><p>蛙が跳ぶ。水の音がする。</p>') },
        { 'a.xhtml': '' },
      ),
    ),
    ...under('tones', (await markedBook()).files),
    ...under('Walks', { '01.mp3': walks[0], '02.mp3': walks[1], '03.mp3': walks[2] }),
    // Each of these pairs shares its jingles, and had one record.
    ...under('Ants', withJingles('2 story.wav', 11)),
    ...under('Bees', withJingles('2 story.wav', 12)),
    ...under('Cats', { '0 call.wav': chapter(21), '1 bell.wav': chapter(22), '2 cats.wav': chapter(23) }),
    ...under('Dogs', { '0 call.wav': chapter(21), '1 bell.wav': chapter(22), '2 dogs.wav': chapter(24) }),
  });
}
