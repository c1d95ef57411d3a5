import { loopbackServer, PASSWORD, sendFile } from './lending-library.ts';

/** Imitations of real OPDS catalogues, written from their source. */

const ACQUIRE = 'http://opds-spec.org/acquisition';
const CATALOGUE = 'application/atom+xml;profile=opds-catalog';
const ENTRY = 'application/atom+xml;type=entry;profile=opds-catalog';

/** It serves each path from a table, and anything that is no string or bytes as JSON. */
export async function catalogueOf(pages: Record<string, unknown>) {
  const server = await loopbackServer((request, response) => {
    const page = pages[request.url];
    if (page === undefined) return response.writeHead(404).end();
    const isRaw = typeof page === 'string' || page instanceof Uint8Array;
    return sendFile(request, response, isRaw ? page : JSON.stringify(page));
  });
  return server.url;
}

/**
 * Project Gutenberg (gutenbergtools/autocat3). Its lists have no end, and each book in them is only a link to a feed of its editions.
 * `pathOf` gives the address of that feed.
 */
export async function gutenberg(book: Uint8Array, pathOf = (id: number) => `/ebooks/${id}.opds`) {
  const requests: string[] = [];
  const link = (rel: string, href: string) => `<link rel="${rel}" type="${CATALOGUE}" href="${href}"/>`;
  const onward = (title: string, href: string, content = '') =>
    `<entry><id>${url}${href}</id><title>${title}</title><content type="text">${content}</content>${link('subsection', href)}</entry>`;
  const listed = (id: number) => onward(`Tale ${id}`, pathOf(id), id === 2 ? '12 downloads' : 'Jane Austen');
  const edition = (id: number, type: string) =>
    `<entry><id>urn:gutenberg:${id}:${type}</id><title>Tale ${id}</title><author><name>Austen, Jane</name></author><link rel="${ACQUIRE}" type="${type}" href="/files/${type}"/></entry>`;

  function entriesAt({ pathname, searchParams }: URL): string {
    const query = searchParams.get('query');
    const page = Number(searchParams.get('page'));
    const id = Number(/\d+/.exec(pathname)?.[0]);
    if (id) return edition(id, 'application/x-mobipocket-ebook') + edition(id, 'audio/mpeg');
    if (pathname === '/ebooks.opds/') return onward('Popular', '/ebooks/search.opds/');
    if (query === 'tale 7') return onward('Authors', '/ebooks/search.opds/') + listed(7);
    if (query) return onward('No records found.', '/ebooks.opds/');
    return link('next', `?page=${page + 1}`) + listed(2 * page + 1) + listed(2 * page + 2);
  }

  const { url } = await loopbackServer((request, response) => {
    requests.push(request.url);
    if (request.url === '/files/audio/mpeg') return sendFile(request, response, book);
    const links = link('start', '/ebooks.opds/') + link('search', '/ebooks/search.opds/?query={searchTerms}');
    return response.end(
      `<feed><title>Gutenberg</title>${links}${entriesAt(new URL(request.url, url))}</feed>`,
    );
  });
  return { url: `${url}/ebooks.opds/`, requests };
}

/** Palace (ThePalaceProject/circulation), with one book. All its formats stand under one borrow link, which lends or places a hold. */
export async function palace(book: Uint8Array, coding: 'atom' | 'json' = 'atom') {
  const state = {
    /** Each is the types on the way to the book. */
    formats: [['application/vnd.adobe.adept+xml', 'application/epub+zip'], ['application/epub+zip']],
    copies: 1,
    has: 'nothing' as 'nothing' | 'loan' | 'hold',
    /** The status and the problem that each borrowing and returning meets. */
    problem: undefined as { status: number; type?: string; detail?: string } | undefined,
    due: '2099-05-06T00:00:00+00:00',
  };

  function links() {
    const revoke = { rel: 'http://librarysimplified.org/terms/rel/revoke', href: '/revoke' };
    if (state.has === 'loan')
      return [
        revoke,
        ...state.formats.map(([type, ...inner], index) => {
          const formats = inner.length > 0 ? [inner] : [];
          return {
            rel: ACQUIRE,
            href: `/fulfill/${index}`,
            type,
            formats,
            status: 'available',
            until: state.due,
          };
        }),
      ];
    const borrow = { rel: `${ACQUIRE}/borrow`, href: '/borrow', type: ENTRY, formats: state.formats };
    if (state.has === 'hold') return [revoke, { ...borrow, status: 'reserved', position: 3 }];
    return [{ ...borrow, status: state.copies > 0 ? 'available' : 'unavailable' }];
  }

  function atom(isFeed: boolean) {
    const nested = ([type, ...inner]) =>
      type
        ? `<opds:indirectAcquisition type="${type}">${nested(inner as [string])}</opds:indirectAcquisition>`
        : '';
    const linkOf = ({ rel, href, type = '', formats = [], status = '', until = '', position = 0 }) =>
      `<link rel="${rel}" href="${href}" type="${type}">${formats.map(nested).join('')}<opds:availability status="${status}"${until && ` until="${until}"`}/>${position ? `<opds:holds total="5" position="${position}"/>` : ''}</link>`;
    const entry = `<entry xmlns:opds="http://opds-spec.org/2010/catalog"><id>p1</id><title>Meadow</title><author><name>Ann Lark</name></author>${links().map(linkOf).join('')}</entry>`;
    return isFeed ? `<feed><title>Palace</title>${entry}</feed>` : entry;
  }

  function json(isFeed: boolean) {
    const nested = ([type, ...inner]) => ({
      type,
      child: inner.length > 0 ? [nested(inner as [string])] : undefined,
    });
    const linkOf = ({
      formats = [],
      status = undefined,
      until = undefined,
      position = undefined,
      ...link
    }) => ({
      ...link,
      properties: {
        availability: { state: status, until },
        holds: { total: 5, position },
        indirectAcquisition: formats.map(nested),
      },
    });
    const metadata = { identifier: 'p1', title: 'Meadow', author: { name: 'Ann Lark' } };
    const publication = { metadata, links: links().map(linkOf) };
    return JSON.stringify(
      isFeed ? { metadata: { title: 'Palace' }, publications: [publication] } : publication,
    );
  }

  const { url } = await loopbackServer((request, response) => {
    const write = coding === 'atom' ? atom : json;
    const refuse = (problem) => response.writeHead(problem.status).end(JSON.stringify(problem));
    if (request.url === '/') return response.end(write(true));
    if (request.headers.authorization !== `Basic ${Buffer.from(`reader:${PASSWORD}`).toString('base64')}`)
      return response.writeHead(401, { 'www-authenticate': 'Basic realm="Library card"' }).end();
    if (state.problem) return refuse(state.problem);
    if (request.url === '/borrow') {
      if (state.has !== 'loan') state.has = state.copies > 0 ? 'loan' : 'hold';
      return response.writeHead(201).end(write(false));
    }
    if (state.has === 'nothing')
      return refuse({ status: 400, type: 'http://librarysimplified.org/terms/problem/no-active-loan' });
    if (request.url === '/revoke') {
      state.has = 'nothing';
      return response.end(write(false));
    }
    const isPlain = state.formats[Number(request.url.split('/').at(-1))].length === 1;
    return sendFile(request, response, isPlain ? book : '<fulfillmentToken/>');
  });
  return Object.assign(state, { url });
}
