import * as v from 'valibot';
import { DEFAULT_SETTINGS } from '../../player-core/playback/player-settings.ts';

const off = v.fallback(v.boolean(), false);

/** What the reader has chosen for all books. A stored value that makes no sense gives way to the default. */
const schema = v.object({
  volume: v.fallback(v.pipe(v.number(), v.minValue(0), v.maxValue(1)), 1),
  pitchFollows: off,
  escapeDepth: v.fallback(v.picklist(['innermost', 'all']), DEFAULT_SETTINGS.escapeDepth),
  structureCues: off,
  shortenSilences: off,
  pauseAfterPhrase: off,
  producerStyles: v.fallback(v.picklist(['all', 'layout', 'none']), 'all'),
  edition: v.fallback(v.picklist(['print', 'large-print', 'braille']), 'print'),
});

export type Preferences = v.InferOutput<typeof schema>;

/** The names of those that are on or off. */
export type Toggle = {
  [Name in keyof Preferences]: Preferences[Name] extends boolean ? Name : never;
}[keyof Preferences];

export function preferencesFrom(stored: Readonly<Record<string, unknown>>): Preferences {
  return v.parse(schema, stored);
}
