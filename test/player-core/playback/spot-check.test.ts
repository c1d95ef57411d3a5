import { expect, test } from 'vitest';
import { heading, phrase } from '../../support/book-parts.ts';
import { listenTo } from '../../support/listener.ts';

test('a spot check plays the start of each heading, and leaves out the rest', async () => {
  const long = (name: string) => phrase(name, { seconds: 6 });
  const listener = await listenTo([heading(1, 'one'), long('a'), 'b', heading(1, 'two'), long('c'), 'd']);
  await listener.send({ kind: 'spot-check', unit: 'heading' });
  await listener.wait(Infinity);
  expect(listener.takeNames()).toEqual(['one', 'a', 'two', 'c']);
});
