import type { Seconds } from '../../book/position.ts';
import { plainText } from '../../book/text-document.ts';
import type { Fileset, Inspection } from '../inspection.ts';
import { within } from '../located-xml.ts';
import { spotOf } from '../written-clips.ts';
import type { HeardClip } from './listening-checks.ts';
import { lengthOf, phrasesOf } from './listening-checks.ts';

/** With fewer phrases than this, a book has no pace of its own to compare with. */
const FEWEST_PHRASES = 8;
const MISFIT_FACTOR = 3;
const LEAST_MISFIT: Seconds = 4;
/** A digit is a word when it is spoken. */
const LETTERS_TO_A_DIGIT = 5;

/** Finds phrases that are much longer or shorter than their text would be at the usual pace of this book. */
export function checkPace(inspection: Inspection, { main }: Fileset, narration: readonly HeardClip[]): void {
  const phrases = [...phrasesOf(narration)].flatMap(([par, clips]) => {
    const reader = par.elements.find(({ local }) => local === 'text');
    const target = reader && inspection.follow(reader, reader.attributes.src).target;
    // In the NCC a heading stands for its whole section. Pictures, formulas and page numbers are put in other words.
    const isPlain =
      target &&
      target.file !== main.file &&
      inspection.readers.get(target)?.length === 1 &&
      !within(target).some(({ local }) => /^(img|math|pagenum|noteref)$/.test(local));
    const letters = isPlain ? lettersIn(plainText(target)) : 0;
    return letters > 0 && clips[0] ? [{ first: clips[0], letters, length: lengthOf(clips) }] : [];
  });
  if (phrases.length < FEWEST_PHRASES) return;
  const paces = phrases.map(({ letters, length }) => length / letters).sort((one, other) => one - other);
  const usual = paces[paces.length >> 1] ?? 0;
  for (const { first, letters, length } of phrases) {
    const expected = letters * usual;
    if (
      Math.abs(length - expected) > LEAST_MISFIT &&
      Math.max(length / expected, expected / length) > MISFIT_FACTOR
    )
      inspection.report(
        'phrase-length',
        first.tag,
        `This phrase takes ${length.toFixed(1)} s, where its text would take about ${expected.toFixed(1)} s.`,
        spotOf(first),
      );
  }
}

function lettersIn(text: string): number {
  return (text.match(/\p{L}/gu)?.length ?? 0) + LETTERS_TO_A_DIGIT * (text.match(/\p{N}/gu)?.length ?? 0);
}
