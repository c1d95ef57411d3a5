import { isAiff } from '../../audio/aiff-file.ts';
import { ascii, viewOf } from '../../audio/bytes.ts';
import { identifyContainer } from '../../audio/containers.ts';
import type { FrameHeader } from '../../audio/frames/frame-header.ts';
import { LOSS_AT_END_BYTES, LOSS_BYTES } from '../../audio/frames/frame-scan.ts';
import type { FrameVisitor } from '../../audio/frames/frame-walker.ts';
import { FrameWalker } from '../../audio/frames/frame-walker.ts';
import { boxesOf, isMp4 } from '../../audio/mp4/boxes.ts';
import type { Trim } from '../../audio/mpeg/info-frame.ts';
import { readInfoFrame } from '../../audio/mpeg/info-frame.ts';
import type { ByteSource } from '../../book/book-files.ts';
import type { Seconds } from '../../book/position.ts';

/** What the bytes of an audio file show without being decoded. */
export interface Coding {
  /** The usual extension of such a file. */
  readonly format: string;
  readonly hasVariableRate: boolean;
  readonly damage: readonly { readonly time: Seconds; readonly cause: string }[];
  /** Where its sample rate or coding changes. */
  readonly changes?: readonly Seconds[];
}

const STEP_BYTES = 1024 * 1024;
const MOST_DAMAGE = 100;

export async function readCoding(source: ByteSource): Promise<Coding> {
  const { id: format } = await identifyContainer(source);
  if (format === 'frames') return readFrames(source);
  const start = await source.read(0, 4096);
  const damage = format === 'wav' ? wavDamage(start, source.size) : await lengthDamage(source, start);
  return { format, hasVariableRate: false, damage };
}

function cutOffBy(bytes: number): string {
  return `it is cut off, ${bytes} bytes short of what its header says`;
}

/** AIFF and MP4 files state how long their parts are. */
async function lengthDamage(source: ByteSource, start: Uint8Array): Promise<Coding['damage']> {
  let stated = isAiff(start) ? viewOf(start).getUint32(4) + 8 : 0;
  if (isMp4(start)) for await (const { end } of boxesOf(source)) stated = end;
  return stated > source.size ? [{ time: 0, cause: cutOffBy(stated - source.size) }] : [];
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
          time: (length - lost) / bytesPerSecond,
          cause: cutOffBy(lost),
        },
      ];
    at += 8 + length + (length % 2);
  }
  return [];
}

async function readFrames(source: ByteSource): Promise<Coding> {
  const damage: { time: Seconds; cause: string }[] = [];
  const changes: Seconds[] = [];
  let format: FrameHeader | undefined;
  let trim: Trim | undefined;
  let [time, end, smallest, largest] = [0, 0, Infinity, 0];
  const visit: FrameVisitor = (offset, header, window, at) => {
    const isFirst = format === undefined;
    format ??= header;
    if (!isFirst && offset > end && damage.length < MOST_DAMAGE)
      damage.push({ time, cause: `${offset - end} bytes in it are not audio` });
    end = offset + header.bytes;
    if (isFirst) trim = readInfoFrame(window.subarray(at, at + header.bytes), header);
    if (isFirst && trim) return;
    time += header.samples / header.sampleRate;
    smallest = Math.min(smallest, header.bytes);
    largest = Math.max(largest, header.bytes);
  };
  let walker = new FrameWalker(source, 0);
  while (!walker.finished) {
    await walker.step(STEP_BYTES, visit);
    if (!walker.isAtOtherStream) continue;
    // The tags between two joined files are no damage.
    if (walker.junk < LOSS_BYTES) end = walker.offset;
    if (time > 0 && changes.length < MOST_DAMAGE) changes.push(time);
    walker = new FrameWalker(source, walker.offset);
  }

  const { coding = 'mpeg', layer = 3, sampleRate = 1, samples = 0 } = format ?? {};
  const lost = (trim?.length ?? 0) / sampleRate - time;
  if (lost > samples / sampleRate)
    damage.push({ time, cause: `it is cut off, ${lost.toFixed(2)} s short of what its header says` });
  else if (walker.junk >= LOSS_AT_END_BYTES)
    damage.push({ time, cause: `its last ${walker.junk} bytes are not audio` });
  // Frames of one bit rate differ by a slot of padding.
  const hasVariableRate = coding === 'mpeg' && largest - smallest > 4;
  return { format: coding === 'mpeg' ? `mp${layer}` : coding, hasVariableRate, damage, changes };
}
