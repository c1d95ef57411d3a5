import { decodeHTML, decodeHTMLStrict } from 'entities/decode';
import { BookError } from '../book/book-error.ts';
import { coded } from '../book/coded-message.ts';
import { MAX_ENTITY_EXPANSION } from '../book/limits.ts';

const MAX_DEPTH = 32;
const PREDEFINED = new Set(['lt', 'gt', 'amp', 'quot', 'apos']);
const LITERAL_OR_REFERENCE = /<!\[CDATA\[.*?(?:\]\]>|$)|<!--.*?(?:-->|$)|&([^\s&;#<]+);/gs;

/** Writes out the entities of the internal subset. It runs before parsing, since they may hold markup. */
export function expandEntities(body: string, entities: ReadonlyMap<string, string>, file: string): string {
  if (entities.size === 0) return body;
  const expansions = new Map<string, string>();
  let total = 0;

  const expand = (text: string, depth: number): string =>
    text.replace(LITERAL_OR_REFERENCE, (whole: string, name: string | undefined) => {
      const value = name === undefined || PREDEFINED.has(name) ? undefined : entities.get(name);
      if (name === undefined || value === undefined) return whole;
      if (depth > MAX_DEPTH)
        throw BookError.damaged(file, coded('the entity "{name}" is defined by itself', { name }));
      const expansion = expansions.get(name) ?? expand(protectQuotes(value), depth + 1);
      expansions.set(name, expansion);
      total += expansion.length;
      if (total > MAX_ENTITY_EXPANSION)
        throw BookError.unsupported(file, 'its entities expand to more than 10 MB');
      return expansion;
    });
  return expand(body, 0);
}

/** Plain text may land in an attribute value, which its quotation marks must not end. */
function protectQuotes(value: string): string {
  return value.includes('<') ? value : value.replaceAll('"', '&quot;').replaceAll("'", '&apos;');
}

/** Character references, and the named entities of XML, HTML and MathML, whose DTDs are never read. */
export function decodeCharacters(text: string): string {
  return text.includes('&') ? decodeHTMLStrict(text) : text;
}

/** XML 1.0 §3.3.3: a line break in an attribute value reads as a space. */
export function decodeAttribute(value: string): string {
  return decodeCharacters(value.replace(/[\t\n]/g, ' '));
}

/** HTML lets its oldest entities go without their semicolon, as in "caf&eacute". */
export function closeOldEntities(html: string): string {
  return html.replace(/&\w{2,6}(?![\w;=])/g, (entity) =>
    decodeHTML(entity).length === 1 ? `${entity};` : entity,
  );
}
