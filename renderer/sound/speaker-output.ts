import type { AudioOutput, OutputStream } from '../../player-core/audio/audio-output.ts';
import type { PcmFormat } from '../../player-core/audio/pcm.ts';
import { Latch } from './latch.ts';
import type { FromSpeaker, ToSpeaker } from './speaker-protocol.ts';

const LONGEST_START_MS = 150;

/** The loudspeaker, as the Player sees it from its worker. */
export class SpeakerOutput implements AudioOutput {
  readonly format: PcmFormat;
  /** Seconds from the worklet to the ear. Marks wait this long, so that the highlight is not early. */
  latency = 0;
  private readonly firstAnswer = new Latch();
  readonly whenFirstHeard = this.firstAnswer.released;
  private streams = 0;
  private starting: Promise<void> | undefined;
  private readonly listeners = new Map<number, (message: FromSpeaker) => void>();

  constructor(
    private readonly port: MessagePort,
    sampleRate: number,
  ) {
    this.format = { sampleRate, channels: 2 };
    port.onmessage = ({ data }: MessageEvent<FromSpeaker>) => this.listeners.get(data.stream)?.(data);
  }

  /** Resolves once the newest stream is sounding, or has stopped, or has had a fair time to start. */
  whenUnderWay(): Promise<void> {
    return this.starting ?? Promise.resolve();
  }

  open(onReach: (frame: number) => void): OutputStream {
    const stream = ++this.streams;
    const asking: ((frame: number) => void)[] = [];
    const { released: starting, release: started } = new Latch();
    this.starting = starting;
    setTimeout(started, LONGEST_START_MS);
    const stopped = new Promise<number>((resolve) => {
      this.listeners.set(stream, ({ kind, frame }) => {
        started();
        this.firstAnswer.release();
        if (kind === 'reached') {
          setTimeout(() => onReach(frame), this.latency * 1000);
        } else if (kind === 'told') {
          asking.shift()?.(Math.max(0, frame - Math.round(this.latency * this.format.sampleRate)));
        } else {
          this.listeners.delete(stream);
          resolve(frame);
        }
      });
    });
    this.send({ kind: 'open', stream });
    return {
      write: (samples) => this.send({ kind: 'samples', stream, samples }, [samples.buffer]),
      mark: (frame) => this.send({ kind: 'mark', stream, frame }),
      played: () => {
        this.send({ kind: 'tell', stream });
        return Promise.race([stopped, new Promise<number>((resolve) => asking.push(resolve))]);
      },
      stop: () => {
        this.send({ kind: 'stop', stream });
        return stopped;
      },
    };
  }

  private send(message: ToSpeaker, transfer: Transferable[] = []): void {
    this.port.postMessage(message, transfer);
  }
}
