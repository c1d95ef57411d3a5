import type { AacRequest } from '../../../main/host-types.ts';
import type { DecodedAac } from '../../../player-core/audio/index.ts';
import { findWebAacDecoder } from '../../audio/web-aac-decoder.ts';
import { dieOnLostError, serveToPage } from '../../base/worker-handle.ts';

const NOT_DECODED: DecodedAac = { sampleRate: 0, channelData: [] };

/** Decodes AAC for the host's jobs, which have no decoder of their own. */
const service = {
  /** Resolves once the jobs have asked for nothing for a moment. `api` is the address of the host's calls. */
  async decodeForHost(api: string): Promise<void> {
    for (;;) {
      const request: AacRequest | null = await (await fetch(`${api}jobs/aac`)).json();
      if (!request) return;
      const { sampleRate, channelData } = await decode(request).catch(() => NOT_DECODED);
      const query = new URLSearchParams({
        id: request.id,
        sampleRate: String(sampleRate),
        channels: String(channelData.length),
      });
      const body = new Blob(channelData as Float32Array<ArrayBuffer>[]);
      await fetch(`${api}jobs/aac/decoded?${query}`, { method: 'POST', body: await body.arrayBuffer() });
    }
  },
};

export type AacService = typeof service;

async function decode({ description, sampleRate, channels, packets }: AacRequest): Promise<DecodedAac> {
  const decoder = await findWebAacDecoder();
  if (typeof decoder === 'string') return NOT_DECODED;
  return decoder({ description: bytesOf(description), sampleRate, channels }, packets.map(bytesOf));
}

function bytesOf(base64: string): Uint8Array {
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}

serveToPage(service);
dieOnLostError();
