import { ascii, viewOf } from '../bytes.ts';
import type { FrameHeader } from '../frames/frame-header.ts';

/** The part of the decoded samples that was in the encoder's input. */
export interface Trim {
  readonly skip: number;
  /** Undefined where the file does not say. */
  readonly length: number | undefined;
  /** The length that any kind of info frame states. It shows that a file is cut, and trims nothing. */
  readonly statedLength?: number | undefined;
}

export const NO_TRIM: Trim = { skip: 0, length: undefined };

/** The filter bank of any layer III decoder puts its output this many samples late. */
const DECODER_DELAY = 529;
/** The optional fields of a Xing header, by their flag bits: frames, bytes, seek table and quality. */
const XING_FIELD_BYTES = [4, 4, 100, 4];

/** Reads a first frame that holds facts in place of audio. Gives undefined for a frame of audio. */
export function readInfoFrame(frame: Uint8Array, header: FrameHeader): Trim | undefined {
  if (header.layer !== 3) return undefined;
  const view = viewOf(frame);
  if (ascii(frame, 36, 4) === 'VBRI')
    return { ...NO_TRIM, statedLength: frame.length < 54 ? undefined : view.getUint32(50) * header.samples };
  const xing = 4 + header.sideInfoBytes;
  if (!['Xing', 'Info'].includes(ascii(frame, xing, 4)) || frame.length < xing + 12) return undefined;

  const flags = view.getUint32(xing + 4);
  const frames = flags & 1 ? view.getUint32(xing + 8) : 0;
  const lame = XING_FIELD_BYTES.reduce((at, bytes, bit) => (flags & (1 << bit) ? at + bytes : at), xing + 8);
  if (frame.length < lame + 24 || !['LAME', 'Lavf', 'Lavc'].includes(ascii(frame, lame, 4)))
    return { ...NO_TRIM, statedLength: frames * header.samples };

  const delay = view.getUint16(lame + 21) >> 4;
  const padding = Math.max(view.getUint16(lame + 22) & 0xfff, DECODER_DELAY);
  const length = frames * header.samples - delay - padding;
  return { skip: delay + DECODER_DELAY, length: length > 0 ? length : undefined, statedLength: length };
}
