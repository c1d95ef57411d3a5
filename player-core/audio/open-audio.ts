import { BookError } from '../book/book-error.ts';
import type { ByteSource } from '../book/book-files.ts';
import type { Seconds } from '../book/position.ts';
import { isAiff, openAiff } from './aiff-file.ts';
import type { AudioFile } from './audio-file.ts';
import { buffered } from './buffered-source.ts';
import { isMp4 } from './mp4/boxes.ts';
import { isWav, openWav } from './wav-file.ts';

/** The same file and time always lead to the same reads, which lets another process make them ahead. */
export async function openAudio(source: ByteSource, path: string, near?: Seconds): Promise<AudioFile> {
  const file = await openByContent(buffered(source), path);
  if (near !== undefined) await file.approach?.(Math.round(near * file.sampleRate));
  return file;
}

/** The bytes decide, since names and media types are often wrong. */
async function openByContent(source: ByteSource, path: string): Promise<AudioFile> {
  if (source.size === 0) throw BookError.damaged(path, 'it is empty');
  const start = await source.read(0, 12);
  if (isWav(start)) return openWav(source, path);
  if (isAiff(start)) return openAiff(source, path);
  if (isMp4(start)) return (await import('./mp4/aac-file.ts')).openAac(source, path);
  const { openMpeg } = await import('./mpeg/mpeg-file.ts');
  return openMpeg(source, path);
}
