import { partitionPoint } from '../../binary-search.ts';
import { BookError } from '../../book/book-error.ts';
import type { ByteSource } from '../../book/book-files.ts';
import type { AudioFile } from '../audio-file.ts';
import { type Block, blockFile, formatOf, undecodableFile } from '../block-file.ts';
import { CODINGS, unsupportedCoding } from '../codings.ts';
import { rareKindOfAac } from '../decoders/aac.ts';
import { type DecodedSound, type DecoderMaker, decodeAfresh } from '../packet-decoder.ts';
import { type AudioTrack, audioTrackOf } from './audio-track.ts';
import { readMovie } from './movie.ts';
import type { SampleTable } from './sample-table.ts';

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
  const present = await countPresent(track.samples(), source.size);
  const cut = present < track.samples().count ? BookError.damaged(path, 'it is cut off') : undefined;
  if (cut && present === 0) throw cut;
  const media = await openMedia(source, path, track, decoder, present);
  return { ...withEdits(media, track, cut), guard: movie.guard };
}

/** How many packets lie before the end of the file. Nearly always the last one does, which is looked at first. */
async function countPresent(samples: SampleTable, fileSize: number): Promise<number> {
  let [low, high] = [0, samples.count];
  for (let tried = high - 1; low < high; tried = (low + high) >> 1) {
    const { offset, size } = await samples.placeOf(tried);
    if (offset + size <= fileSize) low = tried + 1;
    else high = tried;
  }
  return low;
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
  const samples = track.samples();
  const decode = async (first: number, end: number): Promise<DecodedSound> => {
    const packets: Uint8Array[] = [];
    for (let index = first; index < end; index++) {
      const { offset, size } = await samples.placeOf(index);
      packets.push(await source.read(offset, Math.min(size, LARGEST_PACKET)));
    }
    return decodeAfresh(decoder, setup, packets);
  };
  const rareKind = coding === 'aac' ? rareKindOfAac(setup.headers[0] ?? new Uint8Array()) : undefined;
  const format = await formatOf(
    decode(0, Math.min(4, present)),
    path,
    rareKind ? unsupportedCoding(path, rareKind) : undefined,
  );
  const statedStart = (packet: number): number =>
    ((samples.startOf(packet) - samples.startOf(0)) / timescale) * format.sampleRate;
  const packetFrames = nearest(PACKET_LENGTHS[coding], statedStart(samples.count) / samples.count);
  const startOf = (packet: number): number =>
    packetFrames ? packet * packetFrames : Math.round(statedStart(packet));
  /** The number of packets that start before a frame. */
  const countBefore = (frame: number): number => partitionPoint(present, (packet) => startOf(packet) < frame);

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
    async damage() {
      const time = Math.min(total, await media.length()) / sampleRate;
      return cut ? [{ kind: 'cut', time, seconds: duration - time }] : [];
    },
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
