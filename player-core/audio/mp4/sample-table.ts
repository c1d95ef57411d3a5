import { LRUCache } from 'lru-cache';
import { lastIndexUpTo } from '../../binary-search.ts';
import { ByteReader } from '../byte-reader.ts';
import { bodyAt, boxesIn, fullBox } from './boxes.ts';

export interface SamplePlace {
  readonly offset: number;
  readonly size: number;
}

export interface Fragment {
  readonly start: number;
  readonly body: Uint8Array;
}

/** Gives the bytes of a part of the movie box, which may have been left on the disk. */
export type PartReader = (part: Uint8Array) => Promise<Uint8Array>;

/** The table of sizes in the movie box (ISO/IEC 14496-12 §8.7.3). */
interface SizeTable {
  readonly count: number;
  read(first: number, end: number): Promise<number[]>;
}

/** About 200 hours of AAC. */
const MOST_SAMPLES = 2 ** 25;
/** In samples. A page is about three minutes of AAC. */
const PAGE = 8192;
const KEPT_PAGES = 3;

/**
 * Where the samples of one track lie, and when they start. A long book has millions, so they are kept as runs of one
 * duration and as chunks, and their sizes are read a page at a time.
 */
export class SampleTable {
  count = 0;
  /** The end of the last sample so far, in the track's time scale. */
  time = 0;
  private readonly runs = { firsts: [] as number[], starts: [] as number[], durations: [] as number[] };
  private readonly chunks = { firsts: [] as number[], offsets: [] as number[] };
  private readonly fragmentSizes: number[] = [];
  private readonly pages = new LRUCache<number, SamplePlace[]>({ max: KEPT_PAGES });
  /** The offsets of samples that start a page, which spare adding up a very long chunk again. */
  private readonly pageOffsets = new Map<number, number>();

  constructor(private readonly sizes: SizeTable) {}

  /** At `count` it gives the end of the last sample. */
  startOf(sample: number): number {
    const { firsts, starts, durations } = this.runs;
    const run = lastUpTo(firsts, sample);
    return (starts[run] ?? 0) + (sample - (firsts[run] ?? 0)) * (durations[run] ?? 0);
  }

  async placeOf(sample: number): Promise<SamplePlace> {
    const first = sample - (sample % PAGE);
    const page = this.pages.get(first) ?? (await this.readPage(first));
    return page[sample - first] ?? { offset: 0, size: 0 };
  }

  /** Adds samples of one duration. */
  addRun(samples: number, duration: number): void {
    const { firsts, starts, durations } = this.runs;
    if (this.count + samples > MOST_SAMPLES) throw new RangeError('too many samples');
    if (samples > 0 && (duration !== durations.at(-1) || this.time !== this.startOf(this.count))) {
      firsts.push(this.count);
      starts.push(this.time);
      durations.push(duration);
    }
    this.count += samples;
    this.time += samples * duration;
  }

  /** The samples of a chunk lie one after another, up to the first of the next chunk. */
  addChunk(first: number, offset: number): void {
    this.chunks.firsts.push(first);
    this.chunks.offsets.push(offset);
  }

  addFromFragment(size: number, duration: number): void {
    this.addRun(1, duration);
    this.fragmentSizes.push(size);
  }

  private async readPage(first: number): Promise<SamplePlace[]> {
    const { firsts, offsets } = this.chunks;
    let chunk = lastUpTo(firsts, first);
    let known = first;
    while (known > (firsts[chunk] ?? 0) && !this.pageOffsets.has(known)) known -= PAGE;
    let sample = Math.max(known, firsts[chunk] ?? 0);
    let offset = this.pageOffsets.get(sample) ?? 0;
    const page: SamplePlace[] = [];
    for (const size of await this.sizesOf(sample, Math.min(first + PAGE, this.count))) {
      while ((firsts[chunk + 1] ?? Infinity) <= sample) chunk += 1;
      if (firsts[chunk] === sample) offset = offsets[chunk] ?? 0;
      if (sample % PAGE === 0) this.pageOffsets.set(sample, offset);
      if (sample++ >= first) page.push({ offset, size });
      offset += size;
    }
    this.pages.set(first, page);
    return page;
  }

  private async sizesOf(first: number, end: number): Promise<number[]> {
    const { count } = this.sizes;
    const listed = first < count ? await this.sizes.read(first, Math.min(end, count)) : [];
    return listed.concat(this.fragmentSizes.slice(Math.max(0, first - count), Math.max(0, end - count)));
  }
}

/** The index of the last of some rising numbers that is not above the limit. */
function lastUpTo(numbers: readonly number[], limit: number): number {
  return lastIndexUpTo(numbers, Number, limit);
}

/** ITU-T J.124 §6: the samples in the movie box, and then those of each fragment. */
export function readSampleTable(
  moov: Uint8Array,
  trackId: number,
  stbl: Uint8Array | undefined,
  fragments: readonly Fragment[],
  readPart: PartReader,
): SampleTable {
  const sizes = sizeTableOf(stbl, readPart);
  const table = new SampleTable(sizes);
  const timing = fullBox(bodyAt(stbl, 'stts')).fields.skip(4);
  while (table.count < sizes.count)
    table.addRun(Math.min(timing.u32(), sizes.count - table.count), timing.u32());
  addChunks(table, stbl);
  const defaults = new Map(
    boxesIn(bodyAt(moov, 'mvex'), 'trex').map(({ body }) => {
      const { fields } = fullBox(body);
      return [fields.u32(), { duration: fields.skip(4).u32(), size: fields.u32() }];
    }),
  );
  for (const fragment of fragments) addFragment(table, fragment, trackId, defaults);
  return table;
}

function sizeTableOf(stbl: Uint8Array | undefined, readPart: PartReader): SizeTable {
  const compact = bodyAt(stbl, 'stz2');
  const { fields } = fullBox(compact ?? bodyAt(stbl, 'stsz'));
  const [setting, count] = [fields.u32(), fields.u32()];
  if (!compact && setting > 0) return { count, read: async (first, end) => Array(end - first).fill(setting) };
  const width = compact ? ({ 4: 0.5, 8: 1 }[setting] ?? 2) : 4;
  const entries = fields.bytes(Math.ceil(count * width));
  return {
    count,
    async read(first, end) {
      // A file that has been cut short since it was opened gives sizes of nothing.
      const wanted = entries.subarray(Math.floor(first * width), Math.ceil(end * width));
      const bytes = new Uint8Array(wanted.length);
      bytes.set(await readPart(wanted));
      const sizes = new ByteReader(bytes);
      if (width >= 1)
        return sizes.list(end - first, () =>
          width === 4 ? sizes.u32() : width === 2 ? sizes.u16() : sizes.u8(),
        );
      return [...bytes].flatMap((pair) => [pair >> 4, pair & 15]).slice(first % 2, (first % 2) + end - first);
    },
  };
}

function addChunks(table: SampleTable, stbl: Uint8Array | undefined): void {
  const wide = bodyAt(stbl, 'co64');
  const chunks = fullBox(wide ?? bodyAt(stbl, 'stco')).fields.skip(4);
  const grouping = fullBox(bodyAt(stbl, 'stsc')).fields;
  const runs = grouping.list(grouping.u32(), () => ({
    first: grouping.u32(),
    samples: grouping.u32(),
    entry: grouping.u32(),
  }));
  for (let chunk = 1, run = 0, sample = 0; sample < table.count; chunk++) {
    table.addChunk(sample, wide ? chunks.i64() : chunks.u32());
    while ((runs[run + 1]?.first ?? Infinity) <= chunk) run += 1;
    sample += runs[run]?.samples ?? 0;
  }
}

/** The flags are those of ISO/IEC 14496-12 §8.8.7 and §8.8.8, each of which says that a field is there. */
function addFragment(
  table: SampleTable,
  { start, body: moof }: Fragment,
  trackId: number,
  defaults: ReadonlyMap<number, { duration: number; size: number }>,
): void {
  let offset = start;
  for (const { body: traf } of boxesIn(moof, 'traf')) {
    const { flags, fields } = fullBox(bodyAt(traf, 'tfhd'));
    const id = fields.u32();
    const base = flags & 0x1 ? fields.i64() : flags & 0x20000 ? start : offset;
    if (flags & 0x2) fields.skip(4);
    const usualDuration = flags & 0x8 ? fields.u32() : (defaults.get(id)?.duration ?? 0);
    const usualSize = flags & 0x10 ? fields.u32() : (defaults.get(id)?.size ?? 0);
    const clock = bodyAt(traf, 'tfdt');
    if (clock && id === trackId) table.time = Math.max(table.time, fullBox(clock).time());
    offset = base;
    for (const { body } of boxesIn(traf, 'trun')) {
      const { flags: has, fields: run } = fullBox(body);
      const count = run.u32();
      if (has & 0x1) offset = base + run.i32();
      if (has & 0x4) run.skip(4);
      if (id === trackId && table.count + count > MOST_SAMPLES) throw new RangeError('too many samples');
      if (id === trackId) table.addChunk(table.count, offset);
      else if (!(has & 0x200)) {
        offset += count * usualSize;
        continue;
      }
      for (let i = 0; i < count; i++) {
        const duration = has & 0x100 ? run.u32() : usualDuration;
        const size = has & 0x200 ? run.u32() : usualSize;
        run.skip((has & 0x400 ? 4 : 0) + (has & 0x800 ? 4 : 0));
        if (id === trackId) table.addFromFragment(size, duration);
        offset += size;
      }
    }
  }
}
