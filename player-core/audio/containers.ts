import { BookError } from '../book/book-error.ts';
import type { ByteSource } from '../book/book-files.ts';
import { isAiff, openAiff } from './aiff-file.ts';
import type { AudioFile } from './audio-file.ts';
import { ascii } from './bytes.ts';
import { unsupportedCoding } from './codings.ts';
import { id3Length } from './frames/frame-walker.ts';
import { joinParts } from './joined-file.ts';
import { isMp4 } from './mp4/boxes.ts';
import { holdsFrames, isWav, openWav } from './wav-file.ts';

type Opener = (source: ByteSource, path: string, start: number) => Promise<AudioFile>;

/** The kinds of audio file. The rows of `CODINGS` say what may be inside them. */
const CONTAINERS = {
  wav: openWav,
  aiff: openAiff,
  mp4: async (source, path) => (await import('./mp4/mp4-file.ts')).openMp4(source, path),
  ogg: async (source, path, start) => (await import('./ogg/ogg-file.ts')).openOgg(source, path, start),
  flac: async (source, path, start) => (await import('./flac-file.ts')).openFlac(source, path, start),
  frames: async (source, path) => (await import('./frames/frame-stream.ts')).openFrames(source, path),
} as const satisfies Record<string, Opener>;

export type ContainerId = keyof typeof CONTAINERS;

/** How other kinds of audio file start, so that they can be named. Each byte stands as one character. */
const OTHER_KINDS: readonly (readonly [name: string, start: RegExp])[] = [
  ['Windows Media Audio (WMA)', /^0&\xb2u\x8ef\xcf/],
  ['Matroska or WebM', /^.E\xdf\xa3/s],
  ['Audible (AA)', /^.{4}W\x90u6/s],
  ['AMR', /^#!AMR/],
  ["Monkey's Audio", /^MAC /],
  ['WavPack', /^wvpk/],
  ['Musepack', /^(MPCK|MP\+)/],
  ['True Audio', /^TTA1/],
  ['Core Audio (CAF)', /^caff/],
  ['Sun audio (AU)', /^\.snd/],
  ['Wave64', /^riff\.\x91/],
  ['RealAudio', /^(\.RMF|\.ra\xfd)/],
  ['MIDI', /^MThd/],
  ['DSD', /^(DSD |FRM8)/],
  ['DTS', /^\x7f\xfe\x80/],
  ['AAC in ADIF', /^ADIF/],
  ['AAC in LATM', /^V[\xe0-\xff]/],
  ['Flash video', /^FLV/],
  ['AVI', /^RIFF.{4}AVI /s],
  ['free-format MPEG audio', /^\xff[\xe2-\xe7\xf2-\xf7\xfa-\xfd][^\x20-\xff]/],
];

/** The bytes decide, since names and media types are often wrong. `start` is past any ID3 tag. */
export async function identifyContainer(
  source: ByteSource,
): Promise<{ readonly id: ContainerId; readonly start: number; readonly marker: string }> {
  const first = await source.read(0, 12);
  const start = id3Length(first, 0) ?? 0;
  const marker = ascii(await source.read(start, 12), 0, 12);
  const found = (id: ContainerId): { id: ContainerId; start: number; marker: string } => ({
    id,
    start,
    marker,
  });
  if (isWav(first)) return found((await holdsFrames(source)) ? 'frames' : 'wav');
  if (isAiff(first)) return found('aiff');
  if (isMp4(first)) return found('mp4');
  if (marker.startsWith('OggS')) return found('ogg');
  return found(marker.startsWith('fLaC') ? 'flac' : 'frames');
}

export async function openAudio(source: ByteSource, path: string): Promise<AudioFile> {
  if (source.size === 0) throw BookError.damaged(path, 'it is empty');
  const { id, start, marker } = await identifyContainer(source);
  const [other] = (id === 'frames' && OTHER_KINDS.find(([, pattern]) => pattern.test(marker))) || [];
  // The short marks of a bare stream also occur in junk before an MP3 file.
  const isSure = other !== undefined && !/LATM|MPEG/.test(other);
  if (isSure) throw unsupportedCoding(path, other);
  const file = await CONTAINERS[id](source, path, start).catch((error: unknown) => {
    throw other && error instanceof BookError && error.kind === 'damaged'
      ? unsupportedCoding(path, other)
      : error;
  });
  return joinParts(file);
}
