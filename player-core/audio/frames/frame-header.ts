/** The start of a frame in a bare stream: MPEG audio (ISO/IEC 11172-3 and 13818-3), AAC in ADTS, or AC-3. */
export interface FrameHeader {
  readonly coding: 'mpeg' | 'aac' | 'ac3';
  /** Stands for all that the frames of one stream share, such as the coding and the sample rate. */
  readonly stream: number;
  /** 0 unless it is MPEG audio. */
  readonly layer: number;
  readonly sampleRate: number;
  readonly channels: 1 | 2;
  /** Samples for each channel. */
  readonly samples: number;
  readonly bytes: number;
  /** In layer III, the bytes after the header that are not audio data. */
  readonly sideInfoBytes: number;
}

export const MAX_FRAME_BYTES = 8191;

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
  const first = bytes[offset];
  const second = bytes[offset + 1] ?? 0;
  const isAc3 = first === 0x0b && second === 0x77;
  if (!isAc3 && (first !== 0xff || second < 0xe0)) return undefined;
  if (isAc3 || (second & 0xf6) === 0xf0) return otherHeaderAt(bytes, offset, isAc3);
  if (offset + 4 > bytes.length) return undefined;
  const third = bytes[offset + 2] ?? 0;
  const mode = (bytes[offset + 3] ?? 0) >> 6;
  const key = (second << 10) | (third << 2) | mode;
  const cached = known.get(key);
  if (cached) return cached;
  const header = parseHeader(second, third, mode);
  known.set(key, header);
  return header;
}

function otherHeaderAt(bytes: Uint8Array, offset: number, isAc3: boolean): FrameHeader | undefined {
  if (offset + 7 > bytes.length) return undefined;
  const at = (index: number): number => bytes[offset + index] as number;
  return isAc3 ? ac3Header(at(2), at(3), at(4), at(5)) : adtsHeader(at(2), at(3), at(4), at(5), at(6));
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
  return {
    coding: 'mpeg',
    stream,
    layer,
    sampleRate,
    channels,
    samples,
    bytes: slots * slotBytes,
    sideInfoBytes,
  };
}

const ADTS_RATES = [96000, 88200, 64000, 48000, 44100, 32000, 24000, 22050, 16000, 12000, 11025, 8000, 7350];
const ADTS_STREAMS = 0x10000;
const AC3_STREAMS = 0x20000;

export function isMpegStream(stream: number): boolean {
  return stream < ADTS_STREAMS;
}

/** The decoder of such a coding tells its channels. */
function notMpeg(
  coding: 'aac' | 'ac3',
  stream: number,
  sampleRate: number,
  samples: number,
  bytes: number,
): FrameHeader {
  return { coding, stream, layer: 0, sampleRate, channels: 1, samples, bytes, sideInfoBytes: 0 };
}

/** ISO/IEC 14496-3 §1.A.2.2. */
function adtsHeader(
  third: number,
  fourth: number,
  fifth: number,
  sixth: number,
  seventh: number,
): FrameHeader | undefined {
  const sampleRate = ADTS_RATES[(third >> 2) & 15];
  const bytes = ((fourth & 3) << 11) | (fifth << 3) | (sixth >> 5);
  if (!sampleRate || bytes <= 7) return undefined;
  const stream = ADTS_STREAMS | ((third & 0xfd) << 4) | ((fourth >> 6) << 2) | (seventh & 3);
  return notMpeg('aac', stream, sampleRate, 1024 * (1 + (seventh & 3)), bytes);
}

const AC3_RATES = [48000, 44100, 32000];
const AC3_KBITS = [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384, 448, 512, 576, 640];

/** ATSC A/52 §5.3.1, and §E.1.2 for Enhanced AC-3, whose versions are those above 10. */
function ac3Header(third: number, fourth: number, fifth: number, sixth: number): FrameHeader | undefined {
  const [sampleRate, kbits, version] = [AC3_RATES[fifth >> 6], AC3_KBITS[(fifth & 63) >> 1], sixth >> 3];
  if (!sampleRate || version > 16) return undefined;
  if (version > 10) {
    const [samples = 0, words] = [[256, 512, 768, 1536][(fifth >> 4) & 3], ((third & 7) << 8) + fourth + 1];
    const stream = AC3_STREAMS | 0x100 | (fifth & 0xf0);
    return words > 3 ? notMpeg('ac3', stream, sampleRate, samples, 2 * words) : undefined;
  }
  if (!kbits) return undefined;
  const words = Math.floor((kbits * 96_000) / sampleRate) + (sampleRate === 44100 ? fifth & 1 : 0);
  const stream = AC3_STREAMS | (fifth & 0xc0);
  return notMpeg('ac3', stream, sampleRate, 1536, 2 * words);
}
