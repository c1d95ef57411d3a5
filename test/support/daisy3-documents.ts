/** The frames of the documents of a DAISY 3 book, for tests to fill. */

const NISO = 'http://www.daisy.org/z3986/2005';
const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

const MEDIA_TYPES: Record<string, string> = {
  opf: 'text/xml',
  ncx: 'application/x-dtbncx+xml',
  xml: 'application/x-dtbook+xml',
  res: 'application/x-dtbresource+xml',
  smil: 'application/smil',
  mp3: 'audio/mpeg',
  wav: 'audio/x-wav',
  png: 'image/png',
  svg: 'image/svg+xml',
  css: 'text/css',
};

export function opf(paths: string[], { title = 'Tones', uid = 'test-tones' } = {}) {
  const extension = (path: string) => path.split('.').at(-1) ?? '';
  const id = (path: string) =>
    ({ ncx: 'ncx', res: 'resource' })[extension(path)] ?? `item${paths.indexOf(path)}`;
  const items = paths.map(
    (path) => `<item id="${id(path)}" href="${path}" media-type="${MEDIA_TYPES[extension(path)]}"/>`,
  );
  const spine = paths
    .filter((path) => path.endsWith('.smil'))
    .map((path) => `<itemref idref="${id(path)}"/>`);
  return `${DECLARATION}<package xmlns="http://openebook.org/namespaces/oeb-package/1.0/" unique-identifier="uid">
<metadata><dc-metadata xmlns:dc="http://purl.org/dc/elements/1.1/">
<dc:Title>${title}</dc:Title><dc:Identifier id="uid">${uid}</dc:Identifier><dc:Language>en</dc:Language>
<dc:Creator>Tone generator</dc:Creator><dc:Format>ANSI/NISO Z39.86-2005</dc:Format>
</dc-metadata></metadata>
<manifest>${items.join('\n')}</manifest><spine>${spine.join('')}</spine></package>`;
}

export const smil = (body: string, tests = '') =>
  `${DECLARATION}<smil xmlns="http://www.w3.org/2001/SMIL20/"><head>${tests && `<customAttributes>${tests}</customAttributes>`}</head>
<body>${body}</body></smil>`;

export const ncx = (body: string, head = '') =>
  `${DECLARATION}<ncx xmlns="${NISO}/ncx/" version="2005-1"><head><meta name="dtb:uid" content="test-tones"/>${head}</head>
<docTitle><text>Tones</text></docTitle>${body}</ncx>`;

export const dtbook = (body: string) =>
  `${DECLARATION}<dtbook xmlns="${NISO}/dtbook/" version="2005-3" xml:lang="en"><head/>
<book><bodymatter><level1>${body}</level1></bodymatter></book></dtbook>`;

export const resources = (scopes: Record<string, string>) =>
  `${DECLARATION}<resources xmlns="${NISO}/resource/" version="2005-1">${Object.entries(scopes)
    .map(([uri, nodeSets]) => `<scope nsuri="${uri}">${nodeSets}</scope>`)
    .join('')}</resources>`;

export const distInfo = (books: string) =>
  `${DECLARATION}<distInfo xmlns="${NISO}/distInfo/" version="2005-1">${books}</distInfo>`;
