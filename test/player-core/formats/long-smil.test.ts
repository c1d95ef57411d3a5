import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AudioLibrary } from '../../../player-core/audio/audio-library.ts';
import { openBook } from '../../../player-core/formats/open-book.ts';
import { TextLocator } from '../../../player-core/playback/navigation/text-locator.ts';
import { TimeMap } from '../../../player-core/playback/time-map.ts';
import { Timeline } from '../../../player-core/playback/timeline.ts';
import { ncx, opf, smil } from '../../support/daisy3-documents.ts';
import { MemoryFiles } from '../../support/memory-files.ts';

const audio = (n: number) => `<audio id="a${n}" src="a.mp3" clipBegin="${n}s" clipEnd="${n}.75s"/>`;
const par = (n: number) =>
  `<par id="p${n}" class="sent">\n <text id="t${n}" src="t.xml#x${n}"/> ${audio(n)}\n</par>\n`;
/** Plain pars in every kind of container, and among pars that are not plain. */
const OTHERS = [
  (n: number) =>
    `<seq id="s${n}" class="table" end="DTBuserEscape;p${n}.end">${par(n)}<seq id="empty${n}"/></seq>`,
  (n: number) => `<a href="#p1">${par(n)}</a>`,
  (n: number) => `<par id="o${n}"><img src="i.png"/><seq>${par(n)}</seq></par>`,
  (n: number) => `<par id="p${n}" customTest="pagenum">${audio(n)}</par>`,
  (n: number) => `<par id="p${n}">${audio(n)}${audio(n + 0.5).replace('.5.75', '.9')}</par>`,
  (n: number) => `<par><text src="t.xml#x${n}"/></par>`,
  (n: number) => `<par id='p${n}'><audio src="a&amp;b.mp3" clipBegin="1s" clipEnd="2s"/></par>`,
  (n: number) => `<par id="p${n}"><audio src="a.mp3" clipBegin="soon" clipEnd="2s"/></par>`,
  (n: number) => `<par id="p${n}"></par>`,
];
const BODY = Array.from({ length: 4500 }, (_, n) =>
  (n % 10 === 7 ? OTHERS[((n - 7) / 10) % OTHERS.length] : par)(n),
).join('');

async function timelines(body: string) {
  const documents = { 's.smil': smil(`<seq id="all">${body}</seq>`), 'book.ncx': ncx('') };
  const files = new MemoryFiles({ ...documents, 'book.opf': opf(Object.keys(documents)) });
  const open = async (readsLate: boolean) => new Timeline(await openBook(files, 'book.opf', { readsLate }));
  return [await open(true), await open(false)];
}

async function contentOf(timeline: Timeline) {
  const { phrases, anchors, offsets } = await timeline.section(0);
  const ids = [...anchors].map(([id, { start, end }]) => `${id} ${start} ${end}`).sort();
  return JSON.stringify([
    phrases.slice(),
    ids,
    [...offsets],
    timeline.book.findings.map(({ message }) => message).sort(),
  ]);
}

test('a long SMIL file that is read as it is used gives the same places, in any order, and is the same in the end', async () => {
  const [late, whole] = await timelines(BODY);
  const ids = fc.sample(fc.tuple(fc.constantFrom('p', 't', 'a', '@'), fc.noBias(fc.nat(4400))), {
    seed: 2,
    numRuns: 300,
  });
  const { anchors } = await whole.section(0);
  const known = [...ids.map((id) => id.join('')), 'all', 's7', 'empty7', 'o27', 'a47.5', '@59'].filter((id) =>
    anchors.has(id),
  );
  expect(known.length).toBeGreaterThan(150);
  for (const id of known)
    expect(await late.placeOf(`s.smil#${id}`), id).toEqual(await whole.placeOf(`s.smil#${id}`));
  expect((await late.section(0)).readMore(0)).toBe(true);
  for (const id of ['P4000', 'absent'])
    expect(await late.placeOf(`s.smil#${id}`), id).toEqual(await whole.placeOf(`s.smil#${id}`));
  expect((await contentOf(late)) === (await contentOf(whole))).toBe(true);
  expect(late.book.findings.map(({ rule }) => rule)).toContain('clip');
});

test.each([
  ['two plain pars with one id', BODY + par(3)],
  ['a seq with the id of a plain par', `${BODY}<seq id="p3">${par(9000)}</seq>`],
  ['a par in a comment', `<!-- ${par(9000)} -->${BODY}`],
  ['a par in an audio element', `<audio src="a.mp3">${par(9000)}</audio>${BODY}`],
  ['an element that is not closed', `${BODY}<seq>`],
  ['the attribute that stands for a run', `<par unread-run="0">${audio(9000)}</par>${BODY}`],
])('a long SMIL file with %s is the same too', async (_, body) => {
  const [late, whole] = await timelines(body);
  expect((await contentOf(late)) === (await contentOf(whole))).toBe(true);
});

test('a last mark in a long SMIL file is found without the rest, and its time comes when the book is measured', async () => {
  const [late, whole] = await timelines(BODY);
  const [lateTimes, wholeTimes] = [late, whole].map(
    (timeline) => new TimeMap(timeline, new AudioLibrary(timeline.book.files)),
  );
  const mark = { ref: 's.smil#p4000', timeOffset: 0.3 };
  const [place, expected] = [await lateTimes.placeAtPosition(mark), await wholeTimes.placeAtPosition(mark)];
  expect(place).toEqual(expected);
  expect(await lateTimes.elapsedAt(place)).toBeUndefined();
  let steps = 0;
  expect(await lateTimes.measure(async () => void steps++)).toBe(await wholeTimes.measure());
  expect(steps).toBeGreaterThan(5);
  expect(await lateTimes.elapsedAt(place)).toBe(await wholeTimes.elapsedAt(expected));
});

test('a right smilref leads to the first phrase of its text without the rest of a long file, and a wrong one is not believed', async () => {
  const again = `<par id="again"><text src="t.xml#x4499"/>${audio(9000)}</par>`;
  const [late] = await timelines(BODY + again);
  const phraseFor = async (id: string, smilref: string) => {
    const around = [{ ref: `t.xml#${id}`, readBy: `s.smil#${smilref}` }];
    const locator = new TextLocator(late, { anchorsAt: async () => ({ around, after: [] }) });
    return (await locator.placeAt('t.xml', id)).phrase.ref;
  };
  expect([await phraseFor('x4000', 't4000'), await phraseFor('x4499', 'again')]).toEqual([
    's.smil#p4000',
    's.smil#p4499',
  ]);
  // Object.keys lists only the phrases that have been read.
  expect(Object.keys((await late.section(0)).phrases).length).toBeLessThan(500);
  expect([await phraseFor('x4000', 'p12'), await phraseFor('x4000', 'absent')]).toEqual([
    's.smil#p4000',
    's.smil#p4000',
  ]);
});
