import type { AudioOutput, OutputStream, PcmFormat } from '../../player-core/audio/index.ts';
import { Deferred } from '../base/waiting.ts';
import type { OutletName } from './speaker-protocol.ts';
import { SpeakerStream } from './speaker-stream.ts';
import { WorkletConnection } from './worklet-connection.ts';

const LONGEST_START_MS = 150;
/** From a mark to the frame that shows it. The steady outlet allows nothing for it, since a stop there could then skip sound. */
const DRAWING_MS = 15;

/** The loudspeaker, as the Player sees it from its worker. Every stream starts on the quick outlet. */
export class SpeakerOutput implements AudioOutput {
  readonly format: PcmFormat;
  readonly quick: WorkletConnection;
  private steady: WorkletConnection | undefined;
  private stream: SpeakerStream | undefined;
  private starting: Deferred | undefined;

  constructor(port: MessagePort, sampleRate: number) {
    this.format = { sampleRate, channels: 2 };
    this.quick = this.outletAt(port, false);
  }

  /** Resolves once the newest stream is sounding, or has stopped, or has had a fair time to start. */
  async whenUnderWay(): Promise<void> {
    await this.starting?.promise;
  }

  open(onReach: (frame: number) => void): OutputStream {
    void this.stream?.stop();
    this.starting = new Deferred();
    setTimeout(this.starting.resolve, LONGEST_START_MS);
    this.stream = new SpeakerStream(
      (this.stream?.number ?? 0) + 1,
      this.quick,
      this.format.sampleRate,
      onReach,
    );
    return this.stream;
  }

  /** It takes the place of the last one. */
  addSteadyOutlet(port: MessagePort): void {
    this.steady = this.outletAt(port, true);
  }

  /** Gives whether the sound has moved. The latency is in seconds. */
  async moveTo(name: OutletName, steadyLatency: number): Promise<boolean> {
    if (this.steady) this.steady.latency = steadyLatency;
    const outlet = this[name];
    return outlet && this.stream ? this.stream.moveTo(outlet) : false;
  }

  private outletAt(port: MessagePort, isSteady: boolean): WorkletConnection {
    return new WorkletConnection(port, this.format.sampleRate, isSteady, (message, outlet) => {
      const { stream } = this;
      if (message.stream !== stream?.number) return;
      this.starting?.resolve();
      if (message.kind !== 'reached') return;
      // A mark waits, so that its highlight is drawn as it is heard.
      const delay = outlet.delayOf(message) - (isSteady ? 0 : DRAWING_MS);
      setTimeout(() => stream.reach(message.frame), delay);
    });
  }
}
