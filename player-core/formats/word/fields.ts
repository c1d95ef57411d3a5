import { childElement, childElements, type XmlElement } from '../../xml/xml-element.ts';
import { signInFont } from '../documents/symbol-fonts.ts';
import { formatNumber, wholeNumber } from './number-formats.ts';
import { attributeOf, isOn, propertyOf } from './word-package.ts';

interface Field {
  code: string;
  /** Its code has ended, and what follows is what it shows. */
  isShowing: boolean;
  hasResult: boolean;
  /** The `w:ffData` of a field of a form. */
  readonly form: XmlElement | undefined;
}

// biome-ignore format: a short table
const SEQUENCE_FORMATS: Readonly<Record<string, string>> = { ROMAN: 'upperRoman', roman: 'lowerRoman', ALPHABETIC: 'upperLetter', alphabetic: 'lowerLetter' };

/** ECMA-376 §17.16: the fields that are open at a place in the text. One may run over many paragraphs. */
export class Fields {
  private readonly open: Field[] = [];
  private readonly sequences = new Map<string, number>();

  /** In a running head, a page's number is of no one page. */
  constructor(private readonly hidesPageNumbers: boolean) {}

  /** The address that the text at this place leads to. */
  get href(): string | undefined {
    const code = this.open.findLast((field) => /^\s*HYPERLINK\b/i.test(field.code))?.code;
    if (!code) return undefined;
    const [, address] = /HYPERLINK\s+"([^"]+)"/i.exec(code) ?? [];
    const [, bookmark] = /\\l\s+"([^"]+)"/.exec(code) ?? [];
    return address ?? (bookmark && linkToBookmark(bookmark));
  }

  begin(form?: XmlElement): void {
    this.open.push({ code: '', isShowing: false, hasResult: false, form });
  }

  addCode(code: string): void {
    const field = this.open.at(-1);
    if (field) field.code += code;
  }

  separate(): void {
    const field = this.open.at(-1);
    if (field) field.isShowing = true;
  }

  /** A field whose code never ends would hide all the rest of the document. */
  endParagraph(): void {
    while (this.open.at(-1)?.isShowing === false) this.open.pop();
  }

  /** Called for all text, and gives whether it is shown. What lies in the code of a field is not. */
  noteText(): boolean {
    for (const field of this.open) field.hasResult ||= field.isShowing;
    const isPageNumber = ({ code }: Field): boolean => /^\s*(NUM|SECTION)?PAGES?\b/i.test(code);
    return this.open.every((field) => field.isShowing && !(this.hidesPageNumbers && isPageNumber(field)));
  }

  /** Gives what Word shows for a field whose result the file does not hold. */
  end(): string {
    const field = this.open.pop();
    if (!field) return '';
    const result = this.resultOf(field);
    return field.hasResult ? '' : result;
  }

  private resultOf({ code, form }: Field): string {
    const [, kind = '', first = '', rest = ''] = /^\s*(\S+)\s*(\S*)\s*(.*)/s.exec(code) ?? [];
    switch (kind.toUpperCase()) {
      case 'SEQ':
        return this.nextInSequence(first, rest);
      case 'FORMCHECKBOX': {
        const box = childElement(form, 'checkBox');
        return isOn(childElement(box, 'checked') ?? childElement(box, 'default')) ? '☒' : '☐';
      }
      case 'FORMDROPDOWN': {
        const list = childElement(form, 'ddList');
        return (
          attributeOf(childElements(list, 'listEntry')[wholeNumber(propertyOf(list, 'result'), 0)]) ?? ''
        );
      }
      case 'MACROBUTTON':
      case 'GOTOBUTTON':
        return rest.trim();
      case 'EQ':
        // An old formula, such as \f(1,2), keeps its characters.
        return `${first} ${rest}`
          .replace(/\\f\s*\(([^(),;]*)[,;]([^()]*)\)/gi, '$1/$2')
          .replace(/\\\*\s*(?:"[^"]*"|\S+)|\\[a-z]+\s*\d*/gi, '')
          .trim();
      case 'SYMBOL':
        return signInFont(Number(first), rest) ?? '';
      default:
        return '';
    }
  }

  private nextInSequence(name: string, switches: string): string {
    const [, restart] = /\\r\s*(\d+)/.exec(switches) ?? [];
    const [, format = ''] = /\\\*\s*(\w+)/.exec(switches) ?? [];
    const number = wholeNumber(restart, (this.sequences.get(name) ?? 0) + (/\\c\b/.test(switches) ? 0 : 1));
    this.sequences.set(name, number);
    return /\\h\b/.test(switches) ? '' : formatNumber(number, SEQUENCE_FORMATS[format]);
  }
}

export function idOfBookmark(name: string): string {
  return `bookmark-${name}`;
}

export function linkToBookmark(name: string): string {
  return `#${encodeURIComponent(idOfBookmark(name))}`;
}
