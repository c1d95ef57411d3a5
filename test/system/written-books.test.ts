import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { locateBook } from '../../main/files/locate-book.ts';
import { wordsIn } from '../../player-core/book/text-document.ts';
import { openBook } from '../../player-core/formats/open-book.ts';
import { writeDaisy3 } from '../../player-core/writers/daisy3-writer.ts';
import { writeEpub } from '../../player-core/writers/epub-writer.ts';
import { sentencesOf } from '../../player-core/writers/manuscript.ts';
import { readManuscript } from '../../player-core/writers/read-manuscript.ts';
import { bellis } from '../support/command-line.ts';
import { HAS_SHARED, SHARED, writeFiles } from '../support/folders.ts';
import { narrate, STORY } from '../support/narrated-story.ts';
import { dtdFaults, ffmpeg } from '../support/system-tools.ts';

async function open(path: string) {
  const { files, mainFile } = await locateBook(path);
  return openBook(files, mainFile);
}

/** Page numbers may gain their digits, pictures their descriptions and formulas their words, so the text may only grow. */
async function lettersOf(book) {
  const texts = await Promise.all(
    book.texts.filter((path) => path !== book.mainFile).map((path) => book.readText(path)),
  );
  return texts
    .map(({ root }) => wordsIn(root))
    .join('')
    .replace(/\P{L}/gu, '');
}

function isKeptIn(source: string, written: string) {
  let at = 0;
  return [...source].every((letter) => {
    at = written.indexOf(letter, at) + 1;
    return at > 0;
  });
}

const BOOKS = [
  'd3-great-painters',
  'd3-are-you-ready',
  'd3-gh-mathml',
  'd3-tobi-unicef-text',
  'd202-mountains-skip',
  'd202-gongitsune-ja',
  'd202-amis-arabic',
  'epub-a11y-0320',
]
  .map((name) => `books/${name}`)
  .concat('narrated/english-for-today');

test.skipIf(!HAS_SHARED).each(BOOKS)(
  'the text of %s is written whole, and valid by the DTDs (skipped without ../shared)',
  async (name) => {
    const source = await open(join(SHARED, name));
    const manuscript = await readManuscript(source);
    const clip = (begin: number) => ({ src: 'audio001.mp3', begin, end: begin + 1 });
    const audio = new Map(
      sentencesOf(manuscript.chapters).map(({ id }, at) => [
        id,
        { clips: at % 5 ? [clip(at)] : [], before: at % 7 ? [] : [clip(0), clip(1)], after: [] },
      ]),
    );
    const production = {
      ...manuscript,
      audio,
      uid: 'x',
      date: new Date(),
      media: ['audio001.mp3'],
      pictures: new Map(),
      formulaWords: new Map(),
    };
    const daisy = writeFiles(Object.fromEntries(writeDaisy3(production)));
    expect(readdirSync(daisy).flatMap((file) => dtdFaults(join(daisy, file)) || [])).toEqual([]);
    const letters = await lettersOf(source);
    for (const folder of [daisy, writeFiles(Object.fromEntries(writeEpub(production)))]) {
      const written = await open(folder);
      expect(isKeptIn(letters, await lettersOf(written))).toBe(true);
      expect(written.navigation.headings.length).toBe(manuscript.chapters.length);
    }
  },
);

test.each(['ogg', 'flac'])(
  'align tells of damage in a recording in %s, which its copy no longer shows',
  async (ending) => {
    const folder = writeFiles({ 'story.txt': STORY.join('\n\n'), 'story.wav': (await narrate(STORY)).wav });
    const recording = join(folder, `coded.${ending}`);
    ffmpeg('-i', join(folder, 'story.wav'), recording);
    const bytes = readFileSync(recording);
    writeFileSync(recording, bytes.fill(0, bytes.length >> 1, (bytes.length >> 1) + 5000));
    const { stderr } = bellis(['align', join(folder, 'story.txt'), recording, '-o', join(folder, 'book')]);
    expect(stderr).toContain(`coded.${ending} is damaged in places`);
  },
);
