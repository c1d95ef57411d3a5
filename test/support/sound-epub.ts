import { mp3, sine } from './audio-files.ts';
import { xhtml } from './epub.ts';
import type { FileSet } from './folders.ts';

/** An EPUB 3 with an overlay, which breaks no rule. Its package file lies at the root. */
export async function soundEpub(): Promise<FileSet> {
  const par = (id: string, begin: number) =>
    `<par><text src="one.xhtml#${id}"/><audio src="a.mp3" clipBegin="${begin}s" clipEnd="${begin + 1}s"/></par>`;
  return {
    mimetype: 'application/epub+zip',
    'META-INF/container.xml':
      '<container><rootfiles><rootfile full-path="book.opf"/></rootfiles></container>',
    'book.opf': `<package xmlns="http://www.idpf.org/2007/opf" version="3.0" unique-identifier="u">
<metadata xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:identifier id="u">urn:e</dc:identifier><dc:title>Pond</dc:title><dc:language>en</dc:language>
<meta property="dcterms:modified">2024-01-31T12:00:00Z</meta><meta property="media:duration" refines="#mo">2s</meta><meta property="media:duration">0:00:02</meta></metadata>
<manifest><item id="nav" href="nav.xhtml" media-type="application/xhtml+xml" properties="nav"/><item id="one" href="one.xhtml" media-type="application/xhtml+xml" media-overlay="mo"/>
<item id="mo" href="one.smil" media-type="application/smil+xml"/><item id="a" href="a.mp3" media-type="audio/mpeg"/></manifest>
<spine><itemref idref="one"/></spine></package>`,
    'nav.xhtml': xhtml('<nav epub:type="toc"><ol><li><a href="one.xhtml#h">Frogs</a></li></ol></nav>'),
    'one.xhtml': xhtml('<h1 id="h">Frogs</h1><p id="p">They sit.</p>'),
    'one.smil': `<smil xmlns="http://www.w3.org/ns/SMIL" version="3.0"><body>${par('h', 0)}${par('p', 1)}</body></smil>`,
    'a.mp3': await mp3([sine(500, 2, 22050)], 22050, 32),
  };
}
