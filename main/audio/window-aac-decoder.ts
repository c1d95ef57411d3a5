import { randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { BroadcastChannel, getEnvironmentData, isMainThread, setEnvironmentData } from 'node:worker_threads';
import type { AacDecoder, DecodedAac } from '../../player-core/audio/decoders/aac.ts';
import type { AacRequest } from '../host-types.ts';

/**
 * Node has no AAC decoder that Bellis may ship, but the window has the browser's. So the threads of a job borrow that one:
 * they ask the host over a broadcast channel, and a page fetches each request from the host and posts the sound back.
 */

const CHANNEL_KEY = 'AAC channel';
/** Each request is a trip to the page and back. One damaged packet costs all the sound of its request. */
const SECONDS_AT_ONCE = 4;
const LONGEST_WAIT_MS = 1000;

/** The host's side. A request stays until it is answered, so a page that is reloaded takes it up again. */
export class WindowAacDecoder {
  private readonly requests = new Map<string, AacRequest>();
  private readonly events = new EventEmitter().setMaxListeners(0);
  private channel: BroadcastChannel | undefined;

  constructor(private readonly onWanted: () => void) {}

  get isWanted(): boolean {
    return this.requests.size > 0;
  }

  /** Threads that start from now on borrow the window's decoder. */
  lend(): void {
    if (this.channel) return;
    const name = randomUUID();
    setEnvironmentData(CHANNEL_KEY, name);
    this.channel = new BroadcastChannel(name);
    this.channel.onmessage = (event) => this.take(dataOf(event));
    this.channel.unref();
  }

  async nextRequest(): Promise<AacRequest | null> {
    if (!this.isWanted)
      await once(this.events, 'request', { signal: AbortSignal.timeout(LONGEST_WAIT_MS) }).catch(() => {});
    const [oldest] = this.requests.values();
    return oldest ?? null;
  }

  answer(
    id: string,
    { sampleRate, channels }: { sampleRate: number; channels: number },
    bytes: ArrayBuffer,
  ): void {
    if (!this.requests.delete(id)) return;
    const length = Math.floor(bytes.byteLength / Float32Array.BYTES_PER_ELEMENT / channels);
    const channelData = Array.from(
      { length: channels },
      (_, channel) => new Float32Array(bytes, channel * length * Float32Array.BYTES_PER_ELEMENT, length),
    );
    const reply = new BroadcastChannel(id);
    reply.postMessage({ sampleRate, channelData } satisfies DecodedAac);
    reply.close();
  }

  private take(request: AacRequest): void {
    const isAwaited = this.events.listenerCount('request') > 0;
    this.requests.set(request.id, request);
    this.events.emit('request');
    if (!isAwaited) this.onWanted();
  }
}

/** The side of a job's thread. Undefined where no window has lent its decoder. */
export function findWindowAacDecoder(): AacDecoder | undefined {
  const name: unknown = isMainThread ? undefined : getEnvironmentData(CHANNEL_KEY);
  if (typeof name !== 'string') return undefined;
  const inBase64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64');
  const decode: AacDecoder = async ({ description, sampleRate, channels }, packets) => {
    const id = randomUUID();
    const reply = new BroadcastChannel(id);
    const host = new BroadcastChannel(name);
    const request = {
      id,
      description: inBase64(description),
      sampleRate,
      channels,
      packets: packets.map(inBase64),
    };
    host.postMessage(request satisfies AacRequest);
    host.close();
    const decoded = await new Promise<DecodedAac>((resolve) => {
      reply.onmessage = (event) => resolve(dataOf(event));
    });
    reply.close();
    if (decoded.channelData.length === 0) throw new Error('The window could not decode the packets.');
    return decoded;
  };
  return Object.assign(decode, { secondsAtOnce: SECONDS_AT_ONCE });
}

function dataOf<Data>(event: unknown): Data {
  return (event as { data: Data }).data;
}
