import { setTimeout as sleep } from 'node:timers/promises';
import { RECORDING_RATE as RATE, type SoundCard, until } from '../support/sound-card.ts';
import { strength } from '../support/tones.ts';
import { TONES } from './books.ts';
import { median, now } from './figures.ts';

const WINDOW = RATE / 250;
const HOP = RATE / 1000;
/** A tone counts once it has lasted this many milliseconds. */
const SURE = 8;

/** Listens to the sound card, and notes when each tone began, by the clock of this process. Zero is silence. */
export class Ear {
  readonly onsets: { tone: number; time: number }[] = [];
  /** How many times the sound has stopped for a millisecond or more. */
  gaps = 0;
  private levels: { level: number; time: number }[] | undefined;
  private held = Buffer.alloc(0);
  private run = { tone: 0, time: 0, length: 0 };
  private isSilent = true;
  private stopRecording = () => {};

  static async on(card: SoundCard, speaker = 'speaker') {
    const ear = new Ear();
    const recorder = card.run('parec', [
      `--device=${speaker}.monitor`,
      '--format=float32le',
      `--rate=${RATE}`,
      '--channels=1',
      '--latency-msec=5',
    ]);
    recorder.stdout.on('data', (chunk) => ear.take(chunk));
    ear.stopRecording = () => void recorder.kill();
    await until(() => ear.held.length > 0, 'the recorder');
    return ear;
  }

  /** Milliseconds from the start of the action to the tone, or to any of several. */
  async timeTo(tone: number | number[], action: () => unknown) {
    const start = now();
    const heard = () => this.onsets.find((onset) => [tone].flat().includes(onset.tone) && onset.time > start);
    await action();
    await until(heard, `a tone of ${tone} Hz`);
    const time = (heard()?.time ?? Number.NaN) - start;
    await sleep(400);
    return time;
  }

  /** Milliseconds from the start of the action until the level has moved by a tenth, and stays there. */
  async timeToNewLevel(action: () => unknown) {
    this.levels = [];
    await sleep(200);
    const before = median(this.levels.map(({ level }) => level));
    this.levels = [];
    const start = now();
    await action();
    await sleep(1500);
    const { levels } = this;
    this.levels = undefined;
    const isNew = ({ level }) => level > 0 && Math.abs(level / before - 1) > 0.1;
    const first = levels.find((_, at) => at + 20 < levels.length && levels.slice(at, at + 20).every(isNew));
    return (first?.time ?? Infinity) - start;
  }

  stop() {
    this.stopRecording();
  }

  private take(chunk: Buffer) {
    const arrived = now();
    const bytes = Buffer.concat([this.held, chunk]);
    const samples = new Float32Array(new Uint8Array(bytes.subarray(0, bytes.length & ~3)).buffer);
    let at = 0;
    for (; at + WINDOW <= samples.length; at += HOP) {
      const window = samples.subarray(at, at + WINDOW);
      const isSilent = window.subarray(0, HOP).every((sample) => sample === 0);
      if (isSilent && !this.isSilent) this.gaps += 1;
      this.isSilent = isSilent;
      const time = arrived - ((samples.length - at) * 1000) / RATE;
      this.levels?.push({ level: Math.hypot(...window), time });
      const isSame = this.run.tone && strength(window, this.run.tone, RATE) > 0.28;
      const tone = isSame
        ? this.run.tone
        : isSilent
          ? 0
          : (TONES.find((one) => strength(window, one, RATE) > 0.28) ?? -1);
      if (tone !== this.run.tone) this.run = { tone, time, length: 0 };
      if (++this.run.length === SURE && tone >= 0 && tone !== this.onsets.at(-1)?.tone)
        this.onsets.push(this.run);
    }
    this.held = bytes.subarray(4 * at);
  }
}
