export type Granularity = 'sentence' | 'word' | 'character';

export interface Segment {
  readonly text: string;
  readonly index: number;
}

const SEGMENTERS: Readonly<Record<Granularity, Intl.Segmenter>> = {
  sentence: new Intl.Segmenter(undefined, { granularity: 'sentence' }),
  word: new Intl.Segmenter(undefined, { granularity: 'word' }),
  character: new Intl.Segmenter(undefined, { granularity: 'grapheme' }),
};

/** Words are found in scripts without spaces too. A run of white space is one character. */
export function segmentsOf(text: string, granularity: Granularity): Segment[] {
  return [...SEGMENTERS[granularity].segment(text)]
    .filter(
      ({ segment, index, isWordLike = true }) =>
        isWordLike && !(/^\s/.test(segment) && /\s/.test(text.charAt(index - 1))),
    )
    .map(({ segment, index }) => ({ text: segment, index }));
}

export function segmentAt(text: string, index: number, granularity: Granularity): Segment {
  const start = index + Math.max(0, text.slice(index, index + 200).search(/\S/));
  const found = SEGMENTERS[granularity].segment(text).containing(start);
  return { text: found?.segment ?? '', index: found?.index ?? start };
}
