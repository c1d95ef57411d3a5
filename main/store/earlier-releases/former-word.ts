/// <reference path="./mammoth.d.ts" />
import converter from 'mammoth/lib/document-to-html.js';
import docxReader from 'mammoth/lib/docx/docx-reader.js';
import images from 'mammoth/lib/images.js';
import optionsReader from 'mammoth/lib/options-reader.js';
import styleReader from 'mammoth/lib/style-reader.js';
import { asBookError, BookError } from '../../../player-core/book/book-error.ts';
import type { BookFiles } from '../../../player-core/book/book-files.ts';
import type { BookReading, Source } from '../../../player-core/formats/book-reading.ts';
import { WORD_TEXT } from '../../../player-core/formats/documents/document-names.ts';
import { decodePlainText } from '../../../player-core/xml/encoding.ts';
import { parseXml } from '../../../player-core/xml/parse-xml.ts';
import {
  descendants,
  makeElement,
  textOf,
  type XmlElement,
  type XmlNode,
} from '../../../player-core/xml/xml-element.ts';
import { pageMarker } from './former-plain-text.ts';

/** Word files as release 830c92d read them, through mammoth. Stored references count its sentences, so it must never change. */

/** Beside mammoth's own. The style of page numbers is that of the DAISY Consortium's add-ins for Word. */
const STYLE_MAP = [
  "p[style-name='Title'] => p.title:fresh",
  "p[style-name='Quote'] => blockquote > p:fresh",
  "r[style-name='Page Number (DAISY)'] => span.page-normal",
  "p[style-name='Page Number (DAISY)'] => p.page-normal:fresh",
  "p[style-name='Print Page Number'] => p.page-normal:fresh",
  "br[type='page'] => br.page-break",
];

/** A Word document as HTML, with its title, author and language in the head. Its files are those inside the archive. */
export async function readWord(reading: BookReading, name: string): Promise<Source> {
  const { files } = reading;
  const paths = new Set(await pathsUnder(files, '', 2));
  const main = [...paths].find((path) => /^word\/document\d*\.xml$/.test(path));
  if (!main) throw BookError.damaged(name, 'it is not a Word document');
  let language: string | undefined;
  const read = async (path: string, encoding?: string): Promise<string> => {
    // Asked for a picture, it gives the path, so that the picture is read only when it is shown.
    if (!encoding) return path;
    const bytes = await files.read(path);
    // This holds the file to the limits of any other, and names what is wrong with it.
    await parseXml(bytes, `${name}/${path}`);
    const xml = await decodePlainText(bytes);
    language ??= /<w:lang [^>]*w:val="([\w-]+)"/.exec(xml)?.[1];
    return path === main ? withPagesAsLaidOut(xml) : xml;
  };
  const html = await convert({ exists: (path) => paths.has(path), read }).catch((error: unknown) => {
    throw error instanceof BookError ? error : BookError.damaged(name, 'it is not a Word document');
  });
  const body = await parseXml(new TextEncoder().encode(`<body>${html}</body>`), name, { isText: true });
  const facts = await reading.load('docProps/core.xml').then(
    ({ root }) => descendants(root),
    (error: unknown) => asBookError(error) && [],
  );
  const fact = (wanted: string): string => textOf(facts.find((element) => element.name === wanted));
  const title =
    fact('title') || textOf(descendants(body).find(({ attributes }) => attributes.class === 'title'));
  const head = makeElement('head', {}, [
    makeElement('title', {}, [title]),
    makeElement('meta', { name: 'author', content: fact('creator') }),
  ]);
  return reading.source(
    WORD_TEXT,
    makeElement('html', { lang: fact('language') || (language ?? '') }, [head, withRoles(body)]),
  );
}

async function convert(archive: Parameters<typeof docxReader.read>[0]): Promise<string> {
  const convertImage = images.imgElement(async (image) => ({
    src: encodeURI(`../${await image.readAsArrayBuffer()}`),
  }));
  const options = optionsReader.readOptions({ styleMap: STYLE_MAP, convertImage });
  const styleMap = options.readStyleMap().flatMap((line) => styleReader.readStyle(line).value ?? []);
  const { value: document } = await docxReader.read(archive);
  return (await new converter.DocumentConverter({ ...options, styleMap }).convertToHtml(document)).value;
}

async function pathsUnder(files: BookFiles, folder: string, depth: number): Promise<string[]> {
  let paths: string[] = [];
  for (const { name, isFolder } of await files.list(folder)) {
    const path = folder ? `${folder}/${name}` : name;
    paths = paths.concat(!isFolder ? path : depth > 0 ? await pathsUnder(files, path, depth - 1) : []);
  }
  return paths;
}

/** Word notes where each page ended when it last laid the text out, which takes in the breaks that were typed. */
function withPagesAsLaidOut(xml: string): string {
  const laidOut = /<w:lastRenderedPageBreak\s*\/>/g;
  return laidOut.test(xml)
    ? xml.replace(/<w:br w:type="page"\s*\/>/g, '').replace(laidOut, '<w:br w:type="page"/>')
    : xml;
}

/** Gives notes and pages the roles that say what they are. mammoth marks notes only by their ids. */
function withRoles(body: XmlElement): XmlElement {
  const all = descendants(body);
  const countsPages =
    all.some(({ attributes }) => attributes.class === 'page-break') &&
    !all.some(({ attributes }) => attributes.class === 'page-normal');
  let page = 1;
  const visit = (node: XmlNode): XmlNode[] => {
    if (typeof node === 'string') return [node];
    const { name, attributes } = node;
    if (attributes.class === 'page-break') return countsPages ? [pageMarker(++page)] : [];
    if (/^#(foot|end)note-ref-/.test(attributes.href ?? '')) return [];
    const [, kind, isReference] = /^(footnote|endnote)-(ref-)?\d+$/.exec(attributes.id ?? '') ?? [];
    const role = kind && (isReference ? 'doc-noteref' : `doc-${kind}`);
    const children = isReference ? [textOf(node).replace(/[[\]]/g, '')] : node.children.flatMap(visit);
    return [makeElement(name, role ? { ...attributes, role } : attributes, children)];
  };
  return makeElement('body', {}, [...(countsPages ? [pageMarker(1)] : []), ...body.children.flatMap(visit)]);
}
