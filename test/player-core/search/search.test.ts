import { expect, test } from 'vitest';
import { MOST_RESULTS, searchBook } from '../../../player-core/search/search-book.ts';
import { heading, newFile, page, phrase } from '../../support/book-parts.ts';
import { type Listener, listenTo } from '../../support/listener.ts';
import { toneBook } from '../../support/tone-book.ts';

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

/** Where each of so many steps to a hit leads. */
async function hitsFrom(listener: Listener, query: string, direction: 1 | -1, count: number) {
  const arrivals: string[] = [];
  for (let step = 0; step < count; step++) {
    await listener.send({ kind: 'find', query, direction });
    const { charOffset = 0 } = listener.status.state.at;
    arrivals.push(listener.notice?.kind === 'refused' ? listener.notice.why : `${listener.at} ${charOffset}`);
  }
  return arrivals;
}

test('the next hit is counted from the reader’s place, and a new search takes the hit that is there', async () => {
  const listener = await listenTo([
    phrase('a', { words: 'Newt' }),
    phrase('b', { words: 'Newts,  <em>né</em>wts and <img src="a.png" alt="a newt"/>newts' }),
    'c',
    newFile,
    phrase('d', { words: 'A newt' }),
  ]);
  expect(await hitsFrom(listener, 'newt', 1, 7)).toEqual([
    'a 0',
    'b 0',
    'b 7',
    'b 17',
    'b 17',
    'd 2',
    'no-more-results',
  ]);
  await listener.goTo('c');
  expect(await hitsFrom(listener, 'newt', -1, 6)).toEqual([
    'b 17',
    'b 17',
    'b 7',
    'b 0',
    'a 0',
    'no-more-results',
  ]);
  await listener.goTo('b');
  expect(await hitsFrom(listener, 'newt', 1, 1)).toEqual(['b 0']);
  expect(await hitsFrom(listener, 'newts', 1, 2)).toEqual(['b 0', 'b 7']);
});

test('the hits go on past those that are listed', async () => {
  const listener = await listenTo([phrase('a', { words: 'newt '.repeat(MOST_RESULTS + 1) })]);
  const { destination: to } = (await searchBook('newt', listener.player.navigation)).at(-1);
  await listener.send({ kind: 'go', to, hitOf: 'newt' });
  expect(await hitsFrom(listener, 'newt', 1, 2)).toEqual([`a ${5 * MOST_RESULTS}`, 'no-more-results']);
});

test('the hits in labels come in reading order', async () => {
  const listener = await listenTo([heading(1, 'x1'), page('1'), 'a', heading(1, 'y1')], { audioOnly: true });
  expect(await hitsFrom(listener, '1', 1, 4)).toEqual(['x1 0', 'page-1 0', 'y1 0', 'no-more-results']);
  expect(await hitsFrom(listener, '1', -1, 1)).toEqual(['page-1 0']);
});

test('where the package file lists a copy of the text, the text that is read is searched', async () => {
  const book = await toneBook(PARTS);
  book.files['copy.xml'] = book.files['text.xml'];
  book.files['book.opf'] = String(book.files['book.opf']).replace('text.xml', 'copy.xml');
  const listener = await listenTo(book);
  const [result] = await searchBook('another', listener.player.navigation);
  await listener.send({ kind: 'go', to: result.destination });
  expect([result.heading, listener.at]).toEqual(['Two', 'c']);
});

test('a hit after the last words that are read leads to those', async () => {
  const book = await toneBook(['a', 'b']);
  book.files['text.xml'] = String(book.files['text.xml']).replace('</book>', '<p>Colophon</p></book>');
  expect(await hitsFrom(await listenTo(book), 'colophon', 1, 2)).toEqual(['b 0', 'no-more-results']);
});

test.each([
  ['again', 'again'],
  ['more', 'again'],
  ['a', 'a'],
  ['b', 'a'],
])(
  'a hit in an element that is read twice, and whose smilref names %s, leads to %s',
  async (named, arrival) => {
    const book = await toneBook([phrase('a', { words: 'Refrain' }), 'b', 'again', 'more']);
    const [timing, text] = [String(book.files['s1.smil']), String(book.files['text.xml'])];
    const [refrain, , ...repeats] = timing.match(/text\.xml#[^"]+/g);
    book.files['s1.smil'] = repeats.reduce((smil, own) => smil.replace(own, refrain), timing);
    book.files['text.xml'] = text.replace(`"${book.refs.get('a')}"`, `"${book.refs.get(named)}"`);
    expect(await hitsFrom(await listenTo(book), 'refrain', 1, 1)).toEqual([`${arrival} 0`]);
  },
);
