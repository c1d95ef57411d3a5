/** The root mean square of eSpeak's speech, so that neither voice startles after the other. */
const SPEECH_LEVEL = 0.1;
/** Samples above this are bent towards full scale, and never clipped. */
const KNEE = 0.7;
const SILENT_PEAK = 0.001;

/**
 * What brings a voice to the level of speech, from a sample of it, or undefined if that is silent or is not sound at all.
 * Piper scales each sentence to its own peak, which cannot be known while the sentence is still being made.
 */
export function gainFor(samples: Float32Array): number | undefined {
  const peak = samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
  if (!Number.isFinite(peak) || peak < SILENT_PEAK) return undefined;
  const sounding = samples.filter((sample) => Math.abs(sample) > peak / 100);
  const level = Math.sqrt(sounding.reduce((energy, sample) => energy + sample * sample, 0) / sounding.length);
  return Math.min(SPEECH_LEVEL / level, 1 / peak);
}

export function amplified(samples: Float32Array, gain: number): Float32Array {
  return samples.map((sample) => {
    const loud = sample * gain;
    const excess = Math.abs(loud) - KNEE;
    return excess > 0 ? Math.sign(loud) * (KNEE + (1 - KNEE) * Math.tanh(excess / (1 - KNEE))) : loud;
  });
}
