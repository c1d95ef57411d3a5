// Writes assets/welcome from script.js. It needs lame on the PATH, and the voice that get-voice.js fetches, which is in the public domain.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { escapeUTF8 as xml } from 'entities';
import { REAL_VOICE, REAL_VOICE_DATA } from '../get-voice.js';
import { ROOT } from '../setup.js';
import { AUTHOR, CHAPTERS, TITLE } from './script.js';

const FOLDER = join(ROOT, 'assets', 'welcome');
const UID = 'org.bellis.welcome';
const RATE = 22050;
const WAV_HEADER_BYTES = 44;
const NISO = 'http://www.daisy.org/z3986/2005';

/** @type {Buffer[]} */
const sound = [];
/** @type {string[]} */
const pars = [];
let frames = 0;

const now = () => `${(frames / RATE).toFixed(3)}s`;

/**
 * The 16-bit samples of some words, without the pause that an export ends in.
 * @param {string} text
 */
function speak(text) {
  const folder = mkdtempSync(join(tmpdir(), 'bellis-welcome-'));
  const [page, output] = [join(folder, 'phrase.html'), join(folder, 'phrase.wav')];
  writeFileSync(page, `<html lang="en"><meta charset="utf-8"><p>${xml(text)}</p></html>`);
  execFileSync(
    process.execPath,
    [join(ROOT, 'dist', 'main', 'bellis.js'), 'export', page, '-o', output, '--voice', REAL_VOICE],
    {
      env: { ...process.env, BELLIS_DATA_DIR: REAL_VOICE_DATA },
    },
  );
  const samples = readFileSync(output).subarray(WAV_HEADER_BYTES);
  rmSync(folder, { recursive: true });
  return samples.subarray(0, 2 * Math.ceil((samples.findLastIndex(Boolean) + 1) / 2));
}

/**
 * Speaks one phrase, and gives its markup for the text and for the NCX.
 * @param {string} tag
 * @param {string} words
 * @param {{ rest?: number, spoken?: string, attributes?: string }} options `rest` is the silence after it
 */
function phrase(tag, words, { rest = 0.35, spoken = words, attributes = '' } = {}) {
  const samples = Buffer.concat([
    speak(spoken.replaceAll('Ctrl+', 'Control ').replaceAll('Shift+', 'Shift ')),
    Buffer.alloc(2 * Math.round(rest * RATE)),
  ]);
  const begin = now();
  sound.push(samples);
  frames += samples.length / 2;

  const id = pars.length + 1;
  const audio = `<audio src="welcome.mp3" clipBegin="${begin}" clipEnd="${now()}"/>`;
  pars.push(`<par id="par${id}"${attributes}><text src="welcome.xml#text${id}"/>${audio}</par>`);
  return {
    element: `<${tag} id="text${id}" smilref="welcome.smil#par${id}">${xml(words)}</${tag}>`,
    label: `<text>${xml(words)}</text>${audio}`,
    content: `<content src="welcome.smil#par${id}"/>`,
  };
}

const title = phrase('doctitle', TITLE);
const author = phrase('docauthor', AUTHOR, { rest: 0.6 });
const chapters = CHAPTERS.map(({ heading, paragraphs }, index) => {
  const number = index + 1;
  const page = phrase('pagenum', `${number}`, {
    spoken: `Page ${number}`,
    attributes: ' customTest="pagenum"',
  });
  const head = phrase('h1', heading, { rest: 0.5 });
  const body = paragraphs.map((sentences) => {
    const read = sentences.map((words, at) =>
      phrase('sent', words, { rest: at + 1 < sentences.length ? 0.35 : 0.6 }),
    );
    return `<p>${read.map(({ element }) => element).join(' ')}</p>`;
  });
  return {
    level: ['<level1>', page.element, head.element, ...body, '</level1>'].join('\n'),
    navPoint: `<navPoint id="nav${number}" class="h1" playOrder="${2 * number}"><navLabel>${head.label}</navLabel>${head.content}</navPoint>`,
    pageTarget: `<pageTarget id="page${number}" type="normal" value="${number}" playOrder="${2 * number - 1}"><navLabel>${page.label}</navLabel>${page.content}</pageTarget>`,
  };
});

/**
 * @param {string} root
 * @param {string} grammar
 * @param {string} version
 */
const doctype = (root, grammar, version) =>
  `<!DOCTYPE ${root} PUBLIC "-//NISO//DTD ${grammar} ${version}//EN" "${NISO}/${grammar}-${version}.dtd">`;
const uid = `<meta name="dtb:uid" content="${UID}"/>`;

const documents = {
  'welcome.xml': `${doctype('dtbook', 'dtbook', '2005-3')}
<dtbook xmlns="${NISO}/dtbook/" version="2005-3" xml:lang="en">
<head>${uid}<meta name="dc:Title" content="${TITLE}"/></head>
<book>
<frontmatter>${title.element}${author.element}</frontmatter>
<bodymatter>
${chapters.map(({ level }) => level).join('\n')}
</bodymatter>
</book>
</dtbook>`,
  'welcome.smil': `${doctype('smil', 'dtbsmil', '2005-2')}
<smil xmlns="http://www.w3.org/2001/SMIL20/">
<head>
${uid}<meta name="dtb:generator" content="Bellis"/>
    <meta name="dtb:totalElapsedTime" content="0s"/>
<customAttributes><customTest id="pagenum" defaultState="false" override="visible"/></customAttributes>
</head>
<body>
<seq id="book" dur="${now()}">
${pars.join('\n')}
</seq>
</body>
</smil>`,
  'welcome.ncx': `${doctype('ncx', 'ncx', '2005-1')}
<ncx xmlns="${NISO}/ncx/" version="2005-1" xml:lang="en">
<head>
${uid}<meta name="dtb:generator" content="Bellis"/>
    <meta name="dtb:depth" content="1"/>
<meta name="dtb:totalPageCount" content="${chapters.length}"/><meta name="dtb:maxPageNumber" content="${chapters.length}"/>
<smilCustomTest id="pagenum" defaultState="false" override="visible" bookStruct="PAGE_NUMBER"/>
</head>
<docTitle>${title.label}</docTitle>
<docAuthor>${author.label}</docAuthor>
<navMap>
${chapters.map(({ navPoint }) => navPoint).join('\n')}
</navMap>
<pageList>
${chapters.map(({ pageTarget }) => pageTarget).join('\n')}
</pageList>
</ncx>`,
  'welcome.res': `${doctype('resources', 'resource', '2005-1')}
<resources xmlns="${NISO}/resource/" version="2005-1">
<scope nsuri="${NISO}/ncx/">
<nodeSet id="pages" select="//smilCustomTest[@bookStruct='PAGE_NUMBER']">
<resource id="pages-en" xml:lang="en"><text>Page numbers</text></resource>
</nodeSet>
</scope>
</resources>`,
  'welcome.opf': `<!DOCTYPE package PUBLIC "+//ISBN 0-9673008-1-9//DTD OEB 1.2 Package//EN" "http://openebook.org/dtds/oeb-1.2/oebpkg12.dtd">
<package xmlns="http://openebook.org/namespaces/oeb-package/1.0/" unique-identifier="uid">
<metadata>
<dc-metadata xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:oebpackage="http://openebook.org/namespaces/oeb-package/1.0/">
<dc:Title>${TITLE}</dc:Title>
<dc:Creator>${AUTHOR}</dc:Creator>
<dc:Publisher>${AUTHOR}</dc:Publisher>
<dc:Date>2026</dc:Date>
<dc:Format>ANSI/NISO Z39.86-2005</dc:Format>
<dc:Identifier id="uid">${UID}</dc:Identifier>
<dc:Language>en</dc:Language>
</dc-metadata>
<x-metadata>
<meta name="dtb:multimediaType" content="audioFullText"/>
<meta name="dtb:multimediaContent" content="audio,text"/>
<meta name="dtb:narrator" content="Piper, ${REAL_VOICE} (synthetic voice)"/>
<meta name="dtb:audioFormat" content="MP3"/>
<meta name="dtb:totalTime" content="${now()}"/>
</x-metadata>
</metadata>
<manifest>
<item id="opf" href="welcome.opf" media-type="text/xml"/>
<item id="ncx" href="welcome.ncx" media-type="application/x-dtbncx+xml"/>
<item id="resource" href="welcome.res" media-type="application/x-dtbresource+xml"/>
<item id="text" href="welcome.xml" media-type="application/x-dtbook+xml"/>
<item id="smil" href="welcome.smil" media-type="application/smil"/>
<item id="audio" href="welcome.mp3" media-type="audio/mpeg"/>
</manifest>
<spine><itemref idref="smil"/></spine>
</package>`,
};

rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(FOLDER, { recursive: true });
for (const [name, text] of Object.entries(documents)) {
  writeFileSync(join(FOLDER, name), `<?xml version="1.0" encoding="UTF-8"?>\n${text}\n`);
}
// Below 56 kbit/s a frame has no room for the tag that states the encoder's delay.
const encoding = ['-r', '-s', '22.05', '-m', 'm', '-b', '56', '--resample', '22.05', '--quiet'];
const tail = Buffer.alloc(RATE / 5);
execFileSync('lame', [...encoding, '-', join(FOLDER, 'welcome.mp3')], {
  input: Buffer.concat([...sound, tail]),
});
