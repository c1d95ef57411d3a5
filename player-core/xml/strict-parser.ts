import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { BookError } from '../book/book-error.ts';
import { coded, messageOf } from '../book/coded-message.ts';
import { MAX_ATTRIBUTES, MAX_NESTING, tooDeep, tooManyAttributes } from '../book/limits.ts';
import { decodeAttribute, decodeCharacters } from './entities.ts';
import type { XmlElement, XmlNode } from './xml-element.ts';

const ATTRIBUTES = ':@';
const TEXT = '#text';
const CDATA = '#cdata';

/** A node as fast-xml-parser gives it: one key names the node, and another may hold its attributes. */
interface ParsedNode {
  [name: string]: ParsedNode[] | Record<string, string> | string | undefined;
}

// Every conversion that the parser would make is off, so that text stays text.
const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: '',
  parseTagValue: false,
  parseAttributeValue: false,
  trimValues: false,
  processEntities: false,
  ignorePiTags: true,
  cdataPropName: CDATA,
  maxNestedTags: MAX_NESTING,
  jPath: false,
});

const CROWDED_TAG = new RegExp(
  `<[^\\s<>]+(?:\\s+[^\\s=<>]+\\s*=\\s*(?:"[^"<]*"|'[^'<]*')){${MAX_ATTRIBUTES + 1}}`,
);

/** For well-formed XML alone. The prolog must be off, and the entities of the internal subset written out. */
export function parseStrictly(body: string, file: string): XmlElement {
  checkNesting(body, file);
  if (CROWDED_TAG.test(body)) throw tooManyAttributes(file);
  checkWellFormed(body, file);
  const root = convert(parseBody(body, file)).find((node) => typeof node !== 'string');
  if (!root) throw BookError.damaged(file, 'it holds no element');
  return root;
}

/** A quick count, since the validator would go through a hostile file whole before it complained. */
function checkNesting(body: string, file: string): void {
  let depth = 0;
  for (let open = body.indexOf('<'); open >= 0; open = body.indexOf('<', open + 1)) {
    const next = body.charAt(open + 1);
    if (next === '!' || next === '?') continue;
    open = body.indexOf('>', open);
    if (open < 0) return;
    if (next === '/') depth -= 1;
    else if (body.charAt(open - 1) !== '/' && ++depth > MAX_NESTING) throw tooDeep(file);
  }
}

function checkWellFormed(body: string, file: string): void {
  const verdict = XMLValidator.validate(body);
  if (verdict === true) return;
  const { msg, line } = verdict.err;
  if (/^(Invalid '\[|Unclosed tag)/.test(msg)) {
    throw BookError.damaged(file, 'it ends before its elements are closed');
  }
  const cause = msg.replace(/\s+/g, ' ').replace(/\.$/, '').slice(0, 200);
  throw BookError.damaged(
    file,
    coded('its XML is not well-formed at line {line} ({cause})', { line, cause }),
  );
}

function parseBody(body: string, file: string): ParsedNode[] {
  try {
    return parser.parse(body);
  } catch (error) {
    const cause = messageOf(error).replace(/\.$/, '');
    throw BookError.damaged(file, coded('its XML is not well-formed ({cause})', { cause }));
  }
}

function convert(parsed: readonly ParsedNode[]): XmlNode[] {
  return parsed.map((node): XmlNode => {
    const name = Object.keys(node).find((key) => key !== ATTRIBUTES) ?? TEXT;
    if (name === TEXT) return decodeCharacters(String(node[TEXT] ?? ''));
    const children = node[name] as ParsedNode[];
    if (name === CDATA) return String(children[0]?.[TEXT] ?? '');
    const attributes = (node[ATTRIBUTES] ?? {}) as Record<string, string>;
    for (const key in attributes) attributes[key] = decodeAttribute(attributes[key] ?? '');
    return { name: name.slice(name.indexOf(':') + 1), attributes, children: convert(children) };
  });
}
