/** The four bytes that start a frame of MPEG audio (ISO/IEC 11172-3 and 13818-3). */
export interface FrameHeader {
  /** Version, layer and sample rate, which all frames of a stream share. */
  readonly stream: number;
  readonly layer: number;
  readonly sampleRate: number;
  readonly channels: 1 | 2;
  /** Samples for each channel. */
  readonly samples: number;
  readonly bytes: number;
  /** In layer III, the bytes after the header that are not audio data. */
  readonly sideInfoBytes: number;
}

export const MAX_FRAME_BYTES = 2881;

const SAMPLE_RATES = [44100, 48000, 32000];
const MPEG1_KBITS = [
  [0, 32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448],
  [0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
];
const MPEG2_LAYER1_KBITS = [0, 32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256];
const MPEG2_KBITS = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
/** How far each value of the version field divides the sample rate. 1 is reserved. */
const RATE_DIVISORS = [4, 0, 2, 1];

/** A long file has a million frames but only a few different headers. */
const known = new Map<number, FrameHeader | undefined>();

export function frameHeaderAt(bytes: Uint8Array, offset: number): FrameHeader | undefined {
  const second = bytes[offset + 1] ?? 0;
  if (bytes[offset] !== 0xff || second < 0xe0 || offset + 4 > bytes.length) return undefined;
  const third = bytes[offset + 2] ?? 0;
  const mode = (bytes[offset + 3] ?? 0) >> 6;
  const key = (second << 10) | (third << 2) | mode;
  const cached = known.get(key);
  if (cached) return cached;
  const header = parseHeader(second, third, mode);
  known.set(key, header);
  return header;
}

function parseHeader(second: number, third: number, mode: number): FrameHeader | undefined {
  const divisor = RATE_DIVISORS[(second >> 3) & 3];
  const layer = 4 - ((second >> 1) & 3);
  const baseRate = SAMPLE_RATES[(third >> 2) & 3];
  const isMpeg1 = divisor === 1;
  const laterKbits = layer === 1 ? MPEG2_LAYER1_KBITS : MPEG2_KBITS;
  const kbits = (isMpeg1 ? MPEG1_KBITS[layer - 1] : laterKbits)?.[third >> 4];
  if (!divisor || layer === 4 || !baseRate || !kbits) return undefined;

  const sampleRate = baseRate / divisor;
  const channels = mode === 3 ? 1 : 2;
  const laterSamples = layer === 3 && !isMpeg1 ? 576 : 1152;
  const samples = layer === 1 ? 384 : laterSamples;
  const slotBytes = layer === 1 ? 4 : 1;
  const slots = Math.floor((samples * kbits * 125) / sampleRate / slotBytes) + ((third >> 1) & 1);
  const sideInfoBytes = (isMpeg1 ? [17, 32] : [9, 17])[channels - 1] ?? 0;
  const stream = ((second & 0x1e) << 8) | (third & 0x0c);
  return { stream, layer, sampleRate, channels, samples, bytes: slots * slotBytes, sideInfoBytes };
}
