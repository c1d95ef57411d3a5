import { expect, test } from 'vitest';
import { faultsIn } from '../../../player-core/align/phrase-faults.ts';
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

async function findings(phrases, audio = wav) {
  const result = await checkBook(new MemoryFiles(storyBook(audio, phrases)), 'ncc.html', {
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

test('a phrase too short to be sure of gets a doubt, which is worded as one', async () => {
  const phrases = story.with(9, { ...story[9], text: 'Jam', end: story[10].end }).toSpliced(10, 1);
  expect(await findings(phrases)).toMatchObject([
    {
      rule: 'narration-doubt',
      severity: 'note',
      ref: 's.smil#p9',
      message: expect.stringMatching(/cannot tell|may not/),
    },
  ]);
});

test('years, numbers and names that the narrator says in another way are no finding', async () => {
  const written = [
    'He died in 1822, aged 77.',
    'It was signed by Louis XVI of Haüy.',
    'Ring 0207 946 0018 now.',
  ];
  const said = await narrate([
    ...STORY,
    'He died in eighteen twenty-two, aged seventy-seven.',
    'It was signed by Looey the sixteenth of Ah-wee.',
    'Ring oh two oh seven, nine four six, double oh one eight now.',
  ]);
  const phrases = said.parts.map((part, at) => ({ ...part, text: [...STORY, ...written][at] }));
  expect(await findings(phrases, said.wav)).toEqual([]);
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

test.each([
  [0.45, 300, { kind: 'other-text', isDoubt: true }],
  [0.2, 300, { kind: 'other-text', isDoubt: false }],
  [0.45, 6000, { kind: 'extra', isDoubt: false }],
])(
  'a long phrase with a fit of %f, and %i frames of speech for 300 of text, gives %o',
  (fit, speech, fault) => {
    const reading = { script: { words: [{}, {}, {}] }, isFree: false };
    const comparison = { fit, spread: 0.05, speech, expected: 300, firm: 300 };
    expect(faultsIn(reading, comparison, 1, 0)).toMatchObject([fault]);
  },
);
