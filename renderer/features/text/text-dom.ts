import { type Drawing, findById, type TextElement, type TextNode } from '../../../player-core/book/index.ts';
import type { TextPart } from '../../../player-core/text/index.ts';

const MATHML = 'http://www.w3.org/1998/Math/MathML';
/** The ids of the window's own elements start with this, so no element of a book may have one that does. */
const OWN_ID_PREFIX = 'bellis';

/** One part of the text as DOM nodes. Nothing in it is ever parsed as markup. */
export class TextDom {
  readonly root: Element;
  lastKey = 0;
  private readonly byKey = new Map<number, Element>();
  private readonly byId = new Map<string, Element>();
  private readonly sources = new WeakMap<Element, TextElement>();

  constructor(
    readonly part: TextPart,
    private readonly urlOf: (path: string) => string,
  ) {
    this.root = this.build(part.root);
    for (const [side, size] of Object.entries(part.page ?? {}))
      (this.root as HTMLElement).style.setProperty(`--page-${side}`, `${size}px`);
  }

  elementWithId(id: string): Element | undefined {
    return findById(this.byId, id);
  }

  elementWithKey(key: number): Element | undefined {
    return this.byKey.get(key);
  }

  /** The nearest element around the node that is the book's own. */
  holderOf(node: Node | null | undefined): Element | undefined {
    const element = node instanceof Element ? node : node?.parentElement;
    return element?.closest('[data-kind]') ?? undefined;
  }

  sourceOf(node: Node | null | undefined): TextElement | undefined {
    const holder = this.holderOf(node);
    return holder && this.sources.get(holder);
  }

  /** The first element with an id, and none inside it, that starts at or below the height. */
  firstBelow(top: number): Element | undefined {
    for (const element of this.byId.values()) {
      if (element.getBoundingClientRect().top >= top && !element.querySelector('[id]')) return element;
    }
    return undefined;
  }

  private build(source: TextElement): Element {
    const element = source.math
      ? document.createElementNS(MATHML, source.tag)
      : document.createElement(source.tag);
    this.sources.set(element, source);
    this.byKey.set(source.key, element);
    this.lastKey = Math.max(this.lastKey, source.key);
    element.setAttribute('data-kind', source.kind);
    for (const [name, value] of Object.entries(source.attributes)) element.setAttribute(name, value);
    if (source.hidden) element.setAttribute('data-hidden', source.hidden);
    if (source.hidden === 'speech' && source.meaning !== 'pagenum')
      element.setAttribute('aria-hidden', 'true');
    if (source.drawing)
      element.append(pictureOfDrawing(source.drawing, source.attributes.alt ?? '', this.urlOf));
    if (source.id && !this.byId.has(source.id)) {
      this.byId.set(source.id, element);
      if (!source.id.startsWith(OWN_ID_PREFIX)) element.id = source.id;
    }
    if (source.link) {
      // It has no href, so the browser itself can never go anywhere.
      element.setAttribute('role', source.attributes.role ?? 'link');
      element.setAttribute('tabindex', '0');
    }
    if (source.image && element instanceof HTMLImageElement) {
      element.loading = 'lazy';
      element.src = source.image.startsWith('data:image/') ? source.image : this.urlOf(source.image);
    }
    for (const child of source.children) element.append(this.buildNode(child));
    return element;
  }

  private buildNode(node: TextNode): Element | string {
    return typeof node === 'string' ? node : this.build(node);
  }
}

/** As the source of an image, SVG can run nothing and load nothing. So the pictures in it are written into it. */
function pictureOfDrawing(
  { svg, pictures }: Drawing,
  description: string,
  urlOf: (path: string) => string,
): HTMLImageElement {
  const image = Object.assign(new Image(), { alt: description, className: 'drawing' });
  const embedded = async (path: string): Promise<string> => {
    const picture = await (await fetch(urlOf(path), { headers: { Accept: 'image/*' } })).blob();
    const reader = new FileReader();
    await new Promise((resolve) => Object.assign(reader, { onloadend: resolve }).readAsDataURL(picture));
    return String(reader.result);
  };
  void Promise.all(pictures.map((path) => embedded(path).catch(() => ''))).then((urls) => {
    const whole = svg.replace(/"picture:(\d+)"/g, (_, index: string) => `"${urls[Number(index)] ?? ''}"`);
    image.src = `data:image/svg+xml,${encodeURIComponent(whole.replace(/\p{Cs}/gu, ''))}`;
  });
  return image;
}
