import type { Notation } from './grammar.ts';

/** DAISY 2.02 has no DTDs of its own. These are the parts of XHTML 1.0 and SMIL 1.0 that it uses. */

const ENTRY = 'id!=ID title';

export const NCC_GRAMMAR: Notation = {
  html: ['head body', 'lang=TOKEN xml:lang=TOKEN xmlns'],
  head: ['((style|meta|link)* title (style|meta|link)*)?'],
  title: ['#text'],
  style: ['#text', 'type media'],
  meta: ['#empty', 'http-equiv name content! scheme'],
  link: ['#empty', 'rel type href'],
  body: ['h1 (h1|h2|h3|h4|h5|h6|span|div)*'],
  'h1 h2 h3 h4 h5 h6': ['a', `${ENTRY} class`],
  span: ['a', `${ENTRY} rel class!=page-normal|page-special|page-front|noteref|sidebar|optional-prodnote`],
  div: ['a', `${ENTRY} class!=group`],
  a: ['#text', 'id=ID href! rel'],
};

const SMIL_FRAME: Notation = {
  smil: ['head body', 'id=ID'],
  head: ['(meta* layout meta*)?', 'id=ID'],
  meta: ['#empty', 'name!=TOKEN content!'],
  layout: ['region', 'id=ID'],
  region: ['#empty', 'id!=ID'],
};

export const SMIL_1_GRAMMAR: Notation = {
  ...SMIL_FRAME,
  body: ['seq'],
  seq: ['(par|audio|seq)*', 'id=ID dur region=IDREF'],
  par: ['(text|audio|seq|img)*', 'id=ID dur region=IDREF endsync system-required'],
  audio: ['#empty', 'id!=ID src! clip-begin! clip-end!'],
  'text img': ['#empty', 'id!=ID src!'],
};

export const MASTER_GRAMMAR: Notation = {
  ...SMIL_FRAME,
  body: ['ref+'],
  ref: ['#empty', 'id!=ID title src!'],
};
