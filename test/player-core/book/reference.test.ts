import { expect, test } from 'vitest';
import { resolveReference } from '../../../player-core/book/reference.ts';

test.each([
  ['smil/one.smil', '../audio/a.mp3', 'audio/a.mp3'],
  ['smil/one.smil', '#par1', 'smil/one.smil#par1'],
  ['smil/one.smil', './two.smil#par%201', 'smil/two.smil#par 1'],
  ['one.smil', 'my%20file%2525.mp3', 'my file%25.mp3'],
  ['one.smil', '100%.mp3', '100%.mp3'],
  ['one.smil', 'audio\\a.mp3', 'audio/a.mp3'],
  ['one.smil', '../../a.mp3', '../../a.mp3'],
])('in %s, %s means %s', (base, href, expected) => {
  expect(resolveReference(base, href)).toBe(expected);
});
