import type { Seconds } from '../../book/position.ts';
import type { AudioProfile, ProfileFailure } from '../audio/audio-profile.ts';
import type { Spot } from '../check-result.ts';
import type { Fileset, Inspection } from '../inspection.ts';
import type { Tag } from '../located-xml.ts';
import { exactTime } from '../written-clips.ts';
import { extensionOf } from './manifest.ts';

const REQUIRED_RATES = [44100, 22050, 11025];

export type Profiler = (path: string, listens: boolean) => Promise<AudioProfile | ProfileFailure>;

export async function audioFilesOf(inspection: Inspection, { manifest }: Fileset): Promise<Map<string, Tag>> {
  const files = new Map<string, Tag>();
  for (const [path, tag] of [...inspection.referenced, ...manifest]) {
    const isAudio = tag.local === 'audio' || tag.attributes['media-type']?.startsWith('audio/');
    if (isAudio && !files.has(path) && (await inspection.locate(path))) files.set(path, tag);
  }
  return files;
}

/** Z39.86 §5.1. `tag` is the first element that names the file. */
export function checkAudioFile(
  inspection: Inspection,
  file: string,
  tag: Tag | { file: string },
  profile: AudioProfile | ProfileFailure,
  isDaisy: boolean,
): void {
  const extension = extensionOf(file).toLowerCase();
  if ('message' in profile) {
    const unsupported = isDaisy ? 'file-content' : 'audio-coding';
    const rule = profile.kind === 'unsupported' ? unsupported : 'file-missing';
    inspection.report(profile.kind === 'damaged' ? 'audio-damaged' : rule, tag, profile.message);
    return;
  }
  const { format, coding, hasVariableRate, sampleRate, damage, changes = [] } = profile;
  const from = (time: Seconds): Spot => ({
    audio: { src: file, begin: Math.max(0, time - 2), end: time + 2 },
  });
  if (profile.unheard)
    inspection.report('not-checked', { file }, `${profile.unheard} Its sound is not checked.`);
  if (isDaisy && format !== extension)
    inspection.report('file-content', tag, `${file} really holds ${format.toUpperCase()} audio.`);
  else if (isDaisy && format === 'mp4' && coding !== 'AAC')
    inspection.report(
      'file-content',
      tag,
      `${file} holds ${coding}, where an MP4 file of a DAISY book must hold AAC.`,
    );
  for (const time of changes)
    inspection.report(
      'audio-joined',
      { file },
      `The sample rate or coding of ${file} changes at ${exactTime(time)}.`,
      from(time),
    );
  if (isDaisy && hasVariableRate)
    inspection.report('audio-vbr', { file }, `${file} has a variable bit rate.`, from(2));
  if (isDaisy && !REQUIRED_RATES.includes(sampleRate))
    inspection.report('audio-rate', { file }, `${file} has a sample rate of ${sampleRate} Hz.`, from(2));
  for (const { time, cause } of damage)
    inspection.report(
      'audio-damaged',
      { file },
      `${file} is damaged at ${exactTime(time)}: ${cause}.`,
      from(time),
    );
}
