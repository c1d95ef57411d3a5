import { Howl, Howler } from 'howler';
import { encodePcm16, joinBytes, type Pcm, wavHeader } from '../../player-core/audio/index.ts';
import { Deferred } from '../base/waiting.ts';
import { speaker } from './speaker.ts';
import { t } from './strings.ts';

const CUE_RATE = 22050;
const NOTE_SECONDS = 0.06;
/** Two soft notes, in hertz: up on the way in, and down on the way out. */
const CUES = { entered: [660, 880], left: [880, 660], marked: [1320, 1320] } as const;

const cues = new Map<string, Howl>();
let current: { readonly sound: Howl; readonly ended: Deferred } | undefined;

let speech: { readonly source: AudioBufferSourceNode; readonly owner: object } | undefined;

/** It sounds over the narrator. */
export function playCue(name: keyof typeof CUES): void {
  const cue = cues.get(name) ?? new Howl({ src: cueUrl(CUES[name]), format: ['wav'] });
  cues.set(name, cue);
  speaker.wake();
  cue.play();
}

/** Plays a recorded title or note in place of the last one. It resolves when that ends or is stopped. */
export function playRecording(url: string): Promise<void> {
  stopRecording();
  const ended = new Deferred();
  const onloaderror = (): void => ended.reject(new Error(t('That recording cannot be played.')));
  const sound = new Howl({ src: url, format: ['wav'], onend: () => ended.resolve(), onloaderror });
  const playing = speaker.stayAwakeFor(ended.promise);
  current = { sound, ended };
  sound.play();
  return playing;
}

export function stopRecording(): void {
  if (!current) return;
  const { sound, ended } = current;
  current = undefined;
  ended.resolve();
  // howler starts a sound that waited for its context from a timer, and throws if it has been unloaded meanwhile.
  sound.off().stop();
  setTimeout(() => sound.unload());
}

/** Plays speech that is no part of a book, in place of the last. It resolves when that ends or is stopped. */
export async function playSpeech({ samples, sampleRate }: Pcm, owner: object): Promise<void> {
  speech?.source.stop();
  if (samples.length === 0) return;
  const buffer = new AudioBuffer({ length: samples.length, sampleRate });
  buffer.getChannelData(0).set(samples);
  speaker.wake();
  const source = new AudioBufferSourceNode(Howler.ctx, { buffer });
  speech = { source, owner };
  source.connect(Howler.masterGain);
  source.start();
  await speaker.stayAwakeFor(new Promise((resolve) => source.addEventListener('ended', () => resolve())));
}

export function stopSpeech(owner: object): void {
  if (speech?.owner === owner) speech.source.stop();
}

function cueUrl(notes: readonly number[]): string {
  const length = Math.round(NOTE_SECONDS * CUE_RATE);
  const samples = Float32Array.from({ length: notes.length * length }, (_, i) => {
    const envelope = Math.sin((Math.PI * (i % length)) / length) ** 2;
    return 0.2 * envelope * Math.sin((2 * Math.PI * (notes[Math.floor(i / length)] ?? 0) * i) / CUE_RATE);
  });
  const wav = joinBytes([
    wavHeader({ sampleRate: CUE_RATE, channels: 1 }, 2 * samples.length),
    encodePcm16(samples),
  ]);
  return `data:audio/wav;base64,${btoa(String.fromCharCode(...wav))}`;
}
