import { transfer } from 'comlink';
import { Howler } from 'howler';
import { translateError } from '../base/translation.ts';
import { Deferred, delay } from '../base/waiting.ts';
import { messages } from '../services/messages.ts';
import { anchor, latencyOf, speaker, speakerNode } from './speaker.ts';
import type { OutletName, ToPage } from './speaker-protocol.ts';
import { t } from './strings.ts';

/** In seconds. Chromium gives about three times this. */
const DEEP_BUFFER = 0.2;
/** Longer than one burst of the deep buffer. */
const RETRY_MS = 300;
const SETTLED_MS = 5;
const ANCHOR_EVERY_MS = 2000;

/** What the deep buffer asks of the Player's worker. */
export interface SoundMover {
  addSteadyOutlet(port: MessagePort): Promise<void>;
  moveSound(to: OutletName, steadyLatency: number): Promise<boolean>;
}

/**
 * Moves the narration to an audio context with a deep buffer, for as long as that is wanted, and back. The buffer
 * of a context cannot be changed, so there are two. Any stop closes the deep one, which cuts it off at once.
 */
export class DeepBuffer {
  /** The narration is in the deep buffer. */
  isOn = false;
  private isWanted = false;
  private isRunning = false;
  private hasWarned = false;
  private context: AudioContext | undefined;
  private node: AudioWorkletNode | undefined;
  private anchoredAt = 0;
  private change = new Deferred();

  constructor(
    private readonly player: SoundMover,
    private readonly onChange: () => void,
  ) {}

  /** It is to be called often, since that keeps the clocks in step. */
  want(isWanted: boolean): void {
    if (isWanted !== this.isWanted) this.change.resolve();
    this.isWanted = isWanted;
    if (isWanted && !this.isRunning) void this.run();
    if (this.node && Math.abs(Date.now() - this.anchoredAt) > ANCHOR_EVERY_MS && anchor(this.node))
      this.anchoredAt = Date.now();
  }

  close(): void {
    this.isWanted = false;
    this.closeContext();
    messages.endWarnings(this);
  }

  private async run(): Promise<void> {
    this.isRunning = true;
    try {
      // A jump ends a visit. Its sound is left to start before the next context is made.
      for (; this.isWanted; await this.pause()) await this.visit();
    } catch (error) {
      await this.giveUp(error);
    }
    this.isRunning = false;
  }

  /** The sound stays in the quick buffer, or goes back there. The deep one is tried again after the next pause. */
  private async giveUp(error: unknown): Promise<void> {
    if (this.isOn) await this.player.moveSound('quick', 0).catch(() => false);
    this.closeContext();
    if (this.isWanted && !this.hasWarned) {
      this.hasWarned = true;
      messages.warn(
        t(
          'The sound may break up while the computer is busy, because Bellis cannot give it a larger buffer: {cause}',
          { cause: translateError(error) },
        ),
        this,
      );
    }
    while (this.isWanted) await this.nextChange();
  }

  private async visit(): Promise<void> {
    const node = await this.open();
    const isOpen = (): boolean => this.node === node;
    const { port1, port2 } = new MessageChannel();
    node.port.postMessage(port1, [port1]);
    await this.player.addSteadyOutlet(transfer(port2, [port2]));
    messages.endWarnings(this);
    while (isOpen() && (this.isWanted || this.isOn)) {
      if (this.isWanted === this.isOn) await this.nextChange();
      else if (await this.move(node, this.isOn ? 'quick' : 'steady')) this.setOn(!this.isOn && isOpen());
    }
    this.closeContext();
  }

  private async open(): Promise<AudioWorkletNode> {
    const context = new AudioContext({ latencyHint: DEEP_BUFFER, sampleRate: speaker.sampleRate });
    this.context = context;
    context.onstatechange = () => {
      if (context.state !== 'running' && context === this.context) void context.resume();
    };
    const gain = new GainNode(context, { gain: Howler.volume() });
    gain.connect(context.destination);
    speaker.otherGain = gain;
    const node = await speakerNode(context, gain);
    node.port.onmessage = ({ data }: MessageEvent<ToPage>) => {
      if (data === 'stopped' && this.node === node) this.closeContext();
    };
    this.node = node;
    return node;
  }

  /** A clock is wrong while a new buffer fills, and for a while after the device has changed. It shows by wandering. */
  private async move(node: AudioWorkletNode, to: OutletName): Promise<boolean> {
    speaker.wake();
    const nodes = [node, await speaker.node];
    const before = nodes.map(anchor);
    await this.pause();
    const hasSettled = (start: number, index: number): boolean =>
      Math.abs(start - (before[index] ?? start)) < SETTLED_MS;
    const isDue = this.node === node && this.isWanted === (to === 'steady');
    if (!isDue || !nodes.map(anchor).every(hasSettled)) return false;
    return this.player.moveSound(to, latencyOf(node.context as AudioContext));
  }

  private closeContext(): void {
    const { context } = this;
    this.context = undefined;
    this.node = undefined;
    speaker.otherGain = undefined;
    void context?.close();
    this.setOn(false);
    this.change.resolve();
  }

  private setOn(isOn: boolean): void {
    if (isOn === this.isOn) return;
    this.isOn = isOn;
    this.onChange();
  }

  private nextChange(): Promise<void> {
    this.change = new Deferred();
    return this.change.promise;
  }

  private pause(): Promise<void> {
    return delay(RETRY_MS);
  }
}
