import { CodedError, coded } from '../../player-core/book/coded-message.ts';
import type { LibraryRecord } from './library-records.ts';

/** Where a library is, and who the reader is there. */
export type LibraryAddress = Pick<LibraryRecord, 'url' | 'user'>;

export const NAME_AND_ADDRESS_NEEDED = coded(
  'A library needs a name, and an address that starts with https:// and holds no password.',
);

/** Libraries often publish the address of their service's description, which is that of the service with `?wsdl`. */
export function parseAddress(address: string, givenUser: string): LibraryAddress {
  const url = URL.parse(/^[a-z]+:\/\//i.test(address) ? address : `https://${address}`);
  if (!url || !/^https?:$/.test(url.protocol) || url.password) throw new CodedError(NAME_AND_ADDRESS_NEEDED);
  const user = givenUser || decodeURIComponent(url.username);
  url.username = '';
  const parameters = url.search.slice(1).split('&');
  url.search = parameters.filter((parameter) => !/^(single)?wsdl(=|$)/i.test(parameter)).join('&');
  return { url: url.href, user };
}

/** A library that has moved from http to https is still the same. */
export function isSameAccount(one: LibraryAddress, other: LibraryAddress): boolean {
  const placeOf = ({ url }: LibraryAddress): string => {
    const { host, pathname, search } = new URL(url);
    return host + pathname.replace(/\/$/, '') + search;
  };
  return one.user === other.user && placeOf(one) === placeOf(other);
}
