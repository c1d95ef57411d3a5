import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/folders.ts';

const [, ...notices] = readFileSync(join(ROOT, 'dist', 'THIRD-PARTY-NOTICES.txt'), 'utf8').split(
  /\n+={78}\n+/,
);
const BSD = 'Redistributions in binary form must reproduce';
const MIT = 'Permission is hereby granted';

test.each([
  ['LAME,', 'Mark Taylor', 'GNU LIBRARY GENERAL PUBLIC LICENSE'],
  ['mpg123,', 'Michael Hipp', 'GNU LESSER GENERAL PUBLIC LICENSE'],
  ['libopus,', 'Skype Limited', BSD],
  ['libvorbis,', 'Xiph.org Foundation', BSD],
  ['OpenJPEG,', 'Louvain', BSD],
  ['FreeType,', 'David Turner', 'The FreeType Project LICENSE'],
  ['libogg,', 'Xiph.org Foundation', BSD],
  ['libFLAC,', 'Josh Coalson', BSD],
  ['mpg123-decoder ', 'Ethan Halsall', MIT],
  ['opus-decoder ', 'Ethan Halsall', MIT],
  ['@wasm-audio-decoders/flac ', 'Ethan Halsall', MIT],
  ['@wasm-audio-decoders/ogg-vorbis ', 'Ethan Halsall', MIT],
])('the notice of %s has its copyright and its licence', (name, owner, terms) => {
  const notice = notices.find((text) => text.startsWith(name));
  expect(notice).toMatch(new RegExp(`^Copyright .*${owner}`, 'm'));
  expect(notice).toContain(terms);
});

// LGPL-3.0 has no disclaimer of its own, but incorporates the terms of GPL-3.0, which eSpeak NG brings.
test('every notice has the terms of a licence, and no blank for an owner', () => {
  const faulty = notices.filter(
    (text) => !/warrant|liab|incorporates\s+the terms/i.test(text) || /^Copyright \(c\) <year>/m.test(text),
  );
  expect(faulty.map((text) => text.split('\n')[0])).toEqual([]);
});
