import { contrastRatio } from '../../ui/contrast.ts';
import { type ColourPair, colourMatrix, flatten } from './colour-map.ts';
import { grown, intersection, overlap, type Rectangle, without } from './rectangles.ts';
import { type TextBox, TextBoxes } from './text-boxes.ts';
import { contentsOf } from './text-marks.ts';

const SVG = 'http://www.w3.org/2000/svg';
/** How far a highlight reaches beyond its first and last letters, and how thick its edge is. In ems. */
const PADDING = 0.1;
const EDGE = 0.09;
/** WCAG 2, 1.4.11: the contrast at which a shape can be made out. */
const CLEAR_CONTRAST = 3;

/** All that is lit in the text. */
export interface Highlights {
  readonly selection: Range | undefined;
  readonly word: Range | undefined;
  readonly phrase: Element | undefined;
  /** The reader's highlights, and the book's own. */
  readonly marked: readonly Range[];
  readonly bookmarked: readonly Element[];
}

/** highlights.css gives each kind its colours, as `--KIND-ink`, `--KIND-paper` and `--KIND-edge`. */
type Kind = 'selection' | 'word' | 'phrase' | 'marked';

/** A part of the screen whose colours are changed. */
interface Patch {
  readonly area: Rectangle;
  readonly matrix: string;
  /** It is the line under a highlight. */
  readonly isEdge?: boolean;
}

/**
 * Draws every highlight. A background would cover the tails of the line above, and a change of the letters' colour
 * would lose what reaches outside that background. So the text itself is never styled. Clear patches lie over it,
 * and a filter turns the ink and paper under each into the highlight's, pixel for pixel, whosever letter it is.
 */
export class HighlightLayer {
  readonly element = Object.assign(document.createElement('div'), { className: 'highlight-layer' });
  private readonly filters = document.createElementNS(SVG, 'svg');
  private readonly patches = document.createElement('div');
  private readonly ribbons = Object.assign(document.createElement('div'), { className: 'ribbons' });
  private readonly filterIds = new Map<string, string>();
  private isDrawingDue = false;

  constructor(private readonly highlights: () => Highlights) {
    this.element.ariaHidden = 'true';
    this.element.append(this.filters, this.patches, this.ribbons);
  }

  /** Draws once, before the next frame is shown. */
  requestDrawing(): void {
    if (this.isDrawingDue) return;
    this.isDrawingDue = true;
    requestAnimationFrame(() => {
      this.isDrawingDue = false;
      this.draw();
    });
  }

  draw(): void {
    const scroller = this.element.parentElement;
    if (!scroller?.isConnected) return;
    const view = scroller.getBoundingClientRect();
    // The text may scroll some way before the page hears of it.
    const region = grown(view, 0, view.height / 2);
    const highlights = this.highlights();
    const patches = patchesOf(highlights, new TextBoxes(scroller, region), scroller);
    const ribbons = ribbonsOf(highlights.bookmarked, scroller).filter((area) => overlap(area, region));
    const origin = this.element.getBoundingClientRect();
    const placed: Rectangle[] = [];
    const patchStyles = patches.flatMap(({ area, matrix }) => {
      // A pixel that passed through two filters would be lost, so the first patch to claim it keeps it.
      const snapped = snap(area, origin);
      const pieces = without(snapped, placed);
      placed.push(snapped);
      return pieces.map((piece) => `${placement(piece)} backdrop-filter: url(#${this.filterId(matrix)});`);
    });
    showBoxes(this.patches, patchStyles);
    showBoxes(
      this.ribbons,
      ribbons.map((area) => placement(snap(area, origin))),
    );
  }

  private filterId(matrix: string): string {
    const known = this.filterIds.get(matrix);
    if (known) return known;
    const filter = document.createElementNS(SVG, 'filter');
    filter.id = `bellis-highlight-${this.filterIds.size}`;
    filter.setAttribute('color-interpolation-filters', 'sRGB');
    filter.appendChild(document.createElementNS(SVG, 'feColorMatrix')).setAttribute('values', matrix);
    this.filters.append(filter);
    this.filterIds.set(matrix, filter.id);
    return filter.id;
  }
}

/** The patches of all highlights. Where two meet, the earlier one shows. */
function patchesOf(
  { selection, word, phrase, marked }: Highlights,
  boxes: TextBoxes,
  scroller: Element,
): Patch[] {
  // The book's own colours for the phrase are set on the phrase.
  const style = getComputedStyle(phrase ?? scroller);
  const lit = (kind: Kind, range: Range | undefined): Patch[] =>
    range ? patchesOfBoxes(boxes.ofText(range), kind, style, kind === 'word' ? boxes.beside(range) : []) : [];
  const marks = marked.flatMap((range) => lit('marked', range));
  return [
    ...lit('selection', selection),
    ...lit('word', word),
    // Inside the phrase, only its line shows where a mark is.
    ...marks.filter(({ isEdge }) => isEdge),
    ...(phrase
      ? patchesOfBoxes(boxesOfPhrase(phrase, boxes), 'phrase', style, boxes.beside(contentsOf(phrase)))
      : []),
    ...marks.filter(({ isEdge }) => !isEdge),
  ];
}

function boxesOfPhrase(phrase: Element, boxes: TextBoxes): TextBox[] {
  const pictures = phrase.matches('img') ? [phrase] : [...phrase.querySelectorAll('img')];
  const shownPictures = pictures.filter((picture) => picture.checkVisibility());
  const isEmpty = pictures.length === 0 && !phrase.textContent?.trim();
  return [
    ...boxes.ofText(contentsOf(phrase)),
    ...(isEmpty ? [phrase] : shownPictures).map((one) => boxes.ofElement(one)),
  ];
}

function patchesOfBoxes(
  boxes: readonly TextBox[],
  kind: Kind,
  style: CSSStyleDeclaration,
  beside: readonly Rectangle[],
): Patch[] {
  const [paperColour = '', inkColour = '', edgeColour = ''] = ['paper', 'ink', 'edge'].map((part) =>
    style.getPropertyValue(`--${kind}-${part}`),
  );
  const taken = [...boxes.map(({ area }) => area), ...beside];
  return boxes.flatMap((box) => {
    const { colours, clip, em } = box;
    const patch = (area: Rectangle, to: ColourPair): Patch => ({
      area: intersection(area, clip),
      matrix: colourMatrix(colours, to),
    });
    const page = `rgb(${colours.paper.map((share) => Math.round(share * 255))})`;
    const paper = flatten([page, paperColour]);
    // A highlight with no colour of its own for the letters leaves them theirs.
    const ink = flatten([`rgb(${colours.ink.map((share) => Math.round(share * 255))})`, inkColour]);
    const edge = { ink, paper: flatten([page, paperColour, edgeColour]) };
    // A word in the colour of the page still stands out, as a gap in the phrase.
    if (kind !== 'word' && String(edge.paper) === String(colours.paper)) return [];
    if (box.isPicture) {
      const frame = without(grown(box.area, 2 * EDGE * em, 2 * EDGE * em), [box.area]);
      return frame.map((side) => patch(side, edge));
    }
    // What the reader selects or marks may end inside a word, and must show exactly where.
    const area = kind === 'selection' || kind === 'marked' ? box.area : padded(box, taken);
    const needsEdge =
      kind === 'marked' || (edgeColour !== '' && contrastRatio(paper, colours.paper) < CLEAR_CONTRAST);
    const hasEdge = needsEdge && contrastRatio(edge.ink, edge.paper) >= CLEAR_CONTRAST;
    return [
      ...(hasEdge ? [{ ...patch(edgeOf(area, box), edge), isEdge: true }] : []),
      patch(area, { ink, paper }),
    ];
  });
}

/** The area of a box, a little longer at each end that neither a letter nor another box of its highlight touches. */
function padded(box: TextBox, taken: readonly Rectangle[]): Rectangle {
  const { area, isVertical } = box;
  const padding = PADDING * box.em;
  const longer = isVertical ? grown(area, 0, padding) : grown(area, padding, 0);
  const middle = isVertical ? grown(longer, -box.em / 4, 0) : grown(longer, 0, -box.em / 4);
  const neighbours = taken.filter((other) => other !== area && overlap(other, middle));
  const [start, end] = isVertical ? (['top', 'bottom'] as const) : (['left', 'right'] as const);
  const { left, top, right, bottom } = longer;
  const sides = { left, top, right, bottom };
  for (const neighbour of neighbours) {
    const side = neighbour[start] < area[start] ? start : end;
    sides[side] = area[side];
  }
  return sides;
}

/** A pale highlight has a line under it, for those who cannot see its colour. */
function edgeOf({ left, top, right, bottom }: Rectangle, { em, isVertical }: TextBox): Rectangle {
  const thickness = Math.max(2, Math.round(EDGE * em));
  return isVertical
    ? { left, top, right: left + thickness, bottom }
    : { left, top: bottom - thickness, right, bottom };
}

/** A bookmark is a ribbon in the margin, beside the line where it is, so that it moves no letter. */
function ribbonsOf(bookmarked: readonly Element[], scroller: Element): Rectangle[] {
  const text = scroller.querySelector('.book-text');
  if (!text || bookmarked.length === 0) return [];
  const column = text.getBoundingClientRect();
  const { direction, fontSize } = getComputedStyle(text);
  const margin = Number.parseFloat(getComputedStyle(scroller).paddingLeft);
  const width = Math.min(0.6 * Number.parseFloat(fontSize), 0.6 * margin);
  const left = direction === 'rtl' ? column.right + width / 4 : column.left - width * 1.25;
  return bookmarked.flatMap((element) => {
    const [line] = element.getClientRects();
    if (!line) return [];
    const top = line.top + width / 2;
    return { left, top, right: left + width, bottom: top + 1.5 * width };
  });
}

/** The area as measured from the origin, on whole pixels of the device, so that patches meet without a seam. */
function snap(area: Rectangle, origin: DOMRect): Rectangle {
  const round = (length: number): number => Math.round(length * devicePixelRatio) / devicePixelRatio;
  return {
    left: round(area.left - origin.left),
    top: round(area.top - origin.top),
    right: round(area.right - origin.left),
    bottom: round(area.bottom - origin.top),
  };
}

function placement({ left, top, right, bottom }: Rectangle): string {
  return `left: ${left}px; top: ${top}px; width: ${right - left}px; height: ${bottom - top}px;`;
}

/** Gives the parent one child for each style. Children are used again, since a highlight moves with every word. */
function showBoxes(parent: HTMLElement, styles: readonly string[]): void {
  while (parent.children.length > styles.length) parent.lastChild?.remove();
  for (const [index, style] of styles.entries()) {
    const box = parent.children[index] ?? parent.appendChild(document.createElement('div'));
    if (box instanceof HTMLElement && box.style.cssText !== style) box.style.cssText = style;
  }
}
