import type { Pixels } from './scanned-picture.ts';

/** In degrees. */
const WIDEST_SKEW = 15;
const LEAST_SKEW = 0.3;
const MOST_POINTS = 40_000;

/**
 * How far to turn a grey picture clockwise, in degrees, for its lines to be level. It may be upside down then.
 * Undefined for a blank page. Seen along its lines, the ink of a page falls into the sharpest bands.
 */
export function turnToLevel(picture: Pixels): number | undefined {
  const points = inkOf(picture);
  if (points.length < 2 * 40) return undefined;
  const bands = new Float32Array(2 * (picture.width + picture.height));
  const sharpnessAt = (degrees: number): number => {
    const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
    bands.fill(0);
    for (let at = 0; at < points.length; at += 2) {
      const band = Math.floor(
        (points[at] as number) * sin + (points[at + 1] as number) * cos + bands.length / 2,
      );
      bands[band] = (bands[band] as number) + 1;
    }
    let sharpness = 0;
    for (let band = 2; band < bands.length; band++)
      sharpness += ((bands[band] as number) - (bands[band - 2] as number)) ** 2;
    return sharpness;
  };
  const bestOf = (angles: readonly number[]): number =>
    angles
      .map((angle) => ({ angle, sharpness: sharpnessAt(angle) }))
      .sort((one, other) => other.sharpness - one.sharpness)[0]?.angle ?? 0;
  const around = (middle: number, reach: number, step: number): number[] =>
    Array.from({ length: Math.round((2 * reach) / step) + 1 }, (_, at) => middle - reach + at * step);
  const best = bestOf(
    around(bestOf([...around(0, WIDEST_SKEW, 0.5), ...around(90, WIDEST_SKEW, 0.5)]), 0.5, 0.1),
  );
  const square = Math.round(best / 90) * 90;
  return Math.abs(best - square) < LEAST_SKEW ? square : Number(best.toFixed(1));
}

/** The x and y of some of the dark pixels that have light ones near on two sides, which leaves out photographs and black borders. */
function inkOf({ width, height, data }: Pixels): number[] {
  const reach = 4;
  const points: number[] = [];
  for (let y = reach; y < height - reach; y++) {
    for (let x = reach, at = y * width + reach; x < width - reach; x++, at++) {
      const light = (data[at] as number) + 40;
      const isStroke = (step: number): boolean =>
        (data[at - step] as number) > light && (data[at + step] as number) > light;
      if (light < 255 && (isStroke(reach) || isStroke(reach * width))) points.push(x, y);
    }
  }
  const step = Math.ceil(points.length / 2 / MOST_POINTS);
  return points.filter((_, at) => (at >> 1) % step === 0);
}

/** Whether some of the paper is far darker than the rest, as it is in the shadow on a photograph. */
export function isUnevenlyLit({ width, height, data }: Pixels): boolean {
  const tiles = 12;
  const papers = Array.from({ length: tiles * tiles }, (_, tile) => {
    const levels: number[] = [];
    for (let step = 0; step < 400; step++) {
      const [x, y] = [
        (tile % tiles) + (step % 20) / 20,
        Math.floor(tile / tiles) + Math.floor(step / 20) / 20,
      ];
      levels.push(data[Math.floor((y * height) / tiles) * width + Math.floor((x * width) / tiles)] ?? 255);
    }
    return levels.sort((one, other) => one - other)[320] ?? 255;
  }).sort((one, other) => one - other);
  return (
    (papers[Math.floor(0.1 * papers.length)] ?? 255) < 0.75 * (papers[Math.floor(0.9 * papers.length)] ?? 255)
  );
}
