import { childElement, type XmlElement } from '../../xml/xml-element.ts';
import { pageMarker } from '../documents/runs.ts';
import { formatNumber, wholeNumber } from './number-formats.ts';
import { attributeOf, propertyOf } from './word-package.ts';

/**
 * Follows the pages of a document, which the file does not list. It has the breaks that were typed, and Word notes
 * where each page began when it last laid the text out (ECMA-376 §17.3.3.13). One turn of the page often has both.
 */
export class PageCounter {
  /** How many pages have been turned. */
  turns = 0;
  /** The marker of the first page, which is wanted only if there is a second. */
  first: XmlElement | undefined;
  private section = 0;
  private number = 1;
  private format: string | undefined;
  /** A section that starts inside a page numbers the next one. */
  private nextNumber: number | undefined;
  private isBlank = true;
  private turnsToPassOver = 0;

  /** `sections` are the `w:sectPr` of the document, in their order. */
  constructor(private readonly sections: readonly XmlElement[]) {
    this.number = this.beginSection() ?? 1;
  }

  /** For a break that was typed, which may leave a page blank. */
  breakPage(): void {
    this.turns += 1;
    this.number = this.nextNumber ?? this.number + 1;
    this.nextNumber = undefined;
    this.isBlank = true;
  }

  /** For anything that says that a page starts here. */
  startPage(): void {
    if (this.turnsToPassOver > 0) this.turnsToPassOver -= 1;
    else if (!this.isBlank) this.breakPage();
  }

  /** A page that turns in a row of a table is noted in each of its cells. Gives what to call before each. */
  beginRow(): () => void {
    const before = this.turns;
    return () => {
      this.turnsToPassOver = this.turns - before;
    };
  }

  endRow(): void {
    this.turnsToPassOver = 0;
  }

  /** §17.6.22: the type of a section says how it starts. */
  endSection(): void {
    this.section += 1;
    const type = propertyOf(this.sections[this.section], 'type');
    const start = this.beginSection();
    if (type === 'continuous' || type === 'nextColumn') {
      if (start !== undefined && this.isBlank) this.number = start;
      else if (start !== undefined) this.nextNumber = start + 1;
      return;
    }
    this.breakPage();
    const isOnWrongSide = type === (this.number % 2 === 0 ? 'oddPage' : 'evenPage');
    this.number = start ?? this.number + Number(isOnWrongSide);
  }

  /** Called for all that is shown. It gives the marker of a page that this is the first thing on. */
  noteContent(): XmlElement | undefined {
    if (!this.isBlank) return undefined;
    this.isBlank = false;
    const marker = pageMarker(
      formatNumber(this.number, this.format) || String(this.number),
      `page-${this.turns + 1}`,
    );
    if (this.turns > 0) return marker;
    this.first = marker;
    return undefined;
  }

  /** Gives the number that the section starts at, if it states one. */
  private beginSection(): number | undefined {
    const numbers = childElement(this.sections[this.section], 'pgNumType');
    const start = attributeOf(numbers, 'start');
    this.format = attributeOf(numbers, 'fmt');
    return start === undefined ? undefined : wholeNumber(start, 1);
  }
}
