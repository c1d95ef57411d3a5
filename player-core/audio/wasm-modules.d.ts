/** Types for the Emscripten builds, which come with none. Pointers are byte offsets into the heap. */
interface EmscriptenHeap {
  readonly HEAPF32: Float32Array;
  readonly HEAPU32: Uint32Array;
  _malloc(bytes: number): number;
  _free(pointer: number): void;
}

declare module '@echogarden/sonic-wasm' {
  export interface Sonic extends EmscriptenHeap {
    _sonicCreateStream(sampleRate: number, channels: number): number;
    _sonicDestroyStream(stream: number): void;
    _sonicSetSpeed(stream: number, speed: number): void;
    _sonicWriteFloatToStream(stream: number, samples: number, frames: number): number;
    _sonicReadFloatFromStream(stream: number, samples: number, frames: number): number;
    _sonicSamplesAvailable(stream: number): number;
    _sonicFlushStream(stream: number): number;
  }
  export default function load(): Promise<Sonic>;
}

declare module '@echogarden/speex-resampler-wasm/simd' {
  export interface Speex extends EmscriptenHeap {
    _speex_resampler_init(channels: number, from: number, to: number, quality: number, error: number): number;
    _speex_resampler_destroy(state: number): void;
    _speex_resampler_skip_zeros(state: number): number;
    _speex_resampler_get_input_latency(state: number): number;
    _speex_resampler_process_interleaved_float(
      state: number,
      input: number,
      inputFrames: number,
      output: number,
      outputFrames: number,
    ): number;
  }
  export default function load(): Promise<Speex>;
}

declare module '@echogarden/espeak-ng-emscripten' {
  interface Event {
    readonly type: string;
    /** Counted from 1. */
    readonly text_position: number;
    readonly audio_position: number;
  }
  export interface Worker {
    list_voices(): { identifier: string; languages: { name: string; priority: number }[] }[];
    set_pitch(pitch: number): void;
    set_voice(identifier: string): number;
    get_samplerate(): number;
    synthesize(ssml: string, onBlock: (samples: Int16Array, events: Event[]) => void): void;
    /** It gives a C string, which the caller must free. */
    convert_to_phonemes(text: string, inIpa: boolean): { ptr: number };
  }
  export interface EspeakModule extends Pick<EmscriptenHeap, '_free'> {
    readonly HEAPU8: Uint8Array;
    readonly eSpeakNGWorker: new () => Worker;
  }
  export default function load(): Promise<EspeakModule>;
}
