import { BookError } from '../../book/book-error.ts';
import { coded } from '../../book/coded-message.ts';
import type { Seconds } from '../../book/position.ts';
import { ByteReader, readingFields } from '../byte-reader.ts';
import { checkFormat } from '../pcm-file.ts';
import type { AacConfig } from './aac-decoder.ts';
import { bodyAt, fullBox } from './boxes.ts';
import type { Edit, Movie, Track } from './movie.ts';
import { movieTags, tagText } from './movie-tags.ts';

const PROTECTED_CODINGS = ['drms', 'enca', 'aavd'];
/** MPEG-4 audio, and the three profiles of MPEG-2 AAC. */
const AAC_OBJECT_TYPES = [0x40, 0x66, 0x67, 0x68];
const [STREAM, DECODER_CONFIG, DECODER_SPECIFIC] = [3, 4, 5];

export interface AudioTrack extends Track {
  readonly config: AacConfig;
  readonly duration: Seconds;
}

/** The sound of a movie. Its edits are cut to the samples that are there, and there is at least one. */
export function audioTrackOf(movie: Movie, path: string): AudioTrack {
  const sounds = movie.tracks.filter(({ handler }) => handler === 'soun');
  const track = sounds.find(({ isEnabled }) => isEnabled) ?? sounds[0];
  if (!track?.entry) throw BookError.unsupported(path, 'it has no sound track');
  const { type, body } = track.entry;
  if (PROTECTED_CODINGS.includes(type)) throw BookError.unsupported(path, 'it is encrypted');
  const config =
    type === 'mp4a' &&
    readingFields(path, coded('sound description'), () => readConfig(body, track.timescale));
  if (!config)
    throw BookError.unsupported(
      path,
      coded('its sound is not AAC (format {format})', { format: type.replace(/\W/g, '') }),
    );
  checkFormat(path, config.sampleRate, config.channels);
  const end = (track.samples().times.at(-1) ?? 0) / track.timescale;
  const edits = (track.edits.length > 0 ? track.edits : [gaplessEdit(movie, track)]).map(
    ({ from, length }) => ({
      from,
      length: from === undefined ? length : Math.max(0, Math.min(length, end - from)),
    }),
  );
  return { ...track, config, edits, duration: edits.reduce((total, { length }) => total + length, 0) };
}

/** Without an edit list, iTunes states the encoder's delay and the true length in a tag. */
function gaplessEdit(movie: Movie, { timescale }: Track): Edit {
  const [, delay, , length] = tagText(movieTags(movie).get('iTunSMPB'))
    .trim()
    .split(' ')
    .map((field) => Number.parseInt(field, 16) / timescale);
  return { from: delay || 0, length: length || Infinity };
}

function readConfig(entry: Uint8Array, timescale: number): AacConfig | undefined {
  const header = new ByteReader(entry, 8);
  const version = header.u16();
  const channels = header.skip(6).u16() || 2;
  const sampleRate = header.skip(6).u16() || timescale;
  const inside = entry.subarray(28 + ([0, 16, 36][version] ?? 0));
  const { fields } = fullBox(bodyAt(inside, 'esds') ?? bodyAt(inside, 'wave', 'esds'));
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
  if (!AAC_OBJECT_TYPES.includes(fields.u8())) return undefined;
  fields.skip(12);
  return { description: fields.bytes(descriptor(DECODER_SPECIFIC)), sampleRate, channels };
}
