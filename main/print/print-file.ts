import { BookError } from '../../player-core/book/book-error.ts';
import { coded } from '../../player-core/book/coded-message.ts';
import type { PrintFormat } from '../../player-core/formats/documents/document-names.ts';
import {
  type Box,
  emptyPage,
  type PrintedPage,
  type PrintFacts,
} from '../../player-core/formats/print/printed-page.ts';
import { digestOf } from '../digest.ts';
import { readFacts } from './pdf-facts.ts';
import { readPdfPage } from './pdf-page.ts';
import { type Matrix, type Pdfium, times } from './pdfium.ts';
import { checkPictureSize, countTiffPages, type Pixels, readTiff } from './scanned-picture.ts';

export interface Rendering {
  /** In degrees clockwise. */
  readonly turn: number;
  /** Pixels to a point. Undefined for what suits recognition. */
  readonly scale: number | undefined;
  readonly isGrey: boolean;
  /** In points on the page, once it is turned. */
  readonly part?: Box | undefined;
}

export interface RenderedPage extends Pixels {
  readonly scale: number;
}

const MOST_PAGES = 5000;
/** PDFium's errors. */
const WRONG_PASSWORD = 4;
const UNKNOWN_SECURITY = 5;
/** PDFium's forms of bitmap. */
const GREY = 1;
const COLOUR_WITH_OPACITY = 4;
/** PDFium's flags for rendering. */
const WITH_ANNOTATIONS = 0x01;
const AS_RGB = 0x10;
const LIMITED_IMAGE_CACHE = 0x200;
/** In points. A picture has no size, so it is taken to be a page of A4. */
const PICTURE_PAGE = 842;
/** Pixels to a point. A scan is recognised at its own resolution, since more only takes longer, but at no less than 200 dpi. */
const LEAST_SCAN_SCALE = 200 / 72;
/** Tesseract is made for 300 dpi. */
const BEST_SCAN_SCALE = 300 / 72;
/** In pixels, along the longer side. */
const LARGEST_RENDERING = 4400;
const LEAST_FOR_SCAN = 1600;
/** PDFium keeps all that it has parsed of a document, so the document is opened afresh after so many pages. */
const PAGES_TO_AN_OPENING = 500;

/** A PDF, or a picture that is made into one, so that all are drawn in one way. It runs in a thread of its own. */
export class PrintFile {
  private document = 0;
  private pagesLoaded = 0;
  private readonly pointer: number;
  private readonly size: number;

  constructor(
    private readonly pdfium: Pdfium,
    bytes: Uint8Array,
    private readonly format: PrintFormat,
    private readonly name: string,
    private readonly password: string,
  ) {
    this.pointer = pdfium.copyIn(bytes);
    this.size = bytes.length;
    if (format === 'PDF') this.load();
  }

  private get bytes(): Uint8Array {
    return this.pdfium.bytesAt(this.pointer, this.size);
  }

  facts(): PrintFacts {
    const { pdfium, format, name } = this;
    const pageCount =
      format === 'PDF'
        ? pdfium.api.FPDF_GetPageCount(this.document)
        : format === 'TIFF'
          ? countTiffPages(this.bytes, name)
          : 1;
    if (pageCount === 0) throw BookError.damaged(name, 'it has no pages');
    if (pageCount > MOST_PAGES)
      throw BookError.unsupported(
        name,
        coded('it has more than 5,000 pages. Divide it into smaller documents'),
      );
    if (format === 'PDF')
      return readFacts(pdfium, this.document, name, () =>
        Buffer.from(this.bytes.buffer, this.bytes.byteOffset, this.size),
      );
    // A picture that cannot be decoded is refused at once.
    this.withPage(0, () => {});
    return {
      format: 'Picture',
      pageCount,
      title: '',
      author: '',
      language: '',
      labels: [],
      outline: [],
      faults: [],
    };
  }

  digest(): string {
    return digestOf(this.bytes);
  }

  readPage(index: number): PrintedPage {
    if (this.format !== 'PDF')
      return {
        ...emptyPage('scan'),
        fingerprint: `${index} ${digestOf(this.bytes.subarray(0, 2 ** 20))} ${this.size}`,
      };
    return (
      this.withPage(index, (page) => readPdfPage(this.pdfium, this.document, page)) ?? emptyPage('damaged')
    );
  }

  render(index: number, rendering: Rendering): RenderedPage {
    const rendered = this.withPage(index, (page, scanScale) =>
      this.draw(page, rendering.scale ?? scanScale(), rendering),
    );
    if (!rendered)
      throw BookError.damaged(this.name, coded('its page {page} cannot be shown', { page: index + 1 }));
    return rendered;
  }

  private load(): void {
    const { api } = this.pdfium;
    if (this.document) api.FPDF_CloseDocument(this.document);
    this.document = api.FPDF_LoadMemDocument(this.pointer, this.size, this.password);
    this.pagesLoaded = 0;
    if (this.document) return;
    const file = this.name;
    const error = api.FPDF_GetLastError();
    if (error === UNKNOWN_SECURITY)
      throw BookError.unsupported(
        file,
        coded('it is protected in a way that needs its publisher’s own program'),
      );
    if (error !== WRONG_PASSWORD)
      throw BookError.damaged(file, coded('it is cut off, or is not a PDF. Ask for another copy'));
    throw new BookError(
      'locked',
      file,
      this.password
        ? coded('That is not the password of {file}.', { file })
        : coded('{file} has a password.', { file }),
    );
  }

  /** Undefined for a page that cannot be loaded. */
  private withPage<Result>(
    index: number,
    use: (page: number, scanScale: () => number) => Result,
  ): Result | undefined {
    const { api } = this.pdfium;
    if (this.format !== 'PDF') return this.withPicture(index, use);
    if (++this.pagesLoaded > PAGES_TO_AN_OPENING) this.load();
    const page = api.FPDF_LoadPage(this.document, index);
    try {
      return page ? use(page, () => this.scanScaleOf(page)) : undefined;
    } finally {
      api.FPDF_ClosePage(page);
    }
  }

  /** A page that is one picture has a resolution of its own. */
  private scanScaleOf(page: number): number {
    const { pdfium } = this;
    const { api, scratch } = pdfium;
    const isPicture =
      api.FPDFPage_CountObjects(page) === 1 &&
      api.FPDFImageObj_GetImagePixelSize(api.FPDFPage_GetObject(page, 0), scratch, scratch + 4);
    if (!isPicture) return BEST_SCAN_SCALE;
    const own =
      Math.max(pdfium.integer(0), pdfium.integer(1)) /
      Math.max(api.FPDF_GetPageWidthF(page), api.FPDF_GetPageHeightF(page));
    return Math.max(LEAST_SCAN_SCALE, Math.min(BEST_SCAN_SCALE, own));
  }

  private withPicture<Result>(index: number, use: (page: number, scanScale: () => number) => Result): Result {
    const { api } = this.pdfium;
    const document = api.FPDF_CreateNewDocument();
    let page = 0;
    try {
      const image = api.FPDFPageObj_NewImageObj(document);
      const { width, height, stretch } = this.fillImage(image, index);
      const longer = Math.max(width, height * stretch);
      const [across, down] = [(PICTURE_PAGE * width) / longer, (PICTURE_PAGE * height * stretch) / longer];
      page = api.FPDFPage_New(document, 0, across, down);
      api.FPDFImageObj_SetMatrix(image, across, 0, 0, down, 0, 0);
      api.FPDFPage_InsertObject(page, image);
      return use(
        page,
        () =>
          (longer < LEAST_FOR_SCAN ? 2 * longer : Math.max(longer, LEAST_SCAN_SCALE * PICTURE_PAGE)) /
          PICTURE_PAGE,
      );
    } finally {
      api.FPDF_ClosePage(page);
      api.FPDF_CloseDocument(document);
    }
  }

  /** `stretch` is how much taller than wide its pixels are, as they are in a fax. */
  private fillImage(image: number, index: number): { width: number; height: number; stretch: number } {
    const { pdfium, format, name, pointer, size } = this;
    const { api, scratch } = pdfium;
    if (format === 'TIFF') {
      const { width, height, data, stretch } = readTiff(this.bytes, name, index);
      const grey = new Uint8Array(width * height).map(
        (_, at) => ((data[4 * at] ?? 0) + 2 * (data[4 * at + 1] ?? 0) + (data[4 * at + 2] ?? 0)) / 4,
      );
      const pixels = pdfium.copyIn(grey);
      const bitmap = api.FPDFBitmap_CreateEx(width, height, GREY, pixels, width);
      api.FPDFImageObj_SetBitmap(0, 0, image, bitmap);
      api.FPDFBitmap_Destroy(bitmap);
      pdfium.free(pixels);
      return { width, height, stretch };
    }
    const header = Buffer.concat([this.bytes.subarray(0, 24)], 24);
    if (format === 'PNG') checkPictureSize(header.readUInt32BE(16), header.readUInt32BE(20), name);
    const isSet = (format === 'PNG' ? api.EPDFImageObj_SetPng : api.EPDFImageObj_SetJpeg)(
      0,
      0,
      image,
      pointer,
      size,
    );
    if (!isSet || !api.FPDFImageObj_GetImagePixelSize(image, scratch, scratch + 4))
      throw BookError.damaged(name, 'its picture cannot be decoded');
    const [width, height] = [pdfium.integer(0), pdfium.integer(1)];
    checkPictureSize(width, height, name);
    return { width, height, stretch: 1 };
  }

  private draw(page: number, wanted: number, { turn, isGrey, part }: Rendering): RenderedPage {
    const { pdfium } = this;
    const { api, scratch } = pdfium;
    const [across, down] = [api.FPDF_GetPageWidthF(page), api.FPDF_GetPageHeightF(page)];
    const [cos, sin] = [Math.cos((turn * Math.PI) / 180), Math.sin((turn * Math.PI) / 180)].map((value) =>
      Number(value.toFixed(9)),
    ) as [number, number];
    const [right, bottom] = [
      Math.abs(across * cos) + Math.abs(down * sin),
      Math.abs(across * sin) + Math.abs(down * cos),
    ];
    const shown = part ?? { left: 0, top: 0, right, bottom };
    const scale = Math.min(
      wanted,
      LARGEST_RENDERING / Math.max(shown.right - shown.left, shown.bottom - shown.top, 1),
    );
    const [width, height] = [shown.right - shown.left, shown.bottom - shown.top].map((side) =>
      Math.max(1, Math.round(side * scale)),
    ) as [number, number];
    const turned: Matrix = times(
      [1, 0, 0, 1, -across / 2, -down / 2],
      [cos, sin, -sin, cos, right / 2 - shown.left, bottom / 2 - shown.top],
    );
    const stride = width * (isGrey ? 1 : 4);
    const pixels = pdfium.allocate(stride * height);
    pdfium.bytesAt(pixels, stride * height).fill(255);
    const bitmap = api.FPDFBitmap_CreateEx(
      width,
      height,
      isGrey ? GREY : COLOUR_WITH_OPACITY,
      pixels,
      stride,
    );
    pdfium.setFloats([...times(turned, [scale, 0, 0, scale, 0, 0]), 0, 0, width, height]);
    api.FPDF_RenderPageBitmapWithMatrix(
      bitmap,
      page,
      scratch,
      scratch + 24,
      WITH_ANNOTATIONS | LIMITED_IMAGE_CACHE | (isGrey ? 0 : AS_RGB),
    );
    const data = pdfium.bytesAt(pixels, stride * height).slice();
    api.FPDFBitmap_Destroy(bitmap);
    pdfium.free(pixels);
    return { width, height, data, scale };
  }
}
