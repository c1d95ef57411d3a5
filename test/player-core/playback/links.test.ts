import { expect, test } from 'vitest';
import { group, heading, newFile, note, noteref, phrase } from '../../support/book-parts.ts';
import { listenTo } from '../../support/listener.ts';
import { toneBook } from '../../support/tone-book.ts';

test.each([false, true])('a note is read and the reading comes back (audio only: %s)', async (audioOnly) => {
  const listener = await listenTo(['a', noteref('ref', 'n'), 'b', newFile, note('n', 'c', 'd'), 'e'], {
    off: ['note'],
    audioOnly,
  });
  await listener.hearUpTo('ref');
  await listener.followLink();
  expect(await listener.hearTheRest()).toEqual(['c', 'd', 'b', 'e']);
});

test('a note that follows its reference is not read twice', async () => {
  const listener = await listenTo([noteref('ref', 'n'), note('n', 'a', 'b'), 'c']);
  await listener.followLink();
  expect(await listener.hearTheRest()).toEqual(['a', 'b', 'c']);
});

test('escape from a note goes back to the reading', async () => {
  const listener = await listenTo([noteref('ref', 'n'), 'a', note('n', 'b', 'c'), 'd'], { off: ['note'] });
  await listener.followLink();
  await listener.hearUpTo('b');
  await listener.escape();
  expect(await listener.hearTheRest()).toEqual(['a', 'd']);
});

test.each([
  [3, ['c']],
  [5, ['b', 'c']],
])('%d seconds after a link has ended, following it gives %j', async (seconds, heard) => {
  const listener = await listenTo([phrase('a', { link: 'c' }), phrase('b', { seconds: 6 }), newFile, 'c']);
  await listener.hearUpTo('b');
  await listener.wait(seconds);
  await listener.followLink();
  listener.takeSound();
  expect(await listener.hearTheRest()).toEqual(heard);
});

test('a link that only the text has is followed', async () => {
  const listener = await listenTo([phrase('a', { words: 'see <a href="#c">this</a>' }), 'b', 'c']);
  await listener.followLink();
  expect(listener.at).toBe('c');
});

test.each([
  ['https://example.org/a', 'external-link'],
  ['mailto:reader@example.org', 'external-link'],
  ['javascript:alert(1)', 'refused'],
  ['file:///notes.txt', 'refused'],
])('%s gives the notice %s', async (link, kind) => {
  const listener = await listenTo([phrase('a', { link })]);
  await listener.followLink();
  expect([listener.notice?.kind, listener.at]).toEqual([kind, 'a']);
});

test('back and forward retrace every jump, to the very place', async () => {
  const listener = await listenTo([
    phrase('a', { seconds: 2 }),
    phrase('b', { level: 1, link: 'd' }),
    heading(1, 'c'),
    newFile,
    'd',
  ]);
  await listener.play();
  await listener.wait(1.2);
  await listener.pause();
  await listener.move('heading', 1);
  await listener.followLink();
  const visited = [];
  for (const direction of [-1, -1, -1, 1, 1] as const) {
    await listener.send({ kind: 'retrace', direction });
    visited.push(`${listener.at} ${listener.status.state.at.timeOffset.toFixed(3)}`);
  }
  expect(visited).toEqual(['b 0.000', 'a 1.200', 'a 1.200', 'b 0.000', 'd 0.000']);
});

test.each([
  ['a', false, ['note', 'a', 'b', 'c']],
  ['a', true, ['note', 'a', 'b', 'c']],
  ['b', false, ['note', 'b', 'c']],
  ['c', false, ['c']],
])('with note references off, the link at %s (audio only: %s) gives %j', async (at, audioOnly, heard) => {
  const paragraph = group(
    { tag: 'p', textOnly: true },
    phrase('a', { tag: 'sent' }),
    noteref('ref', 'n'),
    phrase('b', { tag: 'sent' }),
    noteref('unused', 'n'),
  );
  const parts = [paragraph, 'c', note('n', 'note')];
  const listener = await listenTo(parts, { off: ['note', 'noteref'], audioOnly });
  await listener.goTo(at);
  await listener.followLink();
  expect(await listener.hearTheRest()).toEqual(heard);
});

test('a note’s number that is turned off is followed from the rest of its sentence', async () => {
  const sentence = group(
    { tag: 'p', textOnly: true },
    phrase('a', { tag: 'sent' }),
    noteref('ref', 'n'),
    phrase('b', { tag: 'sent' }),
  );
  const listener = await listenTo([sentence, note('n', 'note')], { off: ['note', 'noteref'] });
  await listener.goTo('b');
  await listener.followLink();
  expect(await listener.hearTheRest()).toEqual(['note', 'b']);
});

test.each([
  ['The', 'plums'],
  ['blue', 'plums'],
  ['fig', 'figs'],
  ['brown', 'figs'],
])('of two notes in one sentence, the link at "%s" leads to that on %s', async (word, wanted) => {
  const book = await toneBook([phrase('a', { words: 'SENTENCE' }), note('n1', 'plums'), note('n2', 'figs')]);
  const reference = (number: number) => `<noteref idref="#n${number}">${number}</noteref>`;
  const sentence = `The plum${reference(1)} is blue and the fig${reference(2)} is brown.`;
  book.files['text.xml'] = String(book.files['text.xml']).replace('SENTENCE', sentence);
  const listener = await listenTo(book);
  const charOffset = 'The plum1 is blue and the fig2 is brown.'.indexOf(word);
  await listener.send({ kind: 'go', to: { kind: 'position', position: { ref: 's1.smil#a', charOffset } } });
  await listener.followLink();
  expect(listener.at).toBe(wanted);
});
