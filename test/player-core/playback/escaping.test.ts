import { describe, expect, test } from 'vitest';
import { group, list, newFile, note, phrase, producerPause, sidebar } from '../../support/book-parts.ts';
import { type ListenOptions, listenTo } from '../../support/listener.ts';
import { toneRuns } from '../../support/tones.ts';

async function heardAfterEscape(book, at: string, options: ListenOptions = {}) {
  const listener = await listenTo(book, options);
  await listener.hearUpTo(at);
  await listener.escape();
  return listener.hearTheRest();
}

describe('escape', () => {
  const NESTED = [sidebar(list('a', 'b'), 'c'), newFile, 'd'];

  test.each([false, true])(
    'leaves a list but stays in the sidebar around it (audio only: %s)',
    async (audioOnly) => {
      expect(await heardAfterEscape(NESTED, 'a', { audioOnly })).toEqual(['c', 'd']);
    },
  );

  test('leaves all the structures, if the reader prefers', async () => {
    expect(await heardAfterEscape(NESTED, 'a', { player: { settings: { escapeDepth: 'all' } } })).toEqual([
      'd',
    ]);
  });

  test('leaves the whole table, even where each row is escapable', async () => {
    const row = (name: string) => group({ role: 'tr', end: 'DTBuserEscape;LAST.end' }, name);
    expect(await heardAfterEscape([group({ role: 'table' }, row('a'), row('b')), 'c'], 'a')).toEqual(['c']);
  });

  test.each([
    ['a class', group({ role: 'prodnote' }, 'a', 'b')],
    ['a customTest', group({ test: 'note' }, 'a', 'b')],
    ['the text', group({ tag: 'sidebar', textOnly: true }, 'a', group({}, 'b'))],
  ])('leaves a structure that only %s marks', async (_, structure) => {
    expect(await heardAfterEscape([structure, 'c'], 'a')).toEqual(['c']);
  });

  test('while paused, moves without playing; outside any structure, says so', async () => {
    const listener = await listenTo(NESTED);
    for (const [at, notice] of [
      ['c', 'escaped'],
      ['d', 'escaped'],
      ['d', 'refused'],
    ]) {
      await listener.escape();
      expect([listener.at, listener.state, listener.notice?.kind]).toEqual([at, 'paused', notice]);
    }
  });

  test('at the end of the book, ends it', async () => {
    expect(await heardAfterEscape([list('a', 'b')], 'a')).toEqual([]);
  });

  test('cues tell of entering and leaving, when they are on', async () => {
    const cuesWith = async (structureCues: boolean) => {
      const listener = await listenTo(['x', ...NESTED, note('n', 'e')], {
        player: { settings: { structureCues } },
      });
      await listener.hearTheRest();
      return listener.notices.flatMap((notice) =>
        'structure' in notice ? `${notice.kind} ${notice.structure.role}` : [],
      );
    };
    expect(await cuesWith(true)).toEqual(['entered list', 'left list', 'left sidebar', 'entered note']);
    expect(await cuesWith(false)).toEqual([]);
  });
});

describe('a producer pause', () => {
  test('with no time waits on its last phrase until play is pressed', async () => {
    const listener = await listenTo([producerPause(undefined, 'a', 'b'), newFile, 'c']);
    expect(await listener.hearTheRest()).toEqual(['a', 'b']);
    expect([listener.state, listener.status.text, await listener.hearAside()]).toEqual([
      'producer-pause',
      'text.xml#b',
      [],
    ]);
    await listener.send({ kind: 'play-or-pause' });
    expect(await listener.hearTheRest()).toEqual(['c']);
  });

  test.each([1, 2])('with a time is that much silence, at speed %d', async (speed) => {
    const listener = await listenTo([producerPause(6, 'a'), 'b'], { player: { settings: { speed } } });
    await listener.play();
    await listener.wait(3);
    expect(listener.status.state).toMatchObject({ kind: 'producer-pause', resumesAfter: 6 });
    await listener.turn('anything', true);
    await listener.wait(Infinity);
    const [first, second] = toneRuns(listener.takeSound(), 11025, listener.book.tones);
    expect(second.start - first.start - first.seconds).toBeCloseTo(6, 1);
  });

  test('with a time is cut short by play', async () => {
    const listener = await listenTo([producerPause(60, 'a'), 'b']);
    await listener.play();
    await listener.wait(1);
    await listener.send({ kind: 'play-or-pause' });
    await listener.wait(0.5);
    expect([listener.takeNames(), listener.state]).toEqual([['a', 'b'], 'ended']);
  });

  test('that is escapable is left by escape, before the wait or during it', async () => {
    const book = [group({ end: ' DTBuserEscape ; DTBuserResume ' }, 'a', 'b'), 'c'];
    expect(await heardAfterEscape(book, 'a')).toEqual(['c']);
    const listener = await listenTo(book);
    await listener.hearTheRest();
    await listener.escape();
    expect(await listener.hearTheRest()).toEqual(['c']);
  });

  test('is cancelled by a jump', async () => {
    const listener = await listenTo(['a', producerPause(undefined, 'b'), 'c', 'd']);
    await listener.hearTheRest();
    await listener.goTo('d');
    expect([await listener.hearTheRest(), listener.state]).toEqual([['d'], 'ended']);
  });

  test('is skipped with its container, and not with its last phrase alone', async () => {
    const book = [
      sidebar(producerPause(undefined, 'a')),
      producerPause(undefined, 'b', phrase('c', { test: 'note' })),
      'd',
    ];
    const listener = await listenTo(book, { off: ['sidebar', 'note'] });
    expect([await listener.hearTheRest(), listener.state]).toEqual([['b'], 'producer-pause']);
  });

  test('still comes after a list that ends its container is escaped', async () => {
    const listener = await listenTo([producerPause(undefined, list('a', 'b')), 'c']);
    await listener.hearUpTo('a');
    await listener.escape();
    expect([await listener.hearTheRest(), listener.state]).toEqual([[], 'producer-pause']);
  });
});
