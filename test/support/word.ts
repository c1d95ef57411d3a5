import { encode } from 'fast-png';
import { zip } from './zip.ts';

export const PICTURE_FILE = encode({ width: 1, height: 1, channels: 3, data: Uint8Array.of(0, 99, 0) });

const W = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"';
const RELATION = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const DRAWING = 'http://schemas.openxmlformats.org/drawingml/2006';

export const run = (text: string, properties = '') =>
  `<w:r>${properties && `<w:rPr>${properties}</w:rPr>`}<w:t xml:space="preserve">${text}</w:t></w:r>`;
export const paragraph = (content: string, style = '', properties = '') =>
  `<w:p>${style || properties ? `<w:pPr>${style && `<w:pStyle w:val="${style}"/>`}${properties}</w:pPr>` : ''}${content}</w:p>`;
const row = (...cells: string[]) =>
  `<w:tr>${cells.map((cell) => `<w:tc>${paragraph(run(cell))}</w:tc>`).join('')}</w:tr>`;
const PICTURE = `<w:r><w:drawing><wp:inline xmlns:wp="${DRAWING}/wordprocessingDrawing"><wp:docPr descr="A newt"/><a:graphic xmlns:a="${DRAWING}/main"><a:graphicData>
<pic:pic xmlns:pic="${DRAWING}/picture"><pic:blipFill><a:blip xmlns:r="${RELATION}" r:embed="p"/></pic:blipFill></pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>`;

/** Two headings in the styles of a German Word, a footnote, a page break, a table and a picture. */
export const wordDocument = (more = '') =>
  withBody([
    paragraph(run('Frogs'), 'berschrift1'),
    paragraph(`${run('A frog sits on a &lt;leaf&gt;')}<w:r><w:footnoteReference w:id="1"/></w:r>`),
    paragraph('<w:r><w:br w:type="page"/></w:r>'),
    paragraph(run('Newts'), 'berschrift2'),
    `<w:tbl>${row('Legs', 'Tail')}${row('four', 'one')}</w:tbl>`,
    paragraph(PICTURE),
    more,
  ]);

/** Plain paragraphs, under the same title and author. */
export const wordDocumentOf = (...paragraphs: string[]) =>
  withBody(paragraphs.map((text) => paragraph(run(text))));

const withBody = (blocks: string[]) =>
  zip({
    '[Content_Types].xml': '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"/>',
    'docProps/core.xml':
      '<cp:coreProperties xmlns:cp="c" xmlns:dc="d"><dc:title>Pond Life</dc:title><dc:creator>Ann</dc:creator></cp:coreProperties>',
    'word/_rels/document.xml.rels': `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="p" Type="${RELATION}/image" Target="media/a.png"/></Relationships>`,
    'word/media/a.png': PICTURE_FILE,
    'word/styles.xml': `<w:styles ${W}><w:lang w:val="en-GB"/>${[1, 2].map((level) => `<w:style w:type="paragraph" w:styleId="berschrift${level}"><w:name w:val="heading ${level}"/></w:style>`).join('')}</w:styles>`,
    'word/footnotes.xml': `<w:footnotes ${W}><w:footnote w:id="1">${paragraph(run('Or a stone.'))}</w:footnote></w:footnotes>`,
    'word/document.xml': `<w:document ${W}><w:body>${blocks.join('')}</w:body></w:document>`,
  });

/** Any body, with the content of other parts by their names, such as `styles` or `header1`. */
export function wordFile(blocks: string[], parts: Record<string, string> = {}) {
  const spaces = `${W} xmlns:r="${RELATION}" xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math"`;
  const relations = (...entries: [id: string, kind: string, target: string][]) =>
    `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${entries.map(([id, kind, target]) => `<Relationship Id="${id}" Type="${RELATION}/${kind}" Target="${target}"/>`).join('')}</Relationships>`;
  const all = Object.entries({ ...parts, document: `<w:body>${blocks.join('')}</w:body>` });
  const kindOf = (name: string) => name.replace(/\d+$/, '');
  const rootOf = (name: string) => (kindOf(name) === 'header' ? 'hdr' : name);
  const types = all.map(
    ([name]) =>
      `<Override PartName="/word/${name}.xml" ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.${name === 'document' ? 'document.main' : kindOf(name)}+xml"/>`,
  );
  return zip({
    '[Content_Types].xml': `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>${types.join('')}</Types>`,
    '_rels/.rels': relations(['main', 'officeDocument', 'word/document.xml']),
    'word/_rels/document.xml.rels': relations(
      ...Object.keys(parts).map((name): [string, string, string] => [name, kindOf(name), `${name}.xml`]),
    ),
    ...Object.fromEntries(
      all.map(([name, content]) => [
        `word/${name}.xml`,
        `<w:${rootOf(name)} ${spaces}>${content}</w:${rootOf(name)}>`,
      ]),
    ),
  });
}
