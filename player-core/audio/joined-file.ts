import { SerialQueue } from '../serial-queue.ts';
import type { AudioFile, Damage } from './audio-file.ts';
import { joinSamples, type PcmFormat, remix } from './pcm.ts';
import { Resampler } from './resampler.ts';

/** The resampler's filter is shorter than this many frames. */
const FILTER_MARGIN = 512;

/**
 * A file that was made by joining others, such as MP3 files of different rates or a chain of Ogg streams. As in ffmpeg,
 * all of it has the format of the first part. A later part is looked for only when reading reaches the end of those before.
 */
export function joinParts(first: AudioFile): AudioFile {
  const { coding, sampleRate, channels, roughLength, undecodable } = first;
  if (!first.next || undecodable) return first;
  const parts = [{ file: first, start: 0 }];
  const queue = new SerialQueue();
  let total: number | undefined;

  async function addPart(): Promise<void> {
    const { file, start } = parts.at(-1) as (typeof parts)[number];
    const end = start + (await file.length());
    const next = await file.next?.();
    if (next) parts.push({ file: inFormat(next, first), start: end });
    else total = end;
    if (next) file.rest?.();
  }

  async function read(start: number, frames: number): Promise<Float32Array> {
    let samples: Float32Array = new Float32Array();
    for (;;) {
      const at = start + samples.length / channels;
      const part = parts.findLast((one) => one.start <= at) as (typeof parts)[number];
      const piece = await part.file.read(at - part.start, start + frames - at);
      samples = joinSamples(samples, piece);
      const isLast = part === parts.at(-1);
      if (samples.length >= frames * channels || (isLast ? total !== undefined : piece.length === 0))
        return samples;
      if (isLast) await addPart();
      else part.file.rest?.();
    }
  }

  function length(): Promise<number> {
    return queue.run(async () => {
      while (total === undefined) await addPart();
      return total;
    });
  }

  /** The cut end of a part that others follow is a hole in the whole. */
  async function damage(): Promise<Damage[]> {
    await length();
    const found: Damage[] = [];
    for (const part of parts) {
      for (const { kind, time, seconds } of (await part.file.damage?.()) ?? [])
        found.push({
          kind: part === parts.at(-1) ? kind : 'hole',
          time: time + part.start / sampleRate,
          seconds,
        });
    }
    return found;
  }

  return {
    coding,
    sampleRate,
    channels,
    roughLength,
    read: (start, frames) => queue.run(() => read(start, frames)),
    length,
    damage,
    takeLoss: () =>
      parts
        .map(({ file, start }) => (file.takeLoss?.() ?? Number.NaN) + start / sampleRate)
        .find(Number.isFinite),
    rest() {
      for (const { file } of parts) file.rest?.();
    },
  };
}

/** It is resampled a second at a time, each from a frame that both rates share, so a seek gives the same samples. */
function inFormat(file: AudioFile, { sampleRate, channels }: PcmFormat): AudioFile {
  const ratio = sampleRate / file.sampleRate;
  const shared = file.sampleRate / greatestDivisor(sampleRate, file.sampleRate);
  const margin = Math.ceil(FILTER_MARGIN / shared) * shared;
  let kept: { second: number; samples: Float32Array } | undefined;

  async function resampleSecond(second: number): Promise<Float32Array> {
    const lead = second === 0 ? 0 : margin;
    const input = await file.read(second * file.sampleRate - lead, lead + file.sampleRate + margin);
    const resampler = await Resampler.create(file, sampleRate);
    const output = joinSamples(resampler.push(input), resampler.finish());
    return output.subarray(Math.round(lead * ratio) * file.channels).subarray(0, sampleRate * file.channels);
  }

  async function resample(start: number, frames: number): Promise<Float32Array> {
    const second = Math.floor(start / sampleRate);
    if (kept?.second !== second) kept = { second, samples: await resampleSecond(second) };
    const piece = kept.samples
      .subarray((start % sampleRate) * file.channels)
      .slice(0, frames * file.channels);
    const got = piece.length / file.channels;
    return got === 0 || got === frames
      ? piece
      : joinSamples(piece, await resample(start + got, frames - got));
  }

  return {
    coding: file.coding,
    sampleRate,
    channels,
    roughLength: file.roughLength * ratio,
    length: async () => Math.round((await file.length()) * ratio),
    read: async (start, frames) =>
      remix(
        await (ratio === 1 ? file.read(start, frames) : resample(start, frames)),
        file.channels,
        channels,
      ),
    next: async () => file.next?.(),
    takeLoss: () => file.takeLoss?.(),
    damage: async () => (await file.damage?.()) ?? [],
    rest() {
      kept = undefined;
      file.rest?.();
    },
  };
}

function greatestDivisor(one: number, other: number): number {
  return other === 0 ? one : greatestDivisor(other, one % other);
}
