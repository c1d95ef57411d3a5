import { rawText } from '../../book/text-document.ts';
import type { XmlElement } from '../../xml/xml-element.ts';
import type { Cascade } from './cascade.ts';
import { semanticsOf } from './html-text.ts';
import { HIDDEN, NUMBERING } from './vocabulary.ts';

const MAY_HIDE = /display\s*:\s*none|visibility\s*:\s*(hidden|collapse)|speak\s*:\s*(none|never)|list-style/i;
// biome-ignore format: a short table
const LIST_STYLES: readonly (readonly [RegExp, string])[] = [
  [/decimal/, '1'], [/lower-(alpha|latin)/, 'a'], [/upper-(alpha|latin)/, 'A'], [/lower-roman/, 'i'], [/upper-roman/, 'I'], [/none|disc|circle|square/, 'none'],
];

/**
 * Marks each element that its style, or `aria-hidden`, keeps from being spoken, and each item that its style numbers. Nothing is taken out, since marks are
 * stored by the numbers of sentences and characters.
 */
export async function markHidden(root: XmlElement, css: string): Promise<XmlElement> {
  const isStyled = (element: XmlElement): boolean =>
    MAY_HIDE.test(element.attributes.style ?? '') ||
    element.children.some((child) => typeof child !== 'string' && isStyled(child));
  const cascade: Cascade =
    MAY_HIDE.test(css) || isStyled(root) ? (await import('./cascade.ts')).cascadeOf(root, css) : () => ({});

  const mark = (
    element: XmlElement,
    around: { hidden: string; isInvisible: boolean; numbering?: string | undefined },
  ): XmlElement => {
    const { name, attributes } = element;
    // A script would reveal a page that starts hidden, and a note when it is called up.
    const isExempt = /^(html|body|head)$/i.test(name) || isNote(element);
    const { display, visibility, speak, 'list-style': listStyle = '' } = isExempt ? {} : cascade(element);
    const numbering =
      LIST_STYLES.find(([style]) => style.test(listStyle))?.[1] ??
      (name === 'li' ? around.numbering : undefined);
    const isUnspoken =
      speak === 'none' || speak === 'never' || (!isExempt && attributes['aria-hidden'] === 'true');
    const inherited = isNote(element) ? '' : around.hidden;
    const hidden = display === 'none' ? 'all' : inherited || (isUnspoken ? 'speech' : '');
    const isInvisible = visibility
      ? visibility === 'hidden' || visibility === 'collapse'
      : around.isInvisible;
    const children = element.children.map((child) =>
      typeof child === 'string' ? child : mark(child, { hidden, isInvisible, numbering }),
    );
    const holdsSpoken = children.some(
      (child) => typeof child !== 'string' && !child.attributes[HIDDEN] && /\S/.test(rawText(child)),
    );
    const own = hidden || (isInvisible ? 'all' : '');
    const marked = name === 'li' && numbering ? { ...attributes, [NUMBERING]: numbering } : attributes;
    return { ...element, children, attributes: own && !holdsSpoken ? { ...marked, [HIDDEN]: own } : marked };
  };
  return mark(root, { hidden: '', isInvisible: false });
}

function isNote({ attributes }: XmlElement): boolean {
  return semanticsOf(attributes).some((term) => /^(foot|end|rear)?notes?$/.test(term));
}
