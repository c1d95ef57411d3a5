import { joinBytes } from '../../player-core/audio/bytes.ts';
import { openAudio } from '../../player-core/audio/open-audio.ts';
import { PcmConverter } from '../../player-core/audio/pcm-converter.ts';
import { sourceOf } from '../../player-core/book/book-files.ts';

/** A frame of MPEG-2 layer III at 22,050 Hz, with a header and then only zeros. */
const SILENT_FRAME = Uint8Array.of(0xff, 0xf3, 0x60, 0xc0, ...new Uint8Array(152));

/** Decodes and resamples a moment of silence, since WebAssembly is compiled only as it is first run. */
export async function warmUpSound(): Promise<void> {
  const file = await openAudio(sourceOf(joinBytes(Array.from({ length: 40 }, () => SILENT_FRAME))), '', 0);
  const converter = new PcmConverter({ sampleRate: 48_000, channels: 2 }, { speed: 1, pitchFollows: false });
  const { sampleRate, channels } = file;
  await converter.push({ sampleRate, channels, samples: await file.read(0, sampleRate) });
  converter.flush();
  file.rest?.();
}
