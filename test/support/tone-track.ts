import { concat, MP3_DELAY, mp3, sine, wav } from './audio-files.ts';
import { FORBIDDEN_HZ } from './tones.ts';

export interface TrackFormat {
  type: 'wav' | 'cbr' | 'vbr';
  rate: number;
  channels?: number;
  /** Minutes of the forbidden tone before the second clip, to make a long file. */
  padMinutes?: number;
}

/** One audio file of a tone book. All of it that is not in a clip is the forbidden tone. */
export class ToneTrack {
  readonly name: string;
  private readonly format: TrackFormat;
  private readonly parts: Float32Array[] = [];
  private frames = 0;
  private clips = 0;

  constructor(name: string, format: TrackFormat) {
    this.name = `${name}.${format.type === 'wav' ? 'wav' : 'mp3'}`;
    this.format = format;
  }

  /** Adds a clip, and gives its `audio` element. */
  clip(frequency: number, seconds: number, silence = 0) {
    const { rate, type, padMinutes } = this.format;
    if (this.clips++ === 1 && padMinutes) this.add(sine(FORBIDDEN_HZ, padMinutes * 60, rate));
    this.add(sine(FORBIDDEN_HZ, 0.06, rate));
    const time = () => ((this.frames + (type === 'wav' ? 0 : MP3_DELAY)) / rate).toFixed(6);
    const begin = time();
    const tone = sine(frequency, seconds, rate);
    this.add(tone.subarray(0, tone.length >> 1));
    this.add(new Float32Array(Math.round(silence * rate)));
    this.add(tone.subarray(tone.length >> 1));
    return `<audio src="${this.name}" clipBegin="${begin}s" clipEnd="${time()}s"/>`;
  }

  async encode() {
    const { rate, type, channels = 1 } = this.format;
    const samples = Array(channels).fill(concat([...this.parts, sine(FORBIDDEN_HZ, 0.2, rate)]));
    return type === 'wav' ? wav(samples, rate) : mp3(samples, rate, type === 'cbr' ? 64 : undefined);
  }

  private add(samples: Float32Array) {
    this.parts.push(samples);
    this.frames += samples.length;
  }
}
