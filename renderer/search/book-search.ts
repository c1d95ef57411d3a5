import type { SearchResult } from '../../player-core/search/search-book.ts';
import type { Engine } from '../engine/engine.ts';
import { t } from '../language/wording.ts';
import type { Messages } from '../model/messages.ts';
import type { OpenBook } from '../model/open-book.ts';

/** The last search in the open book. It outlives its dialog, so that the reader can go on from hit to hit. */
export class BookSearch {
  query = '';
  results: readonly SearchResult[] = [];
  active = 0;

  constructor(
    private readonly player: Engine['player'],
    private readonly book: OpenBook,
    private readonly messages: Messages,
  ) {}

  async find(query: string): Promise<void> {
    this.query = query;
    const results = await this.player.search(query);
    if (query !== this.query) return;
    this.results = results;
    this.active = 0;
  }

  go(index: number, play: boolean): void {
    const result = this.results[index];
    if (!result) {
      this.messages.say(t('There are no more results.'));
      return;
    }
    this.active = index;
    this.book.go(result.destination, play);
  }
}
