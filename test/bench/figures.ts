import type { BookName } from './books.ts';

export interface Bench {
  /** Long recordings are cut to a tenth, and each opening is timed once. */
  short: boolean;
  books: readonly BookName[];
  /** `holds` is left out for a figure that has no target. */
  report(measure: string, figure: string, holds?: boolean): void;
}

export const now = () => performance.timeOrigin + performance.now();
export const percentile = (values: number[], share: number) =>
  values.toSorted((one, other) => one - other)[
    Math.min(values.length - 1, Math.floor(values.length * share))
  ];
export const median = (values: number[]) => percentile(values, 0.5);
export const percent = (part: number, whole: number) => `${((100 * part) / whole).toFixed(1)}% of ${whole}`;
export const ms = (value: number) => `${Math.round(value)} ms`;
export const times = (ratio: number) => `${ratio.toFixed(ratio < 10 ? 2 : 0)} times`;

export async function repeated<Value>(count: number, measure: (index: number) => Promise<Value> | Value) {
  const values: Value[] = [];
  for (let index = 0; index < count; index++) values.push(await measure(index));
  return values;
}
