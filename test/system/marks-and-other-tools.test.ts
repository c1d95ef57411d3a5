import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openG726 } from '../../player-core/audio/g726-file.ts';
import { sine, wav } from '../support/audio-files.ts';
import { HAS_SHARED, ROOT, scratchFolder } from '../support/folders.ts';
import { markExporter, randomMarks } from '../support/random-marks.ts';
import { decodeWithFfmpeg, dtdFaults, ffmpeg } from '../support/system-tools.ts';

test.skipIf(!HAS_SHARED)('xmllint finds every exported file valid (skipped without ../shared)', async () => {
  const { notes, write } = await markExporter();
  const audio = await notes.keep(wav([sine(500, 0.2, 8000)], 8000), { src: 'a.wav', begin: 0, end: null });
  const file = join(scratchFolder(), 'marks.bmk');
  await fc.assert(
    fc.asyncProperty(randomMarks, async ({ lastMark, marks }) => {
      await write(file, {
        lastMark,
        marks: marks.map((mark, i) => (i % 3 === 0 ? { ...mark, audio, language: mark.label } : mark)),
      });
      expect(dtdFaults(file)).toBe('');
    }),
    { seed: 9, numRuns: 200 },
  );
});

/** Ten seconds of eSpeak at 8 kHz. How far ffmpeg strays from the standard depends on the sound, so it must stay the same. */
const SPEECH = join(ROOT, 'test', 'system', 'g726-speech.flac');

test.each(
  [16, 24, 32, 40].flatMap((kbits) => [
    [kbits, 'low-first', 'g726le'],
    [kbits, 'high-first', 'g726'],
  ]),
)('G.726 at %d kbit/s, %s, is what ffmpeg decodes', async (kbits, packing, codec) => {
  const file = join(scratchFolder(), 'note.726');
  ffmpeg('-i', SPEECH, '-c:a', codec, '-b:a', `${kbits}k`, '-f', codec, file);
  const expected = decodeWithFfmpeg('-f', codec, '-code_size', String(kbits / 8), '-i', file);
  const ours = await openG726(readFileSync(file), { kbits, packing, ffmpeg: kbits === 40 }).read(0, 1e6);
  const energy = (samples: Float32Array) => samples.reduce((total, sample) => total + sample * sample, 0);
  const decibels = 10 * Math.log10(energy(expected) / energy(ours.map((sample, i) => sample - expected[i])));
  expect(ours).toHaveLength(expected.length);
  // ffmpeg rounds in other places than the standard does, so it is close and not the same.
  expect(decibels).toBeGreaterThan(35);
});
