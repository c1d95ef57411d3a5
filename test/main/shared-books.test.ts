import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { bellis, bellisJson } from '../support/command-line.ts';
import { BOOKS_OF_2005, HAS_SHARED, sharedBook } from '../support/folders.ts';

const attribute = (tag: string, name: string) => new RegExp(`\\s${name}="([^"]*)"`).exec(tag)?.[1] ?? '';
const seconds = (clock: string) =>
  clock
    .replace(/npt=|s$/g, '')
    .split(':')
    .reduce((total, part) => total * 60 + Number(part), 0);

/** The tags of one name in the SMIL files of the spine, found without any of the product's code. */
function tagsInSpine(folder: string, name: string) {
  const read = (file: string) => readFileSync(join(folder, file), 'utf8');
  const tags = (text: string, tag: string) => text.match(new RegExp(`<${tag}\\s[^>]*>`, 'g')) ?? [];
  const opf = read(readdirSync(folder).find((file) => file.endsWith('.opf')) as string);
  const hrefs = new Map(tags(opf, 'item').map((item) => [attribute(item, 'id'), attribute(item, 'href')]));
  const spine = tags(opf, 'itemref').map((ref) => hrefs.get(attribute(ref, 'idref')) as string);
  return spine.filter((file) => file.endsWith('.smil')).flatMap((file) => tags(read(file), name));
}

describe.skipIf(!HAS_SHARED)('real books (skipped where ../shared is missing)', () => {
  test.each(BOOKS_OF_2005)('the timeline of %s holds the clips and texts of its SMIL files', (name) => {
    const folder = sharedBook(name);
    const timeline = bellisJson('timeline', folder, '--on', 'all');
    expect(timeline.flatMap(({ clips }) => clips)).toEqual(
      tagsInSpine(folder, 'audio').map((tag) => ({
        src: attribute(tag, 'src'),
        begin: expect.closeTo(seconds(attribute(tag, 'clipBegin')), 6),
        end: expect.closeTo(seconds(attribute(tag, 'clipEnd')), 6),
      })),
    );
    expect(timeline.flatMap(({ text }) => text ?? [])).toEqual(
      tagsInSpine(folder, 'text').map((tag) => attribute(tag, 'src')),
    );
    expect(timeline.length).toBeGreaterThan(5);
  });

  test('info on a book that lacks an audio file names it, and succeeds', () => {
    const { status, stdout, stderr } = bellis(['info', sharedBook('d3-great-painters'), '--json']);
    expect([status, stderr]).toEqual([0, 'speechgen0005.mp3 is missing from this book.\n']);
    expect(JSON.parse(stdout)).toMatchObject({ authors: ['Esther Singleton'], pages: { length: 27 } });
  });
});
