import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import * as v from 'valibot';
import type { CodedMessage } from '../../player-core/book/coded-message.ts';
import { failureOf } from '../../player-core/libraries/library-service.ts';
import { loadOnce } from '../../player-core/load-once.ts';
import { dataFolder } from '../app-paths.ts';
import type { LibraryCalls, LibraryShelf, StoreAnswer } from '../host-types.ts';
import type { Libraries } from '../libraries/libraries.ts';
import { digest, type Store } from '../store/store.ts';
import { wavResponse } from './file-response.ts';
import { BadRequest, type Route, withBody, withQuery } from './route.ts';

type LibraryRoutes = { readonly [Call in keyof LibraryCalls]: Route<LibraryCalls[Call]['gives']> } & Readonly<
  Record<string, Route<unknown>>
>;

const library = { name: v.string() };
const loan = v.object({ ...library, id: v.string() });

/** The window's calls about libraries. */
export function createLibraryRoutes(
  store: Store,
  warn: (message: CodedMessage) => void,
  told: <Value>(work: Promise<Value>) => Promise<StoreAnswer<Value>>,
): { routes: LibraryRoutes; load(): Promise<Libraries> } {
  const load = loadOnce(
    async () => new (await import('../libraries/libraries.ts')).Libraries(dataFolder(), store, warn),
  );
  const run = <Value>(work: (libraries: Libraries) => Promise<Value>): Promise<StoreAnswer<Value>> =>
    told(load().then(work));
  const shelves = async (libraries: Libraries): Promise<LibraryShelf[]> =>
    (await libraries.records.all()).map((record) => libraries.shelfOf(record));
  /** The address of a recording may hold a password, and the page must not choose what the host fetches. So it gets a token. */
  const recordings = new Map<string, string>();
  const withTokens = <Value>(value: Value): Value =>
    JSON.parse(JSON.stringify(value), (key, url) =>
      key === 'audio' && recordings.set(digest(url), url) ? digest(url) : url,
    );

  const routes: LibraryRoutes = {
    'GET store/libraries/list': withQuery(v.object({}), () =>
      told(hasLibraries().then(async (has) => (has ? shelves(await load()) : []))),
    ),
    'POST store/libraries/add': withBody(
      v.object({ ...library, url: v.string(), user: v.string(), password: v.string() }),
      ({ name: given, url, user, password }) =>
        run(async (libraries) => {
          const name = given || (await libraries.nameFor(url, user));
          await libraries.add(name, url, user, password);
          return name;
        }),
    ),
    'POST store/libraries/remove': withBody(v.object(library), ({ name }) =>
      run((libraries) => libraries.remove(name)),
    ),
    'POST store/libraries/refresh': withBody(v.object(library), ({ name }) =>
      run(async (libraries) => {
        await libraries.refresh(name, false);
        return withTokens(
          await libraries.using(name, async (service) => (await service.announcements?.()) ?? []),
        );
      }),
    ),
    'POST store/libraries/terms': withBody(v.object(library), ({ name }) =>
      run(async (libraries) =>
        withTokens(await libraries.using(name, async (service) => (await service.terms?.()) ?? null)),
      ),
    ),
    'POST store/libraries/accept-terms': withBody(v.object(library), ({ name }) =>
      run((libraries) => libraries.using(name, async (service) => service.acceptTerms?.())),
    ),
    'POST store/libraries/read': withBody(
      v.object({ ...library, ids: v.array(v.string()) }),
      ({ name, ids }) =>
        run((libraries) => libraries.using(name, async (service) => service.markAsRead?.(ids))),
    ),
    'POST store/libraries/ask': withBody(
      v.object({
        ...library,
        answers: v.pipe(
          v.array(v.object({ question: v.string(), value: v.optional(v.string()) })),
          v.nonEmpty(),
        ),
      }),
      ({ name, answers }) =>
        run(async (libraries) => withTokens(await libraries.using(name, (service) => service.ask(answers)))),
    ),
    'POST store/libraries/search': withBody(v.object({ ...library, words: v.string() }), ({ name, words }) =>
      run(async (libraries) => withTokens(await libraries.using(name, (service) => service.search(words)))),
    ),
    'POST store/libraries/return': withBody(loan, ({ name, id }) =>
      run((libraries) => libraries.giveBack(name, id)),
    ),
    'POST store/libraries/marks': withBody(
      v.object({ ...loan.entries, keepsOwnPlace: v.boolean() }),
      ({ name, id, keepsOwnPlace }) =>
        run(async (libraries) => (await libraries.syncMarksOrWarn(name, id, keepsOwnPlace)) ?? null),
    ),
    'GET library-label': withQuery(v.object({ ...library, token: v.string() }), async ({ name, token }) => {
      const [url, range] = recordings.get(token)?.split('#bytes=') ?? [];
      if (!url) throw new BadRequest('token');
      return (await load()).using(name, async (_, connection) => {
        const response = await connection.open(
          url,
          range ? { range: `bytes=${range}` } : {},
          AbortSignal.timeout(60_000),
        );
        const bytes = await connection.read(response);
        if (response.statusCode >= 400) throw failureOf(response.statusCode);
        const [from = 0, to] = range && response.statusCode === 200 ? range.split('-').map(Number) : [];
        return wavResponse(new Uint8Array(bytes.subarray(from, to ? to + 1 : undefined)));
      });
    }),
  };
  return { routes, load };
}

/** A reader with no library never loads the code for the network. */
const hasLibraries = (): Promise<boolean> =>
  readdir(join(dataFolder(), 'libraries')).then(
    (names) => names.length > 0,
    () => false,
  );
