import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { decodeHTML } from 'entities/decode';
import { CodedError, coded } from '../../player-core/book/coded-message.ts';
import { reversed } from '../../player-core/formats/print/lines.ts';
import { lengthOfWords, type PrintedWord } from '../../player-core/formats/print/printed-page.ts';
import { PRINT_TOOLS } from '../app-paths.ts';
import type { RenderedPage } from './print-file.ts';
import type { ScanLanguage } from './scan-languages.ts';
import { isUnevenlyLit } from './straighten.ts';

/** As much of the package tesseract.js-core as is used. It has no types of its own. */
interface TesseractCore {
  readonly FS: { writeFile(path: string, bytes: Uint8Array): void; unlink(path: string): void };
  readonly TessBaseAPI: new () => {
    Init(folder: string, language: string, engine: number): number;
    SetVariable(name: string, value: string): boolean;
    SetPageSegMode(mode: number): void;
    /** It reads the file /input. */
    SetImageFile(orientation: number, angle: number): number;
    GetHOCRText(page: number): string;
    Clear(): void;
  };
}

export interface Recognition {
  readonly words: readonly PrintedWord[];
  /** From 0 to 100: the mean over the characters. */
  readonly confidence: number;
}

interface FoundLine {
  readonly words: readonly (Omit<PrintedWord, 'size' | 'top' | 'bottom' | 'order'> & {
    readonly confidence: number;
  })[];
  readonly size: number;
}

const LSTM_ONLY = 1;
const AUTOMATIC_LAYOUT = 3;
/** Otsu's method. */
const ONE_THRESHOLD = '0';
/** Sauvola's method. */
const LOCAL_THRESHOLD = '2';
/** A line that Tesseract is less sure of than this is specks, or a part of a picture. */
const NOISE = 30;
/** Tesseract measures a line to within this share. */
const SIZE_ERROR = 0.13;

/** Tesseract in WebAssembly, for one language. It is given its core and its language, so it fetches nothing. */
export class Tesseract {
  private constructor(
    private readonly core: TesseractCore,
    private readonly api: InstanceType<TesseractCore['TessBaseAPI']>,
  ) {}

  static async load({ id, file }: ScanLanguage): Promise<Tesseract> {
    const start: (options: object) => Promise<TesseractCore> = createRequire(import.meta.url)(
      join(PRINT_TOOLS, 'tesseract.cjs'),
    );
    const silently = (): void => {};
    const core = await start({
      wasmBinary: await readFile(join(PRINT_TOOLS, 'tesseract.wasm')),
      print: silently,
      printErr: silently,
    });
    const api = new core.TessBaseAPI();
    try {
      const bytes = await readFile(file);
      core.FS.writeFile(
        '/language.traineddata',
        bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes) : bytes,
      );
      if (api.Init('/', 'language', LSTM_ONLY) !== 0) throw new Error('Tesseract refused the language.');
    } catch {
      throw new CodedError(
        coded(
          'The file of the language {id} is damaged, or is not one that Tesseract can use. Add it again.',
          { id },
        ),
      );
    }
    core.FS.unlink('/language.traineddata');
    api.SetPageSegMode(AUTOMATIC_LAYOUT);
    return new Tesseract(core, api);
  }

  /** The page is grey. */
  recognise({ width, height, data, scale }: RenderedPage): Recognition {
    const { api, core } = this;
    core.FS.writeFile('/input', Buffer.concat([Buffer.from(`P5 ${width} ${height} 255\n`), data]));
    api.SetVariable('user_defined_dpi', String(Math.max(70, Math.round(72 * scale))));
    api.SetVariable(
      'thresholding_method',
      isUnevenlyLit({ width, height, data }) ? LOCAL_THRESHOLD : ONE_THRESHOLD,
    );
    api.SetImageFile(1, 0);
    const paragraphs = api
      .GetHOCRText(0)
      .split(/<p class=.ocr_par/)
      .slice(1)
      .map((markup) => linesIn(markup, scale));
    api.Clear();
    const lines = paragraphs.flat();
    const usual = medianSize(lines);
    const words = paragraphs.flatMap((own) =>
      own.filter((line) => meanConfidence([line]) >= NOISE).flatMap((line) => sized(line, own, usual)),
    );
    return { words: words.map((word, order) => ({ ...word, order })), confidence: meanConfidence(lines) };
  }
}

/** From the hOCR of one paragraph. */
function linesIn(markup: string, scale: number): FoundLine[] {
  return markup
    .split(/<span class=.ocr_(?=\w+. id=.line)/)
    .slice(1)
    .map((line) => {
      const numbers = (name: string, text: string): number[] =>
        (new RegExp(`${name} ([-\\d. e]+)`).exec(text)?.[1] ?? '').trim().split(' ').map(Number);
      const [[left = 0, , right = 0, bottom = 0], [slope = 0, rise = 0], [size = 0]] = [
        numbers('bbox', line),
        numbers('baseline', line),
        numbers('x_size', line),
      ];
      const baseline = (bottom + rise + (slope * (right - left)) / 2) / scale;
      const words = [...line.matchAll(/<span class=.ocrx_word([^>]*)>(.*?)<\/span>/gs)].map(
        ([, title = '', content = ''], at, all) => {
          const [[start = 0, top = 0, end = 0, foot = 0], [confidence = 0]] = [
            numbers('bbox', title),
            numbers('x_wconf', title),
          ];
          const read = decodeHTML(content.replace(/<[^>]*>/g, ''))
            .replace(/[\u200e\u200f]/g, '')
            .trim();
          // A bullet is taken for a letter or a sign, but is square and stands apart.
          const [next = 0] = numbers('bbox', all[1]?.[1] ?? '');
          const isBullet =
            at === 0 &&
            /^[eo¢«°*@+®©]$/.test(read) &&
            Math.abs(end - start - foot + top) < 0.12 * size &&
            next - end > 0.55 * size;
          const text = isBullet ? '•' : read;
          const type = { isBold: false, isItalic: false, isMonospaced: false };
          // Tesseract gives a word that runs left in the order of reading.
          return {
            text: /[\u0590-\u08ff]/.test(text) ? reversed(text) : text,
            left: start / scale,
            right: end / scale,
            baseline,
            ...type,
            followsSpace: true,
            confidence,
          };
        },
      );
      return { words: words.filter(({ text }) => text !== ''), size: size / scale };
    });
}

function meanConfidence(lines: readonly FoundLine[]): number {
  const words = lines.flatMap((line) => line.words);
  const total = words.reduce((sum, { confidence, text }) => sum + confidence * text.length, 0);
  return total / (lengthOfWords(words) || 1);
}

/** By the characters. */
function medianSize(lines: readonly FoundLine[]): number {
  let left = lengthOfWords(lines.flatMap(({ words }) => words)) / 2;
  for (const line of lines.toSorted((one, other) => one.size - other.size)) {
    left -= lengthOfWords(line.words);
    if (left <= 0) return line.size;
  }
  return 0;
}

/** A line takes the size of its paragraph, and that the size of the page, where they are near enough. */
function sized(
  line: FoundLine,
  paragraph: readonly FoundLine[],
  usual: number,
): Omit<PrintedWord, 'order'>[] {
  const nearest = (size: number, other: number, error: number): number =>
    Math.abs(size - other) < error * other ? other : size;
  const size =
    nearest(
      nearest(line.size, medianSize(paragraph), 2 * SIZE_ERROR),
      usual,
      paragraph.length > 2 ? SIZE_ERROR / 1.5 : SIZE_ERROR,
    ) || 10;
  return line.words.map(({ confidence: _, ...word }) => ({
    ...word,
    size,
    top: word.baseline - 0.8 * size,
    bottom: word.baseline + 0.2 * size,
  }));
}
