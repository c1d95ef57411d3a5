import { segmentsOf } from '../../player-core/text/segments.ts';

/** Labels a clip by comparing its transcript with its text. The limits are those of the narration rules, in letters. */

/** A transcript that shares less than this of its letters with the text says something else. */
const LEAST_LIKENESS = 0.5;
/** About 2.5 s of speech. */
const MOST_EXTRA_LETTERS = 30;
/** A recogniser's spelling of a word is at least this like the book's. */
const SAME_WORD_LIKENESS = 0.65;

const wordsOf = (text: string) =>
  segmentsOf(
    text
      .normalize('NFKD')
      .replace(/\p{Mn}/gu, '')
      .toLowerCase(),
    'word',
  ).map((word) => word.text);

/** In letters. A digit takes as long to say as a short word. */
const spokenLengthOf = (words: string[]) => words.join('').replace(/\p{N}/gu, 'digit').length;

/** The pairs of indexes of a longest common subsequence. */
function commonPairs<Item>(one: Item[], other: Item[], isSame: (one: Item, other: Item) => boolean) {
  const lengths = Array.from({ length: one.length + 1 }, () => new Uint16Array(other.length + 1));
  for (let i = one.length - 1; i >= 0; i--)
    for (let j = other.length - 1; j >= 0; j--)
      lengths[i][j] = isSame(one[i], other[j])
        ? lengths[i + 1][j + 1] + 1
        : Math.max(lengths[i + 1][j], lengths[i][j + 1]);
  const pairs: [number, number][] = [];
  for (let i = 0, j = 0; i < one.length && j < other.length; ) {
    if (isSame(one[i], other[j])) pairs.push([i++, j++]);
    else if (lengths[i + 1][j] >= lengths[i][j + 1]) i += 1;
    else j += 1;
  }
  return pairs;
}

function likenessOf(one: string, other: string) {
  const shared = commonPairs([...one], [...other], Object.is).length;
  return (2 * shared) / Math.max(1, one.length + other.length);
}

/** What the text and the transcript each have before, between and after the words that they share. */
function differencesOf(text: string, transcript: string) {
  const written = wordsOf(text);
  const heard = wordsOf(transcript);
  const pairs = commonPairs(written, heard, (one, other) => likenessOf(one, other) >= SAME_WORD_LIKENESS);
  return [...pairs, [written.length, heard.length]].map(([i, j], index) => {
    const [iBefore, jBefore] = pairs[index - 1] ?? [-1, -1];
    const words = written.slice(iBefore + 1, i);
    return {
      words: words.length,
      written: spokenLengthOf(words),
      heard: spokenLengthOf(heard.slice(jBefore + 1, j)),
    };
  });
}

/** The clip says something else, leaves out two words in a row, or adds a long stretch. */
export function differsFromText(text: string, transcript: string) {
  if (likenessOf(wordsOf(text).join(''), wordsOf(transcript).join('')) < LEAST_LIKENESS) return true;
  return differencesOf(text, transcript).some(
    ({ words, written, heard }) =>
      (words >= 2 && heard < 0.3 * written) || heard - written > MOST_EXTRA_LETTERS,
  );
}

/** The clip has lost the start of its text, or has a scrap of the phrase before. */
export function startsWrongly(text: string, transcript: string) {
  const [{ written, heard }] = differencesOf(text, transcript);
  return (written === 0) !== (heard === 0);
}
