import { asBookError, BookError } from '../book/book-error.ts';
import { coded } from '../book/coded-message.ts';
import { codedFinding, type Report } from '../book/finding.ts';
import { checkDocumentSize } from '../book/limits.ts';
import { decodeDocument } from './encoding.ts';
import { closeOldEntities, expandEntities } from './entities.ts';
import { scanPlainXml } from './plain-scanner.ts';
import { splitProlog } from './prolog.ts';
import { parseStrictly } from './strict-parser.ts';
import type { XmlElement } from './xml-element.ts';

export interface ParseOptions {
  readonly report?: Report;
  /** A hint for guessing the encoding. */
  readonly language?: string | undefined;
  /** It is the book's text, which may be HTML. */
  readonly isText?: boolean;
  /** It is a web page, which need not be XML unless it says that it is. */
  readonly mayBeHtml?: boolean;
  /** In a very long document, parts may be left to be parsed when they are used. See `XmlElement.unread`. */
  readonly putsOff?: boolean;
  /** Is tried first on a very long document, and gives undefined where it cannot do the job. */
  readonly scanVeryLong?: (body: string) => XmlElement | undefined;
  /** A file that stops short is read as far as it goes. Otherwise that is an error. */
  readonly takesPart?: boolean;
}

/** Below this many characters, the speed of the parser does not matter. */
const LONG_DOCUMENT = 16_384;
const VERY_LONG_DOCUMENT = 500_000;

const LITERAL_OR_BARE_AMPERSAND = /<!\[CDATA\[.*?(?:\]\]>|$)|<!--.*?(?:-->|$)|&(?!#?[\w.:-]{1,32};)/gs;

/** Gives the root element, repairing what it can, or rejects with a BookError that names the file and the cause. */
export async function parseXml(
  bytes: Uint8Array,
  file: string,
  options: ParseOptions = {},
): Promise<XmlElement> {
  checkDocumentSize(bytes.length, file);
  const warn = (rule: string, fault: string): void =>
    options.report?.({ severity: 'warning', rule, file, message: `In ${file}, ${fault}.` });
  const { text, repair } = await decodeDocument(bytes, options.language);
  if (repair) warn('encoding', `the encoding is wrongly declared: ${repair}`);
  if (/^\s+<\?xml\s/.test(text)) warn('xml-declaration', 'white space comes before the XML declaration');

  const { body: written, lineBreaks, entities, styleSheets, hasDoctype } = splitProlog(text, file);
  if (!/\S/.test(written)) throw BookError.damaged(file, 'it is empty');
  if (!/^\s*</.test(written) && !(options.isText && /<[a-z]/i.test(written)))
    throw BookError.damaged(file, 'it is not XML');
  let body = expandEntities(written, entities, file);
  const isHtml = options.mayBeHtml && !/^\s*<\?xml\s/.test(text);
  if (isHtml) body = closeOldEntities(body);
  if (body.includes('&')) {
    const escaped = body.replace(LITERAL_OR_BARE_AMPERSAND, (match) => (match === '&' ? '&amp;' : match));
    if (escaped !== body && !isHtml) warn('bare-ampersand', 'an ampersand is not written as &amp;');
    if (!hasDoctype && !isHtml && /&(?!(amp|lt|gt|quot|apos);)\w+;/.test(body))
      warn('entity', 'an HTML entity is used with no DTD');
    body = escaped;
  }
  const isVeryLong = body.length >= VERY_LONG_DOCUMENT;
  const root =
    (isVeryLong && options.scanVeryLong?.(body)) ||
    (body.length >= LONG_DOCUMENT && scanPlainXml(body, options.putsOff && isVeryLong)) ||
    (await parseOrRecover(lineBreaks + body, file, isHtml ? { ...options, report: undefined } : options));
  if (root.name === 'EncryptedData') throw BookError.unsupported(file, 'it is encrypted');
  return { ...root, styleSheets };
}

async function parseOrRecover(
  body: string,
  file: string,
  { isText = false, takesPart = isText, report }: ParseOptions,
): Promise<XmlElement> {
  try {
    return parseStrictly(body, file);
  } catch (error) {
    const fault = asBookError(error);
    const root = (await import('./lenient-parser.ts')).parseLeniently(body, file, isText);
    if (!root) throw fault;
    const isHtml = isText && root.name !== 'dtbook';
    const isCut = !isHtml && !hasEndTag(body, root.name);
    const cut = BookError.damaged(file, 'it ends before its elements are closed');
    if (isCut && !(takesPart && /<(par|audio|p|sent|h\d)[\s>]/.test(body))) throw cut;
    const message = coded('{fault} Bellis reads what it can of it.', { fault: (isCut ? cut : fault).coded });
    report?.(codedFinding(isCut ? 'error' : 'warning', 'well-formed', file, message));
    return root;
  }
}

function hasEndTag(body: string, name: string): boolean {
  const endTags = body.slice(-4096).matchAll(/<\/(?:[\w.-]+:)?([\w.-]+)\s*>/g);
  return [...endTags].some((tag) => tag[1]?.toLowerCase() === name.toLowerCase());
}
