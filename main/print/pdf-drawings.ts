import type { Box, Picture } from '../../player-core/formats/print/printed-page.ts';
import { marksOf } from './pdf-type.ts';
import { type Matrix, type Pdfium, times } from './pdfium.ts';

/** What a page has besides its text. */
export interface Drawings {
  readonly rules: Box[];
  /** Its images, and whatever else a tag may name. */
  readonly pictures: Picture[];
  /** The images alone, with their objects. */
  readonly images: { box: Box; object: number }[];
  /** Small round or square shapes, which may be the bullets of a list. */
  readonly dots: Box[];
  /** How many paths are no rules. Letters that have been turned into outlines are such. */
  shapes: number;
}

/** PDFium's kinds of page object. */
const PATH = 2;
const IMAGE = 3;
const FORM = 5;
const LINE_TO = 0;
/** In points. */
const THICKEST_RULE = 3.5;
const MOST_OBJECTS = 50_000;
const MOST_SEGMENTS = 400;
const DEEPEST_FORM = 8;

export function boxOf([a, b, c, d, e, f]: Matrix, x1: number, y1: number, x2: number, y2: number): Box {
  const [oneX, oneY, otherX, otherY] = [
    a * x1 + c * y1 + e,
    b * x1 + d * y1 + f,
    a * x2 + c * y2 + e,
    b * x2 + d * y2 + f,
  ];
  return {
    left: Math.min(oneX, otherX),
    top: Math.min(oneY, otherY),
    right: Math.max(oneX, otherX),
    bottom: Math.max(oneY, otherY),
  };
}

function isDot({ left, top, right, bottom }: Box): boolean {
  const [width, height] = [right - left, bottom - top];
  return width > 2 && width < 8 && Math.abs(width - height) < 0.5;
}

function isRule({ left, top, right, bottom }: Box): boolean {
  const [width, height] = [right - left, bottom - top];
  return Math.min(width, height) < THICKEST_RULE && Math.max(width, height) > THICKEST_RULE;
}

/** `frame` leads from the page's own space to that of the words. */
export function readDrawings(pdfium: Pdfium, page: number, frame: Matrix): Drawings {
  const { api, scratch } = pdfium;
  const found: Drawings = { rules: [], pictures: [], images: [], dots: [], shapes: 0 };
  let seen = 0;
  const matrixOf = (object: number, outer: Matrix): Matrix =>
    api.FPDFPageObj_GetMatrix(object, scratch) ? times(pdfium.matrix(), outer) : outer;
  const addSides = (path: number, outer: Matrix): void => {
    const count = api.FPDFPath_CountSegments(path);
    const matrix = matrixOf(path, outer);
    let [x, y] = [0, 0];
    for (let index = 0; index < count && count <= MOST_SEGMENTS; index++) {
      const segment = api.FPDFPath_GetPathSegment(path, index);
      api.FPDFPathSegment_GetPoint(segment, scratch, scratch + 4);
      const side = boxOf(matrix, x, y, pdfium.float(0), pdfium.float(1));
      [x, y] = [pdfium.float(0), pdfium.float(1)];
      if (api.FPDFPathSegment_GetType(segment) === LINE_TO && isRule(side)) found.rules.push(side);
    }
  };
  const visit = (object: number, outer: Matrix, depth: number): void => {
    const type = api.FPDFPageObj_GetType(object);
    if (![PATH, IMAGE, FORM].includes(type) || ++seen > MOST_OBJECTS) return;
    api.FPDFPageObj_GetBounds(object, scratch, scratch + 4, scratch + 8, scratch + 12);
    const box = boxOf(outer, pdfium.float(0), pdfium.float(1), pdfium.float(2), pdfium.float(3));
    const { contentId, isArtifact } = marksOf(pdfium, object);
    if (type === FORM) {
      const inner = matrixOf(object, outer);
      const count = depth < DEEPEST_FORM ? api.FPDFFormObj_CountObjects(object) : 0;
      for (let index = 0; index < count; index++)
        visit(api.FPDFFormObj_GetObject(object, index), inner, depth + 1);
    } else if (isDot(box)) found.dots.push(box);
    else if (isRule(box)) found.rules.push(box);
    else if (type === IMAGE) found.images.push({ box, object });
    else {
      found.shapes += 1;
      api.FPDFPath_GetDrawMode(object, scratch, scratch + 4);
      if (pdfium.integer(1) !== 0) addSides(object, outer);
    }
    if (!isArtifact && (contentId !== undefined || (type === IMAGE && !isRule(box))))
      found.pictures.push({ ...box, contentId });
  };
  const count = api.FPDFPage_CountObjects(page);
  for (let index = 0; index < count; index++) visit(api.FPDFPage_GetObject(page, index), frame, 0);
  return found;
}
