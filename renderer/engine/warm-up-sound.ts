import { silentMpeg } from '../../player-core/audio/mpeg/silence.ts';
import { openAudio } from '../../player-core/audio/open-audio.ts';
import { PcmConverter } from '../../player-core/audio/pcm-converter.ts';

/** Decodes and resamples a moment of silence, since WebAssembly is compiled only as it is first run. */
export async function warmUpSound(): Promise<void> {
  const file = await openAudio(silentMpeg(40), '', 0);
  const converter = new PcmConverter({ sampleRate: 48_000, channels: 2 }, { speed: 1, pitchFollows: false });
  const { sampleRate, channels } = file;
  await converter.push({ sampleRate, channels, samples: await file.read(0, sampleRate) });
  converter.flush();
  file.rest?.();
}
