/** A text as it is to be said. `indexOf` leads from an index in it back to one in the text as it was written. */
export interface Rewording {
  readonly text: string;
  indexOf(index: number): number;
}

export function unchanged(text: string): Rewording {
  return { text, indexOf: (index) => index };
}

/** Replaces each match of a global pattern. All of a replacement leads back to the first letter or digit of its match. */
export function reword(
  before: Rewording,
  pattern: RegExp,
  replace: (match: RegExpExecArray) => string,
): Rewording {
  const written = before.text;
  const indexes: number[] = [];
  let text = '';
  let reached = 0;
  const keepUpTo = (end: number): void => {
    text += written.slice(reached, end);
    while (reached < end) indexes.push(reached++);
  };
  for (const match of written.matchAll(pattern)) {
    const said = replace(match);
    if (said === match[0]) continue;
    keepUpTo(match.index);
    text += said;
    const start = reached + Math.max(0, match[0].search(/[\p{L}\p{N}]/u));
    for (let count = 0; count < said.length; count++) indexes.push(start);
    reached += match[0].length;
  }
  if (reached === 0) return before;
  keepUpTo(written.length);
  return { text, indexOf: (index) => before.indexOf(indexes[index] ?? written.length) };
}
