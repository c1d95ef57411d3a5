import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mathToWords } from '../../../main/speech/math-to-words.ts';
import { formulaPieces } from '../../../player-core/speech/formula-pieces.ts';
import { speechPieces } from '../../../player-core/speech/speech-pieces.ts';
import { charCount, charCounter } from '../../../player-core/text/char-offset.ts';
import { unrecorded } from '../../support/book-parts.ts';
import { listenTo } from '../../support/listener.ts';
import { hummingVoice } from '../../support/voices.ts';

const ENDLESS: Record<string, string> = {
  'no full stops': 'one two three ',
  'no spaces': 'one,two-three/',
  'one word': 'abcdefg',
  Chinese: '春天的小河流水很清',
  Thai: 'ภาษาไทยไม่มีช่องว่าง',
  digits: '1234567890',
  'joined emoji': '👨‍👩‍👧',
  'one letter under endless accents': '\u0301',
};

test.each(Object.entries(ENDLESS))('a text of %s is said whole, in short pieces', (_, unit) => {
  const text = unit.repeat(2000);
  const pieces = [...speechPieces(text)].map((piece) => piece.text);
  expect(pieces.join('')).toBe(text);
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(520);
  expect(pieces[0].length).toBeLessThan(160);
  expect(pieces.filter((piece) => !piece.isWellFormed())).toEqual([]);
});

test('a sentence stays whole, and one that is too long is cut after a clause', () => {
  const clause = `${'word '.repeat(60)}end, `;
  expect(
    [...speechPieces(`It costs 3.50, e.g. here. ${clause.toUpperCase()}${clause}so.`)].map(
      ({ text }) => text,
    ),
  ).toEqual(['It costs 3.50, e.g. here. ', clause.toUpperCase(), `${clause}so.`]);
});

test.each([
  ['words', Array.from({ length: 20_000 }, (_, count) => `w${count}`).join('  '), 'w15000'],
  ['one word', `${'a'.repeat(60_000)}b${'a'.repeat(9000)}`, 'b'],
])('reading starts in the middle of endless %s, and resumes at what is lit', async (_, words, middle) => {
  const { voices, said } = hummingVoice();
  const listener = await listenTo([unrecorded('a', words)], { player: { voices } });
  const shown = words.replaceAll('  ', ' ');
  const charOffset = shown.indexOf(middle);
  const position = { ref: listener.book.refs.get('a'), charOffset };
  await listener.send({ kind: 'go', to: { kind: 'position', position }, play: true });
  await listener.wait(0.05);
  expect(said[0].slice(0, middle.length)).toBe(middle);
  expect(listener.status.word.charOffset).toBe(charOffset);
  await listener.wait(middle === 'b' ? 0.5 : 30);
  await listener.pause();
  expect(Math.max(...said.map(({ length }) => length))).toBeLessThan(500);
  const lit = listener.status.word;
  expect(lit.charOffset).toBeGreaterThan(charOffset + 1000);
  said.length = 0;
  await listener.play();
  await listener.wait(0.05);
  const [word] = said[0].split(' ');
  expect(word).toBe(shown.slice(lit.charOffset, lit.charOffset + word.length));
  expect(listener.status.word).toEqual({ charOffset: lit.charOffset, length: word.length });
});

test('a long description and a long prompt are said in pieces', async () => {
  const { voices, said } = hummingVoice();
  const words = 'abcdefghijklmnopqrs '.repeat(50);
  const listener = await listenTo([unrecorded('a', `<img src="a.png" alt="${words}"/>`)], {
    player: { voices },
  });
  await listener.play();
  await listener.send({ kind: 'say', parts: [{ words, language: 'en' }] });
  await listener.wait(Infinity);
  expect(said.join(' ').slice(1 - 2 * words.length)).toBe((words + words).trim());
  expect(Math.max(...said.map(({ length }) => length))).toBeLessThan(500);
});

test.each([
  ['text with no recording', unrecorded('a', 'Hello.'), false, false, 1],
  ['a recording', 'a', false, false, 0],
  ['a recording that the synthetic voice is to replace', 'a', true, false, 1],
  ['text that a voice of the system reads', unrecorded('a', 'Hello.'), false, true, 0],
])(
  'the built-in voice is loaded ahead only if it will read: %s',
  async (_, part, syntheticVoice, isTaken, loads) => {
    const { voices, said } = hummingVoice();
    const system = { takes: async () => isTaken, say: async () => {}, cancel() {} };
    const listener = await listenTo([part], {
      player: { voices: { ...voices, system }, settings: { syntheticVoice } },
    });
    await listener.player.prepareVoice();
    expect(said).toHaveLength(loads);
    expect(listener.output.queued).toBe(0);
  },
);

test('characters are counted the same from any earlier answer', () => {
  const characters = fc.array(fc.constantFrom('a', ' ', '\n', '𠮷'), { maxLength: 20 });
  fc.assert(
    fc.property(characters, fc.array(fc.nat(20)), (all, counts) => {
      const charsBefore = charCounter(all.join(''));
      for (const before of counts.map((count) => all.slice(0, count).join('')))
        expect(charsBefore(before.length)).toBe(charCount(before));
    }),
  );
});

test.each([
  ['<mfrac><mrow>SUM</mrow><mi>y</mi></mfrac>', /^the fraction with numerator SUM and denominator y$/],
  ['<msqrt>SUM</msqrt>', /^the square root of SUM$/],
  ['<mtable><mtr><mtd>SUM</mtd><mtd><mi>y</mi></mtd></mtr></mtable>', /^SUM y$/],
])(
  'a huge formula in %s is put into words a part at a time, and keeps its shape',
  async (shape, expected) => {
    const numbers = Array.from({ length: 200 }, (_, count) => count);
    const sum = numbers.map((count) => `<mn>${count}</mn>`).join('<mo>+</mo>');
    const asked: number[] = [];
    const toWords = (part: string) => {
      asked.push(part.length);
      return mathToWords(part, 'en');
    };
    const words: string[] = [];
    for await (const part of formulaPieces(`<math>${shape.replace('SUM', sum)}</math>`, toWords))
      words.push(part);
    expect(words.join(' ').replace(/\s+/g, ' ').replace(numbers.join(' plus '), 'SUM').trim()).toMatch(
      expected,
    );
    expect(Math.max(...asked)).toBeLessThan(sum.length / 2);
  },
);
