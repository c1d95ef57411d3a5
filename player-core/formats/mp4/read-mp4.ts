import { audioTrackOf } from '../../audio/mp4/audio-track.ts';
import { readMovie } from '../../audio/mp4/movie.ts';
import { movieTags, tagText } from '../../audio/mp4/movie-tags.ts';
import type { ByteSource } from '../../book/book-files.ts';
import { plainText } from '../../book/text-document.ts';
import type { Recording } from '../recordings/recording.ts';
import { chapterTrackOf, readChapters } from './chapters.ts';
import { isTextTrack, readCaptions } from './timed-text.ts';

/** One MP4 file, after ITU-T J.124. Its pictures and video are left aside. */
export async function readMp4Recording(source: ByteSource, path: string): Promise<Recording> {
  const movie = await readMovie(source, path);
  const { duration, language } = audioTrackOf(movie, path);
  const textTracks = movie.tracks.filter((track) => isTextTrack(track) && track !== chapterTrackOf(movie));
  const textTrack = textTracks.find(({ isEnabled }) => isEnabled) ?? textTracks[0];
  const tags = movieTags(movie);
  const text = (name: string): string | undefined => plainText(tagText(tags.get(name))) || undefined;
  const number = (name: string, at = 2): number | undefined => {
    const [high = 0, low = 0] = tags.get(name)?.slice(at) ?? [];
    return high * 256 + low || undefined;
  };
  const stated = await readChapters(source, movie, path);
  const chapters = stated.filter(({ begin }) => begin < duration);
  return {
    path,
    format: 'MP4',
    title: text('©nam'),
    album: text('©alb'),
    artist: text('©ART') ?? text('aART'),
    track: number('trkn'),
    trackCount: number('trkn', 4),
    disc: number('disk'),
    language: textTrack?.language ?? language,
    guard: movie.guard,
    duration,
    chapters,
    lateChapters: stated.filter(({ begin }) => begin >= duration),
    numberedChapters: chapters,
    captions:
      textTrack &&
      (async () => (await readCaptions(source, textTrack, path)).filter(({ begin }) => begin < duration)),
  };
}
