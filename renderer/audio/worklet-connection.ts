import type { FromSpeaker, Moment, ToSpeaker } from './speaker-protocol.ts';

/** No buffer is deeper than this, so a longer wait means that the time of day has been changed. */
const LONGEST_DELAY_MS = 1500;
/** The steady outlet's clock is not exact, and it is better to hear a moment twice than to lose it. */
const SAFETY_MS = 40;

/** One audio worklet, as the Player's worker sees it. */
export class WorkletConnection {
  /** Seconds from the worklet to the ear. */
  latency = 0;
  private readonly waiting = new Map<string, ((moment: Moment) => void)[]>();

  /** A steady outlet plays in long bursts, and is cut off when it stops. The other plays out all that it has taken. */
  constructor(
    private readonly port: MessagePort,
    private readonly sampleRate: number,
    readonly isSteady: boolean,
    onMessage: (message: FromSpeaker, from: WorkletConnection) => void,
  ) {
    port.onmessage = ({ data }: MessageEvent<FromSpeaker>) => {
      const key = `${data.kind} ${data.stream}`;
      for (const resolve of this.waiting.get(key) ?? []) resolve(data);
      this.waiting.delete(key);
      onMessage(data, this);
    };
  }

  send(message: ToSpeaker): void {
    this.port.postMessage(message);
  }

  /** How far it has played the stream. */
  tell(stream: number): Promise<Moment> {
    this.send({ kind: 'tell', stream });
    return this.answer(`told ${stream}`);
  }

  /** Gives the frame at which the sound ends. */
  async stop(stream: number): Promise<number> {
    this.send({ kind: 'stop', stream });
    const moment = await this.answer(`stopped ${stream}`);
    if (!this.isSteady) return moment.frame;
    return this.heardOf({ ...moment, heardAt: moment.heardAt + SAFETY_MS });
  }

  /** Milliseconds until a frame that the worklet has just played is heard. */
  delayOf({ heardAt }: Moment): number {
    return this.isSteady
      ? Math.max(0, Math.min(heardAt - Date.now(), LONGEST_DELAY_MS))
      : 1000 * this.latency;
  }

  /** The frame that is being heard, given the last that the worklet has played. */
  heardOf(moment: Moment): number {
    return Math.max(0, moment.frame - Math.round((this.delayOf(moment) * this.sampleRate) / 1000));
  }

  private answer(key: string): Promise<Moment> {
    return new Promise((resolve) => this.waiting.set(key, [...(this.waiting.get(key) ?? []), resolve]));
  }
}
