import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  group,
  heading,
  list,
  note,
  noteref,
  page,
  paragraph,
  producerPause,
  sidebar,
  table,
} from '../support/book-parts.ts';
import { HAS_SHARED, writeFiles } from '../support/folders.ts';
import { bookOnThreeDiscs, discWithTwoBooks } from '../support/media-units.ts';
import { RESOURCE_FILE } from '../support/resource-file.ts';
import { dtdFaults } from '../support/system-tools.ts';
import { toneBook } from '../support/tone-book.ts';

test.skipIf(!HAS_SHARED)(
  'the generated books are valid to the official DTDs (skipped without ../shared)',
  async () => {
    const { files } = await toneBook(
      [
        heading(1, 'a'),
        page('1'),
        paragraph('b', 'c'),
        group({ tag: 'p', textOnly: true }, noteref('d', 'n')),
        note('n', 'e'),
        sidebar(list('f', 'g')),
        table(['h', 'i']),
        producerPause(60, 'j'),
        producerPause(undefined, 'k'),
      ],
      { extraFiles: { 'names.res': RESOURCE_FILE } },
    );
    const all = {
      ...files,
      'units.dinf': (await bookOnThreeDiscs()).discs[0]['distInfo.dinf'],
      'books.dinf': (await discWithTwoBooks())['distInfo.dinf'],
    };
    const folder = writeFiles(all);
    expect(Object.keys(all).flatMap((name) => dtdFaults(join(folder, name)) ?? [])).toEqual(
      Array(7).fill(''),
    );
  },
);
