import { viewOf } from './bytes.ts';
import type { PcmFormat } from './pcm.ts';

/** The most audio that the 32-bit sizes of RIFF can describe. */
export const RIFF_LIMIT = 2 ** 32 - 100;

/**
 * The header of a 16-bit WAV file. A `large` one is longer, with room for the 64-bit sizes of RF64,
 * which it uses only if the data needs them.
 */
export function wavHeader(format: PcmFormat, dataBytes: number, large = false): Uint8Array {
  const header = new Uint8Array(large ? 80 : 44);
  const view = viewOf(header);
  const frameBytes = format.channels * 2;
  const riffBytes = header.length - 8 + dataBytes;
  const isRf64 = dataBytes > RIFF_LIMIT;
  const tag = (offset: number, text: string): void => {
    header.set(
      Array.from(text, (letter) => letter.charCodeAt(0)),
      offset,
    );
  };

  tag(0, isRf64 ? 'RF64' : 'RIFF');
  view.setUint32(4, isRf64 ? 0xffffffff : riffBytes, true);
  tag(8, 'WAVE');
  if (large) {
    tag(12, isRf64 ? 'ds64' : 'JUNK');
    view.setUint32(16, 28, true);
    view.setBigUint64(20, BigInt(riffBytes), true);
    view.setBigUint64(28, BigInt(dataBytes), true);
    view.setBigUint64(36, BigInt(dataBytes / frameBytes), true);
  }
  const fmt = header.length - 32;
  tag(fmt, 'fmt ');
  view.setUint32(fmt + 4, 16, true);
  view.setUint16(fmt + 8, 1, true);
  view.setUint16(fmt + 10, format.channels, true);
  view.setUint32(fmt + 12, format.sampleRate, true);
  view.setUint32(fmt + 16, format.sampleRate * frameBytes, true);
  view.setUint16(fmt + 20, frameBytes, true);
  view.setUint16(fmt + 22, 16, true);
  tag(fmt + 24, 'data');
  view.setUint32(fmt + 28, isRf64 ? 0xffffffff : dataBytes, true);
  return header;
}

export function encodePcm16(samples: Float32Array): Uint8Array {
  const bytes = new Uint8Array(samples.length * 2);
  const view = viewOf(bytes);
  for (let i = 0; i < samples.length; i++) {
    view.setInt16(i * 2, Math.max(-32768, Math.min(32767, Math.round((samples[i] ?? 0) * 32768))), true);
  }
  return bytes;
}
