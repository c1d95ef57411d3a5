import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { decodeHTML } from 'entities/decode';
import { Parser } from 'htmlparser2';
import { openBookAt } from '../../main/library.ts';
import type { TextNode } from '../../player-core/book/text-document.ts';
import { scratchFolder } from '../support/folders.ts';

/** Real PDFs from Debian's packages, each with a twin that has the same text. */
export interface Twins {
  readonly name: string;
  readonly pdf: string;
  /** An HTML file, a folder of them, or the TeX source. */
  readonly truth: string;
  /** The rules were changed after a look at what went wrong in it. */
  readonly isTuned: boolean;
}

const R = '/usr/share/R/doc/manual';
const TEX = '/usr/share/doc/texlive-doc/latex';
const manual = (name: string, isTuned: boolean): Twins => ({
  name,
  pdf: `${R}/${name}.pdf`,
  truth: `${R}/${name}.html`,
  isTuned,
});
const paper = (path: string, isTuned: boolean): Twins => ({
  name: basename(path),
  pdf: `${TEX}/${path}.pdf`,
  truth: `${TEX}/${path}.tex.gz`,
  isTuned,
});

export const MANUALS: readonly Twins[] = [
  ...['R-intro', 'R-admin', 'R-data'].map((name) => manual(name, true)),
  {
    name: 'developers-reference',
    pdf: '/usr/share/developers-reference/developers-reference.pdf',
    truth: '/usr/share/developers-reference',
    isTuned: true,
  },
  ...['R-exts', 'R-lang', 'R-ints', 'R-FAQ'].map((name) => manual(name, false)),
  {
    name: 'policy',
    pdf: '/usr/share/doc/debian-policy/policy.pdf.gz',
    truth: '/usr/share/doc/debian-policy/policy.html',
    isTuned: false,
  },
  {
    name: 'maint-guide',
    pdf: '/usr/share/doc/maint-guide/maint-guide.en.pdf',
    truth: '/usr/share/doc/maint-guide/html',
    isTuned: false,
  },
];

export const PAPERS: readonly Twins[] = [
  ...['acmart/samples/sample-sigconf', 'mnras/mnras_guide', 'revtex/aps/apsguide4-2'].map((path) =>
    paper(path, true),
  ),
  ...[
    'asmeconf/asmeconf-template',
    'quantumarticle/quantum-template',
    'ieeepes/ieeepes_doc',
    'imac/imac',
    'jacow/JACoW_LaTeX_A4',
  ].map((path) => paper(path, false)),
];

const PACKAGES = 'r-doc-pdf r-doc-html developers-reference debian-policy maint-guide texlive-publishers-doc';

function contentOf(path: string) {
  if (!existsSync(path)) throw new Error(`${path} is not there. Install Debian's ${PACKAGES}.`);
  return path.endsWith('.gz') ? gunzipSync(readFileSync(path)) : readFileSync(path);
}

export function pdfOf({ pdf, name }: Twins) {
  const copy = join(scratchFolder(), `${name}.pdf`);
  writeFileSync(copy, contentOf(pdf));
  return copy;
}

/** Only the words count, with the hyphens inside them, and a space at each end. */
export function wordsOf(text: string) {
  return ` ${(
    text
      .normalize('NFKC')
      .toLowerCase()
      .match(/[\p{L}\p{N}]+(?:-[\p{L}\p{N}]+)*/gu) ?? []
  ).join(' ')} `;
}

/** It stands for what the twins word differently, such as a cross-reference. A sentence that has it is not counted. */
const DIFFERS = '\ufffc';

/** The HTML of R's manuals has in plain signs what the PDF has as formulas. */
const FORMULA = /[\\^]|\b\w_\w\b/;

/** The sentences of five words or more in the paragraphs of the twin. */
export function sentencesOf({ truth }: Twins) {
  const files = filesOf(truth);
  const paragraphs = files.flatMap((file) =>
    (file.endsWith('.html') ? paragraphsOfHtml : paragraphsOfTex)(contentOf(file).toString()),
  );
  const segmenter = new Intl.Segmenter('en', { granularity: 'sentence' });
  const sentences = paragraphs.flatMap((paragraph) =>
    [...segmenter.segment(paragraph.replace(/\s+/g, ' ').trim())].map(({ segment }) => segment.trim()),
  );
  const usable = sentences.filter(
    (sentence) => /^\p{Lu}.*[.?!]$/u.test(sentence) && !sentence.includes(DIFFERS) && !FORMULA.test(sentence),
  );
  return [...new Set(usable.map(wordsOf))].filter((words) => words.split(' ').length >= 7);
}

function paragraphsOfHtml(html: string) {
  const paragraphs: string[] = [];
  let depth = 0;
  new Parser({
    onopentag(name) {
      if (name === 'p') paragraphs.push('');
      depth += Number(name === 'p');
      if (depth > 0 && /^(a|sup|sub|img|br)$/.test(name)) paragraphs[paragraphs.length - 1] += DIFFERS;
    },
    onclosetag(name) {
      depth -= Number(name === 'p');
    },
    ontext(text) {
      if (depth > 0) paragraphs[paragraphs.length - 1] += text;
    },
  }).end(html);
  return paragraphs;
}

function paragraphsOfTex(source: string) {
  const body = source.slice(source.indexOf('\\begin{document}'), source.lastIndexOf('\\end{document}'));
  const shown = body.replace(
    /\\begin\{(verbatim|comment|CCSXML)\}.*?\\end\{\1\}|\\Description\{.*?\}|(?<!\\)%[^\n]*\n/gs,
    '',
  );
  return shown
    .replaceAll('~', ' ')
    .replace(/[\\{}$&]/g, DIFFERS)
    .split(/\n\s*\n/);
}

/** All that Bellis says, with the notes where it says them. */
export async function heardInBellis(path: string) {
  const book = await openBookAt(path);
  const said = (node: TextNode): string => {
    if (typeof node === 'string') return node;
    const inside = node.hidden ? '' : node.children.map(said).join('');
    return /^(span|a|em|strong|code|sup|sub)$/.test(node.tag) && !node.meaning ? inside : ` ${inside} `;
  };
  const texts: string[] = [];
  for (const text of book.texts) texts.push(said((await book.readText(text)).root));
  return wordsOf(texts.join(' '));
}

export function heardInPdftotext(path: string) {
  return wordsOf(
    execFileSync('pdftotext', [path, '-'], {
      maxBuffer: 2 ** 28,
      stdio: ['ignore', 'pipe', 'ignore'],
    }).toString(),
  );
}

/** The entries of the file's own outline are the truth for the headings that are found once it is taken away. */
export async function headingsWithoutOutline(twins: Twins) {
  const path = pdfOf(twins);
  const ofTwin = new Set(headingsOfTwin(twins));
  const bare = join(scratchFolder(), 'bare.pdf');
  execFileSync('qpdf', ['--empty', '--warning-exit-0', '--no-warn', '--pages', path, '--', bare]);
  const headingsOf = async (file: string) =>
    (await openBookAt(file)).navigation.headings.map(({ label, ref }) => ({
      page: ref.split('#')[0],
      text: label.text,
      letters: lettersOf(label.text),
    }));
  const [truth, found] = [await headingsOf(path), await headingsOf(bare)];
  // An outline may leave out the word "Chapter" or "Appendix", and an appendix's letter.
  const isSame = (entry, heading) =>
    entry.page === heading.page &&
    heading.letters.endsWith(entry.letters) &&
    heading.letters.length <= entry.letters.length + 14;
  return {
    hasOutline: execFileSync(
      'qpdf',
      ['--json', '--json-key=outlines', '--warning-exit-0', '--no-warn', path],
      { maxBuffer: 2 ** 28 },
    ).includes('"title"'),
    truth,
    found,
    missed: truth.filter((entry) => !found.some((heading) => isSame(entry, heading))),
    extra: found.filter(
      (heading) => !ofTwin.has(heading.letters) && !truth.some((entry) => isSame(entry, heading)),
    ),
  };
}

function filesOf(truth: string) {
  return statSync(truth).isDirectory()
    ? readdirSync(truth).flatMap((name) =>
        /^(?!search|genindex).*\.html$/.test(name) ? join(truth, name) : [],
      )
    : [truth];
}

const lettersOf = (text: string) => text.normalize('NFKC').toLowerCase().replace(/\P{L}/gu, '');

/** An outline leaves out the title, and headings that are low or have no number. The twin has those too. */
function headingsOfTwin({ truth }: Twins) {
  const source = filesOf(truth)
    .map((file) => contentOf(file).toString())
    .join('\n');
  const found = [
    ...source.matchAll(/<h[1-6][^>]*>(.*?)<\/h[1-6]>|\\(?:(?:sub)*section|title)\*?(?:\[.*?\])?\{(.*)\}/g),
  ];
  return found.map(([, html, tex]) => lettersOf(decodeHTML((html ?? tex).replace(/<[^>]*>/g, ''))));
}
