import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readMovie } from '../../../player-core/audio/mp4/movie.ts';
import { bytes, u16, u32 } from '../../support/binary.ts';
import { box, full } from '../../support/mp4.ts';

const COUNT = 300_001;
const SIZES = Array.from({ length: COUNT }, (_, i) => 1 + ((i * i) % 13));

function sizesBox(bits: number) {
  const table = Buffer.alloc(Math.ceil((COUNT * bits) / 8));
  for (const [i, size] of SIZES.entries()) {
    if (bits === 4) table[i >> 1] |= i % 2 ? size : size << 4;
    else table.writeUIntBE(size, (i * bits) / 8, bits / 8);
  }
  return bits === 32 ? full('stsz', u32(0, COUNT), table) : full('stz2', u32(bits, COUNT), table);
}

/** A movie with a gap after each chunk, and where each of its samples lies. */
function longMovie(bits: number, perChunk: number) {
  const offsets: number[] = [];
  let offset = 0;
  for (const [i, size] of SIZES.entries()) {
    if (i % perChunk === 0) offset += 100;
    offsets.push(offset);
    offset += size;
  }
  const chunks = offsets.filter((_, i) => i % perChunk === 0);
  const table = box(
    'stbl',
    full('stsd', u32(1), box('mp4a', Buffer.alloc(28))),
    full('stts', u32(2, 1000, 960, COUNT - 1000, 1024)),
    full('stsc', u32(1, 1, perChunk, 1)),
    sizesBox(bits),
    full('stco', u32(chunks.length, ...chunks)),
  );
  const media = box(
    'mdia',
    full('mdhd', u32(0, 0, 44_100, 0), u16(0, 0)),
    full('hdlr', u32(0), 'soun', Buffer.alloc(13)),
    box('minf', table),
  );
  const track = box('trak', box('tkhd', u32(1, 0, 0, 1), Buffer.alloc(68)), media);
  const header = full('mvhd', u32(0, 0, 1000, 0), Buffer.alloc(80));
  return { file: bytes(box('ftyp', 'M4B ', u32(0)), box('moov', header, track)), offsets };
}

test.each([
  [32, 43],
  [32, COUNT],
  [16, 8192],
  [8, 20_000],
  [4, 777],
])(
  'in a long table with sizes of %i bits and %i samples to a chunk, any sample is found in any order',
  async (bits, perChunk) => {
    const { file, offsets } = longMovie(bits, perChunk);
    let bytesRead = 0;
    const read = async (offset: number, length: number) => {
      bytesRead += length;
      return file.subarray(offset, offset + length);
    };
    const samples = (await readMovie({ size: file.length, read }, 'a.m4b')).tracks[0].samples();
    expect(bytesRead).toBeLessThan(40_000);
    expect(samples.count).toBe(COUNT);
    const wanted = [
      COUNT - 1,
      0,
      8191,
      8192,
      ...fc.sample(fc.noBias(fc.nat(COUNT - 1)), { seed: 1, numRuns: 30 }),
    ];
    for (const sample of wanted) {
      expect(await samples.placeOf(sample)).toEqual({ offset: offsets[sample], size: SIZES[sample] });
      expect(samples.startOf(sample)).toBe(1024 * sample - 64 * Math.min(sample, 1000));
    }
  },
);

test('the movie box of an open book is read once, and again when its file has changed', async () => {
  const { file } = longMovie(32, 43);
  let reads = 0;
  const read = async (offset: number, length: number) => {
    reads += 1;
    return file.subarray(offset, offset + length);
  };
  const cache = { recall: async () => undefined, keep() {} };
  const readsFor = async (stamp: string) => {
    reads = 0;
    await readMovie({ size: file.length, read, stamp, cache }, 'a.m4b');
    return reads;
  };
  const first = await readsFor('old');
  expect(first).toBeGreaterThan(0);
  expect([await readsFor('old'), await readsFor('new')]).toEqual([0, first]);
});
