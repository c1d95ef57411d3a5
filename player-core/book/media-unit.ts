import { BookError } from './book-error.ts';
import { type CodedMessage, coded } from './coded-message.ts';
import type { Label } from './navigation.ts';

/** One of the discs or cartridges that a long book comes on (Z39.86 §11). */
export interface MediaUnit {
  readonly number: number;
  readonly of: number;
  /** The producer's words for asking for it. */
  readonly message: Label | undefined;
}

/** A book as the listing of its disc names it (Z39.86 §11.1). */
export interface ListedBook {
  readonly mainFile: string;
  readonly title: Label;
  readonly authors: readonly string[];
}

/** A file is out of reach for now: it is on another media unit, the book's own has been taken away, or it `isArriving` from a library. */
export class MediaAway extends BookError {
  constructor(
    file: string,
    readonly unit: MediaUnit | undefined,
    readonly isArriving = false,
  ) {
    super('missing', file, isArriving ? BookError.notYet(file).coded : whereItIs(file, unit));
  }
}

function whereItIs(file: string, unit: MediaUnit | undefined): CodedMessage {
  if (!unit) return coded('{file} is on a drive, which is not here.', { file });
  return coded('{file} is on disc {number} of {of}, which is not here.', {
    file,
    number: unit.number,
    of: unit.of,
  });
}

const OTHER_UNIT = /^@unit-(\d+)\/(.*)$/;

/** The path that asks for a file from one particular unit, where each has its own of that name. */
export function otherUnitPath(number: number, path: string): string {
  return `@unit-${number}/${path}`;
}

export function splitOtherUnitPath(asked: string): { number: number | undefined; path: string } {
  const [, number, path = asked] = OTHER_UNIT.exec(asked) ?? [];
  return { number: number === undefined ? undefined : Number(number), path };
}
