import * as v from 'valibot';
import { parseXml } from '../xml/parse-xml.ts';
import { childElement, childElements, textOf, type XmlElement } from '../xml/xml-element.ts';
import { addressOf, authorsAmong, type Reply } from './library-service.ts';

/** OPDS 1.2 in Atom and 2.0 in JSON, read into one shape. */

/** A link that offers several formats is read as one link for each. */
export interface FeedLink {
  readonly href: string;
  readonly rels: readonly string[];
  /** Its own type, and then those of what it leads to. */
  readonly types: readonly string[];
  readonly title: string;
  readonly until?: string | undefined;
  /** `available`, `unavailable`, `reserved` or `ready`. */
  readonly availability?: string | undefined;
  /** The reader's place in the queue of holds. */
  readonly holdPosition?: string | number | undefined;
}

export interface Publication {
  readonly id: string;
  readonly title: string;
  readonly authors?: string[] | undefined;
  readonly links: readonly FeedLink[];
  /** The address of the feed that has its downloads, where a list gives none. */
  readonly detailsUrl?: string | undefined;
  /** The words of the search that found it, in a service of DAISY Online. */
  readonly foundBy?: string | undefined;
}

export interface Feed {
  /** After any redirects. */
  readonly url: string;
  readonly title: string;
  readonly links: readonly FeedLink[];
  readonly navigation: readonly FeedLink[];
  readonly publications: readonly Publication[];
}

export const isAcquisition = ({ rels }: FeedLink): boolean =>
  rels.some((rel) => /^(http:\/\/opds-spec\.org\/acquisition|download$|acquisition$|borrow$)/.test(rel));

/** A lone entry or publication gives a feed of one. Gives undefined for anything that is not OPDS. */
export async function readFeed({ bytes, url }: Reply): Promise<Feed | undefined> {
  const start = new TextDecoder().decode(bytes.subarray(0, 200)).trimStart();
  if (start.startsWith('{')) return readJsonFeed(new TextDecoder().decode(bytes), url);
  const root = await parseXml(bytes, 'OPDS').catch(() => undefined);
  return root && ['feed', 'entry'].includes(root.name) ? readAtomFeed(root, url) : undefined;
}

/** The braces of a template must not be escaped. */
const resolved = (href: string, base: string): string => {
  const [plain = '', ...templated] = href.split('{');
  return [addressOf(plain, base), ...templated].join('{');
};

/** OPDS 1.2 §5.3: each way down through the indirect acquisitions is one format. */
function atomFormats(link: XmlElement): string[][] {
  const { type = '' } = link.attributes;
  const inner = childElements(link, 'indirectAcquisition').flatMap(atomFormats);
  return inner.length > 0 ? inner.map((types) => [type, ...types]) : [[type]];
}

/** Project Gutenberg lists each book as a link to a feed of its editions, and only the address tells it from a subject. */
const GUTENBERG_BOOK = /\/ebooks\/\d+\.opds$/;

function leadsToOneBook({ href, types: [type = ''] }: FeedLink): boolean {
  return /type=entry|opds-publication/.test(type) || GUTENBERG_BOOK.test(href);
}

function readAtomFeed(root: XmlElement, url: string): Feed {
  const base = addressOf(root.attributes['xml:base'], url);
  const titleOf = (holder: XmlElement): string => textOf(childElement(holder, 'title'));
  const linksOf = (holder: XmlElement): FeedLink[] =>
    childElements(holder, 'link').flatMap((link) => {
      const { href = '', rel = 'alternate', title = titleOf(holder) } = link.attributes;
      // Palace writes `status` where the extension for libraries has `state`.
      const { until, state, status } = childElement(link, 'availability')?.attributes ?? {};
      const holdPosition = childElement(link, 'holds')?.attributes.position;
      const common = { href: resolved(href, base), rels: [rel], title, until, holdPosition };
      return atomFormats(link).map((types) => ({ ...common, types, availability: state ?? status }));
    });
  const publications: Publication[] = [];
  const navigation: FeedLink[] = [];
  for (const entry of root.name === 'entry' ? [root] : childElements(root, 'entry')) {
    const title = titleOf(entry);
    const links = linksOf(entry);
    const authors = authorsAmong(
      childElements(entry, 'author').map((author) => textOf(childElement(author, 'name'))),
    );
    const book = { id: textOf(childElement(entry, 'id')) || title, title, authors, links };
    const onward = links.find(({ types }) => /atom\+xml|opds/.test(types[0] ?? ''));
    if (links.some(isAcquisition)) publications.push(book);
    else if (onward && leadsToOneBook(onward))
      publications.push({
        ...book,
        authors: authors ?? gutenbergAuthors(entry, onward),
        links: [],
        detailsUrl: onward.href,
      });
    else if (onward) navigation.push({ ...onward, title });
  }
  return { url, title: titleOf(root), links: linksOf(root), navigation, publications };
}

/** Project Gutenberg puts the authors in the content of an entry. For a book with none it puts a count or a date there. */
function gutenbergAuthors(entry: XmlElement, { href }: FeedLink): string[] | undefined {
  const content = textOf(childElement(entry, 'content'));
  return GUTENBERG_BOOK.test(href) && !/\d/.test(content) ? authorsAmong([content]) : undefined;
}

/** What does not fit is passed over, so that one odd entry does not cost the whole feed. */
const listOf = <Item>(item: v.GenericSchema<unknown, Item>): v.GenericSchema<unknown, Item[]> =>
  v.pipe(
    v.optional(v.unknown(), []),
    v.transform((given) =>
      [given].flat().flatMap((one) => {
        const { success, output } = v.safeParse(item, one);
        return success ? [output] : [];
      }),
    ),
  );
const words = v.fallback(
  v.union([
    v.string(),
    v.pipe(
      v.record(v.string(), v.string()),
      v.transform((names) => Object.values(names)[0] ?? ''),
    ),
  ]),
  '',
);

interface JsonAcquisition {
  readonly type: string;
  readonly child: readonly JsonAcquisition[];
}

const jsonAcquisition: v.GenericSchema<unknown, JsonAcquisition> = v.object({
  type: words,
  child: listOf(v.lazy(() => jsonAcquisition)),
});
const holds = v.fallback(v.optional(v.object({ position: v.optional(v.number()) })), undefined);
const jsonLink = v.object({
  href: v.string(),
  rel: listOf(v.string()),
  type: words,
  title: words,
  properties: v.optional(
    v.object({
      availability: v.optional(v.object({ state: words, until: v.optional(v.string()), holds })),
      holds,
      indirectAcquisition: listOf(jsonAcquisition),
      encrypted: v.optional(v.unknown()),
    }),
  ),
});
const contributor = v.union([
  v.string(),
  v.pipe(
    v.object({ name: words }),
    v.transform(({ name }) => name),
  ),
]);
const metadata = v.object({ title: words, identifier: words, author: listOf(contributor) });
const jsonPublication = v.object({ metadata, links: listOf(jsonLink) });
const collection = {
  metadata: v.optional(metadata),
  links: listOf(jsonLink),
  navigation: listOf(jsonLink),
  publications: listOf(jsonPublication),
};
const jsonFeed = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ ...collection, metadata, groups: listOf(v.object(collection)) }),
);

/** OPDS 2.0 §5.3: each way down through the indirect acquisitions is one format. */
function jsonFormats({ type, child }: JsonAcquisition): string[][] {
  const inner = child.flatMap(jsonFormats);
  return inner.length > 0 ? inner.map((types) => [type, ...types]) : [[type]];
}

function readJsonFeed(json: string, url: string): Feed | undefined {
  const { success, output: feed } = v.safeParse(jsonFeed, json);
  if (!success) return undefined;
  const linksOf = ({ href, rel, type, title, properties }: v.InferOutput<typeof jsonLink>): FeedLink[] => {
    const { availability, indirectAcquisition = [], encrypted } = properties ?? {};
    return jsonFormats({ type, child: indirectAcquisition }).map((types) => ({
      href: resolved(href, url),
      rels: rel,
      title,
      types: encrypted ? [...types, 'drm'] : types,
      until: availability?.until,
      availability: availability?.state,
      holdPosition: (properties?.holds ?? availability?.holds)?.position,
    }));
  };
  const all = [feed, ...feed.groups];
  const wholeGroups = feed.groups.flatMap((group) =>
    group.links
      .filter(({ rel }) => rel.includes('self'))
      .map((link) => ({ ...link, title: group.metadata?.title ?? link.title })),
  );
  return {
    url,
    title: feed.metadata.title,
    links: feed.links.flatMap(linksOf),
    navigation: [...all.flatMap(({ navigation }) => navigation), ...wholeGroups].flatMap(linksOf),
    publications: [feed, ...all.flatMap(({ publications }) => publications)]
      .map(({ metadata: { identifier, title, author }, links }) => ({
        id: identifier || (links[0]?.href ?? title),
        title,
        authors: authorsAmong(author),
        links: links.flatMap(linksOf),
      }))
      .filter(({ links }) => links.some(isAcquisition)),
  };
}
