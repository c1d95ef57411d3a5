import { PROTECTED } from '../book/book-error.ts';
import { CodedError, type CodedMessage, coded } from '../book/coded-message.ts';
import { parseXml } from '../xml/parse-xml.ts';
import { childElements } from '../xml/xml-element.ts';
import {
  addressOf,
  type Connection,
  failureOf,
  type Issue,
  type LibraryAnswer,
  type LibraryBook,
  type LibraryMenu,
  type LibraryService,
  unreadableReply,
} from './library-service.ts';
import { type Feed, type FeedLink, isAcquisition, type Publication, readFeed } from './opds-feed.ts';

/** A catalogue may have no end. */
const MOST_FEEDS = 100;
const PROTECTION = /lcp|adept|drm|librarysimplified\.bearer/i;
/** What Bellis opens, the best first, with the ending that its file needs. */
// biome-ignore format: a short table
const KINDS: readonly (readonly [RegExp, string])[] = [
  [/daisy|dtbook\+zip/, 'zip'], [/epub/, 'epub'], [/audiobook\+zip|^application\/(x-)?zip/, 'zip'], [/^audio\/(mpeg|mp3)/, 'mp3'], [/^audio\/(mp4|x-m4[ab])/, 'm4b'], [/^audio\/(ogg|opus)/, 'ogg'],
  [/^audio\/(x-)?flac/, 'flac'], [/wordprocessingml/, 'docx'], [/^(text\/html|application\/xhtml)/, 'html'], [/^text\/plain/, 'txt'],
];

const bookOf = ({ id, title }: Publication): LibraryBook => ({ id, title, state: 'new', due: null });
const withRel = (links: readonly FeedLink[], rel: string): FeedLink[] =>
  links.filter(({ rels }) => rels.includes(rel));
const isBorrowing = ({ rels }: FeedLink): boolean => rels.some((rel) => rel.endsWith('borrow'));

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
    return this.crawl(await this.searchAddress(words));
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
    if (!this.seen.has(id)) await this.crawl(this.url, id);
    const publication = this.seen.get(id);
    if (!publication)
      throw new CodedError(coded('The library has no book {id}. Search for it first.', { id }));
    const offers = publication.links.filter(isAcquisition);
    const borrowing = offers.find((link) => isBorrowing(link) && !PROTECTION.test(link.types.join()));
    const lent =
      !bestOf(offers) && borrowing ? (await this.feed(borrowing.href)).publications[0]?.links : undefined;
    const { link, ending } = bestOf(lent ?? offers) ?? {};
    if (link)
      return {
        title: publication.title,
        due: link.until ?? null,
        requiresReturn: false,
        resources: [{ url: link.href, path: `book.${ending}`, size: undefined }],
      };
    throw new CodedError(
      (lent ?? offers).some(({ types }) => PROTECTION.test(types.join()))
        ? PROTECTED
        : coded(
            'The library does not offer this book now in a form that Bellis reads. Look for it on the library’s web site.',
          ),
    );
  }

  private async feed(url: string): Promise<Feed> {
    const reply = await this.connection.send(url);
    if (reply.status >= 400) throw failureOf(reply.status);
    const feed = await readFeed(reply);
    if (!feed) throw unreadableReply();
    for (const publication of feed.publications) {
      this.seen.delete(publication.id);
      this.seen.set(publication.id, publication);
    }
    return feed;
  }

  /** The pages of a list come before the other lists. It stays with the catalogue's own server. */
  private async crawl(start: string, wanted?: string): Promise<LibraryBook[]> {
    const books = new Map<string, LibraryBook>();
    const [waiting, read] = [[start], new Set<string>()];
    for (let url = waiting.shift(); url && !books.has(wanted ?? ''); url = waiting.shift()) {
      if (read.has(url) || new URL(url).origin !== new URL(start).origin) continue;
      if (read.size === MOST_FEEDS) {
        this.warn(coded('The catalogue is too large to list whole. Search it, or browse it in the window.'));
        break;
      }
      read.add(url);
      const feed = await this.feed(url).catch((error: unknown) => {
        if (url === start || !(error instanceof CodedError)) throw error;
        this.warn(error.coded);
      });
      for (const publication of feed?.publications ?? []) books.set(publication.id, bookOf(publication));
      waiting.unshift(...withRel(feed?.links ?? [], 'next').map(({ href }) => href));
      waiting.push(...(feed?.navigation ?? []).map(({ href }) => href));
    }
    return [...books.values()];
  }

  /** OPDS 1.2 §3 names an OpenSearch description, or often its template. OPDS 2.0 §3 has a template of RFC 6570. */
  private async searchAddress(words: string): Promise<string> {
    const links = withRel((await this.feed(this.url)).links, 'search');
    const template =
      links.find(({ href }) => href.includes('{'))?.href ??
      (links[0] && (await this.templateIn(links[0].href)));
    if (!template)
      throw new CodedError(coded('This library has no search. Browse its menus, or use its web site.'));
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

/** A sample is not the book, and Bellis buys nothing. */
function bestOf(links: readonly FeedLink[]): { link: FeedLink; ending: string } | undefined {
  const direct = links.filter(
    ({ rels, types }) =>
      rels.some((rel) => /(acquisition|open-access|download)$/.test(rel)) && !PROTECTION.test(types.join()),
  );
  return KINDS.flatMap(([kind, ending]) =>
    direct.filter(({ types }) => kind.test(types[0] ?? '')).map((link) => ({ link, ending })),
  )[0];
}
