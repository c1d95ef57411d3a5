import type { Notation } from './grammar.ts';
import { anyOf, without } from './grammar.ts';

export type DtbookVersion = '1.1.0' | '2005-1' | '2005-2' | '2005-3';

const INLINE =
  'a abbr acronym annoref bdo br cite code dfn em img imggroup kbd noteref pagenum prodnote q samp sent span strong sub sup w';
const BLOCKS =
  'address annotation author blockquote div dl img imggroup line list note p prodnote sidebar table';
const INLINE_AMONG_BLOCKS = 'a cite kbd pagenum samp';
const NOT_IN_A_WORD = 'annoref noteref pagenum prodnote sent w';
const SMIL = 'smilref showin=xxx|xxp|xlx|xlp|bxx|bxp|blx|blp';
const ALIGNED = 'align=left|center|right|justify|char char charoff valign=top|middle|bottom|baseline';
const SPACE = 'xml:space=default|preserve';
const LEVELS = [1, 2, 3, 4, 5, 6];

/** What the versions have in common is built from the parts in which they differ. */
interface Parts {
  readonly core: string;
  readonly language: string;
  readonly all: string;
  readonly inline: string;
  readonly blocks: string;
}

export function dtbookGrammar(version: DtbookVersion): Notation {
  const is2002 = version === '1.1.0';
  const core = `id=ID class title ${is2002 || version === '2005-1' ? 'style' : SPACE}`;
  const language = `xml:lang=TOKEN dir=ltr|rtl ${is2002 ? 'lang=TOKEN' : ''}`;
  const parts = {
    core,
    language,
    all: `${core} ${language} ${SMIL}`,
    inline: is2002 ? `${INLINE} linenum` : INLINE,
    blocks: `${BLOCKS} ${is2002 ? 'hr notice' : 'byline dateline epigraph linegroup poem'}`,
  };
  return { ...common(parts, version === '2005-3'), ...(is2002 ? of2002(parts) : of2005(parts, version)) };
}

function common({ core, language, all, inline, blocks }: Parts, pagesAnywhere: boolean): Notation {
  const flow = `#text ${inline} ${blocks}`;
  const rows = pagesAnywhere ? '(tr|pagenum)+' : 'tr+';
  const frames = 'frame=void|above|below|hsides|lhs|rhs|vsides|box|border rules=none|groups|rows|cols|all';
  return {
    link: ['#empty', `${all} charset href hreflang=TOKEN type rel rev media`],
    meta: ['#empty', `${language} http-equiv=TOKEN name=TOKEN content! scheme`],
    book: ['frontmatter? bodymatter? rearmatter?', all],
    br: ['#empty', core],
    linenum: ['#text', all],
    'abbr author dfn docauthor doctitle dt em h1 h2 h3 h4 h5 h6 hd kbd lic span strong sub sup': [
      `#text ${inline}`,
      all,
    ],
    'code samp': [`#text ${inline}`, `${all} ${SPACE}`],
    acronym: [`#text ${inline}`, `${all} pronounce=yes|no`],
    address: [`#text ${inline} line`, all],
    line: [`#text ${inline} linenum`, all],
    sent: [`#text ${without(inline, 'sent')}`, all],
    w: [`#text ${without(inline, NOT_IN_A_WORD)}`, all],
    q: [`#text ${inline}`, `${all} cite`],
    p: [`#text ${inline} dl list`, all],
    pagenum: ['#text', `${all} id!=ID page=front|normal|special`],
    'noteref annoref': ['#text', `${all} idref! type`],
    img: ['#empty', `${all} src! alt! longdesc height width`],
    imggroup: [`(prodnote|img|caption${pagesAnywhere ? '|pagenum' : ''})+`, all],
    dl: ['(dt|dd|pagenum)+', all],
    dd: [flow, all],
    li: [`${flow} lic`, all],
    table: [
      `caption? (col*|colgroup*) thead? tfoot? (tbody+|${rows})`,
      `${all} summary width border cellspacing cellpadding ${frames}`,
    ],
    'thead tfoot': ['tr+', `${all} ${ALIGNED}`],
    tbody: [rows, `${all} ${ALIGNED}`],
    colgroup: ['col*', `${all} span=TOKEN width ${ALIGNED}`],
    col: ['#empty', `${all} span=TOKEN width ${ALIGNED}`],
    tr: ['(th|td)+', `${all} ${ALIGNED}`],
    'th td': [
      without(flow, 'pagenum'),
      `${all} abbr axis headers=IDREFS scope=row|col|rowgroup|colgroup rowspan=TOKEN colspan=TOKEN ${ALIGNED}`,
    ],
  };
}

function of2005({ core, language, all, inline, blocks }: Parts, version: DtbookVersion): Notation {
  const isFirst = version === '2005-1';
  const isLast = version === '2005-3';
  const flow = `#text ${inline} ${blocks}`;
  const inDivision = `${blocks} ${INLINE_AMONG_BLOCKS} doctitle docauthor covertitle`;
  const level = (heading: string, below: string): string => {
    const parts = `${anyOf(`${inDivision} bridgehead ${below}`)}+`;
    return `${heading} ${parts}|${parts} (${heading} ${parts})?`;
  };
  return {
    dtbook: ['head book', `${language} version=${version} xmlns=http://www.daisy.org/z3986/2005/dtbook/`],
    head: ['(meta|link)*', `${language} profile`],
    frontmatter: [
      isFirst
        ? '(doctitle|docauthor|covertitle|level|level1)+'
        : 'doctitle covertitle? docauthor* (level|level1)*',
      all,
    ],
    'bodymatter rearmatter': ['(level|level1)+', all],
    level: [level('hd', 'level'), `${all} depth`],
    ...Object.fromEntries(
      LEVELS.map((n) => [`level${n}`, [level(`h${n}`, n < 6 ? `level${n + 1}` : ''), all]]),
    ),
    div: [`${anyOf(`${inDivision} ${isFirst ? '' : 'bridgehead'}`)}+`, all],
    title: isLast ? [`#text ${inline}`, all] : ['#text', `${isFirst ? '' : core} ${language}`],
    'bridgehead byline covertitle dateline': [`#text ${inline}`, all],
    cite: [`#text ${inline} author title`, all],
    a: [
      `#text ${without(inline, 'a')}`,
      `${all} type href hreflang=TOKEN rel rev accesskey tabindex external=true|false`,
    ],
    bdo: [
      `#text ${inline}`,
      `${core} ${isFirst ? 'lang' : 'xml:lang'}=TOKEN dir!=ltr|rtl ${isLast ? SMIL : ''}`,
    ],
    prodnote: [flow, `${all} imgref=IDREFS render!=required|optional`],
    sidebar: [`${flow} hd`, `${all} render!=required|optional`],
    'note annotation': [`${anyOf(`${blocks} ${INLINE_AMONG_BLOCKS}`)}+`, `${all} id!=ID`],
    epigraph: [flow, all],
    caption: [flow, `${all} imgref=IDREFS`],
    linegroup: [
      `${anyOf('hd dateline epigraph byline linegroup line pagenum prodnote noteref annoref note annotation p blockquote img imggroup')}*`,
      all,
    ],
    poem: [
      `${anyOf('title author hd dateline epigraph byline linegroup line pagenum img imggroup sidebar')}*`,
      all,
    ],
    blockquote: [`${anyOf(`${blocks} pagenum`)}*`, `${all} cite`],
    list: ['(hd|prodnote|li|pagenum)+', `${all} type!=ol|ul|pl depth enum=1|a|A|i|I start`],
  };
}

function of2002({ core, language, all, inline, blocks }: Parts): Notation {
  const flow = `#text ${inline} ${blocks}`;
  const among = (names: string): string => `${anyOf(`${blocks} ${INLINE_AMONG_BLOCKS} caption ${names}`)}+`;
  const inLevel = (n: number): string =>
    among(`h${n} ${n < 6 ? `level${n + 1}` : ''} ${n === 1 ? 'doctitle docauthor' : ''}`);
  return {
    dtbook: ['head book', `${language} version=1.1.0`],
    head: ['(style|meta|link)* title (style|meta|link)*', `${language} profile`],
    title: ['#text', language],
    style: ['#text', `${language} type! media title ${SPACE}`],
    frontmatter: [`${anyOf(`${blocks} doctitle docauthor level level1`)}+`, all],
    'bodymatter rearmatter': [`${anyOf(`${blocks} level level1`)}+`, all],
    level: [among('levelhd level doctitle docauthor'), `${all} depth`],
    ...Object.fromEntries(LEVELS.map((n) => [`level${n}`, [inLevel(n), all]])),
    levelhd: [`#text ${inline}`, `${all} depth`],
    hr: ['#empty', core],
    div: [among('doctitle docauthor'), `${all} level`],
    'notice cite': [`#text ${inline}`, all],
    a: [
      `#text ${without(inline, `a ${NOT_IN_A_WORD}`)}`,
      `${all} type href hreflang=TOKEN rel rev accesskey tabindex`,
    ],
    bdo: [`#text ${inline}`, `${core} lang=TOKEN dir!=ltr|rtl`],
    prodnote: [flow, `${all} imgref=IDREFS render=required|optional`],
    sidebar: [`${flow} hd`, all],
    'note annotation': [among(''), `${all} id!=ID`],
    caption: [`#text ${inline}`, `${all} imgref=IDREFS`],
    blockquote: [`${anyOf(blocks)}*`, `${all} cite`],
    list: ['(hd|prodnote|li|pagenum)+', `${all} type=ol|ul depth enum=1|a|U|i|X bullet`],
  };
}
