import type { Voices } from '../../speech/voice.ts';
import type { Profiler } from '../checks/audio-checks.ts';
import { checkAudioFile } from '../checks/audio-checks.ts';
import type { Inspection } from '../inspection.ts';
import type { Tag } from '../located-xml.ts';
import type { AudioProfile, ProfileFailure, Profiles } from './audio-profile.ts';
import { profileAudio } from './audio-profile.ts';

export interface CheckOptions {
  /** Decode all the audio, and judge the sound. */
  readonly listens: boolean;
  /** With a voice, the narration is also compared with the text. */
  readonly voices?: Pick<Voices, 'builtIn' | 'mathToWords'> | undefined;
  readonly mostOfOneRule?: number;
  /** In place of profiling in this thread. It is given `threads` files at a time. */
  readonly profiler?: { readonly profile: Profiler; readonly threads: number };
  /** From 0 to 1. */
  onProgress?(share: number): void;
}

/** A guess at how much of the time goes to the documents. */
export const DOCUMENTS_SHARE = 0.1;

/** Profiles each audio file, and reports what is wrong with it as a file. */
export async function profileAll(
  inspection: Inspection,
  files: ReadonlyMap<string, Tag | { file: string }>,
  isDaisy: boolean,
  { listens, profiler, onProgress }: CheckOptions,
): Promise<Profiles> {
  const profile = profiler?.profile ?? ((path: string) => profileAudio(inspection.files, path, listens));
  const results = new Map<string, AudioProfile | ProfileFailure>();
  const waiting = files.keys();
  const work = async (): Promise<void> => {
    for (const path of waiting) {
      results.set(path, await profile(path, listens));
      onProgress?.(DOCUMENTS_SHARE + ((1 - DOCUMENTS_SHARE) * results.size) / files.size);
    }
  };
  await Promise.all(Array.from({ length: profiler?.threads ?? 1 }, work));

  const profiles = new Map<string, AudioProfile>();
  for (const [path, tag] of files) {
    const result = results.get(path) as AudioProfile | ProfileFailure;
    inspection.keepProfile(path, result);
    checkAudioFile(inspection, path, tag, result, isDaisy);
    if ('duration' in result) profiles.set(path, result);
  }
  return profiles;
}
