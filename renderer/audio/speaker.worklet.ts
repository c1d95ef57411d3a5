import { type Anchor, SPEAKER_PROCESSOR, type ToPage, type ToSpeaker } from './speaker-protocol.ts';
import { StallWatch } from './stall-watch.ts';
import { WorkletPlayer } from './worklet-player.ts';

declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}
declare function registerProcessor(name: string, processor: new () => AudioWorkletProcessor): void;
declare const currentFrame: number;
declare const sampleRate: number;

/** Plays what the Player's worker sends. The page is not in the way, so a busy page cannot break the sound. */
class SpeakerProcessor extends AudioWorkletProcessor {
  private worker: MessagePort | undefined;
  private readonly watch = new StallWatch();
  private readonly player = new WorkletPlayer(sampleRate, (message) => {
    this.worker?.postMessage(message);
    if (message.kind === 'stopped') this.port.postMessage('stopped' satisfies ToPage);
  });

  constructor() {
    super();
    this.port.onmessage = ({ data }: MessageEvent<MessagePort | Anchor>) => {
      if ('heardAt' in data) this.player.anchor = data;
      else this.connect(data);
    };
  }

  process(_inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
    const [left, right] = outputs[0] ?? [];
    if (left && right) this.player.render(left, right, currentFrame);
    if (this.watch.isStrained((1000 * currentFrame) / sampleRate, Date.now()))
      this.port.postMessage('strained' satisfies ToPage);
    return true;
  }

  private connect(worker: MessagePort): void {
    this.player.stop();
    this.worker?.close();
    this.worker = worker;
    worker.onmessage = ({ data }: MessageEvent<ToSpeaker>) => this.player.receive(data);
  }
}

registerProcessor(SPEAKER_PROCESSOR, SpeakerProcessor);
