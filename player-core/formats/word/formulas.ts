import { rawText } from '../../book/text-document.ts';
import { childElement, childElements, makeElement, type XmlElement } from '../../xml/xml-element.ts';
import { isOn, propertyOf } from './word-package.ts';

/** Office Math (ECMA-376 §22.1) as MathML. */

const TOKEN = /(\d+(?:[.,]\d+)*)|(\p{L}\p{M}*)|\S/gu;
/** An upright name, such as "sin", is one token. */
const TOKEN_OF_NAMES = /(\d+(?:[.,]\d+)*)|([\p{L}\p{M}]+)|\S/gu;
/** Office gives an accent as a combining mark, and MathML as a sign of its own. */
// biome-ignore format: a short table
const ACCENTS: Readonly<Record<string, string>> = { '\u0302': '^', '\u0303': '~', '\u0304': '¯', '\u0305': '¯', '\u0307': '˙', '\u0308': '¨', '\u20d7': '→' };

export function toMathml(formula: XmlElement, isOnOwnLine: boolean): XmlElement {
  return makeElement('math', isOnOwnLine ? { display: 'block' } : {}, contentOf(formula));
}

const node = (name: string, ...children: XmlElement[]): XmlElement => makeElement(name, {}, children);
const operator = (sign: string): XmlElement => makeElement('mo', {}, [sign]);

function contentOf(parent: XmlElement | undefined, isName = false): XmlElement[] {
  return childElements(parent).flatMap((child) => convert(child, isName));
}

function rowOf(parent: XmlElement | undefined, isName = false): XmlElement {
  const content = contentOf(parent, isName);
  return content.length === 1 && content[0] ? content[0] : makeElement('mrow', {}, content);
}

function convert(element: XmlElement, isName: boolean): XmlElement[] {
  const { name } = element;
  const properties = childElement(element, `${name}Pr`);
  const stated = (property: string): string | undefined => propertyOf(properties, property);
  const part = (wanted: string): XmlElement => rowOf(childElement(element, wanted), isName && wanted === 'e');
  const cell = (content: XmlElement): XmlElement => node('mtd', rowOf(content));
  switch (name) {
    case 'r':
      return tokensOf(element, isName);
    case 'f':
      return [
        makeElement('mfrac', stated('type') === 'noBar' ? { linethickness: '0' } : {}, [
          part('num'),
          part('den'),
        ]),
      ];
    case 'sSub':
      return [node('msub', part('e'), part('sub'))];
    case 'sSup':
      return [node('msup', part('e'), part('sup'))];
    case 'sSubSup':
      return [node('msubsup', part('e'), part('sub'), part('sup'))];
    case 'sPre':
      return [node('mmultiscripts', part('e'), node('mprescripts'), part('sub'), part('sup'))];
    case 'rad':
      return [rawText(part('deg')) ? node('mroot', part('e'), part('deg')) : node('msqrt', part('e'))];
    case 'limLow':
      return [node('munder', part('e'), part('lim'))];
    case 'limUpp':
      return [node('mover', part('e'), part('lim'))];
    case 'acc': {
      const sign = stated('chr') ?? '\u0302';
      return [makeElement('mover', { accent: 'true' }, [part('e'), operator(ACCENTS[sign] ?? sign)])];
    }
    case 'bar':
    case 'groupChr': {
      const sign = name === 'bar' ? '¯' : (stated('chr') ?? '⏟');
      return [node(stated('pos') === 'top' ? 'mover' : 'munder', part('e'), operator(sign))];
    }
    case 'func':
      return [node('mrow', rowOf(childElement(element, 'fName'), true), operator('\u2061'), part('e'))];
    case 'nary':
      return [node('mrow', withLimits(stated('chr') ?? '∫', part('sub'), part('sup')), part('e'))];
    case 'd': {
      const sign = (property: string, usual: string): XmlElement[] =>
        (stated(property) ?? usual) ? [operator(stated(property) ?? usual)] : [];
      const inside = childElements(element, 'e').flatMap((one, at) => [
        ...(at > 0 ? sign('sepChr', '|') : []),
        rowOf(one),
      ]);
      return [makeElement('mrow', {}, [...sign('begChr', '('), ...inside, ...sign('endChr', ')')])];
    }
    case 'm':
      return [
        makeElement(
          'mtable',
          {},
          childElements(element, 'mr').map((row) =>
            makeElement('mtr', {}, childElements(row, 'e').map(cell)),
          ),
        ),
      ];
    case 'eqArr':
      return [
        makeElement(
          'mtable',
          {},
          childElements(element, 'e').map((row) => node('mtr', cell(row))),
        ),
      ];
    case 'del':
    case 'moveFrom':
      return [];
    default:
      return name.endsWith('Pr') ? [] : contentOf(element, isName);
  }
}

function withLimits(sign: string, lower: XmlElement, upper: XmlElement): XmlElement {
  const [below, above, both] = /[∫-∳]/.test(sign)
    ? ['msub', 'msup', 'msubsup']
    : ['munder', 'mover', 'munderover'];
  if (rawText(lower) && rawText(upper)) return node(both, operator(sign), lower, upper);
  if (rawText(lower)) return node(below, operator(sign), lower);
  return rawText(upper) ? node(above, operator(sign), upper) : operator(sign);
}

function tokensOf(run: XmlElement, isName: boolean): XmlElement[] {
  const inside = childElements(run).flatMap((child) => (child.name === 'ins' ? childElements(child) : child));
  const text = inside.flatMap((child) => (child.name === 't' ? rawText(child) : [])).join('');
  const properties = childElement(run, 'rPr');
  if (isOn(childElement(properties, 'nor'))) return [makeElement('mtext', {}, [text])];
  const isUpright = isName || propertyOf(properties, 'sty') === 'p';
  // An ampersand only lines up the rows of an array.
  return [...text.replaceAll('&', '').matchAll(isUpright ? TOKEN_OF_NAMES : TOKEN)].map(
    ([token, number, letters]) => makeElement(number ? 'mn' : letters ? 'mi' : 'mo', {}, [token]),
  );
}
