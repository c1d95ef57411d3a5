import { SampleQueue } from './sample-queue.ts';
import { type FromSpeaker, SPEAKER_PROCESSOR, type ToSpeaker } from './speaker-protocol.ts';

declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}
declare function registerProcessor(name: string, processor: new () => AudioWorkletProcessor): void;

/** Plays what the Player's worker sends. The page is not in the way, so a busy page cannot break the sound. */
class SpeakerProcessor extends AudioWorkletProcessor {
  private worker: MessagePort | undefined;
  private stream = 0;
  private queue: SampleQueue | undefined;
  private fading: SampleQueue | undefined;
  private marks: number[] = [];

  constructor() {
    super();
    this.port.onmessage = ({ data: worker }: MessageEvent<MessagePort>) => {
      this.stop();
      this.worker?.close();
      this.worker = worker;
      worker.onmessage = ({ data }: MessageEvent<ToSpeaker>) => this.receive(data);
    };
  }

  process(_inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
    const [left, right] = outputs[0] ?? [];
    if (!left || !right) return true;
    this.fading?.fadeOut(left, right);
    this.fading = undefined;
    this.queue?.play(left, right);
    while (this.queue && (this.marks[0] ?? Infinity) <= this.queue.played) {
      this.send({ kind: 'reached', stream: this.stream, frame: this.marks.shift() ?? 0 });
    }
    return true;
  }

  private receive(message: ToSpeaker): void {
    if (message.kind === 'open') {
      this.stop();
      this.stream = message.stream;
      this.queue = new SampleQueue();
    } else if (message.kind === 'tell') {
      this.send({ kind: 'told', stream: message.stream, frame: this.queue?.played ?? 0 });
    } else if (message.stream === this.stream) {
      if (message.kind === 'samples') this.queue?.add(message.samples);
      if (message.kind === 'mark') this.marks.push(message.frame);
      if (message.kind === 'stop') this.stop();
    }
  }

  private stop(): void {
    if (!this.queue) return;
    this.send({ kind: 'stopped', stream: this.stream, frame: this.queue.played });
    if (this.queue.played > 0) this.fading = this.queue;
    this.queue = undefined;
    this.marks = [];
  }

  private send(message: FromSpeaker): void {
    this.worker?.postMessage(message);
  }
}

registerProcessor(SPEAKER_PROCESSOR, SpeakerProcessor);
