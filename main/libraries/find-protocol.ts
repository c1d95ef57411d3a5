import { version } from '../../package.json';
import { CodedError, coded } from '../../player-core/book/coded-message.ts';
import { type Account, DaisyOnlineSession, Fault } from '../../player-core/libraries/daisy-online-session.ts';
import { failureOf } from '../../player-core/libraries/library-service.ts';
import { readFeed } from '../../player-core/libraries/opds-feed.ts';
import { NetworkFailure, WebConnection } from '../files/web-connection.ts';
import type { LibraryRecord } from './library-records.ts';

export function accountOf(url: string, user: string, password: string): Account {
  return {
    url,
    user,
    password,
    version,
    language: new Intl.Locale(new Intl.DateTimeFormat().resolvedOptions().locale).language,
  };
}

/** Finds what a library speaks by trying it, and so also tries the password. Both versions of DAISY Online have one namespace, and differ in `logOn`. */
export async function findProtocol(account: Account): Promise<LibraryRecord['protocol']> {
  const reply = await new WebConnection(account.url, account).send(account.url);
  if (reply.status === 200 && (await readFeed(reply))) return 'opds';
  if (reply.status === 401) throw failureOf(401);
  const saysSecond = /do-types-20|addContentToBookshelf/.test(new TextDecoder().decode(reply.bytes));
  const faults: unknown[] = [];
  for (const edition of saysSecond ? ([2, 1] as const) : ([1, 2] as const)) {
    try {
      await new DaisyOnlineSession(new WebConnection(account.url), account, edition).serviceAttributes();
      return `daisy-online-${edition}`;
    } catch (error) {
      if (error instanceof NetworkFailure) throw error;
      faults.push(error);
    }
  }
  throw (
    faults.find((fault) => fault instanceof Fault && /^(unauthorized|terms)/.test(fault.kind)) ??
    faults.find((fault) => fault instanceof Fault) ??
    new CodedError(
      coded(
        'There is no DAISY Online service or OPDS catalogue at this address. Ask the library for the address that players use.',
      ),
    )
  );
}
