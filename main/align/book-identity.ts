import { createHash } from 'node:crypto';
import { stat } from 'node:fs/promises';
import type { Features } from '../../player-core/align/features.ts';
import type { SpokenText } from '../../player-core/align/script.ts';

/** The identifier and the date of a new book come from its sources, so that the same input gives the same book. */

/** A UUID of version 8 (RFC 9562), from a hash of the text, the sound and the format. */
export function uidOf(
  title: string,
  texts: readonly SpokenText[],
  recording: Features,
  isEpub: boolean,
): string {
  const words = JSON.stringify([title, isEpub, texts.map(({ raw }) => raw)]);
  const hex = createHash('sha256').update(words).update(recording.values).digest('hex');
  return `urn:uuid:${hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-8$3-8$4-$5')}`;
}

/** When the newest of some files or folders was last changed. */
export async function dateOfSources(paths: readonly string[]): Promise<Date> {
  const stats = await Promise.all(paths.map((path) => stat(path)));
  return new Date(Math.max(...stats.map(({ mtimeMs }) => mtimeMs)));
}
