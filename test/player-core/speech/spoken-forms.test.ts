import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Phonemiser } from '../../../player-core/speech/phonemes.ts';
import { clausesOf, speechPieces } from '../../../player-core/speech/speech-pieces.ts';
import { spokenForms } from '../../../player-core/speech/spoken-forms.ts';

const said = (text: string, language = 'en-us') =>
  spokenForms(text, language)
    .text.replace(/ +/g, ' ')
    .replace(/ ([.,])/g, '$1')
    .trim();

test.each([
  ['Born in 1984, 1905, 1900, 2005 or 2017.', 'Born in 19 84, 19 oh 5, 19 hundred, 2005 or 20 17.'],
  ['From 1914–1918 and 1939-45.', 'From 19 14 to 19 18 and 19 39 to 45.'],
  ['The 1960s and the 1800s', 'The 19 sixties and the 18 hundreds'],
  [
    '$5.50, $1, £0.01, €1,200 or $2.125',
    '5 dollars and 50 cents, 1 dollar, 1 penny, 1,200 euros or 2.125 dollars',
  ],
  ['$3.5 million, £40k and $1999', '3.5 million dollars, 40 thousand pounds and 1999 dollars'],
  ['At 10:05, 9:00, 14:00 or 7:00 pm', "At 10 oh 5, 9 o'clock, 14 hundred or 7 pm"],
  ['Dr. Smith, Mr and Mrs. Jones, and Prof. Li', 'Doctor Smith, Mister and Missus Jones, and Professor Li'],
  ['Visit St. Paul at 21 Baker St. today', 'Visit Saint Paul at 21 Baker Street today'],
  ['On 5th Ave., Dayton, OH 45402', 'On 5th Avenue, Dayton, OH 4 5 4 0 2'],
  ['Call 1-800-621-3362 or 555-0134.', 'Call 1, 8 0 0, 6 2 1, 3 3 6 2 or 5 5 5, 0 1 3 4.'],
  ['See No. 5, pp. 3-9 and Fig. 2', 'See number 5, pages 3 to 9 and figure 2'],
  ['1 km, 2.5kg and 20 °C', '1 kilometre, 2.5 kilograms and 20 degrees Celsius'],
  ['Chapter IV: Henry VIII and World War I', 'Chapter 4: Henry the 8th and World War 1'],
  ['J. K. Rowling and A. Smith', 'J K Rowling and eigh Smith'],
  ['1. Boil the water.', '1, Boil the water.'],
  ['It was -$20, and 7 - 3 = 4.', 'It was minus 20 dollars, and 7 minus 3 = 4.'],
  ['seven < nine, x>2 and p < .05', 'seven less than nine, x greater than 2 and p less than.05'],
  ['$5-$10 each, 9:00-17:30', "5 dollars to 10 dollars each, 9 o'clock to 17 30"],
  ['3/4 cup, 2 1/2 miles, odds of 2:1', 'three quarters cup, 2 and one half miles, odds of 2 to 1'],
  ['Plan A got an A in maths.', 'Plan eigh got an eigh in maths.'],
  ['Baker St. in St. Louis', 'Baker Street in Saint Louis'],
  ['LEAVE IT TO US', 'LEAVE it TO us'],
  ['The dog (a collie) ran.', 'The dog, (a collie, ran.'],
])('a natural voice is given "%s" as a person says it', (text, spoken) => {
  expect(said(text)).toBe(spoken);
});

test.each([
  'The book I read, and the part I liked.',
  'A cat - a black one - read A Tale of Two Cities on 1/2/03.',
  'Use <b> for 5 - 6 words.',
  'I told John I would.',
  'It is 3.1984 or 1,984, and 1500 people have ISBN 0-1984-5.',
  'The US and IT staff said no.',
  'Between 500-1000 came.',
  'See example.org/1984 for x = 2.',
])('"%s" is left as it is', (text) => {
  expect(said(text)).toBe(text);
});

test('the rules of English are not used on French', () => {
  expect(said('En 1984, le Dr. Roux paya $5.', 'fr')).toBe('En 1984, le Dr. Roux paya $5.');
});

test.each([
  ['Ask Dr. Smith. He knows.', ['Ask Dr. Smith. ', 'He knows.']],
  ['By J. K. Rowling. See No. 5. Or not.', ['By J. K. Rowling. ', 'See No. 5. ', 'Or not.']],
  ['1. Boil it. Two cups do.', ['1. Boil it. ', 'Two cups do.']],
  ['He said no. She left.', ['He said no. ', 'She left.']],
  ['So do I. We live on Main St. It is near.', ['So do I. ', 'We live on Main St. ', 'It is near.']],
])('the full stop of an abbreviation ends no sentence in "%s"', (text, sentences) => {
  expect([...speechPieces(text)].map((piece) => piece.text)).toEqual(sentences);
});

test('a long sentence is cut after its clauses, and a short one is left whole', () => {
  const clause = 'the boats came home at dusk with all their nets wet and their holds full of fish, ';
  expect(clausesOf(`${clause.repeat(2)}and then they slept.`).length).toBe(1);
  expect(clausesOf(clause.repeat(6)).map(({ text }) => text)).toEqual(
    [2, 2, 2].map((count) => clause.repeat(count)),
  );
});

const phonemiser = await Phonemiser.load();

function phonemesByWord(text: string, voice = 'en-us') {
  const { symbols, words } = phonemiser.phonemesOf(text, voice);
  return words.map(({ index, symbol }, at) => [index, symbols.slice(symbol, words[at + 1]?.symbol).join('')]);
}

test('each word has its own phonemes, also where eSpeak joins two or makes several of one', () => {
  expect(phonemesByWord('In the year 84, it was of the best?')).toEqual([
    [0, 'ɪn'],
    [3, 'ðə '],
    [7, 'jˈɪɹ '],
    [12, 'ˈeɪɾi fˈɔːɹ, '],
    [16, 'ɪt '],
    [19, 'wʌz '],
    [23, 'ʌv'],
    [26, 'ðə '],
    [30, 'bˈɛst?'],
  ]);
});

test('a heading gets no full stop, and the names of languages are not said', () => {
  expect(
    phonemesByWord('Le week-end', 'fr')
      .map(([, phonemes]) => phonemes)
      .join(''),
  ).toMatch(/^lə-? wˈiːkˈɛnd$/);
});

test('whatever the text, its words are said in their order and lie inside it', () => {
  const token = fc.constantFrom(
    ...'Dr. St. 1984 $5.50 10:30 (a) IT IV Chapter é 你好 😀 <b> [[x]] , . – \n \0 the 7 km'.split(' '),
    ' ',
    ' ',
  );
  fc.assert(
    fc.property(fc.array(token, { maxLength: 25 }), (tokens) => {
      const text = tokens.join('');
      const spoken = spokenForms(text, 'en');
      const { symbols, words } = phonemiser.phonemesOf(spoken.text, 'en');
      const indexes = words.map(({ index }) => spoken.indexOf(index));
      const starts = words.map(({ symbol }) => symbol);
      expect(indexes).toEqual(
        indexes.filter((index) => index < text.length).toSorted((one, other) => one - other),
      );
      expect(starts).toEqual(
        starts.filter((start) => start < symbols.length).toSorted((one, other) => one - other),
      );
    }),
    { seed: 1, numRuns: 150 },
  );
});
