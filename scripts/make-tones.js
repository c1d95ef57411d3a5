// Writes assets/tones, with which `bellis doctor` tries each decoder. It needs ffmpeg.
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './setup.js';

/** The name before the dot is that of the check. */
const CODINGS = {
  'pcm.wav': '-ar 8000 -c:a pcm_s16le',
  'mp3.mp3': '-ar 22050 -c:a libmp3lame -b:a 32k',
  'opus.opus': '-c:a libopus -b:a 16k',
  'vorbis.ogg': '-ar 22050 -c:a libvorbis',
  'flac.flac': '-ar 8000 -c:a flac -metadata_header_padding 0',
  'ac3.ac3': '-ar 32000 -c:a ac3 -b:a 32k',
  'aac.m4a': '-ar 22050 -c:a aac -b:a 32k',
};

const folder = join(ROOT, 'assets', 'tones');
mkdirSync(folder, { recursive: true });
for (const [name, coding] of Object.entries(CODINGS)) {
  const options = `-v error -y -f lavfi -i sine=frequency=1000:duration=0.5 ${coding} -bitexact`;
  execFileSync('ffmpeg', [...options.split(' '), join(folder, name)]);
}
