/** The reader's own ways of saying words. */
export type Pronunciations = readonly { readonly written: string; readonly said: string }[];

/** One to a line, as in "Siobhan = Shivawn". Other lines are passed over. */
export function readPronunciations(lines: string): Pronunciations {
  return lines.split('\n').flatMap((line) => {
    const [, written, said] = /^\s*([^=]*[^=\s])\s*=\s*(.*\S)\s*$/.exec(line) ?? [];
    return written && said ? { written, said } : [];
  });
}

/** Replaces whole words, in any letter case. `indexOf` leads from an index in the new text back to one in the old. */
export function pronounce(
  text: string,
  list: Pronunciations,
): { text: string; indexOf(index: number): number } {
  const longestFirst = list.toSorted((one, other) => other.written.length - one.written.length);
  const choices = longestFirst.map(
    ({ written }) => `(${written.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&').replace(/\s+/g, '\\s+')})`,
  );
  // Scripts with no spaces have no edges of words to look for.
  const letter = '(?![\\p{sc=Han}\\p{sc=Hira}\\p{sc=Kana}\\p{sc=Thai}])[\\p{L}\\p{M}\\p{N}]';
  const matches =
    list.length === 0
      ? []
      : text.matchAll(new RegExp(`(?<!${letter})(?:${choices.join('|')})(?!${letter})`, 'giu'));
  const indexes: number[] = [];
  let [spoken, reached] = ['', 0];
  const keepUpTo = (end: number): void => {
    spoken += text.slice(reached, end);
    while (reached < end) indexes.push(reached++);
  };
  for (const match of matches) {
    const { said = '' } = longestFirst[match.slice(1).findIndex(Boolean)] ?? {};
    keepUpTo(match.index);
    spoken += said;
    for (let count = 0; count < said.length; count++) indexes.push(reached);
    reached += match[0].length;
  }
  keepUpTo(text.length);
  return { text: spoken, indexOf: (index) => indexes[index] ?? text.length };
}
