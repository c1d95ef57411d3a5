import { Hono } from 'hono';
import type { BookIdentity } from '../../player-core/store/book-record.ts';
import type { RecordChange } from '../../player-core/store/record-change.ts';
import type { StoreAnswer } from '../host-types.ts';
import type { Store } from '../store/store.ts';

/** Gathers what the store has to say, and sends it with the next answer. */
export class Answerer {
  private readonly warnings: string[] = [];
  readonly warn = (warning: string): void => void this.warnings.push(warning);
  readonly answer = <Value>(value: Value): Response =>
    Response.json({ value, warnings: this.warnings.splice(0) } satisfies StoreAnswer<Value>);
}

export function storeRoutes(store: Store, { answer }: Answerer): Hono {
  return new Hono()
    .get('/preferences', async () => answer(await store.preferences()))
    .post('/preferences', async (context) => answer(await store.setPreferences(await context.req.json())))
    .post('/record', async (context) => {
      const { book, changes } = await context.req.json<{ book: BookIdentity; changes: RecordChange[] }>();
      return answer(changes.length > 0 ? await store.change(book, changes) : await store.record(book));
    });
}
