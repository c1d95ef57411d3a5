import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { joinBytes, viewOf } from '../../player-core/audio/bytes.ts';
import type { AacDecoder } from '../../player-core/audio/decoders/aac.ts';
import { decodeEach, framesOf } from '../../player-core/audio/packet-decoder.ts';
import { splitChannels } from '../../player-core/audio/pcm.ts';
import { openWav } from '../../player-core/audio/wav-file.ts';
import { sourceOf } from '../../player-core/book/book-files.ts';
import { findWindowAacDecoder } from './window-aac-decoder.ts';

/**
 * No well-kept AAC decoder for Node has a licence that lets it be shipped with Bellis. FAAD2 is under GPL-2.0 and eSpeak NG
 * under GPL-3.0, so no build may bundle both. The command line uses FAAD2 where it is installed, and otherwise ffmpeg.
 * A job of the window borrows the browser's decoder.
 */
export async function findAacDecoder(): Promise<AacDecoder | string> {
  return (
    findWindowAacDecoder() ??
    (await findFaad()) ??
    (await findFfmpeg()) ??
    'it is AAC, which the window plays, and the command line decodes only with ffmpeg on the path, or with the npm package @audio/decode-aac installed beside Bellis'
  );
}

async function findFaad(): Promise<AacDecoder | undefined> {
  const faad = await import('@audio/decode-aac').catch(() => undefined);
  if (!faad) return undefined;
  return async ({ description }, packets) => {
    const decoder = await faad.decoder({ asc: description });
    try {
      // Given several packets, FAAD2 would drop a damaged one without a word. The first one never gives sound.
      const sounds = new Map(packets.map((packet) => [packet, decoder.decode([packet])]));
      const last = [...sounds.values()].findLast((sound) => framesOf(sound) > 0);
      if (!last) return { sampleRate: 0, channelData: [] };
      const setup = { sampleRate: last.sampleRate, channels: last.channelData.length, headers: [] };
      const soundOf = (packet: Uint8Array): Float32Array[] => sounds.get(packet)?.channelData ?? [];
      return decodeEach(packets.slice(1), setup, soundOf, () => framesOf(last));
    } finally {
      decoder.free();
    }
  };
}

const PACKET_FRAMES = [960, 1024, 1920, 2048];
const FFMPEG_OPTIONS = '-v fatal -f flv -i pipe:0 -af asetpts=N/SR/TB -c:a pcm_f32le -f wav pipe:1'.split(
  ' ',
);

export async function findFfmpeg(): Promise<AacDecoder | undefined> {
  const program = await (await import('which')).default('ffmpeg', { nothrow: true });
  if (!program) return undefined;
  const decode: AacDecoder = async ({ description }, packets) => {
    const options = { encoding: 'buffer', maxBuffer: 2 ** 29, windowsHide: true } as const;
    const running = promisify(execFile)(program, FFMPEG_OPTIONS, options);
    // If ffmpeg ends early, its status says so.
    running.child.stdin?.on('error', () => {}).end(asFlv(description, packets));
    const file = await openWav(sourceOf((await running).stdout), 'ffmpeg');
    const { sampleRate, channels } = file;
    const samples = await file.read(0, Infinity);
    const channelData = splitChannels(samples, channels);
    // ffmpeg drops a damaged packet, which shows only in the length.
    const isDamaged = !PACKET_FRAMES.includes(samples.length / channels / packets.length);
    return { sampleRate, channelData, isDamaged };
  };
  return Object.assign(decode, { secondsAtOnce: 60 });
}

/** FLV is the simplest container that carries any AudioSpecificConfig as it is. ADTS cannot. */
function asFlv(description: Uint8Array, packets: readonly Uint8Array[]): Uint8Array {
  const tags = [description, ...packets].flatMap((body, index) => {
    const [head, tail] = [new Uint8Array(13), new Uint8Array(4)];
    // An audio tag with its size, its time, the code of AAC, and whether it is a packet.
    viewOf(head).setUint32(0, (8 << 24) | (body.length + 2));
    viewOf(head).setUint32(4, (index * 20) << 8);
    head.set([0xaf, Math.min(1, index)], 11);
    viewOf(tail).setUint32(0, head.length + body.length);
    return [head, body, tail];
  });
  return joinBytes([Uint8Array.of(0x46, 0x4c, 0x56, 1, 4, 0, 0, 0, 9, 0, 0, 0, 0), ...tags]);
}
