import { spawnSync } from 'node:child_process';
import { readdirSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { deflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InflatingSource } from '../../main/files/inflating-source.ts';
import { AudioLibrary } from '../../player-core/audio/audio-library.ts';
import { BookError } from '../../player-core/book/book-error.ts';
import { type ByteSource, sourceOf } from '../../player-core/book/book-files.ts';
import { noise } from '../support/audio-files.ts';
import { heading, list, newFile, page } from '../support/book-parts.ts';
import { BELLIS, bellis, environment } from '../support/command-line.ts';
import { daisy202Book } from '../support/daisy202.ts';
import { linkFolder, scratchFolder, writeFiles } from '../support/folders.ts';
import { MemoryFiles } from '../support/memory-files.ts';
import { readWhole } from '../support/read-whole.ts';
import { toneBook } from '../support/tone-book.ts';
import { zip } from '../support/zip.ts';

const { files } = await toneBook([heading(1, 'a'), page('1'), newFile, list('b', 'c')], {
  formats: [
    { type: 'wav', rate: 8000 },
    { type: 'vbr', rate: 22050 },
  ],
});
const CENTRAL_HEADER = Buffer.from('PK\x01\x02', 'latin1');

describe('seeded mutations end in a result or a clear error', () => {
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat(9999)), fc.nat(4), fc.nat(255)), {
    minLength: 1,
    maxLength: 6,
  });

  function mutate(content: string | Uint8Array, changes: [number, number, number][], reach = Infinity) {
    let bytes = Buffer.from(content);
    for (const [where, kind, value] of changes) {
      const at = Math.floor((where / 10_000) * Math.min(bytes.length, reach));
      const middles = [
        Buffer.from([value]),
        Buffer.alloc(4, 255),
        Buffer.from('<>&"/='[value % 6]),
        bytes.subarray(value, 2 * value),
      ];
      const middle = middles[kind] ?? Buffer.alloc(0);
      bytes = Buffer.concat([
        bytes.subarray(0, at),
        middle,
        bytes.subarray(kind === 4 ? at + value * value : at + (kind < 2 ? middle.length : 0)),
      ]);
    }
    return bytes;
  }

  async function holds(read: (changes: [number, number, number][]) => Promise<unknown>) {
    const outcomes = new Set();
    await fc.assert(
      fc.asyncProperty(edits, async (changes) => {
        const error = await read(changes).then(
          () => undefined,
          (thrown) => thrown,
        );
        outcomes.add(error ? 'error' : 'result');
        if (error && !(error instanceof BookError)) throw error;
        if (error) expect(error.message).toContain(error.file);
      }),
      { seed: 5, numRuns: 200 },
    );
    expect(outcomes).toContain('result');
  }

  test.each(['book.opf', 'book.ncx', 's2.smil', 'text.xml'])('of %s', (path) =>
    holds((changes) =>
      readWhole({
        files: new MemoryFiles({ ...files, [path]: mutate(files[path], changes) }),
        mainFile: 'book.opf',
      }),
    ),
  );

  test.each(['ncc.html', 's1.smil', 'text.html'])('of %s in DAISY 2.02', async (path) => {
    const old = (await daisy202Book()).files;
    await holds((changes) =>
      readWhole({
        files: new MemoryFiles({ ...old, [path]: mutate(old[path], changes) }),
        mainFile: 'ncc.html',
      }),
    );
  });

  test.each([
    ['a1.wav', 60],
    ['a2.mp3', Infinity],
  ])('of %s', (path, reach) =>
    holds(async (changes) => {
      const file = await new AudioLibrary(
        new MemoryFiles({ audio: mutate(files[path], changes, reach) }),
      ).open('audio');
      const samples = await file.read(0, await file.length());
      expect([samples.every(Number.isFinite), (await file.read(3000, 10)).length <= 20]).toEqual([
        true,
        true,
      ]);
    }),
  );

  test('of a zip', async () => {
    const archive = await zip({
      ...files,
      'a1.wav': files['a1.wav'].subarray(0, 900),
      'a2.mp3': files['a2.mp3'].subarray(0, 2000),
    });
    await holds((changes) => readWhole(join(writeFiles({ 'b.zip': mutate(archive, changes) }), 'b.zip')));
  });
});

describe('past a limit, the refusal is clear and needs little memory', () => {
  const refusal = (path: string) => {
    const args = ['--max-old-space-size=160', BELLIS, 'timeline', path];
    const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', env: environment() });
    return [status, stderr];
  };
  const archiveOf = (bytes: Buffer) => join(writeFiles({ 'b.zip': bytes }), 'b.zip');

  test('of size', () => {
    const folder = writeFiles({ 'book.opf': '<package>' });
    truncateSync(join(folder, 'book.opf'), 257 * 2 ** 20);
    expect(refusal(folder)).toEqual([2, 'Bellis cannot read book.opf: it is larger than 256 MB.\n']);
  });

  test.each([
    ['book.opf', '<a>'],
    ['ncc.html', '<div>'],
  ])('of nesting, in %s', (name, tag) => {
    expect(refusal(writeFiles({ [name]: tag.repeat(5e6) }))).toEqual([
      2,
      `Bellis cannot read ${name}: its elements are nested more than 256 deep.\n`,
    ]);
  });

  test('of entity expansion', () => {
    const opf = `<!DOCTYPE a [<!ENTITY e "${'x'.repeat(1e5)}">]><a>${'&e;'.repeat(1e5)}</a>`;
    expect(refusal(writeFiles({ 'book.opf': opf }))).toEqual([
      2,
      'Bellis cannot read book.opf: its entities expand to more than 10 MB.\n',
    ]);
  });

  test('of entries in an archive', async () => {
    const one = await zip({ a: '' }, { zip64: true });
    const [start, end] = [one.indexOf(CENTRAL_HEADER), one.indexOf(Buffer.from('PK\x06\x06', 'latin1'))];
    const directory = Buffer.concat(Array(100_001).fill(one.subarray(start, end)));
    const tail = Buffer.from(one.subarray(end));
    for (const [at, value] of [
      [24, 100_001],
      [32, 100_001],
      [40, directory.length],
      [64, start + directory.length],
    ])
      tail.writeBigUInt64LE(BigInt(value), at);
    expect(refusal(archiveOf(Buffer.concat([one.subarray(0, start), directory, tail])))).toEqual([
      2,
      'Bellis cannot read b.zip: it holds more than 100,000 files.\n',
    ]);
  });

  test('of the size that an entry declares', async () => {
    const bomb = await zip({ 'book.opf': Buffer.alloc(2e8, ' ') }, { zip64: false });
    bomb.writeUInt32LE(1000, bomb.indexOf(CENTRAL_HEADER) + 24);
    expect(refusal(archiveOf(bomb))).toEqual([
      2,
      'book.opf is damaged: it unpacks to more than the size that its archive declares.\n',
    ]);
  });
});

test('audio outside the book is never read, however it is named', () => {
  const outer = writeFiles({ 'private.wav': files['a1.wav'] });
  for (const src of [
    '../private.wav',
    '%2e%2e/private.wav',
    '..\\private.wav',
    join(outer, 'private.wav'),
    `file://${outer}/private.wav`,
    'linked/private.wav',
    'LINKED/private.wav',
  ]) {
    const folder = writeFiles(
      { ...files, 's1.smil': String(files['s1.smil']).replaceAll('a1.wav', src) },
      join(outer, `book${readdirSync(outer).length}`),
    );
    linkFolder(outer, join(folder, 'linked'));
    const { status, stderr } = bellis([
      'export',
      folder,
      '--to',
      's1.smil',
      '-o',
      join(scratchFolder(), 'out.wav'),
    ]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/lies outside the folder|is missing/)]);
  }
});

test('an archive writes nothing, and a name in it cannot lead out of its book', async () => {
  const smil = String(files['s1.smil']).replaceAll('a1.wav', '../a1.wav');
  const folder = writeFiles({
    'b.zip': await zip({ ...files, 's1.smil': smil, '../a1.wav': files['a1.wav'] }),
  });
  expect(bellis(['info', join(folder, 'b.zip')]).stderr).toBe('../a1.wav is missing from this book.\n');
  expect(readdirSync(folder)).toEqual(['b.zip']);
});

test('a seek in a deflated entry inflates little, once the way there has been passed', async () => {
  const plain = Buffer.from(noise(1000, 8000).buffer);
  const deflated = sourceOf(deflateRawSync(plain, { level: 1 }));
  let taken = 0;
  const read = (offset: number, length: number) => {
    taken += length;
    return deflated.read(offset, length);
  };
  const source = new InflatingSource({ size: deflated.size, read }, plain.length, 'a.wav');
  await source.read(plain.length - 1, 1);
  for (const offset of fc.sample(fc.noBias(fc.nat(plain.length)), { seed: 2, numRuns: 30 })) {
    taken = 0;
    expect(plain.subarray(offset, offset + 50_000).equals(await source.read(offset, 50_000))).toBe(true);
    expect(taken).toBeLessThan(2e6);
  }
});

describe('a deflated entry', () => {
  const plain = Buffer.from(noise(60, 8000).buffer);
  const deflated = deflateRawSync(plain, { level: 1 });
  const open = (data: ByteSource, size = plain.length) => new InflatingSource(data, size, 'a.wav');
  const holds = async (source: ByteSource, offset: number, length: number) =>
    plain.subarray(offset, Math.min(offset + length, source.size)).equals(await source.read(offset, length));

  test('gives any ranges, asked for all at once, and nothing past its declared size', async () => {
    const ranges = fc.sample(fc.noBias(fc.tuple(fc.nat(2e6), fc.nat(6e5))), { seed: 3, numRuns: 30 });
    for (const source of [open(sourceOf(deflated)), open(sourceOf(deflated), 700_000)])
      expect(await Promise.all(ranges.map((range) => holds(source, ...range)))).not.toContain(false);
  });

  test('is read from its archive once while it is among the last two, if it is small', async () => {
    let taken = 0;
    const read = (offset: number, length: number) => {
      taken += length;
      return sourceOf(deflated).read(offset, length);
    };
    const [first, second, third] = [1, 2, 3].map(() => open({ size: deflated.length, read }));
    for (const source of [first, second, first, second]) expect(await holds(source, 1.5e6, 1000)).toBe(true);
    expect(taken).toBe(2 * deflated.length);
    for (const source of [third, first]) expect(await holds(source, 1e6, 1000)).toBe(true);
    expect(taken).toBe(4 * deflated.length);
  });

  test('gives all that comes before a cut, and names the file after it', async () => {
    const source = open(sourceOf(deflated.subarray(0, deflated.length / 2)));
    await expect(source.read(plain.length - 1, 1)).rejects.toThrow(/a\.wav.*cannot be unpacked/);
    expect(await holds(source, 0, Math.round(0.48 * plain.length))).toBe(true);
  });

  test('goes on when its disc comes back', async () => {
    let isOut = true;
    const source = open({
      size: deflated.length,
      read: (offset, length) =>
        isOut ? Promise.reject(BookError.missing('b.zip')) : sourceOf(deflated).read(offset, length),
    });
    await expect(source.read(5e5, 10)).rejects.toThrow(/b\.zip/);
    isOut = false;
    expect(await holds(source, 1e6, 1000)).toBe(true);
  });
});
