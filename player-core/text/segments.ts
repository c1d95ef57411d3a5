export type Granularity = 'sentence' | 'word' | 'character';

export interface Segment {
  readonly text: string;
  readonly index: number;
}

const segmenters: Partial<Record<Granularity, Intl.Segmenter>> = {};

/** Each segmenter is made on first use, since loading its rules would hold up the start. */
export function segmenterFor(granularity: Granularity): Intl.Segmenter {
  segmenters[granularity] ??= new Intl.Segmenter(undefined, {
    granularity: granularity === 'character' ? 'grapheme' : granularity,
  });
  return segmenters[granularity];
}

/** Words are found in scripts without spaces too. A run of white space is one character. */
export function segmentsOf(text: string, granularity: Granularity): Segment[] {
  return [...segmenterFor(granularity).segment(text)]
    .filter(
      ({ segment, index, isWordLike = true }) =>
        isWordLike && !(/^\s/.test(segment) && /\s/.test(text.charAt(index - 1))),
    )
    .map(({ segment, index }) => ({ text: segment, index }));
}

export function segmentAt(text: string, index: number, granularity: Granularity): Segment {
  const start = index + Math.max(0, text.slice(index, index + 200).search(/\S/));
  const found = segmenterFor(granularity).segment(text).containing(start);
  return { text: found?.segment ?? '', index: found?.index ?? start };
}
