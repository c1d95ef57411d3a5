import { BookError } from '../../book/book-error.ts';
import type { ByteSource } from '../../book/book-files.ts';
import type { AudioFile } from '../audio-file.ts';
import { type Block, blockFile, formatOf, undecodableFile } from '../block-file.ts';
import { CODINGS, unsupportedCoding } from '../codings.ts';
import { rareKindOfAac } from '../decoders/aac.ts';
import { type DecodedSound, type DecoderMaker, decodeAfresh } from '../packet-decoder.ts';
import { type AudioTrack, audioTrackOf } from './audio-track.ts';
import { readMovie } from './movie.ts';

const LARGEST_PACKET = 2 ** 20;

/** The sound of an MP4 file (Z39.86 §5.1). Time is that of the presentation, after the edit list or the encoder's delay. */
export async function openMp4(source: ByteSource, path: string): Promise<AudioFile> {
  const movie = await readMovie(source, path);
  const track = audioTrackOf(movie, path);
  const { name: coding, load } = CODINGS[track.coding];
  const decoder = await load();
  if (typeof decoder === 'string') {
    const { sampleRate } = track.setup;
    const roughLength = Math.round(track.duration * sampleRate);
    const known = { coding, sampleRate, roughLength, length: async () => roughLength };
    return { ...undecodableFile(known, BookError.unsupported(path, decoder)), guard: movie.guard };
  }
  const { offsets, sizes } = track.samples();
  const firstLost = sizes.findIndex((size, index) => (offsets[index] ?? 0) + size > source.size);
  const cut = firstLost < 0 ? undefined : BookError.damaged(path, 'it is cut off');
  if (firstLost === 0) throw cut;
  const media = await openMedia(source, path, track, decoder, cut ? firstLost : sizes.length);
  return { ...withEdits(media, track, cut), guard: movie.guard };
}

/** The first `present` packets, one after another. */
async function openMedia(
  source: ByteSource,
  path: string,
  track: AudioTrack,
  decoder: DecoderMaker,
  present: number,
): Promise<AudioFile> {
  const { coding, setup, timescale } = track;
  const { offsets, sizes, times } = track.samples();
  const decode = async (first: number, end: number): Promise<DecodedSound> => {
    const packets: Uint8Array[] = [];
    for (let index = first; index < end; index++)
      packets.push(await source.read(offsets[index] ?? 0, Math.min(sizes[index] ?? 0, LARGEST_PACKET)));
    return decodeAfresh(decoder, setup, packets);
  };
  const rareKind = coding === 'aac' ? rareKindOfAac(setup.headers[0] ?? new Uint8Array()) : undefined;
  const format = await formatOf(
    decode(0, Math.min(4, present)),
    path,
    rareKind ? unsupportedCoding(path, rareKind) : undefined,
  );
  const statedStart = (packet: number): number =>
    (((times[packet] ?? 0) - (times[0] ?? 0)) / timescale) * format.sampleRate;
  const packetFrames = nearest(PACKET_LENGTHS[coding], statedStart(sizes.length) / sizes.length);
  const startOf = (packet: number): number =>
    packetFrames ? packet * packetFrames : Math.round(statedStart(packet));
  /** The number of packets that start before a frame. */
  const countBefore = (frame: number): number => {
    let [low, high] = [0, present];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (startOf(middle) < frame) low = middle + 1;
      else high = middle;
    }
    return low;
  };

  async function fill(block: Block): Promise<void> {
    const first = Math.max(0, countBefore(block.start - CODINGS[coding].leadIn + 1) - 1);
    const end = countBefore(block.end);
    const sound = await decode(first, end);
    // The first packet of Vorbis gives no sound.
    const start = startOf(coding === 'vorbis' ? first + 1 : first);
    if (packetFrames) block.placeByEnd(sound, start, startOf(end));
    else block.place(sound, start);
    block.filled += Math.max(0, start - block.start);
  }

  const length = startOf(present);
  return blockFile(
    {
      ...format,
      coding: CODINGS[coding].name,
      roughLength: length,
      secondsAtOnce: decoder.secondsAtOnce,
      lengthUpTo: async (limit) => Math.min(limit, length),
      fill,
    },
    path,
  );
}

/** Where all packets have one of a few lengths, that is surer than the table, which may round its times. */
const PACKET_LENGTHS: Partial<Record<AudioTrack['coding'], readonly number[]>> = {
  aac: [1024, 2048, 4096],
  mpeg: [384, 576, 1152],
  ac3: [1536],
};

function nearest(choices: readonly number[] | undefined, value: number): number | undefined {
  return choices?.toSorted((one, other) => Math.abs(one - value) - Math.abs(other - value))[0];
}

/** `cut` is set if the file lacks its last packets. All before the cut is heard, and the next read fails. */
function withEdits(media: AudioFile, { edits, duration }: AudioTrack, cut: BookError | undefined): AudioFile {
  const { sampleRate, channels } = media;
  const total = Math.round(duration * sampleRate);
  return {
    ...media,
    roughLength: total,
    length: async () => total,
    async read(start, frames) {
      const end = Math.max(start, Math.min(start + frames, total));
      const samples = new Float32Array((end - start) * channels);
      let time = 0;
      for (const { from, length } of edits) {
        const editStart = Math.round(time * sampleRate);
        time += length;
        const [first, last] = [Math.max(start, editStart), Math.min(end, Math.round(time * sampleRate))];
        if (from === undefined || first >= last) continue;
        const part = await media.read(Math.round(from * sampleRate) + first - editStart, last - first);
        samples.set(part, (first - start) * channels);
        if (part.length === (last - first) * channels || !cut) continue;
        if (part.length === 0 && first === start) throw cut;
        return samples.subarray(0, (first - start) * channels + part.length);
      }
      return samples;
    },
  };
}
