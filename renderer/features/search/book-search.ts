import type { SearchResult } from '../../../player-core/search/index.ts';
import { messages } from '../../services/messages.ts';
import type { BookSession } from '../../session/book-session.ts';
import { t } from './strings.ts';

/** The last search in one book. It outlives its dialog, so that the reader can go on from hit to hit. */
export class BookSearch {
  query = '';
  results: readonly SearchResult[] = [];
  active = 0;

  constructor(private readonly session: BookSession) {}

  async find(query: string): Promise<void> {
    this.query = query;
    const results = await this.session.player.search(query);
    if (query !== this.query) return;
    this.results = results;
    this.active = 0;
  }

  go(index: number, play: boolean): void {
    const result = this.results[index];
    if (!result) {
      messages.say(t('There are no more results.'));
      return;
    }
    this.active = index;
    this.session.go(result.destination, play);
  }
}
