export interface PcmFormat {
  readonly sampleRate: number;
  readonly channels: 1 | 2;
}

/** Interleaved samples. A frame is one sample for each channel. */
export interface Pcm extends PcmFormat {
  readonly samples: Float32Array;
}

export function frameCount(pcm: Pcm): number {
  return pcm.samples.length / pcm.channels;
}

export function joinSamples(first: Float32Array, second: Float32Array): Float32Array {
  if (first.length === 0) return second;
  if (second.length === 0) return first;
  const joined = new Float32Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

export function remix(samples: Float32Array, from: 1 | 2, to: 1 | 2): Float32Array {
  if (from === to) return samples;
  const mixed = new Float32Array((samples.length / from) * to);
  if (to === 2) {
    for (let i = 0; i < mixed.length; i++) mixed[i] = samples[i >> 1] ?? 0;
  } else {
    for (let i = 0; i < mixed.length; i++) mixed[i] = ((samples[2 * i] ?? 0) + (samples[2 * i + 1] ?? 0)) / 2;
  }
  return mixed;
}

export function splitChannels(samples: Float32Array, channels: number): Float32Array[] {
  return Array.from({ length: channels }, (_, channel) => {
    const own = new Float32Array(samples.length / channels);
    for (let i = 0; i < own.length; i++) own[i] = samples[i * channels + channel] as number;
    return own;
  });
}
