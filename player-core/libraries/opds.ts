import * as v from 'valibot';
import { PROTECTED } from '../book/book-error.ts';
import { CodedError, type CodedMessage, coded } from '../book/coded-message.ts';
import { parseXml } from '../xml/parse-xml.ts';
import { childElements } from '../xml/xml-element.ts';
import { resourcesOfManifest } from './audiobook-manifest.ts';
import {
  addressOf,
  type Connection,
  failureOf,
  type Issue,
  type LibraryAnswer,
  type LibraryBook,
  type LibraryMenu,
  type LibraryService,
  NO_SEARCH,
  type Reply,
  type Resource,
  type ReturnOutcome,
  refusalFor,
  unreadableReply,
} from './library-service.ts';
import { type Feed, type FeedLink, isAcquisition, type Publication, readFeed } from './opds-feed.ts';
import {
  bestDownload,
  type Download,
  isBorrowLink,
  isProtected,
  MANIFEST_ENDING,
  usableBorrowLink,
} from './opds-formats.ts';

/** A catalogue may have no end. */
const MOST_FEEDS = 100;
/** The link that ends a loan, in the catalogues of Palace. */
const REVOKE = 'http://librarysimplified.org/terms/rel/revoke';

/** RFC 7807. */
const problemSchema = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ type: v.optional(v.string()), title: v.optional(v.string()), detail: v.optional(v.string()) }),
);

const withRel = (links: readonly FeedLink[], rel: string): FeedLink[] =>
  links.filter(({ rels }) => rels.includes(rel));

interface CrawlOptions {
  /** The id of a book at which to stop. */
  readonly wanted?: string;
  readonly isSearch?: boolean;
}

/** An OPDS catalogue. The answer to its one menu question is the address of the next feed. */
export class Opds implements LibraryService {
  /** The page may name only the feeds that the catalogue has offered. */
  private readonly offered = new Set<string>();

  /** `seen` holds the publications met so far. The host keeps it, since OPDS cannot look a book up by its id. */
  constructor(
    private readonly connection: Connection,
    private readonly url: string,
    private readonly seen: Map<string, Publication>,
    private readonly warn: (message: CodedMessage) => void,
  ) {}

  books(): Promise<LibraryBook[]> {
    return this.crawl(this.url);
  }

  async search(words: string): Promise<LibraryBook[]> {
    return this.crawl(await this.searchAddress(words), { isSearch: true });
  }

  async ask([answer]: readonly LibraryAnswer[]): Promise<LibraryMenu> {
    const { question, value = '' } = answer ?? {};
    const feed = await this.feed(
      question === 'search' ? await this.searchAddress(value) : this.offered.has(value) ? value : this.url,
    );
    const links = [
      ...feed.navigation,
      ...withRel(feed.links, 'next').map((link) => ({ ...link, title: '' })),
    ];
    for (const { href } of links) this.offered.add(href);
    const choices = links.map(({ href, title }) => ({ id: href, text: title }));
    return {
      label: { text: feed.title },
      questions: choices.length > 0 ? [{ id: 'feed', label: { text: feed.title }, choices }] : [],
      books: feed.publications.map(bookOf),
    };
  }

  async issue(id: string): Promise<Issue> {
    if (!this.seen.has(id)) await this.crawl(this.url, { wanted: id });
    const publication = this.seen.get(id);
    if (!publication)
      throw new CodedError(coded('The library has no book {id}. Search for it first.', { id }));
    const editions = publication.detailsUrl
      ? (await this.read(publication.detailsUrl)).publications
      : [publication];
    let links: readonly FeedLink[] = editions.flatMap((edition) => edition.links);
    const borrowLink = bestDownload(links) ? undefined : usableBorrowLink(links);
    if (borrowLink) links = (await this.read(borrowLink.href)).publications[0]?.links ?? [];
    const download = bestDownload(links);
    if (!download) throw new CodedError(whyNotLent(publication.title, links, borrowLink !== undefined));
    const returnUrl = withRel(links, REVOKE)[0]?.href;
    return {
      title: publication.title,
      authors: publication.authors ?? editions[0]?.authors,
      due: download.link.until ?? null,
      requiresReturn: returnUrl !== undefined,
      returnUrl,
      resources: await this.resourcesOf(download),
    };
  }

  /** A catalogue that gives no link for returning has nothing to be told. */
  async giveBack(id: string, returnUrl?: string): Promise<ReturnOutcome> {
    if (returnUrl === undefined) return 'returned';
    const reply = await this.connection.send(returnUrl);
    const isOverAlready = reply.status >= 400 && problemIn(reply)?.type?.endsWith('/no-active-loan');
    // The links that were listed during the loan lead nowhere now, so those of the answer take their place.
    if (!isOverAlready) this.remember(await feedIn(reply));
    else if (bestDownload(this.seen.get(id)?.links ?? [])) this.seen.delete(id);
    return 'returned';
  }

  private async resourcesOf({ link, ending }: Download): Promise<Resource[]> {
    if (ending !== MANIFEST_ENDING) return [{ url: link.href, path: `book.${ending}`, size: undefined }];
    const reply = await this.connection.send(link.href);
    if (reply.status >= 400) throw failureIn(reply);
    return resourcesOfManifest(reply);
  }

  private async read(url: string): Promise<Feed> {
    return feedIn(await this.connection.send(url));
  }

  /** Reads a feed, and remembers its publications. */
  private async feed(url: string): Promise<Feed> {
    const feed = await this.read(url);
    this.remember(feed);
    return feed;
  }

  private remember(feed: Feed): void {
    for (const publication of feed.publications) {
      this.seen.delete(publication.id);
      this.seen.set(publication.id, publication);
    }
  }

  /**
   * The pages of a list of books come before the other lists, and those of a list of lists come after them.
   * It stays with the catalogue's own server, and with any that this redirects to.
   */
  private async crawl(start: string, { wanted, isSearch }: CrawlOptions = {}): Promise<LibraryBook[]> {
    const books = new Map<string, LibraryBook>();
    const origins = new Set([new URL(start).origin]);
    const waiting = [start];
    // Results may link back to the start of the catalogue, whose books were not searched for.
    const passed = new Set(isSearch ? [this.url] : []);
    let feedsRead = 0;
    for (let url = waiting.shift(); url && !books.has(wanted ?? ''); url = waiting.shift()) {
      if (passed.has(url) || !origins.has(new URL(url).origin)) continue;
      if (feedsRead === MOST_FEEDS) {
        this.warn(coded('The catalogue is too large to list whole. Search it, or browse it in the window.'));
        break;
      }
      feedsRead += 1;
      passed.add(url);
      const feed = await this.feed(url).catch((error: unknown) => {
        if (url === start || !(error instanceof CodedError)) throw error;
        this.warn(error.coded);
      });
      if (!feed) continue;
      origins.add(new URL(feed.url).origin);
      passed.add(feed.url);
      if (isSearch) for (const { href } of withRel(feed.links, 'start')) passed.add(href);
      for (const publication of feed.publications) books.set(publication.id, bookOf(publication));
      const nextPages = withRel(feed.links, 'next').map(({ href }) => href);
      const lists = feed.navigation.map(({ href }) => href);
      if (feed.publications.length === 0) {
        waiting.push(...lists, ...nextPages);
      } else {
        waiting.unshift(...nextPages);
        // The lists beside the results of a search only sort them, or are about other books.
        if (!isSearch) waiting.push(...lists);
      }
    }
    return [...books.values()];
  }

  /** OPDS 1.2 §3 names an OpenSearch description, or often its template. OPDS 2.0 §3 has a template of RFC 6570. */
  private async searchAddress(words: string): Promise<string> {
    const links = withRel((await this.feed(this.url)).links, 'search');
    const template =
      links.find(({ href }) => href.includes('{'))?.href ??
      (links[0] && (await this.templateIn(links[0].href)));
    if (!template) throw new CodedError(NO_SEARCH);
    const query = encodeURIComponent(words);
    return template
      .replace(
        /\{([?&])([^}]*)\}/,
        (_, sign: string, names: string) =>
          `${sign}${names.split(',').includes('query') ? 'query' : names.split(',')[0]}=${query}`,
      )
      .replace(/\{(searchTerms|query)\??\}/g, query)
      .replace(/\{start(Page|Index)\}/g, '1')
      .replace(/\{[^}]*\}/g, '');
  }

  private async templateIn(description: string): Promise<string | undefined> {
    const { bytes, url } = await this.connection.send(description);
    const urls = childElements(await parseXml(bytes, 'OpenSearch').catch(() => undefined), 'Url');
    const template = urls.find(({ attributes }) => /atom|opds/.test(attributes.type ?? ''))?.attributes
      .template;
    return template && addressOf(template, url).replaceAll('%7B', '{').replaceAll('%7D', '}');
  }
}

function bookOf({ id, title, authors, links }: Publication): LibraryBook {
  return { id, title, authors, state: 'new', due: null, hold: holdAmong(links) };
}

function holdAmong(links: readonly FeedLink[]): LibraryBook['hold'] {
  if (bestDownload(links)) return undefined;
  if (links.some(({ availability }) => availability === 'reserved')) return 'placed';
  const borrowLinks = links.filter(isBorrowLink);
  const isOut = borrowLinks.length > 0 && borrowLinks.every((link) => link.availability === 'unavailable');
  return isOut ? 'needed' : undefined;
}

/** "Borrowing Publications with OPDS", §5: where no copy is free, following the borrow link places a hold. */
function whyNotLent(title: string, links: readonly FeedLink[], hasAskedToBorrow: boolean): CodedMessage {
  const hold = hasAskedToBorrow ? links.find(({ availability }) => availability === 'reserved') : undefined;
  if (hold?.holdPosition)
    return coded(
      'No copy of {title} is free, so the library has placed a hold for you. You are number {position} in the queue. Borrow it again when it is your turn.',
      { title, position: hold.holdPosition },
    );
  if (hold)
    return coded(
      'No copy of {title} is free, so the library has placed a hold for you. Borrow it again when it is your turn.',
      { title },
    );
  if (links.filter(isAcquisition).some(isProtected)) return PROTECTED;
  return coded(
    'The library does not offer this book now in a form that Bellis reads. Look for it on the library’s web site.',
  );
}

async function feedIn(reply: Reply): Promise<Feed> {
  if (reply.status >= 400) throw failureIn(reply);
  const feed = await readFeed(reply);
  if (!feed) throw unreadableReply();
  return feed;
}

function problemIn({ bytes }: Reply): v.InferOutput<typeof problemSchema> | undefined {
  const { success, output } = v.safeParse(problemSchema, new TextDecoder().decode(bytes));
  return success ? output : undefined;
}

/** A catalogue may say why it refuses, such as that the reader has too many loans. */
function failureIn(reply: Reply): CodedError {
  const { detail, title } = problemIn(reply) ?? {};
  const reason = reply.status === 401 ? undefined : (detail ?? title);
  return reason ? new CodedError(refusalFor(reason)) : failureOf(reply.status);
}
