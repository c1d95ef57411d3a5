import { basename, dirname, join } from 'node:path';
import { findAacDecoder } from '../../main/audio/aac-decoders.ts';
import { FolderFiles } from '../../main/files/folder-files.ts';
import { AudioLibrary } from '../../player-core/audio/audio-library.ts';
import { useAacDecoder } from '../../player-core/audio/decoders/aac.ts';
import { ROOT, scratchFolder } from '../support/folders.ts';
import { decodeWithFfmpeg, ffmpeg } from '../support/system-tools.ts';
import { largestDifference } from '../support/tones.ts';

const CODINGS = [
  ['MPEG, layers I to III', 'Bare, WAV', 'mpg123', 'a.mp3', '-c:a libmp3lame -b:a 48k'],
  ['MP3', 'MP4', 'mpg123', 'a.mp4', '-c:a libmp3lame -b:a 48k'],
  ['AAC', 'MP4', 'See below', 'a.m4b', '-c:a aac -b:a 48k'],
  ['AAC', 'ADTS', 'See below', 'a.aac', '-c:a aac -b:a 48k'],
  ['Opus', 'Ogg', 'libopus', 'a.opus', '-ar 48000 -b:a 32k'],
  ['Opus', 'MP4', 'libopus', 'a.mp4', '-ar 48000 -c:a libopus -b:a 32k'],
  ['Vorbis', 'Ogg, MP4', 'libvorbis', 'a.ogg', '-c:a libvorbis'],
  ['FLAC', 'Bare, Ogg, MP4', 'libFLAC', 'a.flac', '-sample_fmt s16 -ar 22050'],
  ['AC-3, E-AC-3', 'Bare, MP4', 'FFmpeg’s', 'a.ac3', '-b:a 64k'],
  ['PCM', 'WAV, AIFF', 'None', 'a.wav', '-ar 8000'],
];

const open = (path: string) => new AudioLibrary(new FolderFiles(dirname(path))).open(basename(path));

/** Prints the rows of the table of codings in docs/formats.md. */
export async function measureCodings() {
  useAacDecoder(findAacDecoder);
  for (const [coding, containers, decoder, name, options] of CODINGS) {
    const [short, long] = [join(scratchFolder(), name), join(scratchFolder(), name)];
    const speech = [
      '-stream_loop',
      '-1',
      '-i',
      join(ROOT, 'assets', 'welcome', 'welcome.mp3'),
      '-ar',
      '44100',
      ...options.split(' '),
    ];
    ffmpeg(...speech, '-t', '120', short);
    // The frames of FLAC state their times, so they cannot be repeated as they are.
    if (name === 'a.flac') ffmpeg('-stream_loop', '299', '-i', short, '-compression_level', '0', long);
    else ffmpeg('-stream_loop', '299', '-i', short, '-c', 'copy', long);
    const wanted = decodeWithFfmpeg(
      ...(coding === 'Opus' ? ['-request_sample_fmt', 'flt', '-c:a', 'libopus'] : []),
      '-i',
      short,
    );
    const [from, length] = [4096, wanted.length - 16_384];
    const difference = largestDifference(
      await (await open(short)).read(from, length),
      wanted.subarray(from, from + length),
    );

    const file = await open(long);
    const times: number[] = [];
    for (let seek = 1; seek <= 41; seek++) {
      const started = performance.now();
      await file.read(
        Math.floor(((seek * 0.9618) % 1) * 35_900) * file.sampleRate,
        Math.round(file.sampleRate / 4),
      );
      times.push(performance.now() - started);
    }
    const [first, ...rest] = times;
    const median = rest.sort((one, other) => one - other)[20];
    console.log(
      `| ${coding} | ${containers} | ${decoder} | ${difference ? difference.toExponential(0) : 0} | ${median.toFixed(0)} ms (${first.toFixed(0)} ms) |`,
    );
  }
}
