import * as v from 'valibot';
import { parseXml } from '../xml/parse-xml.ts';
import { childElement, childElements, descendants, textOf, type XmlElement } from '../xml/xml-element.ts';
import { addressOf, type Reply } from './library-service.ts';

/** OPDS 1.2 in Atom and 2.0 in JSON, read into one shape. */

export interface FeedLink {
  readonly href: string;
  readonly rels: readonly string[];
  /** Its own type, and then those of what it leads to. */
  readonly types: readonly string[];
  readonly title: string;
  readonly until?: string | undefined;
}

export interface Publication {
  readonly id: string;
  readonly title: string;
  readonly links: readonly FeedLink[];
}

export interface Feed {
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

function readAtomFeed(root: XmlElement, url: string): Feed {
  const base = addressOf(root.attributes['xml:base'], url);
  const titleOf = (holder: XmlElement): string => textOf(childElement(holder, 'title'));
  const linksOf = (holder: XmlElement): FeedLink[] =>
    childElements(holder, 'link').map((link) => {
      const { href = '', rel = 'alternate', title = titleOf(holder) } = link.attributes;
      const types = [link, ...descendants(link)].flatMap(({ attributes }) => attributes.type ?? []);
      return {
        href: resolved(href, base),
        rels: [rel],
        types,
        title,
        until: childElement(link, 'availability')?.attributes.until,
      };
    });
  const entries = (root.name === 'entry' ? [root] : childElements(root, 'entry')).map((entry) => ({
    id: textOf(childElement(entry, 'id')) || titleOf(entry),
    title: titleOf(entry),
    links: linksOf(entry),
  }));
  const publications = entries.filter(({ links }) => links.some(isAcquisition));
  const navigation = entries.flatMap(({ title, links }) => {
    const link =
      !links.some(isAcquisition) && links.find(({ types }) => /atom\+xml|opds/.test(types[0] ?? ''));
    return link ? { ...link, title } : [];
  });
  return { title: titleOf(root), links: linksOf(root), navigation, publications };
}

/** What does not fit is passed over, so that one odd entry does not cost the whole feed. */
const listOf = <Item>(item: v.GenericSchema<unknown, Item>): v.GenericSchema<unknown, Item[]> =>
  v.pipe(
    v.optional(v.unknown(), []),
    v.transform((given) => [given].flat().flatMap((one) => (v.is(item, one) ? [v.parse(item, one)] : []))),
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
const jsonLink = v.object({
  href: v.string(),
  rel: listOf(v.string()),
  type: words,
  title: words,
  properties: v.optional(
    v.looseObject({ availability: v.optional(v.object({ until: v.optional(v.string()) })) }),
  ),
});
const metadata = v.object({ title: words, identifier: words });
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

function readJsonFeed(json: string, url: string): Feed | undefined {
  const { success, output: feed } = v.safeParse(jsonFeed, json);
  if (!success) return undefined;
  const linkOf = ({ href, rel, type, title, properties }: v.InferOutput<typeof jsonLink>): FeedLink => ({
    href: resolved(href, url),
    rels: rel,
    title,
    types: [
      type,
      ...(JSON.stringify([properties?.indirectAcquisition, properties?.encrypted]).match(
        /(?<="(type|scheme)":")[^"]*/g,
      ) ?? []),
    ],
    until: properties?.availability?.until,
  });
  const all = [feed, ...feed.groups];
  const wholeGroups = feed.groups.flatMap((group) =>
    group.links
      .filter(({ rel }) => rel.includes('self'))
      .map((link) => ({ ...link, title: group.metadata?.title ?? link.title })),
  );
  return {
    title: feed.metadata.title,
    links: feed.links.map(linkOf),
    navigation: [...all.flatMap(({ navigation }) => navigation), ...wholeGroups].map(linkOf),
    publications: [feed, ...all.flatMap(({ publications }) => publications)]
      .map(({ metadata: { identifier, title }, links }) => ({
        id: identifier || (links[0]?.href ?? title),
        title,
        links: links.map(linkOf),
      }))
      .filter(({ links }) => links.some(isAcquisition)),
  };
}
