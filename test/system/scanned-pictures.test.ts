import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { scannedToPng } from '../../main/print/scanned-picture.ts';
import { bytes } from '../support/binary.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { ffmpeg } from '../support/system-tools.ts';
import { largestDifference } from '../support/tones.ts';

const [WIDTH, HEIGHT] = [2803, 60];
const ROW_BYTES = Math.ceil(WIDTH / 8);

/** Noise, stripes and runs longer than any one code of T.4. */
const scan = bytes(
  `P4\n${WIDTH} ${HEIGHT}\n`,
  Uint8Array.from(
    { length: ROW_BYTES * HEIGHT },
    (_, at) =>
      [0, 255, Math.imul(at, at * 2654435761) >>> 13, at % 40 < 9 ? 255 : 3][
        Math.floor(at / ROW_BYTES / 3) % 4
      ],
  ),
);

/** The picture as libtiff writes it, and as libtiff reads that back. */
function throughLibtiff(options: string) {
  const cwd = writeFiles({ 'in.pbm': scan });
  execFileSync(
    'sh',
    [
      '-c',
      `ppm2tiff in.pbm plain.tif && tiffcp ${options} plain.tif coded.tif && tiffcp -s -c none -f msb2lsb coded.tif back.tif`,
    ],
    { cwd },
  );
  return {
    coded: readFileSync(join(cwd, 'coded.tif')),
    grey: ffmpeg('-i', join(cwd, 'back.tif'), '-f', 'rawvideo', '-pix_fmt', 'gray', '-'),
  };
}

function greyOf(png: Uint8Array) {
  const { data, channels } = decode(png);
  return data.filter((_, at) => at % channels === 0);
}

test.each([
  '-c g4',
  '-c g4 -f lsb2msb -B',
  '-c g4 -r 1000',
  '-c g3:1d',
  '-c g3:1d:fill',
  '-c g3:2d -r 1000',
  '-c g3:2d:fill -f lsb2msb',
  '-c none',
  '-c none -f lsb2msb',
  '-c packbits',
  '-c lzw',
  '-c g4 -t -w 32 -l 32',
  '-c none -t -w 64 -l 16',
])('a TIFF made with %s has the pixels that libtiff gives', (options) => {
  const { coded, grey } = throughLibtiff(options);
  expect(largestDifference(greyOf(scannedToPng(coded, 'a.tif')), grey)).toBe(0);
});

test('a PBM has the same pixels', () => {
  expect(largestDifference(greyOf(scannedToPng(scan, 'a.pbm')), throughLibtiff('').grey)).toBe(0);
});

test('a cut picture is named as damaged', () => {
  expect(() => scannedToPng(throughLibtiff('-c g4').coded.subarray(0, 300), 'a.tif')).toThrow(
    'a.tif is damaged',
  );
  expect(() => scannedToPng(scan.subarray(0, 300), 'a.pbm')).toThrow('a.pbm is damaged: it is cut off');
});

test.each([
  ['rgb24', '-c none'],
  ['rgb24', '-c packbits'],
  ['rgb24', '-c lzw -t -w 32 -l 32'],
  ['pal8', '-c packbits'],
  ['gray', '-c zip -t -w 16 -l 16'],
])('a TIFF of %s with %s has the colours that ffmpeg gives', (pixels, options) => {
  const [plain, coded] = ['plain.tif', 'coded.tif'].map((name) => join(scratchFolder(), name));
  ffmpeg('-f', 'lavfi', '-i', 'testsrc=s=75x50', '-frames:v', '1', '-pix_fmt', pixels, plain);
  execFileSync('tiffcp', [...options.split(' '), plain, coded]);
  const wanted = ffmpeg('-i', plain, '-f', 'rawvideo', '-pix_fmt', 'rgba', '-');
  expect(
    largestDifference(decode(scannedToPng(readFileSync(coded), 'a.tif')).data, wanted),
  ).toBeLessThanOrEqual(1);
});
