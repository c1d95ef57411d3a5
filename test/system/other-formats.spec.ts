import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bytes } from '../support/binary.ts';
import { PBM } from '../support/cxmdf.ts';
import { encodedTones } from '../support/encoded-tones.ts';
import { epub, narratedEpub, TONES, xhtml } from '../support/epub.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { copyGuard, karaokeMp4 } from '../support/mp4.ts';
import { RECORDING_RATE as RATE, test } from '../support/sound-card.ts';
import { ffmpeg } from '../support/system-tools.ts';
import { toneNames, toneRuns } from '../support/tones.ts';
import { expect, press, reading, status, violations } from '../support/window.ts';

test('an EPUB is heard in step with its text, and a figure can be escaped', async ({
  page,
  open,
  recording,
}) => {
  await open({ files: narratedEpub() });
  await press(page, 'ArrowDown');
  await expect(reading(page)).toHaveText('Two');
  await press(page, 'ArrowRight');
  await expect(reading(page)).toHaveText('In');
  await press(page, 'Escape');
  await expect(reading(page)).toHaveText('End');
  await press(page, 'Control+Home', 'Space');
  await expect(status(page)).toContainText('End of the book');
  expect(toneNames(await recording.take(), RATE, TONES).join('')).toBe('abcdef');
  expect(await violations(page)).toEqual([]);
});

test('AAC sounds through WebCodecs, and a play count outlasts the window', async ({
  page,
  open,
  recording,
}) => {
  const book = join(writeFiles({ 'a.m4b': bytes(karaokeMp4(), copyGuard(4, { plays: 1 })) }), 'a.m4b');
  const env = { BELLIS_DATA_DIR: scratchFolder() };
  await open(book, env);
  await press(page, 'Space');
  await page.waitForFunction(() => String([...(CSS.highlights.get('word') ?? [])][0]) === 'quatre');
  await expect(status(page)).toContainText('End of the book');
  const runs = toneRuns(await recording.take(), RATE, TONES);
  expect(runs.map(({ name }) => name).join('')).toMatch(/^a+b+c+d+e+f+a+b+$/);
  expect(runs.reduce((total, { seconds }) => total + seconds, 0)).toBeCloseTo(4, 0);
  await open(book, env);
  await press(page, 'Control+Home', 'Space');
  await expect(page.getByText('as often as its publisher allows').first()).toBeVisible();
  expect(toneNames(await recording.take(), RATE, TONES)).toEqual([]);
});

test('a check in the window listens to AAC with the browser’s decoder', async ({ page, open }) => {
  const book = join(scratchFolder(), 'a.m4b');
  ffmpeg('-f', 'lavfi', '-i', 'anullsrc=r=22050:cl=mono', '-t', '45', '-c:a', 'aac', '-f', 'mp4', book);
  await open(book);
  const decoded = page.waitForRequest(/jobs\/aac\/decoded.*channels=[12]/);
  await press(page, 'Control+Shift+X');
  await decoded;
  await expect(page.getByRole('complementary', { name: 'Check' })).toContainText(
    /Send back\. Silence[^.]*: 45 seconds/,
  );
});

test('a scanned figure is shown, and a damaged one is named', async ({ page, open }) => {
  const cwd = writeFiles({ 'a.pbm': PBM });
  execFileSync('ppm2tiff', ['-c', 'g4', 'a.pbm', 'a.tif'], { cwd });
  const tiff = readFileSync(join(cwd, 'a.tif'));
  const text = xhtml('<p>Look.</p><img src="a.tif" alt="Whole"/><img src="b.tif" alt="Cut"/>');
  await open({
    files: epub({ 'a.xhtml': text, 'a.tif': tiff, 'b.tif': tiff.subarray(0, 12) }, { 'a.xhtml': '' }),
  });
  await expect(page.getByAltText('Whole')).toHaveJSProperty('naturalWidth', 8);
  await expect(page.getByText('b.tif is damaged').first()).toBeVisible();
});

test('Opus, Vorbis, FLAC, ADTS, AC-3 and an MP3 whose rate changes all sound in the window', async ({
  page,
  open,
  recording,
}) => {
  const joined = bytes(encodedTones('a.mp3', 'f', '-ar 44100'), encodedTones('a.mp3', 'a', '-ar 32000'));
  const tracks = ['1.opus', '2.ogg', '3.flac', '4.aac', '5.ac3'].map((name, index) => [
    name,
    encodedTones(name, 'abcde'[index], '-ar 48000'),
  ]);
  await open({ files: { ...Object.fromEntries(tracks), '6.mp3': joined } });
  await press(page, 'Space');
  await expect(status(page)).toContainText('End of the book');
  expect(toneNames(await recording.take(), RATE, TONES).join('')).toBe('abcdefa');
});
