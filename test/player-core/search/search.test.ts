import { expect, test } from 'vitest';
import { searchBook } from '../../../player-core/search/search-book.ts';
import { heading, newFile, page, phrase } from '../../support/book-parts.ts';
import { listenTo } from '../../support/listener.ts';

const PARTS = [
  heading(1, 'One'),
  phrase('a', { words: 'A <em>CAF</em>É in\n  Straße' }),
  newFile,
  heading(1, 'Two'),
  page('7'),
  phrase('b', { words: 'これは日本語の本です' }),
  phrase('c', { words: 'كَتَبَ another cafe' }),
];

test.each([
  ['cafe', ['One', 'Two']],
  ['é IN strasse', ['One']],
  ['日本語', ['Two']],
  ['كتب', ['Two']],
  ['Straße Two', []],
  ['  ', []],
])('%s is found under %j', async (query, headings) => {
  const { player } = await listenTo(PARTS);
  expect((await searchBook(query, player.navigation)).map(({ heading }) => heading)).toEqual(headings);
});

test('a result gives its page, and plays from its phrase', async () => {
  const listener = await listenTo(PARTS);
  const [result] = await searchBook('another', listener.player.navigation);
  expect(result).toMatchObject({ page: '7', excerpt: 'كَتَبَ another cafe' });
  await listener.send({ kind: 'go', to: result.destination, play: true });
  expect(await listener.hearTheRest()).toEqual(['c']);
});

test('a book with no text is searched by its labels', async () => {
  const listener = await listenTo(PARTS, { audioOnly: true });
  const [result] = await searchBook('tw', listener.player.navigation);
  await listener.send({ kind: 'go', to: result.destination });
  expect(listener.at).toBe('Two');
});

test('words and characters are stepped through across phrases, and the word is spelt', async () => {
  const listener = await listenTo([
    phrase('a', { words: 'Go <em>né</em>e,' }),
    phrase('b', { words: '日本語の本' }),
  ]);
  const steps = [
    ['word', 1],
    ['word', 1],
    ['word', 1],
    ['word', -1],
    ['character', 1],
    ['character', 1],
  ] as const;
  for (const [unit, direction] of steps) await listener.move(unit, direction);
  expect(listener.notices.map(({ text }) => text)).toEqual(['Go', 'née', '日本語', 'née', 'é', 'e']);
  await listener.send({ kind: 'spell' });
  expect(listener.notice).toEqual({ kind: 'spelling', letters: ['n', 'é', 'e'] });
});
