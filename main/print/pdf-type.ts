import type { Pdfium } from './pdfium.ts';

/** What all the characters of one text object share. */
export interface Type {
  readonly font: Font;
  readonly size: number;
  /** In quarters, against the clock, in the page's own space. Not a whole number for slanting text. */
  readonly direction: number;
  readonly contentId: number | undefined;
  readonly isArtifact: boolean;
  readonly language: string | undefined;
  /** It is drawn with no ink, as the text under a scan is. */
  readonly isUnseen: boolean;
}

export interface Font {
  readonly name: string;
  readonly isBold: boolean;
  readonly isItalic: boolean;
  isMonospaced: boolean;
  /** The width of each letter that has been met, as a share of the size of the type. */
  readonly widths: Map<number, number>;
}

const BOLD = /bold|black|heavy|demi|medi(?!um)|-md\b|^(cm|ec|sf|lm)\w*bx|^cm\w*b\d|-b[di]?$|\.b$/i;
const ITALIC = /ital|obli|slant|^(cm|ec|sf)\w*(ti|sl)\d|-it$|\.i$/i;
const MONOSPACED = /mono(?!type)|courier|consol|typewriter|^(cm|ec|sf|tx|t1x)\w*tt|nimbusmon/i;
/** PDFium's mode of rendering text with no ink. */
const INVISIBLE = 3;

export function isSameType(one: Type, other: Type): boolean {
  return (
    one === other ||
    (one.font === other.font &&
      one.size === other.size &&
      one.contentId === other.contentId &&
      one.direction === other.direction)
  );
}

/** Reads the type of each character of a text page, in their order. */
export class TypeReader {
  private readonly fonts = new Map<number, Font>();
  private readonly types: { -readonly [Field in keyof Type]: Type[Field] }[] = [];
  /** The object that each actual text has been read with. */
  private readonly replaced = new Map<number, number>();
  private lastObject = 0;

  constructor(
    private readonly pdfium: Pdfium,
    private readonly textPage: number,
  ) {}

  at(index: number): Type | undefined {
    const { api, scratch } = this.pdfium;
    const object = api.FPDFText_GetTextObject(this.textPage, index);
    if (object === 0) return undefined;
    if (object === this.lastObject) return this.types.at(-1);
    const { replacement, ...marks } = marksOf(this.pdfium, object);
    // PDFium gives an actual text again for each of its objects that it has sorted apart from the others.
    if (replacement && (this.replaced.get(replacement) ?? object) !== object) return undefined;
    if (replacement) this.replaced.set(replacement, object);
    this.lastObject = object;
    api.FPDFText_GetMatrix(this.textPage, index, scratch);
    const [a, b, c, d] = this.pdfium.matrix();
    const stated = api.FPDFText_GetFontSize(this.textPage, index);
    const size = Math.abs((stated * (a * d - b * c)) / (Math.hypot(a, b) || 1)) || 10;
    const quarters = (Math.atan2(b * stated, a * stated) / (Math.PI / 2) + 4) % 4;
    const direction = Math.abs(quarters - Math.round(quarters)) < 0.1 ? Math.round(quarters) % 4 : quarters;
    const isUnseen = api.FPDFTextObj_GetTextRenderMode(object) === INVISIBLE;
    this.types.push({
      font: this.fontOf(object),
      size,
      direction,
      isUnseen,
      ...marks,
    });
    return this.types.at(-1);
  }

  /** A font of bitmaps has no name, and may state any size. Its letters are about half as wide as the type is high. */
  learnFromWidths(): void {
    for (const font of this.fonts.values()) {
      const widths = [...font.widths.values()];
      const mean = widths.reduce((sum, width) => sum + width, 0) / widths.length;
      const hasNarrowLetter = [...'iltf'].some((letter) => font.widths.has(letter.charCodeAt(0)));
      font.isMonospaced ||=
        widths.length > 6 && hasNarrowLetter && Math.max(...widths) < 1.03 * Math.min(...widths);
      if (mean < 0.2 || mean > 1.5)
        for (const type of this.types) if (type.font === font) type.size *= 2 * mean;
    }
  }

  private fontOf(object: number): Font {
    const { api } = this.pdfium;
    const handle = api.FPDFTextObj_GetFont(object);
    const known = this.fonts.get(handle);
    if (known) return known;
    const name = this.pdfium
      .text((buffer, size) => api.FPDFFont_GetBaseFontName(handle, buffer, size), 'utf8')
      .replace(/^[A-Z]{6}\+/, '');
    const font = {
      name,
      isBold: BOLD.test(name),
      isItalic: ITALIC.test(name),
      isMonospaced: MONOSPACED.test(name),
      widths: new Map(),
    };
    this.fonts.set(handle, font);
    return font;
  }
}

/** ISO 32000 §14.6: what the marked content around an object says of it. `replacement` is the mark that gives it an actual text. */
export function marksOf(
  pdfium: Pdfium,
  object: number,
): Pick<Type, 'contentId' | 'isArtifact' | 'language'> & { replacement: number | undefined } {
  const { api } = pdfium;
  let isArtifact = false;
  let language: string | undefined;
  let replacement: number | undefined;
  const count = api.FPDFPageObj_CountMarks(object);
  for (let index = 0; index < count; index++) {
    const mark = api.FPDFPageObj_GetMark(object, index);
    isArtifact ||=
      pdfium.textWithLength((...room) => api.FPDFPageObjMark_GetName(mark, ...room)) === 'Artifact';
    language =
      pdfium.textWithLength((...room) => api.FPDFPageObjMark_GetParamStringValue(mark, 'Lang', ...room)) ||
      language;
    if (
      pdfium.textWithLength((...room) => api.FPDFPageObjMark_GetParamStringValue(mark, 'ActualText', ...room))
    )
      replacement = mark;
  }
  const id = count > 0 ? api.FPDFPageObj_GetMarkedContentID(object) : -1;
  return { contentId: id < 0 ? undefined : id, isArtifact, language, replacement };
}
