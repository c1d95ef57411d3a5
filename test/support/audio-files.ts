import { createMp3Encoder } from 'wasm-media-encoders';

export function sine(frequency: number, seconds: number, rate: number, level = 0.4) {
  const samples = new Float32Array(Math.round(seconds * rate));
  for (let i = 0; i < samples.length; i++)
    samples[i] = level * Math.sin((2 * Math.PI * frequency * i) / rate);
  return samples;
}

/** Seeded, and changing in loudness, so that an encoder uses its bit reservoir and many bit rates. */
export function noise(seconds: number, rate: number, seed = 1) {
  let state = seed;
  return Float32Array.from({ length: Math.round(seconds * rate) }, (_, i) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (state / 2 ** 32 - 0.5) * Math.max(0, Math.sin((i / rate) * 9)) ** 3;
  });
}

export function concat(parts: Float32Array[]) {
  const joined = new Float32Array(parts.reduce((total, part) => total + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

export function wav(channels: Float32Array[], rate: number, { bits = 16, extraChunk = false } = {}) {
  const width = bits / 8;
  const data = Buffer.alloc(channels[0].length * channels.length * width);
  channels.forEach((samples, channel) => {
    for (let i = 0; i < samples.length; i++) {
      const value = Math.round(samples[i] * 2 ** (bits - 1));
      const at = (i * channels.length + channel) * width;
      if (bits === 8) data.writeUInt8(value + 128, at);
      else data.writeIntLE(value, at, width);
    }
  });
  const format = Buffer.alloc(16);
  format.writeUInt16LE(1, 0);
  format.writeUInt16LE(channels.length, 2);
  format.writeUInt32LE(rate, 4);
  format.writeUInt32LE(rate * channels.length * width, 8);
  format.writeUInt16LE(channels.length * width, 12);
  format.writeUInt16LE(bits, 14);
  const extra = extraChunk ? [chunk('LIST', Buffer.from('odd'))] : [];
  return chunk(
    'RIFF',
    Buffer.concat([Buffer.from('WAVE'), chunk('fmt ', format), ...extra, chunk('data', data), ...extra]),
  );
}

function chunk(name: string, body: Buffer) {
  const header = Buffer.alloc(8, name);
  header.writeUInt32LE(body.length, 4);
  return Buffer.concat([header, body, Buffer.alloc(body.length % 2)]);
}

/** Reads the plain 16-bit files that `bellis export` writes. */
export function readWav(bytes: Buffer) {
  const channels = bytes.readUInt16LE(22);
  const frames = bytes.readUInt32LE(40) / 2 / channels;
  const left = new Float32Array(frames);
  for (let i = 0; i < frames; i++) left[i] = bytes.readInt16LE(44 + 2 * i * channels) / 32768;
  return { rate: bytes.readUInt32LE(24), channels, left };
}

/** This encoder writes no tag, so its files decode this many samples late. */
export const MP3_DELAY = 1105;

/** Constant bit rate if `kbits` is given, else variable. */
export async function mp3(channels: Float32Array[], rate: number, kbits?: number) {
  const encoder = await createMp3Encoder();
  const quality = kbits ? { bitrate: kbits } : { vbrQuality: 4 };
  encoder.configure({
    sampleRate: rate,
    outputSampleRate: rate,
    channels: channels.length,
    ...quality,
  } as never);
  const parts: Buffer[] = [];
  for (let at = 0; at < channels[0].length; at += rate) {
    parts.push(Buffer.from(encoder.encode(channels.map((samples) => samples.subarray(at, at + rate)))));
  }
  return Buffer.concat([...parts, Buffer.from(encoder.finalize())]);
}

export function id3Tag(body: Uint8Array) {
  const size = [21, 14, 7, 0].map((shift) => (body.length >> shift) & 127);
  return Buffer.concat([Buffer.from('ID3'), Buffer.from([3, 0, 0, ...size]), body]);
}
