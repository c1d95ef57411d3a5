import { SampleQueue } from './sample-queue.ts';
import type { Anchor, FromSpeaker, ToSpeaker } from './speaker-protocol.ts';

/** The work of an audio worklet: it plays one stream at a time, and says how far it has come. */
export class WorkletPlayer {
  anchor: Anchor = { contextFrame: 0, heardAt: 0 };
  private stream = 0;
  private queue: SampleQueue | undefined;
  private fading: SampleQueue | undefined;
  private marks: number[] = [];
  /** Frames of the context: where the stream may begin, and where what it has played ends. */
  private startsAt = 0;
  private playedTo = 0;

  constructor(
    private readonly sampleRate: number,
    private readonly send: (message: FromSpeaker) => void,
  ) {}

  render(left: Float32Array, right: Float32Array, contextFrame: number): void {
    const { queue } = this;
    this.fading?.fadeOut(left, right);
    this.fading = undefined;
    const wait = Math.max(0, this.startsAt - contextFrame);
    if (!queue || wait >= left.length) return;
    const frames = queue.play(left, right, wait);
    if (frames > 0) this.playedTo = contextFrame + wait + frames;
    while ((this.marks[0] ?? Infinity) <= Math.min(queue.played, queue.leavesAt))
      this.tell('reached', this.marks.shift() ?? 0);
  }

  receive(message: ToSpeaker): void {
    if (message.kind === 'open') {
      this.stop();
      const { stream, joinsAt } = message;
      const { contextFrame, heardAt } = this.anchor;
      this.stream = stream;
      this.queue = new SampleQueue(joinsAt?.frame);
      this.startsAt = joinsAt
        ? contextFrame + Math.round(((joinsAt.heardAt - heardAt) * this.sampleRate) / 1000)
        : 0;
      this.playedTo = this.startsAt;
    } else if (message.kind === 'tell') {
      this.tell('told', this.queue?.played ?? 0, message.stream);
    } else if (message.stream === this.stream && this.queue) {
      if (message.kind === 'samples') this.queue.add(message.samples);
      if (message.kind === 'mark') this.marks.push(message.frame);
      if (message.kind === 'leave') this.queue.leavesAt = message.frame;
      if (message.kind === 'stop') this.stop();
    }
  }

  stop(): void {
    if (!this.queue) return;
    this.tell('stopped', this.queue.played);
    if (this.queue.hasBegun) this.fading = this.queue;
    this.queue = undefined;
    this.marks = [];
  }

  private tell(kind: FromSpeaker['kind'], frame: number, stream = this.stream): void {
    const contextFrame = this.playedTo - ((this.queue?.played ?? frame) - frame);
    const heardAt =
      this.anchor.heardAt + (1000 * (contextFrame - this.anchor.contextFrame)) / this.sampleRate;
    this.send({ kind, stream, frame, heardAt });
  }
}
