import { isAiff } from '../../audio/aiff-file.ts';
import type { Damage } from '../../audio/audio-file.ts';
import { ascii, viewOf } from '../../audio/bytes.ts';
import { identifyContainer } from '../../audio/containers.ts';
import type { FrameHeader } from '../../audio/frames/frame-header.ts';
import type { FrameVisitor } from '../../audio/frames/frame-walker.ts';
import { FrameWalker } from '../../audio/frames/frame-walker.ts';
import { boxesOf, isMp4 } from '../../audio/mp4/boxes.ts';
import { readInfoFrame } from '../../audio/mpeg/info-frame.ts';
import type { ByteSource } from '../../book/book-files.ts';
import type { Seconds } from '../../book/position.ts';

export interface ExplainedDamage extends Damage {
  readonly cause: string;
}

/** What the bytes of an audio file show without being decoded. */
export interface Coding {
  /** The usual extension of such a file. */
  readonly format: string;
  readonly hasVariableRate: boolean;
  readonly damage: readonly ExplainedDamage[];
  /** Where its sample rate or coding changes. */
  readonly changes?: readonly Seconds[];
}

const STEP_BYTES = 1024 * 1024;
const MOST_DAMAGE = 100;
const ID3V1_BYTES = 128;

/** Its damage is only that which the player passes over with no word. `duration` is that of the sound that is there. */
export async function readCoding(source: ByteSource, duration: Seconds): Promise<Coding> {
  const { id: format } = await identifyContainer(source);
  if (format === 'frames') return readFrames(source);
  const start = await source.read(0, 4096);
  const damage =
    format === 'wav' ? wavDamage(start, source.size) : await lengthDamage(source, start, duration);
  return { format, hasVariableRate: false, damage };
}

function cutOffBy(bytes: number): string {
  return `it is cut off, ${bytes} bytes short of what its header says`;
}

/** AIFF and MP4 files state how long their parts are. */
async function lengthDamage(
  source: ByteSource,
  start: Uint8Array,
  duration: Seconds,
): Promise<Coding['damage']> {
  let stated = isAiff(start) ? viewOf(start).getUint32(4) + 8 : 0;
  if (isMp4(start)) for await (const { end } of boxesOf(source)) stated = end;
  const lost = stated - source.size;
  // An MP4 file states the place of each packet, so the player itself can tell how much sound is lost.
  const seconds = isAiff(start) ? (duration * lost) / source.size : 0;
  return lost > 0 ? [{ kind: 'cut', time: duration, seconds, cause: cutOffBy(lost) }] : [];
}

function wavDamage(start: Uint8Array, size: number): Coding['damage'] {
  const view = viewOf(start);
  let bytesPerSecond = 1;
  for (let at = 12; at + 8 <= start.length; ) {
    const length = view.getUint32(at + 4, true);
    const lost = at + 8 + length - size;
    if (ascii(start, at, 4) === 'fmt ' && at + 20 <= start.length)
      bytesPerSecond = view.getUint32(at + 16, true) || 1;
    if (ascii(start, at, 4) === 'data' && length !== 0xffffffff && lost > 0)
      return [
        {
          kind: 'cut',
          time: (length - lost) / bytesPerSecond,
          seconds: lost / bytesPerSecond,
          cause: cutOffBy(lost),
        },
      ];
    at += 8 + length + (length % 2);
  }
  return [];
}

async function readFrames(source: ByteSource): Promise<Coding> {
  const damage: ExplainedDamage[] = [];
  const changes: Seconds[] = [];
  let walker = new FrameWalker(source, 0);
  let format: FrameHeader | undefined;
  let hasStarted = false;
  let time = 0;
  let smallest = Infinity;
  let largest = 0;
  const visit: FrameVisitor = (_offset, header, window, at) => {
    const { junk, hasLostSound } = walker;
    const frameSeconds = header.samples / header.sampleRate;
    if (hasStarted && junk > 0 && junk !== ID3V1_BYTES && !hasLostSound && damage.length < MOST_DAMAGE) {
      const seconds = (junk / header.bytes) * frameSeconds;
      damage.push({ kind: 'hole', time, seconds, cause: `${junk} bytes in it are not audio` });
    }
    const isInfoFrame = !format && readInfoFrame(window.subarray(at, at + header.bytes), header);
    format ??= header;
    hasStarted = true;
    if (isInfoFrame) return;
    time += frameSeconds;
    smallest = Math.min(smallest, header.bytes);
    largest = Math.max(largest, header.bytes);
  };
  while (!walker.finished) {
    await walker.step(STEP_BYTES, visit);
    if (!walker.isAtOtherStream) continue;
    if (time > 0 && changes.length < MOST_DAMAGE) changes.push(time);
    walker = new FrameWalker(source, walker.offset);
    hasStarted = false;
  }

  const { coding = 'mpeg', layer = 3 } = format ?? {};
  // Frames of one bit rate differ by a slot of padding.
  const hasVariableRate = coding === 'mpeg' && largest - smallest > 4;
  return { format: coding === 'mpeg' ? `mp${layer}` : coding, hasVariableRate, damage, changes };
}
