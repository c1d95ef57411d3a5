import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { toneWav } from './epub.ts';
import { writeFiles } from './folders.ts';
import { ffmpeg } from './system-tools.ts';

/** Each named tone for half a second, as ffmpeg codes it for a file of that name. */
export function encodedTones(name: string, tones: string, options = '', tags: Record<string, string> = {}) {
  const folder = writeFiles({ 'tones.wav': toneWav(tones) });
  const metadata = Object.entries(tags).flatMap(([key, value]) => ['-metadata', `${key}=${value}`]);
  ffmpeg('-i', join(folder, 'tones.wav'), ...(options.match(/\S+/g) ?? []), ...metadata, join(folder, name));
  return readFileSync(join(folder, name));
}
