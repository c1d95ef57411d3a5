import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lineage } from '../../../player-core/book/section.ts';
import {
  group,
  heading,
  list,
  newFile,
  type Part,
  page,
  phrase,
  producerPause,
  sidebar,
  table,
} from '../../support/book-parts.ts';
import { type Listener, listenTo } from '../../support/listener.ts';

const TESTS = ['pagenum', 'sidebar', 'note'];

interface Shape {
  kind: number;
  inside: Shape[];
}

const { shape } = fc.letrec<{ shape: Shape }>((tie) => ({
  shape: fc.record({
    kind: fc.nat(11),
    inside: fc.oneof(
      { maxDepth: 2, depthIdentifier: 'book' },
      fc.constant([]),
      fc.array(tie('shape'), { minLength: 1, maxLength: 3 }),
    ),
  }),
}));

function bookOf(sections: Shape[][]) {
  const names: string[] = [];
  const name = () => names[names.push(`p${names.length}`) - 1];
  const build = ({ kind, inside }: Shape): Part => {
    if (inside.length === 0) {
      const leaves = [
        () => heading(1 + (kind % 3), name()),
        () => page(name()),
        () => phrase(name(), { link: `p${kind}` }),
        () => table([name(), name()], [name()]),
        () => phrase(name(), { clips: kind % 3 }),
      ];
      return leaves[kind % leaves.length]();
    }
    const children = inside.map(build);
    const groups = [
      () => sidebar(...children),
      () => list(...children),
      () => group({ role: 'note', test: 'note' }, ...children),
      () => producerPause(kind > 5 ? 0.3 : undefined, ...children),
    ];
    return groups[kind % groups.length]();
  };
  return sections.flatMap((shapes, index) => [...(index > 0 ? [newFile] : []), name(), ...shapes.map(build)]);
}

const direction = fc.constantFrom(1, -1);
const unit = fc.constantFrom(
  { kind: 'phrase' },
  { kind: 'paragraph' },
  { kind: 'heading' },
  { kind: 'page' },
  { kind: 'time', seconds: 0.3 },
);
const command = fc.oneof(
  fc.record({
    kind: fc.constantFrom('play', 'pause', 'play-or-pause', 'escape', 'follow-link', 'where-am-i'),
  }),
  fc.record({ kind: fc.constant('move'), unit, direction }),
  fc.record({ kind: fc.constant('step'), axis: fc.constantFrom('down', 'across'), direction }),
  fc.record({ kind: fc.constant('retrace'), direction }),
  fc.record({ kind: fc.constant('switch'), id: fc.constantFrom(...TESTS), on: fc.boolean() }),
  fc.record({
    kind: fc.constant('go'),
    to: fc.record({ kind: fc.constant('percent'), percent: fc.nat(100) }),
  }),
  fc.record({
    kind: fc.constant('configure'),
    settings: fc.record({ speed: fc.constantFrom(0.5, 1, 3), pauseAfterPhrase: fc.boolean() }),
  }),
);

/** The structures around the current phrase that are off. It also checks that the position is a real one. */
async function offAround({ player, status }: Listener) {
  const { ref, timeOffset } = status.state.at;
  const place = await player.order.timeline.placeOf(ref);
  expect(place?.phrase.ref).toBe(ref);
  expect(timeOffset).toBeGreaterThanOrEqual(0);
  expect(timeOffset).toBeLessThan((await player.times.durationOf(place.phrase)) + 1e-3);
  return lineage(place?.phrase.container).filter(
    ({ skippable }) => skippable && !player.order.switches.isOn(skippable),
  );
}

test('random commands on random books keep a valid place, sound nothing that is off unasked, and can reach the end', async () => {
  const sections = fc.array(fc.array(shape, { maxLength: 4 }), { minLength: 1, maxLength: 3 });
  const script = fc.array(fc.tuple(command, fc.nat(6)), { maxLength: 25, size: 'max' });
  await fc.assert(
    fc.asyncProperty(
      sections,
      fc.subarray(TESTS),
      fc.boolean(),
      script,
      async (shapes, off, audioOnly, steps) => {
        const listener = await listenTo(bookOf(shapes), { off, audioOnly, seconds: 0.12 });
        const asked = new Set();
        const check = async (isDirect: boolean) => {
          const around = await offAround(listener);
          if (isDirect) for (const container of around) asked.add(container);
          const isSounding = listener.state === 'playing' && listener.output.queued > 0;
          if (isSounding)
            expect(
              around
                .filter((container) => !asked.has(container))
                .map(({ skippable }) => `${skippable} at ${listener.at}`),
            ).toEqual([]);
        };
        const listen = async (ticks: number) => {
          for (let tick = 0; tick < ticks; tick++) {
            await listener.wait(0.05);
            await check(false);
          }
        };
        for (const [next, ticks] of steps) {
          await listener.send(next);
          await check(
            ['follow-link', 'retrace'].includes(next.kind) || ['heading', 'page'].includes(next.unit?.kind),
          );
          await listen(ticks);
        }
        for (let presses = 0; listener.state !== 'ended'; presses++) {
          expect(presses).toBeLessThan(3000);
          if (listener.state !== 'playing') await listener.play();
          await listen(1);
        }
      },
    ),
    { seed: 3986, numRuns: 150 },
  );
});
