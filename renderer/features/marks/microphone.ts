import { encodePcm16, joinBytes, wavHeader } from '../../../player-core/audio/index.ts';
import { t } from './strings.ts';

/** One of the rates that every player must support (Z39.86 §5.1). */
const NOTE_RATE = 22050;
const LOSSLESS = 'audio/webm;codecs=pcm';

export interface Recording {
  /** Lets go of the microphone, and gives what it heard as a mono WAV file. */
  stop(): Promise<Uint8Array>;
}

export async function startRecording(): Promise<Recording> {
  // These filters are made for calls, and cut into the start of words.
  const audio = { echoCancellation: false, noiseSuppression: false };
  const stream = await navigator.mediaDevices.getUserMedia({ audio }).catch((error: unknown) => {
    const isRefused = error instanceof DOMException && error.name === 'NotAllowedError';
    throw new Error(
      isRefused ? t('Bellis is not allowed to use the microphone.') : t('No microphone can be found.'),
    );
  });
  const recorder = new MediaRecorder(
    stream,
    MediaRecorder.isTypeSupported(LOSSLESS) ? { mimeType: LOSSLESS } : {},
  );
  const recorded = new Promise<Blob>((resolve) =>
    recorder.addEventListener('dataavailable', ({ data }) => resolve(data)),
  );
  recorder.start();
  return {
    async stop() {
      recorder.stop();
      for (const track of stream.getTracks()) track.stop();
      const decoder = new OfflineAudioContext(1, 1, NOTE_RATE);
      const sound = await decoder.decodeAudioData(await (await recorded).arrayBuffer()).catch(() => {
        throw new Error(t('Nothing was recorded.'));
      });
      const data = encodePcm16(sound.getChannelData(0));
      return joinBytes([wavHeader({ sampleRate: NOTE_RATE, channels: 1 }, data.length), data]);
    },
  };
}
