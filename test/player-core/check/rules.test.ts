import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkBook } from '../../../player-core/check/check-book.ts';
import { RULES } from '../../../player-core/check/rules.ts';
import { mainFilesAmong } from '../../../player-core/formats/open-book.ts';
import { concat, mp3, noise, sine } from '../../support/audio-files.ts';
import { distInfo } from '../../support/daisy3-documents.ts';
import { type FileSet, ROOT } from '../../support/folders.ts';
import { MemoryFiles } from '../../support/memory-files.ts';
import {
  changed,
  PNG,
  phrases,
  quiet,
  recording,
  soundDaisy3,
  soundDaisy202,
  spoken,
} from '../../support/sound-books.ts';
import { soundEpub } from '../../support/sound-epub.ts';

type Step = (files: FileSet) => FileSet | Promise<FileSet>;

const swap =
  (file: string, old: string | RegExp, replacement: string): Step =>
  (files) =>
    changed(files, file, old, replacement);
const put =
  (file: string, content: string | Uint8Array): Step =>
  (files) => ({ ...files, [file]: content });
const drop =
  (file: string): Step =>
  ({ [file]: _, ...rest }) =>
    rest;
const listed = (href: string, type: string) =>
  swap('book.opf', '</manifest>', `<item id="more" href="${href}" media-type="${type}"/></manifest>`);
const inText = (markup: string) => swap('text.xml', '</level1>', `${markup}</level1>`);
const secondFile = (...parts: Float32Array[]) => put('a2.wav', recording(parts));
const disc = (book: string) => put('distInfo.dinf', distInfo(book));

const LATE_CHAPTER =
  'FILE "a.wav" WAVE\nTRACK 01 AUDIO\nINDEX 01 00:00:00\nTRACK 02 AUDIO\nINDEX 01 01:00:00';

/** For each rule: the file that the finding is in, and how to break the sound book. */
const BREAKS: Record<string, [string, ...Step[]]> = {
  'book-unreadable': ['book.opf', put('book.opf', '<html/>')],
  'well-formed': ['s1.smil', swap('s1.smil', '</par>', '')],
  entity: ['text.xml', swap('text.xml', 'plain', 'pl&agrave;in')],
  doctype: ['book.ncx', swap('book.ncx', /<!DOCTYPE.*/, '')],
  'root-element': ['book.ncx', swap('book.ncx', ' version="2005-1"', '')],
  'element-unknown': ['text.xml', inText('<marquee/>')],
  'content-model': ['book.ncx', swap('book.ncx', /<docTitle>.*/, '')],
  'attribute-unknown': ['s1.smil', swap('s1.smil', '<par ', '<par colour="red" ')],
  'attribute-unusual': ['s.smil', soundDaisy202, swap('s.smil', '<par ', '<par colour="red" ')],
  'attribute-missing': ['text.xml', swap('text.xml', ' type="ul"', '')],
  'attribute-value': ['text.xml', swap('text.xml', 'type="ul"', 'type="dots"')],
  'id-duplicate': ['book.ncx', swap('book.ncx', 'id="n2"', 'id="n1"')],
  idref: ['s1.smil', swap('s1.smil', 'customTest="pagenum"', 'customTest="none"')],
  'language-code': ['text.xml', swap('text.xml', 'xml:lang="en"', 'xml:lang="English"')],
  uri: ['s1.smil', swap('s1.smil', 'src="a1.wav"', 'src=".\\a1.wav"')],
  'file-missing': ['book.opf', drop('a2.wav')],
  'file-case': ['s1.smil', swap('s1.smil', 'a1.wav', 'A1.wav')],
  'file-name': ['book.opf', listed('é.png', 'image/png'), put('é.png', PNG)],
  'file-extension': ['book.opf', listed('b.jpeg', 'image/jpeg'), put('b.jpeg', PNG)],
  'media-type': ['book.opf', swap('book.opf', 'audio/x-wav', 'audio/mpeg')],
  'file-content': ['book.opf', put('map.png', 'GIF89a')],
  'manifest-item': ['book.opf', listed('a1.wav', 'audio/x-wav')],
  'manifest-unlisted': ['s2.smil', swap('book.opf', /<item id="a2".*/, '')],
  'manifest-unused': ['book.opf', listed('b.png', 'image/png'), put('b.png', PNG)],
  spine: ['book.opf', swap('book.opf', '<itemref idref="s2"/>', '')],
  'multimedia-type': ['book.opf', swap('book.opf', 'audioFullText', 'textNCX')],
  'metadata-missing': ['book.opf', swap('book.opf', '<dc:Publisher>Tests</dc:Publisher>', '')],
  'metadata-repeated': ['book.opf', swap('book.opf', /<meta name="dtb:totalTime".*/, '$&$&')],
  'metadata-value': ['book.opf', swap('book.opf', '2020-01-01', '1/1/2020')],
  'metadata-name': ['s1.smil', swap('s1.smil', '<head>', '<head><meta name="dtb:mood" content="good"/>')],
  generator: ['s2.smil', swap('s2.smil', /<meta name="dtb:generator".*/, '')],
  uid: ['s2.smil', swap('s2.smil', '"sound"', '"other"')],
  link: ['book.ncx', swap('book.ncx', 's2.smil#two', 's2.smil#three')],
  'external-link': ['s1.smil', swap('s1.smil', /<audio.*?\/>/, '<a href="https://example.org/">$&</a>')],
  smilref: ['text.xml', swap('text.xml', 's1.smil#a', 's1.smil#b')],
  'text-unread': ['text.xml', inText('<p>Left out</p>')],
  'note-link': [
    's1.smil',
    swap('text.xml', /<p id="a"(.*?)>.*/, '<p><noteref idref="#n" id="a"$1>1</noteref></p>'),
  ],
  'play-order': ['book.ncx', swap('book.ncx', 'playOrder="4"', 'playOrder="9"')],
  depth: ['book.ncx', swap('book.ncx', 'depth" content="1', 'depth" content="2')],
  'page-count': ['book.ncx', swap('book.ncx', 'Count" content="2', 'Count" content="3')],
  'page-value': ['book.ncx', swap('book.ncx', 'value="2"', 'value="1"')],
  'page-value-absent': ['book.ncx', swap('book.ncx', ' value="2"', '')],
  'label-language': ['book.ncx', swap('book.ncx', /<navLabel>.*?<\/navLabel>/, '$&$&')],
  'custom-test': ['s2.smil', swap('s2.smil', 'defaultState="true"', 'defaultState="false"')],
  override: ['s1.smil', swap('s1.smil', 'visible', 'hidden')],
  'book-struct': ['book.ncx', swap('book.ncx', 'PAGE_NUMBER', 'NOTE')],
  skippable: ['s1.smil', swap('s1.smil', ' customTest="pagenum"', '')],
  escapable: ['s1.smil', swap('s1.smil', ' class="list"', '')],
  'end-value': ['s1.smil', swap('s1.smil', 'd.end', 'c.end')],
  'par-content': ['s1.smil', swap('s1.smil', /<text .*?\/>/, '$&$&')],
  region: ['s1.smil', swap('s1.smil', '<text ', '<text region="top" ')],
  clock: ['s1.smil', swap('s1.smil', 'clipEnd="2s"', 'clipEnd="0:2"')],
  'clip-order': ['s1.smil', swap('s1.smil', 'clipEnd="4s"', 'clipEnd="1s"')],
  'clip-length': ['s1.smil', swap('s1.smil', 'clipEnd="12s"', 'clipEnd="12.2s"')],
  'clip-overlap': ['s1.smil', swap('s1.smil', 'clipBegin="4s"', 'clipBegin="3.9s"')],
  'total-time': ['book.opf', swap('book.opf', '24s', '25.1s')],
  'elapsed-time': ['s2.smil', swap('s2.smil', 'content="12s"', 'content="0s"')],
  duration: ['s2.smil', swap('s2.smil', 'dur="12s"', 'dur="14s"')],
  'page-number': ['text.xml', swap('text.xml', '>1<', '>one<')],
  'text-attribute': ['text.xml', swap('text.xml', '<img ', '<img width="wide" ')],
  'text-attribute-advice': ['text.xml', swap('text.xml', 'type="ul"', 'type="ul" start="3"')],
  'text-reference': ['text.xml', inText('<p><noteref idref="#a">1</noteref></p>')],
  math: [
    'text.xml',
    inText('<p><m:math xmlns:m="http://www.w3.org/1998/Math/MathML"><m:mi>x</m:mi></m:math></p>'),
  ],
  'resource-select': ['book.res', swap('book.res', '//seq[', '/smil//seq[')],
  'resource-duplicate': ['book.res', swap('book.res', /<resource xml.*?<\/resource>/, '$&$&')],
  'resource-missing': ['s1.smil', swap('book.res', "'list'", "'table'")],
  'dist-info': ['distInfo.dinf', disc('<book uid="sound" pkgRef="book.opf" media="3:2"/>')],
  'other-unit': [
    'ncc.html',
    soundDaisy202,
    swap('ncc.html', '</head>', '<meta name="ncc:setInfo" content="1 of 2"/></head>'),
  ],
  'not-checked': [
    'book.opf',
    swap('book.opf', '</x-metadata>', '<meta name="pdtb2:specVersion" content="2005-1"/></x-metadata>'),
  ],
  'ncc-count': ['ncc.html', soundDaisy202, swap('ncc.html', 'tocItems" content="3', 'tocItems" content="4')],
  'ncc-title': ['ncc.html', soundDaisy202, swap('ncc.html', ' class="title"', '')],
  'heading-level': ['ncc.html', soundDaisy202, swap('ncc.html', /h2/g, 'h3')],
  'page-sequence': ['book.ncx', swap('book.ncx', 'value="2"', 'value="5"')],
  'image-description': ['text.xml', swap('text.xml', 'A map of the coast', 'image')],
  'audio-vbr': ['a2.wav', async (files) => ({ ...files, 'a2.wav': await mp3([noise(12, 22050)], 22050) })],
  'audio-rate': ['a2.wav', put('a2.wav', recording([sine(500, 12, 8000)], 8000))],
  'audio-damaged': ['a2.wav', put('a2.wav', recording(phrases(6)).subarray(0, 100_000))],
  repair: ['s1.smil', swap('s1.smil', '<?xml', '\n<?xml')],
  clipping: [
    's2.smil',
    secondFile(
      ...phrases(5),
      spoken(4).map((sample) => Math.max(-1, Math.min(0.9999, sample))),
    ),
  ],
  'long-silence': ['s2.smil', secondFile(spoken(), quiet(8), spoken())],
  'audio-silent': ['a2.wav', secondFile(quiet(12))],
  'chapter-time': ['a.wav', () => ({ 'a.wav': recording(phrases(2)), 'a.cue': LATE_CHAPTER })],
  'track-gap': ['1.wav', () => ({ '1.wav': recording(phrases(2)), '3.wav': recording(phrases(3)) })],
  'silent-phrase': ['s2.smil', secondFile(...phrases(5), quiet(2))],
  'speech-uncovered': ['a2.wav', secondFile(...phrases(7))],
  'cut-in-speech': ['s2.smil', secondFile(concat([quiet(1), ...phrases(5), quiet(1)]))],
  'loudness-jump': ['s2.smil', secondFile(...phrases(6, 0.05))],
  'phrase-length': [
    's1.smil',
    swap('text.xml', 'Some plain words</p>', `${'Some plain words '.repeat(9)}</p>`),
  ],
};

const JOINED = Buffer.concat(
  await Promise.all([22050, 32000].map((rate) => mp3([sine(500, 2, rate)], rate, 32))),
);

const EPUB_BREAKS: [rule: string, file: string, ...steps: Step[]][] = [
  ['audio-coding', 'a.mp3', put('a.mp3', 'MAC and so on')],
  ['audio-joined', 'a.mp3', put('a.mp3', JOINED)],
  ['left-out', 'one.xhtml', swap('one.xhtml', '</body>', '<video src="a.mp3"/></body>')],
  ['hidden-text', 'one.xhtml', swap('one.xhtml', '</body>', '<p style="display:none">Hush</p></body>')],
  ['epub-mimetype', 'mimetype', put('mimetype', 'application/epub+zip\n')],
  ['epub-well-formed', 'one.xhtml', swap('one.xhtml', '</p>', '')],
  ['epub-well-formed', 'one.xhtml', swap('one.xhtml', '</body>', '<p id="p"/></body>')],
  ['epub-package', 'book.opf', swap('book.opf', 'identifier="u"', 'identifier="v"')],
  ['epub-metadata', 'book.opf', swap('book.opf', '>Pond<', '><')],
  ['epub-metadata', 'book.opf', swap('book.opf', 'T12:00:00Z', '')],
  ['epub-manifest', 'book.opf', swap('book.opf', 'id="a"', 'id="a" fallback="a"')],
  ['epub-manifest', 'one.smil', swap('book.opf', /<item id="a"[^>]*>/, '')],
  ['epub-resource', 'book.opf', listed('lost.png', 'image/png')],
  ['epub-resource', 'one.xhtml', swap('one.xhtml', '</p>', '<img src="lost.png"/></p>')],
  ['epub-spine', 'book.opf', swap('book.opf', '</spine>', '<itemref idref="one"/></spine>')],
  ['epub-nav', 'book.opf', swap('book.opf', ' properties="nav"', '')],
  ['epub-nav', 'nav.xhtml', swap('nav.xhtml', '</ol>', '<li>Newts</li></ol>')],
  ['epub-nav-link', 'nav.xhtml', swap('nav.xhtml', '#h', '#lost')],
  ['epub-overlay', 'one.smil', swap('one.smil', /<text[^>]*>/, '')],
  ['epub-overlay-link', 'one.smil', swap('one.smil', '#p', '#lost')],
  ['epub-overlay-link', 'one.smil', swap('book.opf', ' media-overlay="mo"', '')],
  [
    'epub-overlay-order',
    'one.smil',
    swap('one.smil', '#p', '#x'),
    swap('one.smil', '#h', '#p'),
    swap('one.smil', '#x', '#h'),
  ],
  ['epub-overlay-audio', 'book.opf', swap('book.opf', 'audio/mpeg', 'audio/mp4')],
  ['epub-duration', 'book.opf', swap('book.opf', '>2s<', '>short<')],
  ['epub-duration-clips', 'book.opf', swap('book.opf', />2s</g, '>9s<')],
  ['epub-duration-sum', 'book.opf', swap('book.opf', '>2s<', '>9s<')],
];

test('a sound EPUB breaks no rule, and the check says where EPUBCheck goes further', async () => {
  expect(await check(await soundEpub(), { listens: false })).toMatchObject([
    { rule: 'not-checked', message: expect.stringContaining('EPUBCheck') },
  ]);
});

test.each(EPUB_BREAKS)('%s is found in %s of an EPUB', async (rule, file, ...steps) => {
  let files = await soundEpub();
  for (const step of steps) files = await step(files);
  expect((await check(files)).map((one) => `${one.rule} ${one.file}`)).toContain(`${rule} ${file}`);
});

test('an element with a flood of attributes is refused by name', async () => {
  const flood = Array.from({ length: 200_000 }, (_, index) => `a${index}="1"`).join(' ');
  const findings = await check(changed(soundDaisy3(), 'text.xml', '<level1', `<level1 ${flood}`));
  expect(findings.map(({ message }) => message).join()).toContain('more than 1000 attributes');
});

async function check(files: FileSet, options = {}) {
  const [mainFile = 'a.wav' in files ? 'a.wav' : '../Tracks/'] = mainFilesAmong(Object.keys(files));
  const { findings } = await checkBook(new MemoryFiles(files), mainFile, {
    listens: true,
    ...options,
  });
  return findings;
}

test.each([soundDaisy3, soundDaisy202])('%o breaks no rule', async (book) => {
  expect(await check(book())).toEqual([]);
});

test.each(Object.entries(BREAKS))('%s is found, in the right file', async (rule, [file, ...steps]) => {
  let files = soundDaisy3();
  for (const step of steps) files = await step(files);
  expect((await check(files)).map((one) => `${one.rule} ${one.file}`)).toContain(`${rule} ${file}`);
});

test('each rule has a book that breaks it, and its line in the manual', () => {
  const narration = readFileSync(
    join(ROOT, 'test', 'player-core', 'check', 'narration.test.ts'),
    'utf8',
  ).match(/(?<=')narration-[a-z-]+(?=')/g);
  const print = ['pdf', 'scans'].flatMap(
    (name) =>
      readFileSync(join(ROOT, 'test', 'main', `${name}.test.ts`), 'utf8').match(
        /(?<=rule: ')(recognised|undescribed)/,
      )?.[0] ?? [],
  );
  expect(
    [
      ...Object.keys(BREAKS),
      ...new Set(EPUB_BREAKS.map(([rule]) => rule)),
      ...narration,
      ...print,
      'flag',
    ].sort(),
  ).toEqual(Object.keys(RULES).sort());
  const manual = readFileSync(join(ROOT, 'docs', 'rules.md'), 'utf8').replace(/ +/g, ' ');
  for (const [id, { severity, clause, demand }] of Object.entries(RULES))
    expect(manual).toContain(`| \`${id}\` | ${severity} | ${clause} | ${demand} |`);
});

test('a finding gives its line, how to mend it, and where to hear it', async () => {
  const files = changed(soundDaisy3(), 's1.smil', 'clipBegin="4s"', 'clipBegin="3.9s"');
  const line =
    String(files['s1.smil'])
      .split('\n')
      .findIndex((text) => text.includes('3.9s')) + 1;
  expect(await check(files)).toMatchObject([
    {
      line,
      ref: 's1.smil#a',
      audio: { src: 'a1.wav', begin: 3.9, end: 4 },
      message: 'This clip repeats the last 0.10 s of the one before. Move the boundary.',
    },
  ]);
});

test('what is within a tolerance is no fault', async () => {
  const files = changed(
    changed(soundDaisy3(), 'book.opf', '24s', '25s'),
    's1.smil',
    'clipEnd="12s"',
    'clipEnd="12.1s"',
  );
  expect(await check(files)).toEqual([]);
});

test('without listening, the length of the audio is still known', async () => {
  const files = { ...soundDaisy3(), 'a2.wav': recording([quiet(10)]) };
  expect((await check(files, { listens: false })).map(({ rule }) => rule)).toEqual(['clip-length']);
});

test('a flood is folded, and keeps its count', async () => {
  const files = changed(soundDaisy3(), 's2.smil', /<par /g, '<par colour="red" ');
  expect((await check(files, { mostOfOneRule: 2 })).map(({ count }) => count)).toEqual([1, 5]);
});

test('an unreadable file does not hide the faults of the others', async () => {
  const files = {
    ...changed(soundDaisy3(), 's2.smil', '"sound"', '"other"'),
    's1.smil': '',
    'book.ncx': '\0\0\0',
  };
  expect((await check(files)).map(({ rule }) => rule)).toEqual(
    expect.arrayContaining(['well-formed', 'uid']),
  );
});
