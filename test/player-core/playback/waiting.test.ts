import { setImmediate as turn } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import type { PlayerCommand } from '../../../player-core/playback/player-command.ts';
import { heading, newFile, phrase, unrecorded } from '../../support/book-parts.ts';
import { listenTo } from '../../support/listener.ts';
import { toneBook } from '../../support/tone-book.ts';
import { hummingVoice } from '../../support/voices.ts';

const move = (kind: string, direction = 1) => ({ kind: 'move', unit: { kind }, direction }) as PlayerCommand;
const TO_THE_END: PlayerCommand = { kind: 'go', to: { kind: 'percent', percent: 99 } };

/** A reader of a book of which some things do not come until `letCome`. The clock is the test's own. */
async function waitingFor(...held: string[]) {
  let letCome = () => {};
  const coming = new Promise<void>((resolve) => {
    letCome = resolve;
  });
  const asked = new Set<string>();
  const arrival = async (name: string) => {
    if (!held.includes(name)) return;
    asked.add(name);
    await coming;
  };
  let timers: { tenths: number; fire(): void }[] = [];
  const delay = (seconds: number) =>
    new Promise<void>((fire) => void timers.push({ tenths: Math.round(seconds * 10), fire }));
  const pass = async (seconds: number, until = () => false) => {
    await turn();
    for (let tenth = 0; tenth < seconds * 10 && !until(); tenth++) {
      for (const timer of timers) if (--timer.tenths === 0) timer.fire();
      timers = timers.filter(({ tenths }) => tenths > 0);
      await turn();
    }
  };

  const book = await toneBook([
    ...[heading(1, 'one'), phrase('a', { words: 'Some words' }), 'b', unrecorded('spoken', 'Hello.'), 'c'],
    ...[newFile, heading(1, 'two'), 'd', newFile, heading(1, 'three'), 'e', 'f'],
    ...[newFile, heading(1, 'four'), 'g'],
  ]);
  // Only its file can say how long such a clip is.
  book.files['s3.smil'] = String(book.files['s3.smil']).replace(/ clipEnd="[^"]*"/, '');
  const { voices } = hummingVoice();
  const render = (text: string, language: string) =>
    arrival('voice').then(() => voices.builtIn.render(text, language));
  const words = { time: () => arrival('words').then(() => []) };
  const listener = await listenTo(book, {
    player: { delay, words, voices: { ...voices, builtIn: { render } } },
  });
  const read = listener.files.read.bind(listener.files);
  listener.files.read = (path) => arrival(path).then(() => read(path));

  /** Fails unless the answer comes within a second. */
  const answered = async <Answer>(asking: Promise<Answer>) => {
    let isAnswered = false;
    void asking.then(() => {
      isAnswered = true;
    });
    await pass(1, () => isAnswered);
    expect(isAnswered).toBe(true);
    return asking;
  };
  return { listener, asked, letCome, pass, answered };
}

type Reader = Awaited<ReturnType<typeof waitingFor>>;

/** What is held back, the phrase at which the reader is, and the command that then has to wait. */
const WAITS: [what: string, held: string, at: string, command: PlayerCommand][] = [
  ['a SMIL file', 's2.smil', 'a', move('heading')],
  ['an audio file', 'a2.wav', 'd', { kind: 'play' }],
  ['the length of a clip', 'a3.wav', 'e', { kind: 'move', unit: { kind: 'time', seconds: 1 }, direction: 1 }],
  ['the length of the book', 'a4.wav', 'a', TO_THE_END],
  ['a voice', 'voice', 'spoken', { kind: 'play' }],
  ['the text', 'text.xml', 'a', move('paragraph')],
  ['the narrator’s words', 'words', 'a', move('word')],
];

const KEYS: Record<string, (reader: Reader, at: string) => Promise<void>> = {
  async 'pause and play'({ listener, answered }) {
    await answered(listener.pause());
    expect(listener.state).toBe('paused');
    await answered(listener.play());
    expect(listener.state).toBe('playing');
    await answered(listener.send({ kind: 'play-or-pause' }));
    expect(listener.state).toBe('paused');
  },
  async speed({ listener, answered }) {
    await answered(listener.send({ kind: 'change-speed', direction: 1 }));
    expect(listener.status.settings.speed).toBeGreaterThan(1);
  },
  async 'a step'({ listener, answered }, at) {
    await answered(listener.move('phrase', -1));
    expect(listener.at).toBe({ a: 'one', d: 'two', e: 'three', spoken: 'b' }[at]);
  },
  async 'a jump'({ listener, answered }) {
    await answered(listener.goTo('c'));
    expect(listener.at).toBe('c');
  },
  async 'the place for a bookmark'({ listener, answered }, at) {
    expect((await answered(listener.player.now())).phrase.ref).toBe(listener.book.refs.get(at));
  },
  async 'where am I'({ listener, answered }, at) {
    await answered(listener.send({ kind: 'where-am-i' }));
    const text = { d: 'two', e: 'three' }[at] ?? 'one';
    expect(listener.notice).toMatchObject({ kind: 'whereabouts', headings: [{ text }] });
  },
};

describe.each(WAITS)('while the Player waits for %s', (_, held, at, command) => {
  test.each(Object.keys(KEYS))('%s is answered at once, and is not undone', async (key) => {
    const reader = await waitingFor(held);
    const { listener, answered } = reader;
    await answered(listener.goTo(at));
    if (command.kind !== 'play') await answered(listener.play());
    const waiting = listener.send(command);
    while (reader.asked.size === 0) await turn();
    await reader.pass(0.6);
    await KEYS[key](reader, at);

    const before = { state: listener.state, at: listener.at };
    reader.letCome();
    await waiting;
    await listener.player.measure();
    if (key === 'pause and play') expect(listener.state).toBe('paused');
    if (key === 'a step' || key === 'a jump')
      expect({ state: listener.state, at: listener.at }).toEqual(before);
  });
});

test.each([
  [
    'the same move, however slowly it is repeated',
    [move('heading'), move('heading'), move('heading')],
    2,
    'four',
  ],
  ['different moves in quick succession', [move('heading'), move('phrase'), move('heading')], 0.3, 'three'],
])('%s adds up behind one that waits', async (_, commands, gap, arrival) => {
  const { listener, pass, letCome } = await waitingFor('s2.smil');
  const sent: Promise<void>[] = [];
  for (const command of commands) {
    sent.push(listener.send(command));
    await pass(gap);
  }
  expect(listener.at).toBe('one');
  letCome();
  await Promise.all(sent);
  expect(listener.at).toBe(arrival);
});

test('where nothing waits, a bookmark is set after the moves that were sent before it', async () => {
  const { listener } = await waitingFor();
  for (let count = 0; count < 2; count++) void listener.move('phrase', 1);
  expect((await listener.player.now()).phrase.ref).toBe(listener.book.refs.get('b'));
});

test.each([
  ['pause', { ...TO_THE_END, play: true }, 'a4.wav', 'paused', 'g'],
  ['play', move('word'), 'text.xml', 'playing', 'one'],
] as const)('%s has the last word over a move that is made later', async (kind, command, held, state, at) => {
  const { listener, answered, letCome } = await waitingFor(held);
  const waiting = listener.send(command);
  await answered(listener.send({ kind }));
  letCome();
  await waiting;
  expect([listener.state, listener.at]).toEqual([state, at]);
});

test('a long wait is told of once, and no time is given that is not known', async () => {
  const { listener, answered, pass, letCome } = await waitingFor('s2.smil');
  const waiting = [listener.move('heading', 1), listener.move('heading', 1)];
  await pass(10);
  expect(listener.notices).toEqual([{ kind: 'waiting' }]);
  await answered(listener.send({ kind: 'where-am-i' }));
  expect(listener.notice).toMatchObject({ elapsed: 0, left: undefined });
  letCome();
  await Promise.all(waiting);
});

test('a time that was left out of the status is given when it comes', async () => {
  const { listener, answered, letCome } = await waitingFor('a3.wav');
  const measuring = listener.player.times.measure();
  while (!listener.files.touched.has('s3.smil')) await turn();
  await answered(listener.goTo('e'));
  expect([listener.at, listener.status.elapsed]).toEqual(['e', undefined]);
  letCome();
  await measuring;
  await expect.poll(() => listener.status.elapsed).toBeGreaterThan(0);
});
