import { BookError } from '../../book/book-error.ts';
import { coded } from '../../book/coded-message.ts';
import type { Seconds } from '../../book/position.ts';
import { readingFields } from '../byte-reader.ts';
import { checkFormat } from '../pcm-file.ts';
import type { Edit, Movie, Track } from './movie.ts';
import { movieTags, tagText } from './movie-tags.ts';
import { readSoundDescription, type SoundDescription } from './sound-description.ts';

export interface AudioTrack extends Track, SoundDescription {
  readonly duration: Seconds;
}

/** The sound of a movie. Its edits are cut to the samples that are there, and there is at least one. */
export function audioTrackOf(movie: Movie, path: string): AudioTrack {
  const sounds = movie.tracks.filter(({ handler }) => handler === 'soun');
  const track = sounds.find(({ isEnabled }) => isEnabled) ?? sounds[0];
  if (!track?.entry) throw BookError.unsupported(path, 'it has no sound track');
  const { entry, timescale } = track;
  const description = readingFields(path, coded('sound description'), () =>
    readSoundDescription(entry, timescale, path),
  );
  checkFormat(path, description.setup.sampleRate, description.setup.channels);
  const samples = track.samples();
  const end = samples.startOf(samples.count) / track.timescale;
  const edits = (track.edits.length > 0 ? track.edits : [gaplessEdit(movie, track, description)]).map(
    ({ from, length }) => ({
      from,
      length: from === undefined ? length : Math.max(0, Math.min(length, end - from)),
    }),
  );
  return {
    ...track,
    ...description,
    edits,
    duration: edits.reduce((total, { length }) => total + length, 0),
  };
}

/** Without an edit list, iTunes states the encoder's delay and the true length in a tag. */
function gaplessEdit(movie: Movie, { timescale }: Track, { preSkip = 0, setup }: SoundDescription): Edit {
  const [, delay, , length] = tagText(movieTags(movie).get('iTunSMPB'))
    .trim()
    .split(' ')
    .map((field) => Number.parseInt(field, 16) / timescale);
  return { from: delay || preSkip / setup.sampleRate, length: length || Infinity };
}
