import { bodyAt, boxesIn, fullBox } from './boxes.ts';

/** Where the samples of one track lie, and when they start. `times` has the end of the last one too. */
export interface SampleTable {
  readonly offsets: Float64Array;
  readonly sizes: Uint32Array;
  readonly times: Float64Array;
}

export interface Fragment {
  readonly start: number;
  readonly body: Uint8Array;
}

/** About 200 hours of AAC. */
const MOST_SAMPLES = 2 ** 25;

class TableBuilder {
  time = 0;
  private count = 0;
  private table: SampleTable = {
    offsets: new Float64Array(),
    sizes: new Uint32Array(),
    times: new Float64Array(1),
  };

  reserve(more: number): void {
    const { offsets, sizes, times } = this.table;
    if (this.count + more > MOST_SAMPLES) throw new RangeError('too many samples');
    if (this.count + more <= sizes.length) return;
    const room = Math.max(this.count + more, 2 * sizes.length);
    this.table = {
      offsets: new Float64Array(room),
      sizes: new Uint32Array(room),
      times: new Float64Array(room + 1),
    };
    this.table.offsets.set(offsets);
    this.table.sizes.set(sizes);
    this.table.times.set(times);
  }

  add(offset: number, size: number, duration: number): void {
    const { offsets, sizes, times } = this.table;
    offsets[this.count] = offset;
    sizes[this.count] = size;
    times[this.count] = this.time;
    this.time += duration;
    times[++this.count] = this.time;
  }

  finish(): SampleTable {
    const { table, count } = this;
    return {
      offsets: table.offsets.subarray(0, count),
      sizes: table.sizes.subarray(0, count),
      times: table.times.subarray(0, count + 1),
    };
  }
}

/** ITU-T J.124 §6: the samples in the movie box, and then those of each fragment. */
export function readSampleTable(
  moov: Uint8Array,
  trackId: number,
  stbl: Uint8Array | undefined,
  fragments: readonly Fragment[],
): SampleTable {
  const builder = new TableBuilder();
  addChunks(builder, stbl);
  const defaults = new Map(
    boxesIn(bodyAt(moov, 'mvex'), 'trex').map(({ body }) => {
      const { fields } = fullBox(body);
      return [fields.u32(), { duration: fields.skip(4).u32(), size: fields.u32() }];
    }),
  );
  for (const fragment of fragments) addFragment(builder, fragment, trackId, defaults);
  return builder.finish();
}

function sizesOf(stbl: Uint8Array | undefined): { count: number; next(): number } {
  const compact = bodyAt(stbl, 'stz2');
  const { fields } = fullBox(compact ?? bodyAt(stbl, 'stsz'));
  const [setting, count] = [fields.u32(), fields.u32()];
  if (!compact) return { count, next: () => setting || fields.u32() };
  let nibble: number | undefined;
  const next = (): number => {
    if (setting !== 4) return setting === 8 ? fields.u8() : fields.u16();
    const held = nibble;
    const byte = held ?? fields.u8();
    nibble = held === undefined ? byte & 15 : undefined;
    return held ?? byte >> 4;
  };
  return { count, next };
}

function addChunks(builder: TableBuilder, stbl: Uint8Array | undefined): void {
  const sizes = sizesOf(stbl);
  const wide = bodyAt(stbl, 'co64');
  const chunks = fullBox(wide ?? bodyAt(stbl, 'stco')).fields;
  const grouping = fullBox(bodyAt(stbl, 'stsc')).fields;
  const runs = grouping.list(grouping.u32(), () => ({
    first: grouping.u32(),
    samples: grouping.u32(),
    entry: grouping.u32(),
  }));
  const timing = fullBox(bodyAt(stbl, 'stts')).fields.skip(4);
  builder.reserve(sizes.count);
  chunks.skip(4);
  let [left, run, sameDuration, duration] = [sizes.count, 0, 0, 0];
  for (let chunk = 1; left > 0; chunk++) {
    let offset = wide ? chunks.i64() : chunks.u32();
    while ((runs[run + 1]?.first ?? Infinity) <= chunk) run += 1;
    for (let i = runs[run]?.samples ?? 0; i > 0 && left > 0; i--, left--, sameDuration--) {
      while (sameDuration === 0) [sameDuration, duration] = [timing.u32(), timing.u32()];
      const size = sizes.next();
      builder.add(offset, size, duration);
      offset += size;
    }
  }
}

/** The flags are those of ISO/IEC 14496-12 §8.8.7 and §8.8.8, each of which says that a field is there. */
function addFragment(
  builder: TableBuilder,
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
    if (clock && id === trackId) builder.time = Math.max(builder.time, fullBox(clock).time());
    offset = base;
    for (const { body } of boxesIn(traf, 'trun')) {
      const { flags: has, fields: run } = fullBox(body);
      const count = run.u32();
      if (has & 0x1) offset = base + run.i32();
      if (has & 0x4) run.skip(4);
      if (id === trackId) builder.reserve(count);
      else if (!(has & 0x200)) {
        offset += count * usualSize;
        continue;
      }
      for (let i = 0; i < count; i++) {
        const duration = has & 0x100 ? run.u32() : usualDuration;
        const size = has & 0x200 ? run.u32() : usualSize;
        run.skip((has & 0x400 ? 4 : 0) + (has & 0x800 ? 4 : 0));
        if (id === trackId) builder.add(offset, size, duration);
        offset += size;
      }
    }
  }
}
