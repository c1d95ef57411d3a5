import { isAiff } from '../../audio/aiff-file.ts';
import { ascii, viewOf } from '../../audio/bytes.ts';
import { boxesOf, isMp4 } from '../../audio/mp4/boxes.ts';
import type { FrameHeader } from '../../audio/mpeg/frame-header.ts';
import type { FrameVisitor } from '../../audio/mpeg/frame-walker.ts';
import { FrameWalker } from '../../audio/mpeg/frame-walker.ts';
import type { Trim } from '../../audio/mpeg/info-frame.ts';
import { readInfoFrame } from '../../audio/mpeg/info-frame.ts';
import { isWav } from '../../audio/wav-file.ts';
import type { ByteSource } from '../../book/book-files.ts';
import type { Seconds } from '../../book/position.ts';

/** What the bytes of an audio file show without being decoded. */
export interface Coding {
  readonly format: 'wav' | 'aiff' | 'mp4' | 'mp1' | 'mp2' | 'mp3';
  readonly hasVariableRate: boolean;
  readonly damage: readonly { readonly time: Seconds; readonly cause: string }[];
}

const STEP_BYTES = 1024 * 1024;
const MOST_DAMAGE = 100;

export async function readCoding(source: ByteSource): Promise<Coding> {
  const start = await source.read(0, 4096);
  if (isMp4(start) || isAiff(start))
    return {
      format: isMp4(start) ? 'mp4' : 'aiff',
      hasVariableRate: false,
      damage: await lengthDamage(source, start),
    };
  return isWav(start)
    ? { format: 'wav', hasVariableRate: false, damage: wavDamage(start, source.size) }
    : readMpegCoding(source);
}

function cutOffBy(bytes: number): string {
  return `it is cut off, ${bytes} bytes short of what its header says`;
}

/** Both kinds of file state how long their parts are. */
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

async function readMpegCoding(source: ByteSource): Promise<Coding> {
  const walker = new FrameWalker(source, 0);
  const damage: { time: Seconds; cause: string }[] = [];
  let format: FrameHeader | undefined;
  let trim: Trim | undefined;
  let [samples, end, smallest, largest] = [0, 0, Infinity, 0];
  const visit: FrameVisitor = (offset, header, window, at) => {
    const isFirst = format === undefined;
    format = header;
    if (!isFirst && offset > end && damage.length < MOST_DAMAGE)
      damage.push({ time: samples / header.sampleRate, cause: `${offset - end} bytes in it are not audio` });
    end = offset + header.bytes;
    if (isFirst) trim = readInfoFrame(window.subarray(at, at + header.bytes), header);
    if (isFirst && trim) return;
    samples += header.samples;
    smallest = Math.min(smallest, header.bytes);
    largest = Math.max(largest, header.bytes);
  };
  while (!walker.finished) await walker.step(STEP_BYTES, visit);

  const { layer = 3, sampleRate = 1, samples: frameSamples = 0 } = format ?? {};
  const time = samples / sampleRate;
  const lost = (trim?.length ?? 0) - samples;
  if (lost > frameSamples)
    damage.push({
      time,
      cause: `it is cut off, ${(lost / sampleRate).toFixed(2)} s short of what its header says`,
    });
  // Frames of one bit rate differ by a slot of padding.
  return {
    format: layer === 1 ? 'mp1' : layer === 2 ? 'mp2' : 'mp3',
    hasVariableRate: largest - smallest > 4,
    damage,
  };
}
