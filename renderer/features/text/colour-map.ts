/** Red, green and blue, each from 0 to 1. */
export type Colour = readonly [number, number, number];

/** The colour of letters, and of what is behind them. */
export interface ColourPair {
  readonly ink: Colour;
  readonly paper: Colour;
}

const CHANNELS = [0, 1, 2] as const;
/** Ink and paper that are closer than this in a channel cannot be told apart by it. */
const LEAST_DIFFERENCE = 0.05;

const flattened = new Map<string, Colour>();
let canvas: OffscreenCanvasRenderingContext2D | null = null;

/** The colour that is seen where CSS colours, of any notation and opacity, are laid on white. The last is on top. */
export function flatten(layers: readonly string[]): Colour {
  const key = layers.join();
  const known = flattened.get(key);
  if (known) return known;
  canvas ??= new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true });
  if (!canvas) return [1, 1, 1];
  for (const layer of ['white', ...layers]) {
    canvas.fillStyle = layer;
    canvas.fillRect(0, 0, 1, 1);
  }
  const [red = 0, green = 0, blue = 0] = canvas.getImageData(0, 0, 1, 1).data;
  const colour = [red / 255, green / 255, blue / 255] as const;
  flattened.set(key, colour);
  return colour;
}

/**
 * The values of an `feColorMatrix` that turns one pair of colours into another. A pixel that is a third ink stays
 * a third ink, so each letter keeps its shape exactly, even where light and dark change places.
 */
export function colourMatrix(from: ColourPair, to: ColourPair): string {
  const ink = visibleInk(from);
  const difference = (channel: 0 | 1 | 2): number => Math.abs(ink[channel] - from.paper[channel]);
  const clearest = CHANNELS.reduce((best, next) => (difference(next) > difference(best) ? next : best));
  const rows = CHANNELS.map((channel) => {
    // Yellow on black has no blue in it, so there the share of ink is read from another channel.
    const source = difference(channel) >= difference(clearest) / 2 ? channel : clearest;
    const slope = (to.ink[channel] - to.paper[channel]) / (ink[source] - from.paper[source]);
    const offset = to.paper[channel] - slope * from.paper[source];
    return [...CHANNELS.map((column) => (column === source ? slope : 0)), 0, offset];
  });
  return [...rows.flat(), 0, 0, 0, 1, 0].map((value) => Number(value.toFixed(4))).join(' ');
}

/** Text in the colour of its paper lies on a picture, whose colours are not known. Black or white stands for those. */
function visibleInk({ ink, paper }: ColourPair): Colour {
  if (CHANNELS.some((channel) => Math.abs(ink[channel] - paper[channel]) > LEAST_DIFFERENCE)) return ink;
  return paper[1] > 0.5 ? [0, 0, 0] : [1, 1, 1];
}
