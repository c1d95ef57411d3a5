import { expect, test } from 'vitest';
import { asPeopleSay, variableWordsOf } from '../../../player-core/align/wording.ts';
import { segmentsOf } from '../../../player-core/text/segments.ts';

test.each([
  ['1784', 'en-GB', '17 84'],
  ['1905', 'en', '19 oh 5'],
  ['1800s', 'en', '18 hundreds'],
  ['2019', 'en', '20 19'],
  ['2005', 'en', '2005'],
  ['17840', 'en', '17840'],
  ['1784', 'fr', '1784'],
])('%s in %s is given to the voice as "%s"', (word, language, said) => {
  expect(asPeopleSay(word, language)).toBe(said);
});

test.each([
  ['On 3 May he met Dr. Weissenburg at the café.', 'en', '3 May Dr Weissenburg café'],
  ['See www.example.org/help for the UNESCO report.', 'en', 'www.example.org help UNESCO'],
  ['The Harbour In Winter', 'en', ''],
  ['Der Hafen lag still im Winter.', 'de', ''],
  ['اضغط control الآن', 'ar', 'control'],
])('the variable words of "%s"', (sentence, language, expected) => {
  const words = segmentsOf(sentence, 'word');
  const variable = variableWordsOf(sentence, words, language);
  expect(words.flatMap(({ text }, at) => (variable[at] ? text : [])).join(' ')).toBe(expected);
});
