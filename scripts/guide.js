// Makes the reader's pages of the manual into an EPUB, which F1 opens.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Marked } from 'marked';
import { ROOT } from './setup.js';

const PAGES = [
  'reading',
  'documents',
  'narration',
  'marks',
  'libraries',
  'jobs',
  'accessibility',
  'voices',
  'checking',
  'keys',
];
const TITLE = 'Guide to Bellis';

/** @param {string} body */
const xhtml = (body) =>
  `<html xmlns="http://www.w3.org/1999/xhtml" xmlns:epub="http://www.idpf.org/2007/ops" lang="en"><head><title>${TITLE}</title></head><body>${body}</body></html>`;

/** @param {string} page */
function convert(page) {
  /** @type {string[]} */
  const links = [];
  const marked = new Marked({
    renderer: {
      heading({ tokens, depth }) {
        const [words, id] = [this.parser.parseInline(tokens), `h${links.length}`];
        links.push(`<a href="${page}.xhtml#${id}">${words}</a>`);
        return `<h${depth} id="${id}">${words}</h${depth}>`;
      },
      link({ href, tokens }) {
        const [words, target] = [this.parser.parseInline(tokens), href.replace(/\.md.*/, '')];
        return PAGES.includes(target) ? `<a href="${target}.xhtml">${words}</a>` : words;
      },
    },
  });
  // A voice would spell "Ctrl" out.
  const text = readFileSync(join(ROOT, 'docs', `${page}.md`), 'utf8').replaceAll('Ctrl', 'Control');
  const body = marked.parse(text, { async: false });
  const [own, ...under] = links;
  return { page, body, entry: `<li>${own}<ol>${under.map((link) => `<li>${link}</li>`).join('')}</ol></li>` };
}

/** @param {string} folder */
export function writeGuide(folder) {
  const pages = PAGES.map(convert);
  const item = (/** @type {string} */ name, more = '') =>
    `<item id="${name}" href="${name}.xhtml" media-type="application/xhtml+xml"${more}/>`;
  const files = {
    ...Object.fromEntries(pages.map(({ page, body }) => [`${page}.xhtml`, xhtml(body)])),
    'nav.xhtml': xhtml(`<nav epub:type="toc"><ol>${pages.map(({ entry }) => entry).join('')}</ol></nav>`),
    'guide.opf': `<package xmlns="http://www.idpf.org/2007/opf" version="3.0" unique-identifier="uid">
<metadata xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:identifier id="uid">org.bellis.guide</dc:identifier><dc:title>${TITLE}</dc:title><dc:language>en</dc:language></metadata>
<manifest>${item('nav', ' properties="nav"')}${PAGES.map((page) => item(page)).join('')}</manifest>
<spine>${PAGES.map((page) => `<itemref idref="${page}"/>`).join('')}</spine>
</package>`,
  };
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
}
