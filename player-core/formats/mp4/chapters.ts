import { ByteReader, readingFields } from '../../audio/byte-reader.ts';
import { bodyAt } from '../../audio/mp4/boxes.ts';
import type { Movie, Track } from '../../audio/mp4/movie.ts';
import { tagText } from '../../audio/mp4/movie-tags.ts';
import type { ByteSource } from '../../book/book-files.ts';
import { coded } from '../../book/coded-message.ts';
import { plainText } from '../../book/text-document.ts';
import type { Chapter } from '../recordings/recording.ts';
import { isTextTrack, readCaptions } from './timed-text.ts';

/** Nero counts in hundreds of nanoseconds. */
const NERO_TIMESCALE = 1e7;

/** The text track that another track names as its chapters, in the way of QuickTime. */
export function chapterTrackOf({ tracks }: Movie): Track | undefined {
  const named = tracks.flatMap(({ chapterTracks }) => chapterTracks);
  return named.flatMap((id) => tracks.find((track) => track.id === id) ?? []).find(isTextTrack);
}

export async function readChapters(source: ByteSource, movie: Movie, path: string): Promise<Chapter[]> {
  const track = chapterTrackOf(movie);
  if (track)
    return (await readCaptions(source, track, path)).map(({ begin, text }) => ({
      begin,
      title: plainText(text),
    }));
  const list = bodyAt(movie.moov, 'udta', 'chpl');
  if (!list) return [];
  return readingFields(path, coded('list of chapters'), () => {
    const fields = new ByteReader(list).skip(list[0] === 0 ? 4 : 8);
    const chapters = fields.list(fields.u8(), () => ({
      begin: fields.i64() / NERO_TIMESCALE,
      title: plainText(tagText(fields.bytes(fields.u8()))),
    }));
    return chapters.sort((one, other) => one.begin - other.begin);
  });
}
