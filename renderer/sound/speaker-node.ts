import workletUrl from './speaker.worklet.ts?worker&url';
import type { Anchor } from './speaker-protocol.ts';
import { SPEAKER_PROCESSOR } from './speaker-protocol.ts';

const STALE_MS = 500;

/** The worklet of an audio context, which plays into a node of it. */
export async function speakerNode(context: AudioContext, destination: AudioNode): Promise<AudioWorkletNode> {
  await context.audioWorklet.addModule(workletUrl);
  const node = new AudioWorkletNode(context, SPEAKER_PROCESSOR, {
    numberOfInputs: 0,
    outputChannelCount: [2],
  });
  node.connect(destination);
  return node;
}

/** Tells the worklet when its frames are heard. Gives when its frame 0 was, or NaN while its clock is not running. */
export function anchor({ context, port }: AudioWorkletNode): number {
  const { contextTime = 0, performanceTime = 0 } = (context as AudioContext).getOutputTimestamp();
  const age = performance.now() - performanceTime;
  if (context.state !== 'running' || contextTime <= 0 || age > STALE_MS) return Number.NaN;
  const heardAt = Date.now() - age;
  port.postMessage({ contextFrame: Math.round(contextTime * context.sampleRate), heardAt } satisfies Anchor);
  return heardAt - 1000 * contextTime;
}

/** In seconds, from a worklet to the ear. */
export function latencyOf(context: AudioContext): number {
  return context.baseLatency + (context.outputLatency || 0);
}
