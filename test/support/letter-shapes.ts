import type { Page } from '@playwright/test';

export interface ShapeComparison {
  /** How many pixels of the plain picture have some ink. */
  inked: number;
  /** How many of those are no longer the same share of a legible ink on the paper round them. */
  changed: number;
  /** How many colours of paper the highlights have added. */
  newPapers: number;
}

/**
 * Compares a screenshot of text in one colour with one of the same text highlighted. It is told nothing of where the
 * highlights are, or of their colours.
 */
export function compareShapes(page: Page, plain: Buffer, lit: Buffer): Promise<ShapeComparison> {
  return page.evaluate(compareInPage, [plain.toString('base64'), lit.toString('base64')]);
}

async function compareInPage(pngs: string[]): Promise<ShapeComparison> {
  /** Of 255. Each of the two pictures is rounded, and a highlight may stretch the contrast. */
  const TOLERANCE = 4;
  const LEAST_CONTRAST = 3;
  const [plain, lit] = await Promise.all(
    pngs.map(async (png) => {
      const bytes = Uint8Array.from(atob(png), (byte) => byte.charCodeAt(0));
      const image = await createImageBitmap(new Blob([bytes]));
      const canvas = new OffscreenCanvas(image.width, image.height).getContext('2d');
      canvas.drawImage(image, 0, 0);
      const { data } = canvas.getImageData(0, 0, image.width, image.height);
      return { width: image.width, pixels: new Uint32Array(data.buffer) };
    }),
  );
  if (plain.width !== lit.width || plain.pixels.length !== lit.pixels.length)
    throw new Error('The text has changed its size.');

  const channels = (pixel: number) => [pixel & 255, (pixel >> 8) & 255, (pixel >> 16) & 255];
  const luminance = (pixel: number) => {
    const [red, green, blue] = channels(pixel).map((value) =>
      value <= 10 ? value / 3294.6 : ((value / 255 + 0.055) / 1.055) ** 2.4,
    );
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
  };
  const contrast = (one: number, other: number) =>
    Math.max(luminance(one) / luminance(other), luminance(other) / luminance(one));
  const commonest = (pixels: Uint32Array, least: number) => {
    const counts = new Map<number, number>();
    for (const pixel of pixels) counts.set(pixel, (counts.get(pixel) ?? 0) + 1);
    return [...counts]
      .filter(([, count]) => count >= least)
      .sort((one, other) => other[1] - one[1])
      .map(([pixel]) => pixel);
  };

  const [paper, ...others] = commonest(plain.pixels, 1);
  const strongest = Math.max(...others.map((other) => contrast(other, paper)));
  // Where two letters overlap, rounding leaves a few pixels that are darker than the ink.
  const ink = others.find((other) => contrast(other, paper) > 0.97 * strongest);
  const papers = commonest(
    lit.pixels.filter((_, at) => plain.pixels[at] === paper),
    20,
  );
  // Small letters may have no pixel that is all ink, and where they are inverted their ink is another's paper.
  const solids = commonest(
    lit.pixels.filter((_, at) => plain.pixels[at] === ink),
    1,
  );
  const legibleOn = new Map(
    papers.map((under) => [
      under,
      [...new Set([...solids, ...papers, 0xff000000, 0xffffffff])]
        .filter((over) => contrast(over, under) >= LEAST_CONTRAST)
        .map(channels),
    ]),
  );
  const [paperChannels, inkChannels] = [channels(paper), channels(ink)];
  const spans = inkChannels.map((value, channel) => value - paperChannels[channel]);
  const clearest = spans.findIndex((span) => Math.abs(span) === Math.max(...spans.map(Math.abs)));

  const directions = [-1, 0, 1]
    .flatMap((down) => [-1, 0, 1].map((right) => down * plain.width + right))
    .filter(Boolean);
  const keepsShape = (at: number) => {
    const [before, after] = [channels(plain.pixels[at]), channels(lit.pixels[at])];
    const shares = spans.map((span, channel) => {
      const source = Math.abs(span) > 100 ? channel : clearest;
      return (before[source] - paperChannels[source]) / spans[source];
    });
    return directions.some((step) => {
      let beside = at;
      while (plain.pixels[beside] !== paper && plain.pixels[beside] !== undefined) beside += step;
      const under = channels(lit.pixels[beside]);
      return legibleOn
        .get(lit.pixels[beside])
        ?.some((over) =>
          shares.every(
            (share, i) => Math.abs(under[i] + share * (over[i] - under[i]) - after[i]) <= TOLERANCE,
          ),
        );
    });
  };

  const comparison = { inked: 0, changed: 0, newPapers: papers.filter((one) => one !== paper).length };
  for (let at = 0; at < plain.pixels.length; at++) {
    const isInked = plain.pixels[at] !== paper;
    if (isInked) comparison.inked += 1;
    const isKept = isInked ? keepsShape(at) : legibleOn.has(lit.pixels[at]);
    if (!isKept) comparison.changed += 1;
  }
  return comparison;
}
