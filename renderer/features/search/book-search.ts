import type { Direction } from '../../../player-core/playback/index.ts';
import type { SearchResult } from '../../../player-core/search/index.ts';
import { messages } from '../../services/messages.ts';
import type { BookSession } from '../../session/book-session.ts';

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

  /** Reads from one of the listed results. */
  playFrom(index: number): void {
    const to = this.results[index]?.destination;
    if (!to) return;
    this.active = index;
    this.session.send({ kind: 'go', to, play: true, hitOf: this.query }).catch(messages.warnOf);
  }

  step(direction: Direction): Promise<void> {
    return this.session.send({ kind: 'find', query: this.query, direction });
  }
}
