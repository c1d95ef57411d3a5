import type { AudioLibrary } from '../audio/audio-library.ts';
import { asBookError } from '../book/book-error.ts';
import type { Seconds } from '../book/position.ts';
import type { TextQueries } from '../text/book-text.ts';
import type { Place } from './place.ts';
import { TimeMap } from './time-map.ts';
import type { Timeline } from './timeline.ts';

/** Of the built-in voice at normal speed, in English prose, with the pause after each phrase. */
const [CHARACTERS_A_SECOND, PAUSE] = [17, 0.25];

/** In characters. Going back further than this, to start with a whole phrase, would lose the place that was asked for. */
export const LONG_PHRASE = 600;

/** How far the reader is in a book with no recording, as the time that the synthetic voice would take. Marks never go by it. */
export class TextTimeMap extends TimeMap {
  constructor(
    timeline: Timeline,
    audio: AudioLibrary,
    private readonly text: TextQueries,
  ) {
    super(timeline, audio);
  }

  override elapsedAt(place: Place): Promise<Seconds | undefined> {
    return super.elapsedAt({ ...place, offset: (place.charOffset ?? 0) / CHARACTERS_A_SECOND });
  }

  /** Reading starts with a whole phrase, unless that is very long. */
  override async placeAtTime(time: Seconds): Promise<Place | undefined> {
    const place = await super.placeAtTime(time);
    if (!place) return undefined;
    const { phrase, offset } = place;
    const charOffset = Math.floor(offset * CHARACTERS_A_SECOND);
    if (charOffset <= LONG_PHRASE) return { phrase, offset: 0 };
    const length = await this.text.lengthOf(phrase.text ?? '');
    return { phrase, offset: 0, charOffset: Math.min(charOffset, length - 1) };
  }

  /** A text that cannot be read is told of by the reading. */
  protected override async addUp(section: number): Promise<Seconds[]> {
    const refs = (await this.timeline.section(section)).phrases.map(({ text }) => text ?? '');
    const lengths = await this.text
      .lengthsOf(refs)
      .catch((error: unknown) => asBookError(error) && refs.map(() => 0));
    const starts = [0];
    for (const length of lengths)
      starts.push((starts.at(-1) as number) + length / CHARACTERS_A_SECOND + PAUSE);
    return starts;
  }
}
