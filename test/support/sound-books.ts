import { concat, sine, wav } from './audio-files.ts';
import type { FileSet } from './folders.ts';

/** Books that break no rule of the checker, for tests to break. */

const RATE = 11025;
const NISO = 'http://www.daisy.org/z3986/2005';
export const PNG = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');

export const quiet = (seconds: number) => new Float32Array(Math.round(seconds * RATE));
/** Two seconds of "speech", with a pause at each end. */
export const spoken = (level = 0.2) => concat([quiet(0.2), sine(500, 1.6, RATE, level), quiet(0.2)]);
export const recording = (parts: Float32Array[], rate = RATE) => wav([concat(parts)], rate);
export const phrases = (count: number, level?: number) => Array.from({ length: count }, () => spoken(level));

const prolog = (root: string, dtd: string) =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE ${root} PUBLIC "${dtd}//EN" "none.dtd">\n`;
const metas = (values: Record<string, string | number>) =>
  Object.entries(values)
    .map(([name, content]) => `<meta name="${name}" content="${content}"/>\n`)
    .join('');
const par = (id: string, audio: string, index: number, more = '') =>
  `<par id="${id}"${more}><text src="text.xml#${id}"/><audio src="${audio}.wav" clipBegin="${2 * index}s" clipEnd="${2 * index + 2}s"/></par>\n`;
const label = (text: string) => `<navLabel><text>${text}</text></navLabel>`;
const TEST = 'id="pagenum" defaultState="true" override="visible"';

const smil = (
  elapsed: number,
  length: number,
  body: string,
) => `${prolog('smil', '-//NISO//DTD dtbsmil 2005-2')}<smil xmlns="http://www.w3.org/2001/SMIL20/">
<head>${metas({ 'dtb:uid': 'sound', 'dtb:generator': 'tests', 'dtb:totalElapsedTime': `${elapsed}s` })}
<customAttributes><customTest ${TEST}/></customAttributes></head>
<body><seq id="all" dur="${length}s">\n${body}</seq></body></smil>`;

export function soundDaisy3(): FileSet {
  const item = (id: string, href: string, type: string) =>
    `<item id="${id}" href="${href}" media-type="${type}"/>\n`;
  const text = (tag: string, id: string, file: number, words = 'Some plain words', more = '') =>
    `<${tag} id="${id}" smilref="s${file}.smil#${id}"${more}>${words}</${tag}>\n`;
  return {
    'book.opf': `${prolog('package', '+//ISBN 0-9673008-1-9//DTD OEB 1.2 Package')}<package xmlns="http://openebook.org/namespaces/oeb-package/1.0/" unique-identifier="uid">
<metadata><dc-metadata xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:oebpackage="http://openebook.org/namespaces/oeb-package/1.0/">
<dc:Title>Sound</dc:Title><dc:Identifier id="uid">sound</dc:Identifier><dc:Language>en</dc:Language>
<dc:Publisher>Tests</dc:Publisher><dc:Date>2020-01-01</dc:Date><dc:Format>ANSI/NISO Z39.86-2005</dc:Format>
</dc-metadata><x-metadata>
${metas({ 'dtb:multimediaType': 'audioFullText', 'dtb:multimediaContent': 'audio,text,image', 'dtb:totalTime': '24s' })}</x-metadata></metadata>
<manifest>
${item('opf', 'book.opf', 'text/xml')}${item('ncx', 'book.ncx', 'application/x-dtbncx+xml')}${item('resource', 'book.res', 'application/x-dtbresource+xml')}${item('text', 'text.xml', 'application/x-dtbook+xml')}${item('s1', 's1.smil', 'application/smil')}${item('s2', 's2.smil', 'application/smil')}${item('a1', 'a1.wav', 'audio/x-wav')}${item('a2', 'a2.wav', 'audio/x-wav')}${item('map', 'map.png', 'image/png')}</manifest>
<spine><itemref idref="s1"/><itemref idref="s2"/></spine></package>`,
    'book.ncx': `${prolog('ncx', '-//NISO//DTD ncx 2005-1')}<ncx xmlns="${NISO}/ncx/" version="2005-1">
<head><smilCustomTest ${TEST} bookStruct="PAGE_NUMBER"/>
${metas({ 'dtb:uid': 'sound', 'dtb:generator': 'tests', 'dtb:depth': 1, 'dtb:totalPageCount': 2, 'dtb:maxPageNumber': 2 })}</head>
<docTitle><text>Sound</text></docTitle>
<navMap><navPoint id="n1" playOrder="1">${label('One')}<content src="s1.smil#one"/></navPoint>
<navPoint id="n2" playOrder="3">${label('Two')}<content src="s2.smil#two"/></navPoint></navMap>
<pageList><pageTarget id="g1" type="normal" value="1" playOrder="2">${label('1')}<content src="s1.smil#page1"/></pageTarget>
<pageTarget id="g2" type="normal" value="2" playOrder="4">${label('2')}<content src="s2.smil#page2"/></pageTarget></pageList></ncx>`,
    'book.res': `${prolog('resources', '-//NISO//DTD resource 2005-1')}<resources xmlns="${NISO}/resource/" version="2005-1">
<scope nsuri="${NISO}/ncx/"><nodeSet id="r1" select="//smilCustomTest[@bookStruct='PAGE_NUMBER']"><resource xml:lang="en"><text>Page</text></resource></nodeSet></scope>
<scope nsuri="http://www.w3.org/2001/SMIL20/"><nodeSet id="r2" select="//seq[@class='list']"><resource xml:lang="en"><text>List</text></resource></nodeSet></scope></resources>`,
    'text.xml': `${prolog('dtbook', '-//NISO//DTD dtbook 2005-3')}<dtbook xmlns="${NISO}/dtbook/" version="2005-3" xml:lang="en">
<head>${metas({ 'dtb:uid': 'sound', 'dc:Title': 'Sound' })}</head><book><bodymatter>
<level1>${text('h1', 'one', 1)}${text('pagenum', 'page1', 1, '1')}${text('p', 'a', 1)}${text('p', 'b', 1)}
<list type="ul" id="list" smilref="s1.smil#list">${text('li', 'c', 1)}${text('li', 'd', 1)}</list></level1>
<level1>${text('h1', 'two', 2)}${text('pagenum', 'page2', 2, '2')}${['e', 'f', 'g', 'h'].map((id) => text('p', id, 2)).join('')}
<p><img src="map.png" alt="A map of the coast"/></p></level1></bodymatter></book></dtbook>`,
    's1.smil': smil(
      0,
      12,
      `${par('one', 'a1', 0)}${par('page1', 'a1', 1, ' customTest="pagenum"')}${par('a', 'a1', 2)}${par('b', 'a1', 3)}<seq id="list" class="list" end="DTBuserEscape;d.end">${par('c', 'a1', 4)}${par('d', 'a1', 5)}</seq>`,
    ),
    's2.smil': smil(
      12,
      12,
      ['two', 'page2', 'e', 'f', 'g', 'h']
        .map((id, index) => par(id, 'a2', index, id === 'page2' ? ' customTest="pagenum"' : ''))
        .join(''),
    ),
    'a1.wav': recording(phrases(6)),
    'a2.wav': recording(phrases(6)),
    'map.png': PNG,
  };
}

export function soundDaisy202(): FileSet {
  const ids = ['title', 'page', 'part'];
  const pars = ids.map(
    (id, index) =>
      `<par endsync="last" id="${id}"><text id="t-${id}" src="ncc.html#${id}"/><seq><audio id="a-${id}" src="a.wav" clip-begin="npt=${2 * index}s" clip-end="npt=${2 * index + 2}s"/></seq></par>\n`,
  );
  return {
    'ncc.html': `${prolog('html', '-//W3C//DTD XHTML 1.0 Transitional')}<html xmlns="http://www.w3.org/1999/xhtml"><head><title>Sound</title>
${metas({ 'dc:title': 'Sound', 'dc:identifier': 'sound', 'dc:publisher': 'Tests', 'dc:date': '2020-01-01', 'dc:language': 'en', 'dc:format': 'Daisy 2.02', 'ncc:charset': 'utf-8', 'ncc:pageFront': 0, 'ncc:pageNormal': 1, 'ncc:pageSpecial': 0, 'ncc:tocItems': 3, 'ncc:totalTime': '00:00:06' })}</head><body>
<h1 class="title" id="title"><a href="s.smil#title">Sound</a></h1>
<span class="page-normal" id="page"><a href="s.smil#page">1</a></span>
<h2 id="part"><a href="s.smil#t-part">Part</a></h2></body></html>`,
    's.smil': `${prolog('smil', '-//W3C//DTD SMIL 1.0')}<smil><head>${metas({ 'dc:format': 'Daisy 2.02', 'dc:identifier': 'sound' })}<layout><region id="txtView"/></layout></head>
<body><seq dur="6s">\n${pars.join('')}</seq></body></smil>`,
    'a.wav': recording(phrases(3)),
  };
}

/** The same files, with one string in one of them replaced. */
export function changed(files: FileSet, file: string, old: string | RegExp, replacement: string): FileSet {
  const text = String(files[file]).replace(old, replacement);
  if (text === files[file]) throw new Error(`${file} does not hold ${old}.`);
  return { ...files, [file]: text };
}
