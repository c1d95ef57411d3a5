import { BookError } from '../../book/book-error.ts';
import type { BookCache, ByteSource } from '../../book/book-files.ts';
import { coded } from '../../book/coded-message.ts';
import type { CopyGuard } from '../../book/copy-guard.ts';
import { strictest } from '../../book/copy-guard.ts';
import { checkDocumentSize } from '../../book/limits.ts';
import type { Seconds } from '../../book/position.ts';
import { ByteReader, readingFields } from '../byte-reader.ts';
import { ascii } from '../bytes.ts';
import type { Box, BoxPlace, FullBox } from './boxes.ts';
import { bodyAt, boxesIn, boxesOf, fullBox, isMp4 } from './boxes.ts';
import type { Fragment, PartReader, SampleTable } from './sample-table.ts';
import { readSampleTable } from './sample-table.ts';

/** A stretch of a track that is presented. With no `from`, it is a wait. */
export interface Edit {
  readonly from: Seconds | undefined;
  readonly length: Seconds;
}

export interface Track {
  readonly id: number;
  readonly handler: string;
  readonly isEnabled: boolean;
  readonly timescale: number;
  readonly language: string | undefined;
  /** The first sample description. Its type names the coding. */
  readonly entry: Box | undefined;
  readonly chapterTracks: readonly number[];
  readonly edits: readonly Edit[];
  samples(): SampleTable;
}

export interface Movie {
  /** A long table of sizes is left as zeros. */
  readonly moov: Uint8Array;
  readonly tracks: readonly Track[];
  readonly guard: CopyGuard | undefined;
}

const SECONDS_FROM_1904_TO_1970 = 2_082_844_800;
/** A box of up to this many bytes is read whole. */
const SMALL_BOX = 128 * 1024;
const AROUND_SIZES = ['moov', 'trak', 'mdia', 'minf', 'stbl'];
const SIZES_HEADER_BYTES = 12;

/** For each open book, the file that was read last. Its chapters, its cover, its sound and its length each ask for it. */
const lastMovies = new WeakMap<BookCache, { readonly version: string; readonly movie: Movie }>();

export async function readMovie(source: ByteSource, path: string): Promise<Movie> {
  const { cache, stamp } = source;
  if (!cache || !stamp) return readBoxes(source, path);
  const [last, version] = [lastMovies.get(cache), `${stamp} ${path}`];
  const movie = last?.version === version ? last.movie : await readBoxes(source, path);
  lastMovies.set(cache, { version, movie });
  return movie;
}

/**
 * Reads all of an MP4 file but its media. The libraries for this either leave out timed text or make an
 * object of every sample, and a long book has millions.
 */
async function readBoxes(source: ByteSource, path: string): Promise<Movie> {
  if (!isMp4(await source.read(0, 8))) throw BookError.damaged(path, 'it is not an MP4 file');
  const bodyOf = ({ bodyStart, end }: BoxPlace): Promise<Uint8Array> => {
    checkDocumentSize(end - bodyStart, path);
    return source.read(bodyStart, end - bodyStart);
  };
  let found: BoxPlace | undefined;
  const fragments: Fragment[] = [];
  const extensions: Uint8Array[] = [];
  for await (const place of boxesOf(source)) {
    if (place.end > source.size) break;
    if (place.type === 'moov') found ??= place;
    // A copy, which does not keep the whole buffer around it.
    if (place.type === 'moof')
      fragments.push({ start: place.start, body: new Uint8Array(await bodyOf(place)) });
    if (place.type === 'uuid')
      extensions.push(await source.read(place.bodyStart, Math.min(36, place.end - place.bodyStart)));
  }
  if (!found) throw BookError.damaged(path, 'it has no whole movie box, so it was probably cut off');
  const { bodyStart, end } = found;
  checkDocumentSize(end - bodyStart, path);
  const moov = new Uint8Array(end - bodyStart);
  const gaps = await readAllButSizes(source, found, moov);
  const readPart: PartReader = async (part) => {
    const start = bodyStart + part.byteOffset;
    return gaps.some((gap) => gap.start <= start && start < gap.end) ? source.read(start, part.length) : part;
  };
  return readingFields(path, coded('movie box'), () => ({
    moov,
    tracks: boxesIn(moov, 'trak').map(({ body }) => readTrack(body, moov, fragments, path, readPart)),
    guard: strictest([...extensions, ...boxesIn(moov, 'uuid').map(({ body }) => body)].map(readCopyGuard)),
  }));
}

/** Reads the body of a box into `room`, and gives the long tables of sizes that it left out. They are nearly all of a long book's movie box. */
async function readAllButSizes(
  source: ByteSource,
  { type, bodyStart, end }: BoxPlace,
  room: Uint8Array,
  depth = 0,
): Promise<BoxPlace[]> {
  const gaps: BoxPlace[] = [];
  let filled = bodyStart;
  const fillTo = async (limit: number): Promise<void> => {
    room.set(await source.read(filled, limit - filled), filled - bodyStart);
    filled = limit;
  };
  const mayHoldSizes = end - bodyStart > SMALL_BOX && type === AROUND_SIZES[depth];
  for await (const inner of mayHoldSizes ? boxesOf(source, bodyStart, end) : []) {
    if (inner.end > end) break;
    if (inner.end - inner.bodyStart <= SMALL_BOX) continue;
    if (type === 'stbl' && ['stsz', 'stz2'].includes(inner.type)) {
      await fillTo(inner.bodyStart + SIZES_HEADER_BYTES);
      gaps.push(inner);
    } else {
      await fillTo(inner.bodyStart);
      gaps.push(...(await readAllButSizes(source, inner, room.subarray(filled - bodyStart), depth + 1)));
    }
    filled = inner.end;
  }
  await fillTo(end);
  return gaps;
}

/** ITU-T J.124 §8. */
function readCopyGuard(body: Uint8Array): CopyGuard | undefined {
  if (ascii(body, 0, 4) !== 'cpgd') return undefined;
  const { flags, fields } = fullBox(body.subarray(16));
  const [forbidsCopy, date, days, plays] = [fields.u32(), fields.u32(), fields.u32(), fields.u32()];
  if (!forbidsCopy && flags === 0) return undefined;
  return {
    expires: flags & 1 ? (date - SECONDS_FROM_1904_TO_1970) * 1000 : Infinity,
    days: flags & 2 ? days : Infinity,
    plays: flags & 4 ? plays : Infinity,
  };
}

/** The field that follows the times of creation and change in the header of a movie, a track or its media. */
function afterDates(body: Uint8Array | undefined): FullBox & { readonly value: number } {
  const box = fullBox(body);
  box.time();
  box.time();
  return { ...box, value: box.fields.u32() };
}

function readTrack(
  trak: Uint8Array,
  moov: Uint8Array,
  fragments: readonly Fragment[],
  path: string,
  readPart: PartReader,
): Track {
  const { flags, value: id } = afterDates(bodyAt(trak, 'tkhd'));
  const media = afterDates(bodyAt(trak, 'mdia', 'mdhd'));
  const timescale = media.value;
  const movieScale = afterDates(bodyAt(moov, 'mvhd')).value;
  if (timescale === 0 || movieScale === 0) throw new RangeError('no time scale');
  media.time();
  const code = media.fields.u16();
  const language = String.fromCharCode(...[10, 5, 0].map((shift) => 0x60 + ((code >> shift) & 31)));
  const stbl = bodyAt(trak, 'mdia', 'minf', 'stbl');
  const chapters = new ByteReader(bodyAt(trak, 'tref', 'chap') ?? new Uint8Array());
  const { fields, time } = fullBox(bodyAt(trak, 'edts', 'elst'));
  const edits = fields.u32();
  let table: SampleTable | undefined;
  return {
    id,
    handler: fullBox(bodyAt(trak, 'mdia', 'hdlr'))
      .fields.skip(4)
      .ascii(4),
    isEnabled: (flags & 1) === 1,
    timescale,
    language: /^[a-z]{3}$/.test(language)
      ? new Intl.Locale(language).toString().replace(/^und$/, '') || undefined
      : undefined,
    entry: boxesIn(bodyAt(stbl, 'stsd')?.subarray(8))[0],
    chapterTracks: chapters.list(chapters.left >> 2, () => chapters.u32()),
    edits: fields.list(edits, (index) => {
      const [length, from] = [time(), time()];
      fields.skip(4);
      const isWait = from === -1 || from === 0xffffffff;
      // The edit list is written before any fragment, so its last edit runs on through them.
      const runsOn = !isWait && (length === 0 || (fragments.length > 0 && index === edits - 1));
      return {
        from: isWait ? undefined : from / timescale,
        length: runsOn ? Infinity : length / movieScale,
      };
    }),
    samples() {
      table ??= readingFields(path, coded('table of samples'), () =>
        readSampleTable(moov, id, stbl, fragments, readPart),
      );
      return table;
    },
  };
}
