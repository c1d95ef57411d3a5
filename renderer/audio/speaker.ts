import { effect, signal } from '@preact/signals-core';
import { Howler } from 'howler';
import { Deferred } from '../base/waiting.ts';
import { messages } from '../services/messages.ts';
import { between } from '../services/preferences.ts';
import workletUrl from './speaker.worklet.ts?worker&url';
import { type Anchor, SPEAKER_PROCESSOR, type ToPage } from './speaker-protocol.ts';

/** A short pause keeps the device open, so that it resumes at once and a long prompt ends. A long one lets the laptop rest. */
const IDLE_MS = 45_000;
const STRAIN_MS = 60_000;
/** A clock that has not been read for this long is not running. */
const STALE_MS = 500;

/** The reader's volume, from 0 to 1. */
export const volume = between('volume', 0, 1, 1);

/** The page's side of the loudspeaker: howler's audio context and master volume, and the worklet. */
class Speaker {
  private readonly worklet = new Deferred<AudioWorkletNode>();
  readonly node = this.worklet.promise;
  /** The volume of another context, which follows howler's. */
  otherGain: GainNode | undefined;
  private strainedAt = -Infinity;
  private isBusy = false;
  private soundsPlaying = 0;
  private idleMs = IDLE_MS;
  private readonly fade = signal(1);
  private idleTimer: ReturnType<typeof setTimeout> | undefined;

  /** Makes the audio context. The window calls it once, as it starts. */
  start(): void {
    // Howler knows nothing of the narration, so it would suspend the context under it, or replace it.
    Howler.autoSuspend = false;
    Howler.autoUnlock = false;
    effect(() => {
      // The square makes equal steps sound about equal.
      Howler.volume((volume.value * this.fade.value) ** 2);
      if (this.otherGain) this.otherGain.gain.value = Howler.volume();
    });
    speakerNode(Howler.ctx, Howler.masterGain).then(this.worklet.resolve, messages.warnOf);
    void this.node.then(({ port }) => {
      port.onmessage = ({ data }: MessageEvent<ToPage>) => {
        if (data === 'strained') this.strainedAt = performance.now();
      };
    });
    // The system stops the context when the laptop sleeps, and when the output device goes away.
    const revive = (): void => void (this.isNeeded && this.wake());
    Howler.ctx.addEventListener('statechange', revive);
    navigator.mediaDevices?.addEventListener('devicechange', revive);
    this.restLater();
  }

  get sampleRate(): number {
    return Howler.ctx.sampleRate;
  }

  /** In seconds. */
  get latency(): number {
    return latencyOf(Howler.ctx);
  }

  /** The system has lately been too busy for the short buffer. */
  get isStrained(): boolean {
    return performance.now() - this.strainedAt < STRAIN_MS;
  }

  /** A share of the reader's volume. */
  fadeTo(share: number): void {
    this.fade.value = share;
  }

  /** Gives the loudspeaker to whoever holds the other end of the port. */
  async connect(port: MessagePort): Promise<void> {
    (await this.node).port.postMessage(port, [port]);
  }

  /** Silences whatever is queued, even if the worker that sent it has died. */
  disconnect(): void {
    void this.connect(new MessageChannel().port1);
  }

  /** Opens the device, ahead of a command that may make sound. */
  wake(): void {
    if (Howler.ctx.state !== 'running') void Howler.ctx.resume();
    this.restLater();
  }

  setBusy(busy: boolean, idleMs = IDLE_MS): void {
    if (busy === this.isBusy && idleMs === this.idleMs) return;
    this.isBusy = busy;
    this.idleMs = idleMs;
    if (busy) this.wake();
    else this.restLater();
  }

  /** Keeps the device open until a sound other than the narration has ended. */
  async stayAwakeFor(sound: Promise<void>): Promise<void> {
    this.soundsPlaying += 1;
    this.wake();
    try {
      await sound;
    } finally {
      this.soundsPlaying -= 1;
      this.restLater();
    }
  }

  private get isNeeded(): boolean {
    return this.isBusy || this.soundsPlaying > 0;
  }

  private restLater(): void {
    clearTimeout(this.idleTimer);
    if (!this.isNeeded) this.idleTimer = setTimeout(() => void Howler.ctx.suspend(), this.idleMs);
  }
}

export const speaker = new Speaker();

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
