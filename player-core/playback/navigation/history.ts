import type { Place } from '../place.ts';
import type { Direction } from '../player-command.ts';

const MOST_KEPT = 200;

/** The places that the reader jumped from, to go back and forward through. */
export class History {
  private behind: Place[] = [];
  private ahead: Place[] = [];

  record(from: Place): void {
    this.behind = [...this.behind, from].slice(-MOST_KEPT);
    this.ahead = [];
  }

  retrace(from: Place, direction: Direction): Place | undefined {
    const [source, other] = direction < 0 ? [this.behind, this.ahead] : [this.ahead, this.behind];
    const place = source.pop();
    if (place) other.push(from);
    return place;
  }
}
