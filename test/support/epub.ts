import { join } from 'node:path';
import { concat, sine, wav } from './audio-files.ts';
import type { FileSet } from './folders.ts';

export const TONES = new Map(['a', 'b', 'c', 'd', 'e', 'f'].map((name, index) => [name, 500 + 400 * index]));
const RATE = 11025;

/** Each tone for half a second. */
export const toneWav = (names: string) =>
  wav([concat([...names].map((name) => sine(TONES.get(name) as number, 0.5, RATE)))], RATE);

export const xhtml = (body: string) =>
  `<html xmlns="http://www.w3.org/1999/xhtml" xmlns:epub="http://www.idpf.org/2007/ops"><head><title>T</title></head><body>${body}</body></html>`;

const overlay = (body: string) =>
  `<smil xmlns="http://www.w3.org/ns/SMIL" xmlns:epub="http://www.idpf.org/2007/ops" version="3.0"><body>${body}</body></smil>`;

/** A par that plays the tone of its name from `toneWav('abcdef')`. */
function par(name: string, document: string, more = '') {
  const at = [...TONES.keys()].indexOf(name) / 2;
  return `<par id="${name}" ${more}><text src="${document}#t${name}"/><audio src="../sound.wav" clipBegin="${at}" clipEnd="${at + 0.5}"/></par>`;
}

const TYPES = {
  xhtml: 'application/xhtml+xml',
  smil: 'application/smil+xml',
  ncx: 'application/x-dtbncx+xml',
  wav: 'audio/wav',
  svg: 'image/svg+xml',
};

/** `spine` gives each document with its overlay. Paths start at the package file, in `OPS`. */
export function epub(files: FileSet, spine: Record<string, string>, version = '3.0'): FileSet {
  const items = Object.keys(files).map((path) => {
    const more =
      path === 'nav.xhtml' ? 'properties="nav"' : spine[path] ? `media-overlay="${spine[path]}"` : '';
    return `<item id="${path}" href="${encodeURI(path)}" media-type="${TYPES[path.split('.').at(-1)] ?? 'image/tiff'}" ${more}/>`;
  });
  const references = Object.keys(spine).map(
    (path) => `<itemref idref="${path}" ${path.startsWith('extra') ? 'linear="no"' : ''}/>`,
  );
  return {
    mimetype: 'application/epub+zip',
    'META-INF/container.xml':
      '<container><rootfiles><rootfile full-path="OPS/book.opf"/></rootfiles></container>',
    'OPS/book.opf': `<package version="${version}" unique-identifier="u"><metadata xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:identifier id="u">urn:e</dc:identifier><dc:title>An EPUB</dc:title><dc:language>en</dc:language></metadata><manifest>${items.join('')}</manifest><spine>${references.join('')}</spine></package>`,
    ...Object.fromEntries(Object.entries(files).map(([path, content]) => [join('OPS', path), content])),
  };
}

/** One overlay for two documents, with its sound outside the folder of the package file. */
export const narratedEpub = () =>
  epub(
    {
      'one.xhtml': xhtml(
        '<section id="s1"><h1 id="ta">One</h1><span id="tb" epub:type="pagebreak" title="7"/></section>',
      ),
      'two.xhtml': xhtml(
        '<section id="s1"><h1 id="tc"><b id="deep">Two</b></h1><figure><p id="td">In</p><p id="te">it</p></figure><a id="p8"/><p id="tf">End</p></section>',
      ),
      'all.smil': overlay(
        `${par('a', 'one.xhtml')}${par('b', 'one.xhtml', 'epub:type="pagebreak"')}${par('c', 'two.xhtml')}<seq epub:type="figure">${par('d', 'two.xhtml')}${par('e', 'two.xhtml')}</seq>${par('f', 'two.xhtml').replace(/clipEnd="\d"/, '')}`,
      ),
      'nav.xhtml': xhtml(
        '<nav epub:type="toc"><ol><li><span>Part</span><ol><li><a href="one.xhtml#s1">One</a></li><li><a href="two.xhtml#s1">Two</a></li><li><a href="two.xhtml#deep">Deep</a></li></ol></li></ol></nav><nav epub:type="page-list" hidden=""><ol><li><a href="one.xhtml#tb">7</a></li><li><a href="two.xhtml#p8">8</a></li></ol></nav>',
      ),
      '../sound.wav': toneWav('abcdef'),
    },
    { 'one.xhtml': 'all.smil', 'two.xhtml': 'all.smil' },
  );
