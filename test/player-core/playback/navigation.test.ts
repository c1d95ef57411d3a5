import { describe, expect, test } from 'vitest';
import { findPage } from '../../../player-core/playback/navigation/page-label.ts';
import { parseTypedTime } from '../../../player-core/playback/navigation/typed-time.ts';
import {
  group,
  heading,
  list,
  newFile,
  page,
  paragraph,
  phrase,
  sidebar,
  table,
} from '../../support/book-parts.ts';
import { type Listener, listenTo } from '../../support/listener.ts';
import { RESOURCE_FILE } from '../../support/resource-file.ts';

const BOOK = [
  ...[
    heading(1, 'I'),
    paragraph('a', 'b'),
    heading(2, 'I.1'),
    phrase('fig1', { navList: 'Figures' }),
    page('xiv'),
  ],
  newFile,
  ...[
    heading(3, 'I.1.a'),
    sidebar(list('c')),
    page('A-3'),
    heading(1, 'II'),
    paragraph('d', 'e'),
    phrase('fig2', { navList: 'Figures' }),
  ],
];

async function stops(listener: Listener, unit, direction: 1 | -1) {
  const visited = [];
  for (
    await listener.move(unit, direction);
    listener.notice?.kind === 'arrived';
    await listener.move(unit, direction)
  ) {
    visited.push(listener.at);
  }
  return visited;
}

describe('previous and next', () => {
  test.each([
    [{ kind: 'heading' }, ['I.1', 'I.1.a', 'II'], ['I.1.a', 'I.1', 'I']],
    [{ kind: 'heading', level: 1 }, ['II'], ['I']],
    [{ kind: 'heading', level: 2 }, ['I.1', 'II'], ['I.1', 'I']],
    [{ kind: 'page' }, ['page-xiv', 'page-A-3'], ['page-xiv']],
    [{ kind: 'list', index: 0 }, ['fig1', 'fig2'], ['fig1']],
  ])('by %j', async (unit, forwards, backwards) => {
    const listener = await listenTo(BOOK, { audioOnly: true, off: ['pagenum'] });
    expect([await stops(listener, unit, 1), await stops(listener, unit, -1)]).toEqual([forwards, backwards]);
  });

  test('by paragraph, from the text or from the classes of an audio-only book', async () => {
    const timed = (...names: string[]) => group({ role: 'p' }, ...names);
    for (const [make, audioOnly] of [
      [paragraph, false],
      [timed, true],
    ] as const) {
      const listener = await listenTo([make('a', 'b'), make('c', 'd'), newFile, make('e', 'f')], {
        audioOnly,
      });
      expect(await stops(listener, 'paragraph', 1)).toEqual(['c', 'e']);
      await listener.move('phrase', 1);
      expect(await stops(listener, 'paragraph', -1)).toEqual(['e', 'c', 'a']);
    }
  });

  test('by time, counting only what is heard, and the ends of the book are announced', async () => {
    const listener = await listenTo(['a', sidebar('b'), newFile, 'c', 'd'], { seconds: 8, off: ['sidebar'] });
    const moved = async (seconds: number) => {
      await listener.move({ kind: 'time', seconds: Math.abs(seconds) }, seconds > 0 ? 1 : -1);
      return [listener.at, listener.status.state.at.timeOffset, listener.notice?.kind];
    };
    expect(await moved(10)).toEqual(['c', 2, 'arrived']);
    expect(await moved(1800)).toEqual(['d', 0, 'arrived']);
    expect(await moved(10)).toEqual(['d', 0, 'end-of-book']);
    expect(await moved(-10)).toEqual(['a', 6, 'arrived']);
    expect(await moved(-10)).toEqual(['a', 0, 'start-of-book']);
  });
});

describe('going to', () => {
  test('a page that is the last item of its SMIL file, and is off, plays it and goes on', async () => {
    const listener = await listenTo(BOOK, { off: ['pagenum'] });
    await listener.send({ kind: 'go', to: { kind: 'page', label: ' XIV' }, play: true });
    expect((await listener.hearTheRest()).slice(0, 4)).toEqual(['page-xiv', 'I.1.a', 'c', 'II']);
  });

  test.each([
    [{ kind: 'percent', percent: 50 }, 'I.1.a'],
    [{ kind: 'time', time: 2.5 }, 'b'],
    [{ kind: 'end' }, 'fig2'],
    [{ kind: 'start' }, 'I'],
  ])('%j leads to %s', async (to, name) => {
    const listener = await listenTo(BOOK, { seconds: 1 });
    await listener.goTo('d');
    await listener.send({ kind: 'go', to });
    expect(listener.at).toBe(name);
  });

  test.each([
    ['12', 'normal 12'],
    ['7', 'normal 007'],
    ['XIV', 'front xiv'],
    ['iv', 'front Preface'],
    ['a – 3', 'special A-3'],
    ['30', 'normal Page 30'],
    ['14', undefined],
  ])('the page typed as %j is %s', (typed, found) => {
    const pages = [
      ['front', 'Preface', 4],
      ['front', '12', 12],
      ['front', 'xiv', 14],
      ['normal', '007'],
      ['normal', '12'],
      ['normal', 'Page 30'],
      ['special', 'A-3'],
    ];
    const match = findPage(
      pages.map(([kind, text, number]) => ({ kind, number, label: { text }, ref: '' })),
      typed,
    );
    expect(match && `${match.kind} ${match.label.text}`).toBe(found);
  });

  test('a typed time is a clock, minutes or a percentage', () => {
    expect(['1:05:30', '2:30', '20', '1,5 h', '50 %', '101%', 'soon'].map(parseTypedTime)).toMatchObject([
      ...[3930, 150, 1200, 5400].map((time) => ({ time })),
      { percent: 50 },
      undefined,
      undefined,
    ]);
  });
});

test('where am I gives the headings, page, structures and times at the current speed', async () => {
  const listener = await listenTo(BOOK, { seconds: 1, extraFiles: { 'names.res': RESOURCE_FILE } });
  await listener.goTo('c');
  await listener.configure({ speed: 2 });
  await listener.send({ kind: 'where-am-i' });
  expect(listener.notice).toMatchObject({
    headings: [{ text: 'I' }, { text: 'I.1' }, { text: 'I.1.a' }],
    page: { text: 'xiv' },
    structures: [{ role: 'sidebar', label: { text: 'Box' } }, { role: 'list' }],
    elapsed: expect.closeTo(3.5),
    left: expect.closeTo(3),
  });
});

test('a recorded label interrupts the narrator, who loses nothing', async () => {
  const listener = await listenTo([phrase('a', { seconds: 1 }), heading(1, 'b')]);
  await listener.play();
  await listener.wait(0.4);
  await listener.send({
    kind: 'say',
    parts: [listener.player.order.timeline.book.navigation.headings[0].label.audio],
  });
  await listener.wait(Infinity);
  expect(listener.output.heard.reduce((total, block) => total + block.length, 0) / 11025).toBeCloseTo(1.4, 3);
  expect(listener.takeNames()).toEqual(['a', 'b', 'a', 'b']);
});

describe('tables and lists', () => {
  const th = (name: string) => phrase(name, { tag: 'th' });
  const td = (name: string, textAttributes: string) => phrase(name, { tag: 'td', textAttributes });
  const MOVES = { down: ['down', 1], up: ['down', -1], right: ['across', 1], left: ['across', -1] } as const;

  async function walk(listener: Listener, moves: string) {
    const heard = [];
    for (const move of moves.split(' ')) {
      const [axis, direction] = MOVES[move];
      await listener.send({ kind: 'step', axis, direction });
      heard.push(
        listener.notice?.kind === 'refused' ? '|' : (await listener.hearAside()).join('+') || listener.at,
      );
    }
    return heard.join(' ');
  }

  test('a step in a table sounds the header that changes, and then the cell', async () => {
    const listener = await listenTo([
      table([th('who'), th('age'), th('town')], [th('ann'), 'a1', 'a2'], [th('bo'), 'b1', 'b2']),
    ]);
    await listener.goTo('a1');
    expect(await walk(listener, 'right down down left')).toBe('town+a2 bo+b2 | age+b1');
    expect(listener.notice).toMatchObject({ row: 3, column: 2, headers: ['age'], text: 'b1' });
  });

  test('a step goes through spanning cells and keeps its row and column', async () => {
    const listener = await listenTo([
      table([th('A'), th('B'), th('C')], [td('tall', 'rowspan="2"'), td('wide', 'colspan="2"')], ['b', 'c']),
    ]);
    await listener.goTo('c');
    expect(await walk(listener, 'up down left left right')).toBe('B+wide c B+b A+tall B+b');
  });

  test('the headers that a cell names are used', async () => {
    const listener = await listenTo([table(['x', 'y'], ['a', td('b', 'headers="x"')])]);
    await listener.goTo('y');
    expect(await walk(listener, 'down')).toBe('x+b');
  });

  test('in an audio-only table the first row serves as headers, and reading goes on from the cell', async () => {
    const listener = await listenTo([table(['A', 'B'], ['a', 'b']), 'c'], { audioOnly: true });
    await listener.hearUpTo('a');
    await listener.send({ kind: 'step', axis: 'across', direction: 1 });
    expect(await listener.hearTheRest()).toEqual(['B', 'b', 'c']);
  });

  test.each([false, true])('a list is walked by item and level (audio only: %s)', async (audioOnly) => {
    const listener = await listenTo([list('a', ['b', list('b1', 'b2')], 'c'), 'd'], { audioOnly });
    expect(await walk(listener, 'down down down up right down down left left')).toBe('b c | b b1 b2 | b |');
  });
});
