import { pageFile } from '../../player-core/formats/print/print-files.ts';
import {
  type Box,
  commonest,
  emptyPage,
  holdsMiddleOf,
  lengthOfWords,
  type PrintedPage,
  type PrintedWord,
  type Tag,
  usualSize,
} from '../../player-core/formats/print/printed-page.ts';
import { digestOf } from '../digest.ts';
import { boxOf, type Drawings, readDrawings } from './pdf-drawings.ts';
import { readTags } from './pdf-tags.ts';
import { type RawWord, readWords } from './pdf-words.ts';
import type { Matrix, Pdfium } from './pdfium.ts';

/** A full page of a newspaper has about a third as many. */
const MOST_CHARACTERS = 150_000;
const MOST_WORDS = 30_000;
/** A page with more has a chart of dots. */
const MOST_BULLETS = 100;
const MOST_ANNOTATIONS = 2000;
/** A scan may carry this much text, such as the stamp of its scanner. */
const LONGEST_STAMP = 120;
/** PDFium's kinds of annotation. */
const STICKY_NOTE = 1;
const LINK = 2;
const FREE_TEXT = 3;
const POPUP = 16;
const WIDGET = 20;
const HIDDEN_ANNOTATION = 2;

interface Frame {
  /** From the page's own space to one that starts at the top left, with the text upright. */
  readonly matrix: Matrix;
  readonly width: number;
  readonly height: number;
}

/** All that a page says of itself. */
export function readPdfPage(pdfium: Pdfium, document: number, page: number): PrintedPage {
  const { api } = pdfium;
  const textPage = api.FPDFText_LoadPage(page);
  const count = api.FPDFText_CountChars(textPage);
  const raw = count > MOST_CHARACTERS ? undefined : readWords(pdfium, textPage, count);
  api.FPDFText_ClosePage(textPage);
  if (!raw || raw.length > MOST_WORDS) return emptyPage('too-full');

  const rotation = api.FPDFPage_GetRotation(page);
  const length = raw.reduce((total, { text }) => total + text.length, 0);
  const isVertical = raw.reduce((total, { stepsDown }) => total + stepsDown, 0) > length / 3;
  const usual = commonest(
    raw.filter(({ type }) => Number.isInteger(type.direction)),
    ({ type }) => type.direction,
    ({ text }) => text.length,
  );
  const direction = usual ?? rotation;
  const frame = frameOf(pdfium, page, isVertical ? (direction + 3) % 4 : direction);
  const { links, fields, comments } = readAnnotations(pdfium, document, page, frame);
  const sheet = { left: 0, top: 0, right: frame.width, bottom: frame.height };
  const words = raw
    .map((word, order) =>
      wordOf(
        word,
        order,
        frame,
        { direction, isVertical, runsDown: word.stepsDown > 0 || (raw[order + 1]?.startsBelow ?? false) },
        links,
      ),
    )
    .filter((word) => word.text !== '' && holdsMiddleOf(sheet, word));
  const size = usualSize(words) || 10;
  for (const { text, box } of fields) words.push(wordOfField(text, box, size, raw.length + words.length));
  const drawings = readDrawings(pdfium, page, frame.matrix);
  const tags = readTags(pdfium, page);
  if (tags.length === 0 && drawings.dots.length < MOST_BULLETS)
    for (const dot of drawings.dots) addBullet(words, dot);
  const { width, height } = frame;
  const turn = (90 * (direction - rotation) + 360) % 360;
  const read = {
    width,
    height,
    turn,
    isVertical,
    words,
    rules: drawings.rules,
    pictures: drawings.pictures,
    tags,
    comments,
  };
  if (isGarbled(raw))
    return {
      ...read,
      state: 'scan',
      words: [],
      turn: 0,
      fingerprint: digestOf(JSON.stringify(raw.map(({ x, y }) => [x, y]))),
    };
  const isScan =
    !raw.some(({ type }) => type.isUnseen) && !tags.some(hasStandIn) && looksScanned(words, drawings, frame);
  return isScan
    ? { ...read, state: 'scan', turn: 0, fingerprint: fingerprintOf(pdfium, drawings) }
    : { ...read, state: 'text' };
}

/** `direction` is that of the text, in quarters against the clock. */
function frameOf(pdfium: Pdfium, page: number, direction: number): Frame {
  pdfium.api.FPDF_GetPageBoundingBox(page, pdfium.scratch);
  const [left, top, right, bottom] = pdfium.matrix();
  const matrices: Matrix[] = [
    [1, 0, 0, -1, -left, top],
    [0, 1, 1, 0, -bottom, -left],
    [-1, 0, 0, 1, right, -bottom],
    [0, -1, -1, 0, top, right],
  ];
  const [width, height] = direction % 2 === 0 ? [right - left, top - bottom] : [top - bottom, right - left];
  return { matrix: matrices[direction] as Matrix, width, height };
}

/** How the text of the page runs, and whether one word of it runs down. */
interface Writing {
  readonly direction: number;
  readonly isVertical: boolean;
  readonly runsDown: boolean;
}

/** The characters of vertical text have no baseline along the line, so their middle stands for it. */
function wordOf(
  word: RawWord,
  order: number,
  { matrix }: Frame,
  { direction, isVertical, runsDown }: Writing,
  links: readonly Link[],
): PrintedWord {
  const { text, type, followsSpace } = word;
  const { font, size, contentId, isArtifact, language } = type;
  const box = boxOf(matrix, word.left, word.top, word.right, word.bottom);
  const isTurned = isVertical
    ? !runsDown && type.direction === direction && text.length > 2
    : runsDown || type.direction !== direction;
  const baseline = isVertical
    ? (box.top + box.bottom) / 2 + 0.3 * size
    : boxOf(matrix, word.x, word.y, word.x, word.y).top;
  return {
    text,
    left: box.left,
    right: box.right,
    top: isTurned ? box.top : baseline - 0.8 * size,
    bottom: isTurned ? box.bottom : baseline + 0.2 * size,
    baseline,
    size,
    isBold: font.isBold,
    isItalic: font.isItalic,
    isMonospaced: font.isMonospaced && !type.isUnseen,
    followsSpace,
    order,
    contentId,
    isArtifact,
    isTurned,
    language,
    href: links.find((link) => holdsMiddleOf(link.box, box))?.href,
  };
}

/** What has been typed into a form, or onto the page, is read where it stands. */
function wordOfField(
  text: string,
  { left, top, right, bottom }: Box,
  size: number,
  order: number,
): PrintedWord {
  const baseline = Math.min((top + bottom) / 2, top + size) + 0.3 * size;
  const type = { size, isBold: false, isItalic: false, isMonospaced: false };
  return {
    text,
    left,
    right,
    top: baseline - 0.8 * size,
    bottom: baseline + 0.2 * size,
    baseline,
    ...type,
    followsSpace: true,
    order,
  };
}

/** A bullet that is drawn, and is no character, stands just before the first word of a line. */
function addBullet(words: PrintedWord[], dot: Box): void {
  const isNear = (word: PrintedWord): boolean =>
    holdsMiddleOf({ ...word, left: word.left - 2 * word.size, right: word.right + word.size }, dot);
  const at = words.findIndex(isNear);
  const first = words[at];
  if (first && first.left > dot.right)
    words.splice(at, 0, {
      ...first,
      text: '•',
      left: dot.left,
      right: dot.right,
      href: undefined,
      order: first.order - 0.5,
    });
}

interface Link {
  readonly box: Box;
  readonly href: string;
}

function readAnnotations(
  pdfium: Pdfium,
  document: number,
  page: number,
  frame: Frame,
): { links: Link[]; fields: { text: string; box: Box }[]; comments: string[] } {
  const { api, scratch } = pdfium;
  const links: Link[] = [];
  const fields: { text: string; box: Box }[] = [];
  const comments: string[] = [];
  const count = Math.min(MOST_ANNOTATIONS, api.FPDFPage_GetAnnotCount(page));
  for (let index = 0; index < count; index++) {
    const annotation = api.FPDFPage_GetAnnot(page, index);
    const stated = (key: string): string =>
      pdfium
        .text((...room) => api.FPDFAnnot_GetStringValue(annotation, key, ...room))
        .replace(/\s+/g, ' ')
        .trim();
    const kind =
      api.FPDFAnnot_GetFlags(annotation) & HIDDEN_ANNOTATION ? POPUP : api.FPDFAnnot_GetSubtype(annotation);
    api.FPDFAnnot_GetRect(annotation, scratch);
    const box = boxOf(frame.matrix, pdfium.float(0), pdfium.float(1), pdfium.float(2), pdfium.float(3));
    if (kind === LINK)
      links.push({ box, href: targetOf(pdfium, document, api.FPDFAnnot_GetLink(annotation)) });
    else if (kind === FREE_TEXT) fields.push({ box, text: stated('Contents') });
    else if (kind === WIDGET)
      fields.push({ box, text: stated('AS') ? (stated('AS') === 'Off' ? '☐' : '☒') : stated('V') });
    else if (kind >= STICKY_NOTE && kind !== POPUP) comments.push(stated('Contents'));
    api.FPDFPage_CloseAnnot(annotation);
  }
  return {
    links: links.filter(({ href }) => href),
    fields: fields.filter(({ text }) => text),
    comments: comments.filter(Boolean),
  };
}

/** A page of the document, or an address on the web or for mail. Any other action, such as a script, is no link. */
function targetOf(pdfium: Pdfium, document: number, link: number): string {
  const { api } = pdfium;
  const destination = api.FPDFLink_GetDest(document, link);
  const page = destination ? api.FPDFDest_GetDestPageIndex(document, destination) : -1;
  if (page >= 0) return `${pageFile(page)}#page`;
  const action = api.FPDFLink_GetAction(link);
  const address = action
    ? pdfium.text((...room) => api.FPDFAction_GetURIPath(document, action, ...room), 'utf8')
    : '';
  return /^(https?|mailto):/i.test(address) ? address : '';
}

function hasStandIn({ alt, actualText, children }: Tag): boolean {
  return (
    alt !== '' ||
    actualText !== '' ||
    children.some((child) => typeof child !== 'number' && hasStandIn(child))
  );
}

/** A font may give its characters no meanings. Their codes are then often ASCII all the same, which shows in the vowels. */
function isGarbled(words: readonly RawWord[]): boolean {
  const doubtful = words.filter(({ unknown }) => unknown > 0);
  const plain = doubtful.filter(({ text }) => /^\W?[A-Za-z][a-z]*\W?$/.test(text) && /[aeiouy]/i.test(text));
  return doubtful.length > words.length / 2 && plain.length < doubtful.length / 2;
}

function looksScanned(
  words: readonly PrintedWord[],
  { images, shapes }: Drawings,
  { width, height }: Frame,
): boolean {
  const covered =
    images.reduce((total, { box }) => total + (box.right - box.left) * (box.bottom - box.top), 0) /
    (width * height);
  const length = lengthOfWords(words);
  if (length === 0) return covered > 0.01 || shapes > 20;
  // The stamp of a library may be long, but lies in the margin.
  const inside = words.filter(
    ({ baseline, isTurned }) => !isTurned && Math.abs(baseline / height - 0.5) < 0.38,
  );
  return (
    (covered > 0.6 && lengthOfWords(inside) <= LONGEST_STAMP) ||
    (length <= LONGEST_STAMP && (covered > 0.1 || shapes > 500))
  );
}

function fingerprintOf(pdfium: Pdfium, { images, rules, shapes }: Drawings): string {
  const { api } = pdfium;
  const digests = images.slice(0, 8).map(({ object }) => {
    const size = api.FPDFImageObj_GetImageDataRaw(object, 0, 0);
    const pointer = pdfium.allocate(size + 1);
    api.FPDFImageObj_GetImageDataRaw(object, pointer, size);
    const digest = digestOf(pdfium.bytesAt(pointer, size));
    pdfium.free(pointer);
    return digest;
  });
  return digestOf(JSON.stringify([digests, rules, shapes]));
}
