/** A DOMRect is one of these. */
export interface Rectangle {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export function hasArea({ left, top, right, bottom }: Rectangle): boolean {
  return right > left && bottom > top;
}

/** Where the two do not meet, the result has no area. */
export function intersection(one: Rectangle, other: Rectangle): Rectangle {
  return {
    left: Math.max(one.left, other.left),
    top: Math.max(one.top, other.top),
    right: Math.min(one.right, other.right),
    bottom: Math.min(one.bottom, other.bottom),
  };
}

export function overlap(one: Rectangle, other: Rectangle): boolean {
  return hasArea(intersection(one, other));
}

/** The smallest rectangle that holds both. */
export function union(one: Rectangle, other: Rectangle): Rectangle {
  return {
    left: Math.min(one.left, other.left),
    top: Math.min(one.top, other.top),
    right: Math.max(one.right, other.right),
    bottom: Math.max(one.bottom, other.bottom),
  };
}

/** The rectangle with `x` added to its left and right, and `y` above and below it. */
export function grown({ left, top, right, bottom }: Rectangle, x: number, y: number): Rectangle {
  return { left: left - x, top: top - y, right: right + x, bottom: bottom + y };
}

/** What is left of a rectangle once the holes are cut from it. */
export function without(whole: Rectangle, holes: readonly Rectangle[]): Rectangle[] {
  let pieces = [whole].filter(hasArea);
  for (const hole of holes) {
    if (overlap(whole, hole)) pieces = pieces.flatMap((piece) => around(piece, hole));
  }
  return pieces;
}

function around(piece: Rectangle, hole: Rectangle): Rectangle[] {
  const cut = intersection(piece, hole);
  if (!hasArea(cut)) return [piece];
  const { left, top, right, bottom } = piece;
  return [
    { left, top, right, bottom: cut.top },
    { left, top: cut.bottom, right, bottom },
    { left, top: cut.top, right: cut.left, bottom: cut.bottom },
    { left: cut.right, top: cut.top, right, bottom: cut.bottom },
  ].filter(hasArea);
}
