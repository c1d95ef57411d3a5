import { Hono } from 'hono';
import type { BookIdentity } from '../../player-core/store/book-record.ts';
import type { RecordChange } from '../../player-core/store/record-change.ts';
import type { Store } from '../store/store.ts';
import type { StoreAnswer } from './host-types.ts';

/** `warnings` gives what the store has had to say since it was last asked. */
export function storeRoutes(store: Store, warnings: () => string[]): Hono {
  const answer = <Value>(value: Value): Response =>
    Response.json({ value, warnings: warnings() } satisfies StoreAnswer<Value>);
  return new Hono()
    .get('/preferences', async () => answer(await store.preferences()))
    .post('/preferences', async (context) => answer(await store.setPreferences(await context.req.json())))
    .post('/record', async (context) => {
      const { book, changes } = await context.req.json<{ book: BookIdentity; changes: RecordChange[] }>();
      return answer(changes.length > 0 ? await store.change(book, changes) : await store.record(book));
    });
}
