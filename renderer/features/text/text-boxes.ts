import { type ColourPair, flatten } from './colour-map.ts';
import { grown, hasArea, intersection, overlap, type Rectangle, union } from './rectangles.ts';
import { partIn, textPiecesOf } from './text-marks.ts';

/** What a stretch of one line, a formula or a picture covers on the screen. */
export interface TextBox {
  readonly area: Rectangle;
  /** The part of the screen where it can show. A wide table, for one, cuts off its cells. */
  readonly clip: Rectangle;
  readonly colours: ColourPair;
  /** The size of its type, in the pixels of the screen. */
  readonly em: number;
  readonly isVertical: boolean;
  readonly isPicture: boolean;
}

/** What an element has from those around it. */
interface Surroundings {
  readonly clip: Rectangle;
  readonly backgrounds: readonly string[];
}

/** A box is as tall as its line, but reaches no further than this above and below the font's own height. In ems. */
const MOST_LEADING = 0.15;
const TRANSPARENT = 'rgba(0, 0, 0, 0)';

/** Measures where ranges of the text are on the screen. It holds for one state of the layout, and no longer. */
export class TextBoxes {
  private readonly surroundings = new Map<Element, Surroundings>();

  /** Nothing outside `region` is measured. */
  constructor(
    private readonly scroller: Element,
    private readonly region: Rectangle,
  ) {}

  /** One box for each stretch of a line that has the same colours. */
  ofText(range: Range): TextBox[] {
    const boxes: TextBox[] = [];
    if (!overlap(range.getBoundingClientRect(), this.region)) return boxes;
    const piece = new Range();
    for (const { node, start, end } of textPiecesOf(range)) {
      const holder = node.parentElement;
      if (!holder || !this.scroller.contains(holder)) continue;
      const formula = holder.closest('math');
      // The bars and roots of a formula are not text, so a whole formula is one box.
      if (formula && holdsAllOf(range, formula)) {
        this.add(boxes, this.ofElement(formula));
        continue;
      }
      piece.setStart(node, start);
      piece.setEnd(node, end);
      for (const area of piece.getClientRects()) {
        if (overlap(area, this.region)) this.add(boxes, this.ofLine(holder, area));
      }
    }
    return boxes;
  }

  /** Where the nearest characters before and after a range are, white space aside. */
  beside(range: Range): Rectangle[] {
    const pieces = textPiecesOf(range);
    const [first, last] = [pieces[0], pieces.at(-1)];
    if (!first || !last) return [];
    return [
      ...this.nearestCharacter(first.node, first.start, -1),
      ...this.nearestCharacter(last.node, last.end, 1),
    ];
  }

  private nearestCharacter(start: Text, offset: number, direction: 1 | -1): Rectangle[] {
    const walker = document.createTreeWalker(this.scroller, NodeFilter.SHOW_TEXT);
    walker.currentNode = start;
    for (let node: Node | null = start; node instanceof Text; ) {
      const from = node === start ? offset : direction > 0 ? 0 : node.length;
      const index =
        direction > 0
          ? node.length - node.data.slice(from).trimStart().length
          : node.data.slice(0, from).trimEnd().length - 1;
      if (index >= 0 && index < node.length) {
        const character = new Range();
        character.setStart(node, index);
        character.setEnd(node, index + 1);
        return [...character.getClientRects()];
      }
      node = direction > 0 ? walker.nextNode() : walker.previousNode();
    }
    return [];
  }

  ofElement(element: Element): TextBox {
    const style = getComputedStyle(element);
    const isPicture = element instanceof HTMLImageElement;
    const { clip, backgrounds } = this.surroundingsOf((isPicture && element.parentElement) || element);
    const { color } = isPicture ? getComputedStyle(element.parentElement ?? element) : style;
    return {
      area: element.getBoundingClientRect(),
      clip,
      colours: { ink: flatten([...backgrounds, color]), paper: flatten(backgrounds) },
      em: Number.parseFloat(style.fontSize) * element.currentCSSZoom,
      isVertical: !style.writingMode.startsWith('horizontal'),
      isPicture,
    };
  }

  private ofLine(holder: Element, letters: DOMRect): TextBox {
    const box = this.ofElement(holder);
    const lineHeight = Number.parseFloat(getComputedStyle(holder).lineHeight) * holder.currentCSSZoom;
    const leading = (lineHeight - (box.isVertical ? letters.width : letters.height)) / 2;
    // A line height of `normal` is the font's own.
    const more = Number.isNaN(leading) ? 0 : Math.min(leading, MOST_LEADING * box.em);
    return { ...box, area: box.isVertical ? grown(letters, more, 0) : grown(letters, 0, more) };
  }

  private add(boxes: TextBox[], box: TextBox): void {
    const last = boxes.at(-1);
    if (last && continues(last, box)) boxes[boxes.length - 1] = { ...last, area: union(last.area, box.area) };
    else if (hasArea(box.area)) boxes.push(box);
  }

  private surroundingsOf(element: Element): Surroundings {
    const known = this.surroundings.get(element);
    if (known) return known;
    const { backgroundColor, overflowX, display, position } = getComputedStyle(element);
    const parent = element === this.scroller ? null : element.parentElement;
    const outer = parent ? this.surroundingsOf(parent) : { clip: this.region, backgrounds: [] };
    const outerClip = position === 'fixed' ? this.region : outer.clip;
    const cutsOff = parent !== null && overflowX !== 'visible' && display !== 'inline';
    const found = {
      clip: cutsOff ? intersection(outerClip, element.getBoundingClientRect()) : outerClip,
      backgrounds: [...outer.backgrounds, backgroundColor].filter((colour) => colour !== TRANSPARENT),
    };
    this.surroundings.set(element, found);
    return found;
  }
}

function holdsAllOf(range: Range, element: Element): boolean {
  return partIn(range, element).toString().trim() === element.textContent?.trim();
}

/** Whether a box goes on along the line from another, in the same colours. */
function continues(last: TextBox, next: TextBox): boolean {
  const sides = last.isVertical ? (['left', 'right'] as const) : (['top', 'bottom'] as const);
  return (
    sides.every((side) => Math.abs(last.area[side] - next.area[side]) < 1) &&
    overlap(grown(last.area, 1, 1), next.area) &&
    last.clip === next.clip &&
    String([last.colours.ink, last.colours.paper]) === String([next.colours.ink, next.colours.paper])
  );
}
