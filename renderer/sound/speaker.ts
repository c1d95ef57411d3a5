import { Howler } from 'howler';
import { latencyOf, speakerNode } from './speaker-node.ts';
import type { ToPage } from './speaker-protocol.ts';

/** A short pause keeps the device open, so that it resumes at once and a long prompt ends. A long one lets the laptop rest. */
const IDLE_MS = 45_000;
const STRAIN_MS = 60_000;

/** The page's side of the loudspeaker: howler's audio context and master volume, and the worklet. */
export class Speaker {
  readonly node: Promise<AudioWorkletNode>;
  /** The volume of another context, which follows howler's. */
  otherGain: GainNode | undefined;
  private strainedAt = -Infinity;
  private isBusy = false;
  private idleMs = IDLE_MS;
  private volume = 1;
  private fade = 1;
  private idleTimer: ReturnType<typeof setTimeout> | undefined;

  constructor() {
    // Howler knows nothing of the narration, so it would suspend the context under it, or replace it.
    Howler.autoSuspend = false;
    Howler.autoUnlock = false;
    Howler.volume(1);
    this.node = speakerNode(Howler.ctx, Howler.masterGain);
    void this.node.then(({ port }) => {
      port.onmessage = ({ data }: MessageEvent<ToPage>) => {
        if (data === 'strained') this.strainedAt = performance.now();
      };
    });
    // The system stops the context when the laptop sleeps, and when the output device goes away.
    const revive = (): void => void (this.isBusy && this.wake());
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

  /** From 0 to 1. Squared, so that equal steps sound about equal. */
  setVolume(volume: number): void {
    this.volume = volume;
    Howler.volume((volume * this.fade) ** 2);
    if (this.otherGain) this.otherGain.gain.value = Howler.volume();
  }

  /** A share of the reader's volume. */
  fadeTo(share: number): void {
    this.fade = share;
    this.setVolume(this.volume);
  }

  /** Gives the loudspeaker to whoever holds the other end of the port. */
  async connect(port: MessagePort): Promise<void> {
    (await this.node).port.postMessage(port, [port]);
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

  private restLater(): void {
    clearTimeout(this.idleTimer);
    if (!this.isBusy) this.idleTimer = setTimeout(() => void Howler.ctx.suspend(), this.idleMs);
  }
}
