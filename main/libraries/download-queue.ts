import { EventEmitter, once } from 'node:events';
import type { Resource } from '../../player-core/libraries/library-service.ts';
import { FileRefused } from './download-file.ts';

/** Fetches files one after another, in an order that the reader's needs can change. */
export class DownloadQueue {
  private readonly waiting: Resource[];
  /** In a queue that works on demand, the files that may be fetched. */
  private readonly demanded = new Set<Resource>();
  private readonly demands = new EventEmitter();
  private givingWay = new AbortController();

  constructor(
    private readonly all: readonly Resource[],
    private readonly fetch: (resource: Resource, signal: AbortSignal) => Promise<void>,
    private readonly isOnDemand: boolean,
  ) {
    this.waiting = [...all];
  }

  /** Whether an error leaves the other files worth fetching. */
  static isOfOneFile(error: unknown): boolean {
    return error instanceof FileRefused;
  }

  /** A file that the server refuses holds up no other, and is told of at the end. */
  async run(signal: AbortSignal): Promise<void> {
    const refusals: unknown[] = [];
    for (let next = this.waiting[0]; next; next = this.waiting[0]) {
      signal.throwIfAborted();
      if (this.isOnDemand && !this.demanded.has(next)) {
        await once(this.demands, 'demand', { signal });
        continue;
      }
      this.givingWay = new AbortController();
      const givingWay = this.givingWay.signal;
      try {
        await this.fetch(next, AbortSignal.any([signal, givingWay]));
      } catch (error) {
        if (givingWay.aborted) continue;
        if (this.isOnDemand || !DownloadQueue.isOfOneFile(error)) throw error;
        refusals.push(error);
      }
      this.waiting.splice(this.waiting.indexOf(next), 1);
    }
    if (refusals.length > 0) throw refusals[0];
  }

  /** The file that is being fetched gives way, and is taken up again after the last. */
  prefer(path: string): void {
    const index = this.all.findIndex((resource) => resource.path === path);
    if (index < 0) return;
    // The file after it is fetched ahead, so that reading goes on into it with no break.
    const wanted = this.all.slice(index, index + 2);
    for (const resource of wanted) this.demanded.add(resource);
    const place = wanted.map((resource) => this.waiting.indexOf(resource)).find((at) => at >= 0) ?? 0;
    this.waiting.push(...this.waiting.splice(0, place));
    if (place > 0) this.givingWay.abort();
    this.demands.emit('demand');
  }
}
