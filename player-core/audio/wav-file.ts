import { BookError } from '../book/book-error.ts';
import type { ByteSource } from '../book/book-files.ts';
import type { AudioFile } from './audio-file.ts';
import { ascii, viewOf } from './bytes.ts';
import { unsupportedCoding } from './codings.ts';
import type { PcmLayout, SampleReader } from './pcm-file.ts';
import { checkFormat, finite, pcmFile } from './pcm-file.ts';

const INTEGER = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;
const MAX_CHUNKS = 1000;

const SAMPLE_READERS: ReadonlyMap<string, SampleReader> = new Map<string, SampleReader>([
  [`${INTEGER}/8`, (view, at) => (view.getUint8(at) - 128) / 2 ** 7],
  [`${INTEGER}/16`, (view, at) => view.getInt16(at, true) / 2 ** 15],
  [`${INTEGER}/24`, (view, at) => ((view.getInt8(at + 2) << 16) | view.getUint16(at, true)) / 2 ** 23],
  [`${INTEGER}/32`, (view, at) => view.getInt32(at, true) / 2 ** 31],
  [`${FLOAT}/32`, (view, at) => finite(view.getFloat32(at, true))],
  [`${FLOAT}/64`, (view, at) => finite(view.getFloat64(at, true))],
]);

// biome-ignore format: a short list
const OTHER_CODINGS = new Map([[2, 'ADPCM'], [6, 'A-law'], [7, 'µ-law'], [0x11, 'IMA ADPCM'], [0x22, 'TrueSpeech'], [0x31, 'GSM'], [0x161, 'WMA']]);
/** MPEG audio, MP3 and AC-3. */
const FRAME_CODINGS = [0x50, 0x55, 0x2000];

/** Some tools put a WAV header before a stream of frames, which is then read as if it were bare. */
export async function holdsFrames(source: ByteSource): Promise<boolean> {
  const start = await source.read(0, 256);
  const at = ascii(start, 0, 246).indexOf('fmt ');
  return at >= 0 && at + 10 <= start.length && FRAME_CODINGS.includes(viewOf(start).getUint16(at + 8, true));
}

export function isWav(start: Uint8Array): boolean {
  return ['RIFF', 'RF64'].includes(ascii(start, 0, 4)) && ascii(start, 8, 4) === 'WAVE';
}

/** Linear PCM in RIFF WAVE (Z39.86 §5.1). */
export async function openWav(source: ByteSource, path: string): Promise<AudioFile> {
  let format: PcmLayout | undefined;
  let offset = 12;
  for (let chunks = 0; chunks < MAX_CHUNKS; chunks++) {
    const header = await source.read(offset, 8);
    if (header.length < 8) break;
    const size = viewOf(header).getUint32(4, true);
    offset += 8;
    if (ascii(header, 0, 4) === 'fmt ')
      format = readFormat(await source.read(offset, Math.min(size, 40)), path);
    if (ascii(header, 0, 4) === 'data' && format) {
      // A recorder that was cut off, or that wrote to a pipe, leaves a size of zero or of all ones.
      const stated = size === 0 || size === 0xffffffff ? Infinity : size;
      return pcmFile(source, format, offset, Math.min(stated, source.size - offset));
    }
    offset += size + (size % 2);
  }
  throw BookError.damaged(path, format ? 'it has no audio data' : 'it has no format chunk');
}

function readFormat(chunk: Uint8Array, path: string): PcmLayout {
  if (chunk.length < 16) throw BookError.damaged(path, 'its format chunk is cut short');
  const view = viewOf(chunk);
  const tag = view.getUint16(0, true);
  const coding = tag === EXTENSIBLE && chunk.length >= 26 ? view.getUint16(24, true) : tag;
  const channels = view.getUint16(2, true);
  const sampleRate = view.getUint32(4, true);
  const bits = view.getUint16(14, true);
  const readSample = SAMPLE_READERS.get(`${coding}/${bits}`);
  if (!readSample)
    throw unsupportedCoding(
      path,
      `${OTHER_CODINGS.get(coding) ?? `format ${coding} of ${bits} bits`} in WAV`,
    );
  checkFormat(path, sampleRate, channels);
  return { sampleRate, channels, sampleBytes: bits / 8, readSample };
}
