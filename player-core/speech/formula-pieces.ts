/** In elements. The time that it takes to put a formula into words grows faster than the formula. */
const LARGEST_PIECE = 150;
/** An element with more children than this holds a row of terms, and no parts that each have a role. */
const MOST_PARTS = 10;
/** These only hold what is read from first to last. */
const SEQUENCES = new Set([
  'math',
  'mrow',
  'mstyle',
  'mpadded',
  'semantics',
  'mtable',
  'mtr',
  'mlabeledtr',
  'mtd',
]);
const UNSPOKEN = new Set(['annotation', 'annotation-xml', 'mphantom']);
/** Stands for a large part while what is around it is put into words. */
const BLANK = 'bellisblank';

interface Term {
  readonly name: string;
  readonly startTag: string;
  readonly children: Term[];
  markup: string;
  size: number;
}

type ToWords = (mathml: string) => Promise<string>;

/** The words of a formula, as an Utterance gives its MathML. Those of a very large one come a part at a time. */
export async function* formulaPieces(mathml: string, toWords: ToWords): AsyncGenerator<string> {
  const formula = parseFormula(mathml);
  if (!formula || formula.size <= LARGEST_PIECE) yield await toWords(mathml);
  else yield* wordsOfSequence([formula], toWords);
}

async function* wordsOfSequence(terms: readonly Term[], toWords: ToWords): AsyncGenerator<string> {
  let markup = '';
  let size = 0;
  for (const term of terms.filter(({ name }) => !UNSPOKEN.has(name))) {
    const isWhole = term.size <= LARGEST_PIECE && !/^m(labeled)?t[rd]$/.test(term.name);
    if (markup && (!isWhole || size + term.size > LARGEST_PIECE)) {
      yield await toWords(`<math>${markup}</math>`);
      markup = '';
      size = 0;
    }
    if (isWhole) {
      markup += term.markup;
      size += term.size;
    } else if (SEQUENCES.has(term.name)) {
      yield* wordsOfSequence(term.children, toWords);
    } else {
      yield* wordsAround(term.children.length > MOST_PARTS ? asOneRow(term) : term, toWords);
    }
  }
  if (markup) yield await toWords(`<math>${markup}</math>`);
}

/** A root, for one, may hold its many terms with no row around them. */
function asOneRow(term: Term): Term {
  return { ...term, children: [{ ...term, name: 'mrow', startTag: '<mrow>' }] };
}

/** A fraction, a root or a power keeps its own words, and those of its large parts go into the blanks. */
async function* wordsAround({ name, startTag, children }: Term, toWords: ToWords): AsyncGenerator<string> {
  const isLarge = ({ size }: Term): boolean => size > LARGEST_PIECE / MOST_PARTS;
  const parts = children.map((child, index) => {
    const blank = `<mtext>${BLANK}${index}</mtext>`;
    // A sum is worded with its edges, as in "the fraction with numerator", where a single term is not.
    return isLarge(child) ? `<mrow>${blank}<mo>+</mo>${blank}</mrow>` : child.markup;
  });
  const words = await toWords(`<math>${startTag}${parts.join('')}</${name}></math>`);
  for (const [at, part] of words.split(new RegExp(`${BLANK}\\s*(\\d).*?${BLANK}\\s*\\d`)).entries()) {
    const child = at % 2 === 1 ? children[Number(part)] : undefined;
    if (child) yield* wordsOfSequence([child], toWords);
    else yield part;
  }
}

/** The markup is Bellis's own, in which every element has an end tag and every other bracket is escaped. */
function parseFormula(mathml: string): Term | undefined {
  const open: { term: Term; start: number }[] = [];
  for (const { 0: tag, 1: slash, 2: name = '', index } of mathml.matchAll(/<(\/?)([^\s>]+)[^>]*>/g)) {
    if (!slash) {
      open.push({ term: { name, startTag: tag, children: [], markup: '', size: 1 }, start: index });
      continue;
    }
    const closed = open.pop();
    if (!closed) return undefined;
    closed.term.markup = mathml.slice(closed.start, index + tag.length);
    const parent = open.at(-1)?.term;
    if (!parent) return closed.term;
    parent.children.push(closed.term);
    parent.size += closed.term.size;
  }
  return undefined;
}
