import type { Seconds } from '../../book/position.ts';
import type { AudioFile, Damage } from '../audio-file.ts';
import type { Trim } from '../mpeg/info-frame.ts';
import type { FrameRun } from '../mpeg/mpeg-file.ts';
import { joinSamples } from '../pcm.ts';
import { FrameWalker } from './frame-walker.ts';

/** A stretch of a bare stream whose bytes are not frames. Its numbers count samples of one channel. */
interface Hole {
  /** Where it lies among the samples that can be decoded. */
  readonly at: number;
  /** How much silence stands in for it. It is 0 where the bytes do not show how much is lost. */
  readonly silence: number;
}

/** The size of a lost frame is taken from this many frames on each side of the hole. */
const NEIGHBOURS = 256;
const STEP_BYTES = 64 * 1024;
/** Tools that cut a file often leave its stated length a little out. */
const HARMLESS_SHORTFALL: Seconds = 1;
/** At a variable bit rate, the length of a hole may be misjudged by this share. */
const HOLE_ERROR = 0.25;
/** The encoder's padding is under four frames, so a count that goes this much further finds the end of the file. */
const END_FRAMES = 5;

/**
 * Bare frames state no times, so a hole would pull all later sound forward, and every later clip would be wrong.
 * This puts silence in each hole, and tells of holes and of a cut end. `leadingJunk` is the bytes lost before the first frame.
 */
export function withHolesFilled(
  file: AudioFile,
  run: FrameRun,
  { skip, statedLength, length: trimmedLength = Infinity }: Trim,
  leadingJunk: number,
): AudioFile {
  const { coding, sampleRate, channels, roughLength } = file;
  const { index, format } = run;
  const frameLength = (format.samples * sampleRate) / format.sampleRate;
  const measured = new Map<number, Hole>();
  let loss: Seconds | undefined;

  /** All the holes before a sample, and perhaps some after it. */
  async function holesUpTo(sample: number): Promise<Hole[]> {
    const counted = await index.count(Math.ceil((sample + skip) / frameLength) + 1);
    const holes: Hole[] = [];
    for (const frame of leadingJunk > 0 ? [0, ...index.gaps] : index.gaps) {
      if (frame >= counted) break;
      holes.push(measured.get(frame) ?? (await measure(frame)));
    }
    return holes;
  }

  async function measure(frame: number): Promise<Hole> {
    const silence = (await framesLostBefore(run, frame, leadingJunk)) * frameLength;
    const hole = { at: Math.max(0, frame * frameLength - skip), silence };
    measured.set(frame, hole);
    return hole;
  }

  async function length(): Promise<number> {
    const silence = silenceIn(await holesUpTo(Infinity));
    const total = (await file.length()) + silence;
    // A file that lacks frames cannot find the encoder's padding at its end, so that is taken off here.
    const isPadded = silence > 0 && total > trimmedLength && total - trimmedLength < END_FRAMES * frameLength;
    return isPadded ? trimmedLength : total;
  }

  async function cut(): Promise<Damage | undefined> {
    const time = (await length()) / sampleRate;
    const endsInJunk = index.gaps.includes(await index.count(Infinity));
    const isLastPart = index.nextStream === undefined;
    const shortfall = isLastPart && statedLength ? statedLength / sampleRate - time : 0;
    const holeError = (HOLE_ERROR * silenceIn(await holesUpTo(Infinity))) / sampleRate;
    if (shortfall > HARMLESS_SHORTFALL + holeError) return { kind: 'cut', time, seconds: shortfall };
    return endsInJunk ? { kind: 'cut', time, seconds: null } : undefined;
  }

  async function reachesEnd(sample: number, holes: readonly Hole[]): Promise<boolean> {
    const limit = Math.ceil((sample - silenceIn(holes) + skip) / frameLength) + END_FRAMES;
    return (await index.count(limit)) < limit && sample >= (await length());
  }

  async function read(start: number, frames: number): Promise<Float32Array> {
    const end = start + frames;
    const passed: Hole[] = [];
    const pieces: Float32Array[] = [];
    let position = start;
    let shift = 0;
    for (const hole of await holesUpTo(end)) {
      const holeStart = hole.at + shift;
      if (holeStart >= end) break;
      if (position < holeStart) pieces.push(await file.read(position - shift, holeStart - position));
      position = Math.max(position, holeStart);
      const silence = Math.max(0, Math.min(end, holeStart + hole.silence) - position);
      if (silence > 0) pieces.push(new Float32Array(silence * channels));
      if (silence > 0 || holeStart >= start) loss ??= holeStart / sampleRate;
      position += silence;
      shift += hole.silence;
      passed.push(hole);
    }
    if (position < end) pieces.push(await file.read(position - shift, end - position));
    const samples = joinAll(pieces);
    const decoderLoss = file.takeLoss?.();
    if (decoderLoss !== undefined)
      loss ??= decoderLoss + silenceBefore(decoderLoss * sampleRate, passed) / sampleRate;
    if (samples.length === 0 || !(await reachesEnd(end, passed))) return samples;
    loss ??= (await cut())?.time;
    return samples.subarray(0, Math.max(0, (await length()) - start) * channels);
  }

  async function damage(): Promise<Damage[]> {
    const found: Damage[] = [];
    let shift = 0;
    for (const { at, silence } of await holesUpTo(Infinity)) {
      // Where the file states its length, what such a hole has lost shows at the end.
      const seconds = silence > 0 || statedLength ? silence / sampleRate : null;
      found.push({ kind: 'hole', time: (at + shift) / sampleRate, seconds });
      shift += silence;
    }
    const end = await cut();
    return end ? [...found, end] : found;
  }

  return {
    coding,
    sampleRate,
    channels,
    roughLength,
    length,
    read,
    damage,
    next: run.next,
    rest: () => file.rest?.(),
    takeLoss() {
      const taken = loss;
      loss = undefined;
      return taken;
    },
  };
}

function silenceIn(holes: readonly Hole[]): number {
  return holes.reduce((total, { silence }) => total + silence, 0);
}

function silenceBefore(sample: number, holes: readonly Hole[]): number {
  return silenceIn(holes.filter(({ at }) => at <= sample));
}

function joinAll(pieces: readonly Float32Array[]): Float32Array {
  const [first = new Float32Array(), ...others] = pieces;
  return others.reduce((joined, piece) => joinSamples(joined, piece), first);
}

/**
 * How many frames the junk before a frame has room for. At a constant bit rate, junk that is no whole number of
 * frames was put between them and not over them, and counts as none.
 */
async function framesLostBefore(
  { source, index, format }: FrameRun,
  frame: number,
  leadingJunk: number,
): Promise<number> {
  const entry = await index.entryBefore(Math.max(0, frame - NEIGHBOURS));
  const walker = new FrameWalker(source, entry?.offset ?? source.size, format.stream);
  const sizes: number[] = [];
  let current = entry?.frame ?? 0;
  let junk = leadingJunk;
  while (current < frame + NEIGHBOURS && !walker.finished) {
    await walker.step(STEP_BYTES, (_offset, { bytes }) => {
      if (current === frame && frame > 0) junk = walker.junk;
      if (current < frame + NEIGHBOURS) sizes.push(bytes);
      current += 1;
    });
  }
  const meanSize = sizes.reduce((total, size) => total + size, 0) / sizes.length || format.bytes;
  const frames = Math.max(1, Math.round(junk / meanSize));
  // Frames of one bit rate differ by a slot of padding, which is up to four bytes.
  const isConstantRate = Math.max(...sizes) - Math.min(...sizes) <= 4;
  const tolerance = 4 + (4 * frames) / sizes.length;
  return !isConstantRate || Math.abs(junk - frames * meanSize) <= tolerance ? frames : 0;
}
