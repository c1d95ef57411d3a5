import { ignoreBookError } from '../book/book-error.ts';
import type { NavigationCommands } from '../playback/navigation/navigation-commands.ts';
import type { Place } from '../playback/place.ts';
import type { Destination } from '../playback/player-command.ts';

export interface SearchResult {
  readonly excerpt: string;
  readonly heading: string | undefined;
  readonly page: string | undefined;
  readonly destination: Destination;
}

export const MOST_RESULTS = 200;

/** Searches the text, or the labels of a book that has none. */
export async function searchBook(
  query: string,
  { points, navigator, hits }: NavigationCommands,
): Promise<SearchResult[]> {
  const { timeline, text } = points;
  const { texts, navigation } = timeline.book;
  // A hit on another disc is listed all the same, and going to it asks for the disc.
  const resultOf = async (
    excerpt: string,
    destination: Destination,
    finding: Promise<Place | undefined>,
  ): Promise<SearchResult> => {
    const place = await finding.catch(ignoreBookError);
    const heading = place && navigation.headings[(await navigator.headings.indexAt(place.phrase)) ?? -1];
    const page = place && navigation.pages[(await navigator.pages.indexAt(place.phrase)) ?? -1];
    return { excerpt, heading: heading?.label.text, page: page?.label.text, destination };
  };
  const results: Promise<SearchResult>[] = [];
  for (const path of await points.locator.textsRead()) {
    for (const { key, index, excerpt } of await text.find(path, query, MOST_RESULTS - results.length))
      results.push(resultOf(excerpt, { kind: 'text', path, key, index }, points.locator.placeAt(path, key)));
  }
  for (const { label, ref } of texts.length === 0 ? hits.entriesWith(query).slice(0, MOST_RESULTS) : [])
    results.push(resultOf(label.text, { kind: 'ref', ref }, timeline.placeOf(ref)));
  return Promise.all(results);
}
