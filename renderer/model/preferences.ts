import * as v from 'valibot';
import { DEFAULT_SETTINGS } from '../../player-core/playback/player-settings.ts';

const off = v.fallback(v.boolean(), false);
/** Empty leaves it to the theme. */
const colour = v.fallback(v.pipe(v.string(), v.regex(/^(#[\da-f]{6})?$/)), '');

/** In percent. */
export const TEXT_SIZES = [75, 90, 100, 110, 125, 150, 175, 200, 250, 300, 350, 400];

function between(least: number, most: number, usual: number): v.GenericSchema<unknown, number> {
  return v.fallback(v.pipe(v.number(), v.minValue(least), v.maxValue(most)), usual);
}

/** What the reader has chosen for all books. A stored value that makes no sense gives way to the default. */
const schema = v.object({
  volume: between(0, 1, 1),
  pitchFollows: off,
  escapeDepth: v.fallback(v.picklist(['innermost', 'all']), DEFAULT_SETTINGS.escapeDepth),
  structureCues: off,
  shortenSilences: off,
  pauseAfterPhrase: off,
  producerStyles: v.fallback(v.picklist(['all', 'layout', 'none']), 'all'),
  edition: v.fallback(v.picklist(['print', 'large-print', 'braille']), 'print'),
  syntheticVoice: off,
  /** `best`, `built-in`, or the URI of one of the system's voices. */
  voice: v.fallback(v.string(), 'best'),
  rewindAfterPause: off,
  selfVoicing: off,
  hasStartedBefore: off,
  /** Empty follows the system. */
  language: v.fallback(v.string(), ''),
  /** The chords that the reader has changed, by command. An empty one leaves its command with none. */
  keys: v.fallback(v.record(v.string(), v.string()), {}),
  view: v.fallback(v.picklist(['text', 'phrase', 'compact']), 'text'),
  theme: v.fallback(v.picklist(['system', 'light', 'dark', 'sepia', 'high-contrast']), 'system'),
  font: v.fallback(
    v.picklist(['hyperlegible', 'dyslexic', 'serif', 'sans-serif', 'monospace']),
    'hyperlegible',
  ),
  textSize: between(75, 400, 100),
  controlSize: between(100, 200, 100),
  /** These four are in ems. */
  lineSpacing: between(1, 3, 1.6),
  wordSpacing: between(0, 1, 0),
  letterSpacing: between(0, 0.5, 0),
  lineWidth: between(10, 1000, 34),
  textColour: colour,
  pageColour: colour,
  highlightTextColour: colour,
  highlightColour: colour,
});

export type Preferences = v.InferOutput<typeof schema>;

/** The names of those that are on or off. */
export type Toggle = {
  [Name in keyof Preferences]: Preferences[Name] extends boolean ? Name : never;
}[keyof Preferences];

export function preferencesFrom(stored: Readonly<Record<string, unknown>>): Preferences {
  return v.parse(schema, stored);
}
