import { ByteReader, readingFields } from '../../audio/byte-reader.ts';
import { boxesIn } from '../../audio/mp4/boxes.ts';
import type { Edit, Track } from '../../audio/mp4/movie.ts';
import { tagText } from '../../audio/mp4/movie-tags.ts';
import type { ByteSource } from '../../book/book-files.ts';
import { coded } from '../../book/coded-message.ts';
import type { Seconds } from '../../book/position.ts';
import type { TimedWord } from '../../book/section.ts';
import { charCount } from '../../text/char-offset.ts';
import type { XmlNode } from '../../xml/xml-element.ts';
import { spanOf, withSpans } from '../markup/spans.ts';

/** One sample of a text track that has text, at its time in the presentation. */
export interface Caption {
  readonly begin: Seconds;
  readonly end: Seconds;
  readonly text: string;
  readonly markup: readonly XmlNode[];
  readonly words: readonly TimedWord[] | undefined;
}

const LARGEST_SAMPLE = 2 ** 18;
const FACES = [
  [1, 'b'],
  [2, 'i'],
  [4, 'u'],
] as const;
const CONTINUOUS_KARAOKE = 0x800;
/** Where the flags of the default style lie in a sample description (§9.16). */
const DEFAULT_FACE = 32;

export function isTextTrack({ entry }: Track): boolean {
  return entry?.type === 'tx3g' || entry?.type === 'text';
}

/** ITU-T J.124 §9. Chapter titles are stored in the same way. */
export async function readCaptions(source: ByteSource, track: Track, path: string): Promise<Caption[]> {
  const samples = track.samples();
  const captions: Caption[] = [];
  for (let index = 0; index < samples.count; index++) {
    const { offset, size } = await samples.placeOf(index);
    if (size <= 2) continue;
    const bytes = await source.read(offset, Math.min(size, LARGEST_SAMPLE));
    const content = readingFields(path, coded('timed text'), () => readSample(bytes, track));
    if (!/\S/.test(content.text)) continue;
    const [begin = 0, end = 0] = [index, index + 1].map(
      (sample) => samples.startOf(sample) / track.timescale,
    );
    for (const shown of presented(begin, end, track.edits)) captions.push({ ...content, ...shown });
  }
  return captions.sort((one, other) => one.begin - other.begin);
}

function presented(begin: Seconds, end: Seconds, edits: readonly Edit[]): { begin: Seconds; end: Seconds }[] {
  if (edits.length === 0) return [{ begin, end }];
  let time = 0;
  return edits.flatMap(({ from, length }) => {
    const start = time;
    time += length;
    if (from === undefined || end <= from || begin >= from + length) return [];
    return { begin: start + Math.max(0, begin - from), end: start + Math.min(length, end - from) };
  });
}

function readSample(bytes: Uint8Array, { entry, timescale }: Track): Omit<Caption, 'begin' | 'end'> {
  const sample = new ByteReader(bytes);
  const text = tagText(sample.bytes(sample.u16())).replace(/[\u0085\u2028\u2029]/g, '\n');
  // §9.2: offsets count characters, not bytes.
  const indexes = [...text.matchAll(/./gsu)].map(({ index }) => index);
  const rangeIn = (fields: ByteReader): [number, number] => [
    indexes[fields.u16()] ?? text.length,
    indexes[fields.u16()] ?? text.length,
  ];
  const description = entry?.type === 'tx3g' ? entry.body : new Uint8Array(DEFAULT_FACE + 1);
  const spans = [...text.matchAll(/(?<=\S[ \t]{0,80})[\r\n]/g)].map(({ index }) =>
    spanOf(index, index, 'br'),
  );
  const addFaces = (start: number, end: number, flags: number): void => {
    for (const [bit, name] of FACES) if (flags & bit && end > start) spans.push(spanOf(start, end, name));
  };
  const usualFace = description[DEFAULT_FACE] ?? 0;
  let styledTo = 0;
  let words: TimedWord[] | undefined;
  for (const { type, body } of boxesIn(sample.bytes(sample.left))) {
    const fields = new ByteReader(body);
    if (type === 'hlit') spans.push(spanOf(...rangeIn(fields), 'mark'));
    if (type === 'href')
      spans.unshift(
        spanOf(...rangeIn(fields), 'a', { href: tagText(fields.bytes(fields.u8())), external: 'true' }),
      );
    for (let count = type === 'styl' ? fields.u16() : 0; count > 0; count--) {
      const [start, end] = rangeIn(fields);
      addFaces(styledTo, start, usualFace);
      addFaces(start, end, fields.skip(2).u8());
      fields.skip(5);
      styledTo = end;
    }
    if (type !== 'krok') continue;
    const isContinuous = new ByteReader(description, 8).u32() & CONTINUOUS_KARAOKE;
    let offset = fields.u32() / timescale;
    words = fields.list(fields.u16(), () => {
      const from = offset;
      offset = fields.u32() / timescale;
      const [start, end] = rangeIn(fields);
      const charOffset = isContinuous ? 0 : charCount(text.slice(0, start));
      return { offset: from, charOffset, length: charCount(text.slice(0, end)) - charOffset };
    });
    words.push({ offset, charOffset: 0, length: 0 });
  }
  addFaces(styledTo, text.length, usualFace);
  return { text, markup: withSpans(text, spans), words };
}
