import { parseXml as validateXml, XmlError } from '@rgrove/parse-xml';
import { Parser } from 'htmlparser2';
import { BookError } from '../book/book-error.ts';
import { attributeCounter, checkDocumentSize, MAX_NESTING, tooDeep } from '../book/limits.ts';
import { decodeDocument } from '../xml/encoding.ts';
import { decodeCharacters, expandEntities } from '../xml/entities.ts';
import { splitProlog } from '../xml/prolog.ts';

/** An element as it is written, with its line. Nothing is repaired, beyond what it takes to go on. */
export interface Tag {
  /** With its prefix. */
  readonly name: string;
  readonly local: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: (Tag | string)[];
  readonly elements: Tag[];
  readonly parent: Tag | undefined;
  readonly file: string;
  readonly line: number;
}

export interface LocatedXml {
  readonly file: string;
  readonly root: Tag;
  /** In document order. */
  readonly all: readonly Tag[];
  /** The first element with each id. */
  readonly ids: ReadonlyMap<string, Tag>;
  readonly prolog: string;
  readonly styleSheets: readonly string[];
  /** The first reason why it is not well-formed. */
  readonly fault: { readonly line: number; readonly cause: string } | undefined;
  /** Named entities that the document itself does not declare, with the line where each first comes. */
  readonly foreignEntities: ReadonlyMap<string, number>;
}

export async function readLocated(bytes: Uint8Array, file: string, language?: string): Promise<LocatedXml> {
  checkDocumentSize(bytes.length, file);
  const { text } = await decodeDocument(bytes, language);
  const {
    body: written,
    lineBreaks,
    entities,
    styleSheets,
  } = splitProlog(text.replace(/\r\n?/g, '\n'), file);
  const body = lineBreaks + expandEntities(written, entities, file);
  const foreignEntities = new Map<string, number>();
  // The tree comes first, since that refuses a nesting that would overflow the strict parser.
  let all = tagsOf(body, file, false);
  const fault = /^\s+<\?xml\s/.test(text)
    ? { line: 1, cause: 'white space comes before the XML declaration' }
    : faultIn(body, foreignEntities);
  if (fault && /\.html?$/i.test(file)) all = tagsOf(body, file, true);
  const [root] = all;
  if (!root) throw BookError.damaged(file, body.trim() ? 'it is not XML' : 'it is empty');
  const ids = new Map<string, Tag>();
  for (const tag of all.toReversed()) if (tag.attributes.id) ids.set(tag.attributes.id, tag);
  const prolog = text.slice(0, text.indexOf(`<${root.name}`));
  return {
    file,
    root,
    all,
    ids,
    prolog,
    styleSheets: styleSheets.flatMap(({ href }) => href ?? []),
    fault,
    foreignEntities,
  };
}

function faultIn(body: string, foreignEntities: Map<string, number>): LocatedXml['fault'] {
  const resolveUndefinedEntity = (entity: string): string | undefined => {
    if (decodeCharacters(entity) === entity) return undefined;
    if (!foreignEntities.has(entity))
      foreignEntities.set(entity, body.slice(0, body.indexOf(entity)).split('\n').length);
    return ' ';
  };
  try {
    validateXml(body, { resolveUndefinedEntity });
    return undefined;
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    const cause = error.message.replace(/ \(line \d+.*/s, '').slice(0, 200);
    return { line: error.line, cause: cause.charAt(0).toLowerCase() + cause.slice(1) };
  }
}

function tagsOf(body: string, file: string, isHtml: boolean): Tag[] {
  const all: Tag[] = [];
  const open: Tag[] = [];
  let [line, nextBreak] = [1, body.indexOf('\n')];
  const parser: Parser = new Parser(
    {
      ...attributeCounter(file),
      onopentag(name, attributes) {
        if (open.length >= MAX_NESTING) throw tooDeep(file);
        for (; nextBreak >= 0 && nextBreak < parser.startIndex; line++)
          nextBreak = body.indexOf('\n', nextBreak + 1);
        for (const key in attributes) attributes[key] = decodeCharacters(attributes[key] ?? '');
        const parent = open.at(-1);
        const tag = {
          name,
          local: name.slice(name.indexOf(':') + 1),
          attributes,
          children: [],
          elements: [],
          parent,
          file,
          line,
        };
        parent?.children.push(tag);
        parent?.elements.push(tag);
        open.push(tag);
        all.push(tag);
      },
      onclosetag: () => void open.pop(),
      ontext: (text) => void open.at(-1)?.children.push(decodeCharacters(text)),
    },
    { xmlMode: !isHtml, decodeEntities: false, recognizeSelfClosing: true, recognizeCDATA: true },
  );
  parser.end(body);
  return all;
}

export function named(document: LocatedXml | undefined, ...names: string[]): Tag[] {
  return document?.all.filter(({ local }) => names.includes(local)) ?? [];
}

/** The element and those around it, innermost first. */
export function around(tag: Tag | undefined): Tag[] {
  const tags: Tag[] = [];
  for (let current = tag; current; current = current.parent) tags.push(current);
  return tags;
}

/** The element and all inside it, in document order. */
export function within(tag: Tag, found: Tag[] = []): Tag[] {
  found.push(tag);
  for (const child of tag.elements) within(child, found);
  return found;
}

export function hasOwnText({ children }: Tag): boolean {
  return children.some((child) => typeof child === 'string' && /[^ \t\n]/.test(child));
}
