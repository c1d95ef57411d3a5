import { expect, test } from 'vitest';
import { checkBook } from '../../../player-core/check/check-book.ts';
import { EspeakVoice } from '../../../player-core/speech/espeak-voice.ts';
import { MemoryFiles } from '../../support/memory-files.ts';
import { narrate, STORY, storyBook } from '../../support/narrated-story.ts';

const { parts, wav } = await narrate([
  ...STORY,
  'Page twelve.',
  'Footnote. The bread was rather stale by then.',
]);
const story = parts.slice(0, STORY.length);
const voices = { builtIn: new EspeakVoice(), mathToWords: async () => '' };

async function findings(phrases) {
  const result = await checkBook(new MemoryFiles(storyBook(wav, phrases)), 'ncc.html', {
    listens: false,
    voices,
  });
  return result.findings.filter(({ rule }) => rule.startsWith('narration-'));
}

const withAudioOf = (part, { begin, end }) => ({ ...part, begin, end });
const cut = story[5].timeOf('mothers') + 0.12;

test('a faithful reading has no finding, though the narrator says "page" and "footnote"', async () => {
  const asides = [
    { ...parts[12], text: '12' },
    { ...parts[13], text: 'The bread was rather stale by then.' },
  ];
  expect(await findings([...story, ...asides])).toEqual([]);
});

test.each([
  ['narration-other-text', 2, story.with(2, withAudioOf(story[2], story[8])), 'A yellow dog'],
  [
    'narration-shifted',
    4,
    story.map((part, at) => (at >= 4 && at < 8 ? withAudioOf(part, story[at + 1]) : part)),
    'each of 4 phrases',
  ],
  [
    'narration-unread',
    3,
    story.with(3, { ...story[3], text: `${STORY[3]} Purple giraffes juggle seventeen oranges.` }),
    '"Purple giraffes juggle seventeen oranges"',
  ],
  ['narration-extra', 6, story.toSpliced(6, 3, { ...story[6], end: story[8].end }), 'not in its text'],
  [
    'narration-cut-word',
    5,
    story.toSpliced(4, 2, { ...story[4], end: cut }, { ...story[5], begin: cut }),
    '"mothers"',
  ],
])('%s is found, at its place and nowhere else', async (rule, at, phrases, words) => {
  expect(await findings(phrases)).toMatchObject([
    { rule, ref: `s.smil#p${at}`, message: expect.stringContaining(words) },
  ]);
});
