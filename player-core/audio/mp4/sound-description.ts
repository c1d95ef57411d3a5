import { BookError } from '../../book/book-error.ts';
import { ByteReader } from '../byte-reader.ts';
import { joinBytes } from '../bytes.ts';
import { type CodingId, unsupportedCoding } from '../codings.ts';
import { readStreamInfo } from '../flac-file.ts';
import type { StreamSetup } from '../packet-decoder.ts';
import { type Box, bodyAt, fullBox } from './boxes.ts';

export interface SoundDescription {
  readonly coding: CodingId;
  readonly setup: StreamSetup;
  /** The frames to drop where the track has no edit list. */
  readonly preSkip?: number;
}

const PROTECTED_TYPES = ['drms', 'enca', 'aavd'];
const [STREAM, DECODER_CONFIG, DECODER_SPECIFIC] = [3, 4, 5];

// biome-ignore format: one coding to a line
/** By the type of the sample description, or by the object type inside one of `mp4a`. */
const CODINGS_OF_TYPES = new Map<string | number, CodingId>([
  [0x40, 'aac'], [0x66, 'aac'], [0x67, 'aac'], [0x68, 'aac'],
  [0x69, 'mpeg'], [0x6b, 'mpeg'], ['.mp3', 'mpeg'], ['.mp2', 'mpeg'], ['ms\0U', 'mpeg'],
  [0xa5, 'ac3'], [0xa6, 'ac3'], ['ac-3', 'ac3'], ['ec-3', 'ac3'],
  [0xdd, 'vorbis'],
  ['Opus', 'opus'],
  ['fLaC', 'flac'],
]);

// biome-ignore format: a short list
const NAMES_OF_OTHER_TYPES = new Map<string | number, string>([
  ['alac', 'Apple Lossless (ALAC)'], ['samr', 'AMR'], ['sawb', 'AMR-WB'], ['sawp', 'AMR-WB+'], ['ac-4', 'AC-4'], [0xa9, 'DTS'], ['dtsc', 'DTS'],
  ...['sowt', 'twos', 'lpcm', 'ipcm', 'in24', 'fl32'].map((type): [string, string] => [type, 'PCM in MP4']),
]);

/** ISO/IEC 14496-12 §12.2.3. It throws a RangeError if the description is cut short. */
export function readSoundDescription({ type, body }: Box, timescale: number, path: string): SoundDescription {
  if (PROTECTED_TYPES.includes(type)) throw BookError.unsupported(path, 'it is encrypted');
  const header = new ByteReader(body, 8);
  const version = header.u16();
  const channels = header.skip(6).u16() || 2;
  const sampleRate = header.skip(6).u16() || timescale;
  const inside = body.subarray(28 + ([0, 16, 36][version] ?? 0));
  const { objectType = type, specific } = type === 'mp4a' ? readDecoderConfig(inside) : {};
  const coding = CODINGS_OF_TYPES.get(objectType);
  if (!coding)
    throw unsupportedCoding(
      path,
      NAMES_OF_OTHER_TYPES.get(objectType) ?? `"${String(objectType).replace(/\W/g, '')}" in MP4`,
    );
  if (coding === 'opus') return opusDescription(bodyAt(inside, 'dOps') ?? new Uint8Array());
  if (coding === 'flac')
    return {
      coding,
      setup: {
        ...readStreamInfo(bodyAt(inside, 'dfLa')?.subarray(8) ?? new Uint8Array(), path),
        headers: [],
      },
    };
  const headers = specific && coding === 'vorbis' ? unlace(specific) : [specific ?? new Uint8Array()];
  return { coding, setup: { sampleRate, channels, headers } };
}

function readDecoderConfig(boxes: Uint8Array): { objectType?: string | number; specific?: Uint8Array } {
  const { fields } = fullBox(bodyAt(boxes, 'esds') ?? bodyAt(boxes, 'wave', 'esds'));
  /** ISO/IEC 14496-1 §8.3.3: a tag, and a length in groups of seven bits. */
  const descriptor = (tag: number): number => {
    if (fields.u8() !== tag) throw new RangeError('another descriptor');
    for (let length = 0; ; ) {
      const byte = fields.u8();
      length = length * 128 + (byte & 127);
      if (byte < 128) return length;
    }
  };
  descriptor(STREAM);
  const flags = fields.skip(2).u8();
  if (flags & 0x80) fields.skip(2);
  if (flags & 0x40) fields.skip(fields.u8());
  if (flags & 0x20) fields.skip(2);
  descriptor(DECODER_CONFIG);
  const objectType = fields.u8();
  const hasMore =
    fields.skip(12).left > 0 && ['aac', 'vorbis'].includes(CODINGS_OF_TYPES.get(objectType) ?? '');
  return { objectType, ...(hasMore && { specific: fields.bytes(descriptor(DECODER_SPECIFIC)) }) };
}

/** The box has the fields of an Ogg Opus header after its first eight bytes, but with the high byte of each first. */
function opusDescription(box: Uint8Array): SoundDescription {
  const fields = new ByteReader(box, 1);
  const [channels, preSkip] = [fields.u8(), fields.u16()];
  const gain = fields.skip(4).bytes(2).toReversed();
  const head = joinBytes([new Uint8Array(16), gain, fields.bytes(fields.left)]);
  return { coding: 'opus', preSkip, setup: { sampleRate: 48_000, channels, headers: [head] } };
}

/** The three headers of Vorbis, after their count and the lengths of the first two in the way of Ogg. */
function unlace(bytes: Uint8Array): Uint8Array[] {
  const fields = new ByteReader(bytes, 1);
  const lengths = fields.list(2, () => {
    for (let length = 0; ; length += 255) {
      const byte = fields.u8();
      if (byte < 255) return length + byte;
    }
  });
  return [...lengths.map((length) => fields.bytes(length)), fields.bytes(fields.left)];
}
