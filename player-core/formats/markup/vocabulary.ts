import type { Meaning } from '../../book/text-document.ts';

/** The allow-list. An element that is not here becomes a span, and an attribute that is not here is dropped. */

const SAME_IN_HTML =
  'h1 h2 h3 h4 h5 h6 p div br em strong dfn kbd code samp cite abbr sub sup span bdo q a img blockquote ' +
  'address dl dt dd li table thead tbody tfoot tr th td colgroup col ruby rb rt rp';

const BLOCKS = 'book frontmatter bodymatter rearmatter note annotation poem linegroup line epigraph';
const PARAGRAPHS = 'docauthor covertitle bridgehead byline dateline';
const LEVELS = 'level level1 level2 level3 level4 level5 level6';

function words(list: string): string[] {
  return list.split(' ');
}

export const DTBOOK_TAGS: ReadonlyMap<string, string> = new Map<string, string>([
  ...words(SAME_IN_HTML).map((name): [string, string] => [name, name]),
  ...words(BLOCKS).map((name): [string, string] => [name, 'div']),
  ...words(PARAGRAPHS).map((name): [string, string] => [name, 'p']),
  ...words(LEVELS).map((name): [string, string] => [name, 'section']),
  ['doctitle', 'h1'],
  ['acronym', 'abbr'],
  ['title', 'cite'],
  ['sidebar', 'aside'],
  ['imggroup', 'figure'],
  ['noteref', 'a'],
  ['annoref', 'a'],
]);

const ONLY_IN_HTML = 'ul ol caption mark b i u s small pre hr var tt del ins figure figcaption aside section';

export const HTML_TAGS: ReadonlyMap<string, string> = new Map<string, string>([
  ...words(`${SAME_IN_HTML} ${ONLY_IN_HTML}`).map((name): [string, string] => [name, name]),
  ...words('html body center article header footer main nav form').map((name): [string, string] => [
    name,
    'div',
  ]),
  ['acronym', 'abbr'],
]);

/** These go with all that is inside them. */
export const NEVER_SHOWN: ReadonlySet<string> = new Set(words('script style head template iframe noframes'));

/** The attribute by which `markHidden` tells later steps of an element. No book can write a name with a space. */
export const HIDDEN = 'is hidden';

/** The attribute by which a reader that has found the sentences itself says that an element is one. */
export const WHOLE_PHRASE = 'is one phrase';

/** The attribute by which `markHidden` passes on how a style sheet numbers a list's item: `none`, or a `type` of HTML. */
export const NUMBERING = 'numbering';

export const ARIA_ROLES: Readonly<Record<Meaning, string>> = {
  pagenum: 'doc-pagebreak',
  noteref: 'doc-noteref',
  note: 'doc-footnote',
  annotation: 'note',
  prodnote: 'note',
  sidebar: 'note',
  epigraph: 'doc-epigraph',
};

const COUNT = /^\d{1,4}$/;
const LIST_NUMBER = /^-?\d{1,9}$/;
const ANY_TEXT = /./;

/** Attributes that mean the same in HTML, each with the values that it may have. */
export const HTML_ATTRIBUTES: ReadonlyMap<string, RegExp> = new Map([
  ['dir', /^(ltr|rtl)$/],
  ['title', ANY_TEXT],
  ['alt', /^/],
  ['colspan', COUNT],
  ['rowspan', COUNT],
  ['span', COUNT],
  ['start', LIST_NUMBER],
  ['value', LIST_NUMBER],
  ['reversed', /^/],
  ['scope', /^(row|col|rowgroup|colgroup)$/],
  ['headers', ANY_TEXT],
  ['abbr', ANY_TEXT],
]);

/** Attributes that style sheets and resources select by. They are kept where they can do nothing. */
export const DATA_ATTRIBUTES: ReadonlySet<string> = new Set(
  words(`class type page render showin own-style ${NUMBERING}`),
);

export const MATH_TAGS: ReadonlySet<string> = new Set(
  words(
    'math mrow mi mn mo ms mtext mspace mfrac msqrt mroot mstyle merror mpadded mphantom msub msup msubsup ' +
      'munder mover munderover mmultiscripts mprescripts none mtable mtr mtd semantics',
  ),
);

export const MATH_ATTRIBUTES: ReadonlySet<string> = new Set(
  words(
    'display displaystyle mathvariant stretchy fence separator accent accentunder largeop movablelimits ' +
      'linethickness form columnspan rowspan alttext',
  ),
);
