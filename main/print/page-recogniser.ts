import { availableParallelism } from 'node:os';
import { BookError, isOutOfReach } from '../../player-core/book/book-error.ts';
import { emptyPage, lengthOfWords, type PrintedPage } from '../../player-core/formats/print/printed-page.ts';
import type { RenderedPage } from './print-file.ts';
import { Overwhelmed, PrintThread } from './print-thread.ts';
import type { RecognisedPage, RecognisedPages } from './recognised-pages.ts';
import { type ScanLanguage, tagOfScanLanguage } from './scan-languages.ts';
import type { Recognition } from './tesseract.ts';

/** Each thread takes about 200 MB. */
export const PAGES_AT_ONCE = Math.min(3, availableParallelism());
const LONGEST_PAGE_MS = 180_000;
/** A confidence of Tesseract's. Text that is upside down, or in another script, gets less than this. */
const PLAUSIBLE = 70;
/** No other language betters this. */
const CERTAIN = 95;
/** Below this, what was found is not text. */
const HOPELESS = 40;
/** A page with so many characters settles the language for those after it. */
const TELLING_LENGTH = 400;

/** One page that waits for a thread, or is being recognised in one. */
interface Task {
  /** The reader waits for it. */
  isUrgent: boolean;
  readonly stopping: AbortController;
  readonly result: Promise<PrintedPage>;
  start(thread: PrintThread): void;
}

/** The threads are shared by all documents. */
const idle = Array.from({ length: PAGES_AT_ONCE }, () => new PrintThread(LONGEST_PAGE_MS));
const queue: Task[] = [];

function startNext(): void {
  while (idle.length > 0 && queue.length > 0) queue.shift()?.start(idle.pop() as PrintThread);
}

interface Attempt extends Recognition {
  readonly turn: number;
  readonly language: ScanLanguage;
}

/** Recognises the pages of one document, each once. It finds for itself which way up they are, and in which language. */
export class PageRecogniser {
  private readonly underWay = new Map<number, Task>();
  private settled: ScanLanguage | undefined;
  private lastLanguage: string | undefined;
  /** Pages of one scan mostly lie the same way up. */
  private isUpsideDown = false;

  constructor(
    private readonly file: PrintThread,
    readonly kept: RecognisedPages,
    private readonly languages: readonly ScanLanguage[],
  ) {}

  get language(): string | undefined {
    const id = this.settled?.id ?? this.lastLanguage;
    return id && tagOfScanLanguage(id);
  }

  /** A page is done again once a language has been added that may read it better. */
  async recalled(page: number): Promise<PrintedPage | undefined> {
    const kept = await this.kept.recall(page);
    const isCurrent =
      kept &&
      (this.languages.every(({ id }) => kept.languages.includes(id)) ||
        (kept.page.confidence ?? 100) >= CERTAIN);
    if (isCurrent) this.lastLanguage = kept.language;
    return isCurrent ? kept.page : undefined;
  }

  recognise(page: number, isUrgent: boolean): Promise<PrintedPage> {
    const task = this.underWay.get(page) ?? this.enqueue(page);
    const at = queue.indexOf(task);
    task.isUrgent ||= isUrgent;
    if (isUrgent && at > 0) queue.unshift(...queue.splice(at, 1));
    startNext();
    return task.result;
  }

  /** Gives up the pages that nobody waits for, and ends the threads that then have no work. */
  async stop(): Promise<void> {
    const tasks = [...this.underWay.values()].filter(({ isUrgent }) => !isUrgent);
    for (const { stopping } of tasks) stopping.abort();
    await Promise.allSettled(tasks.map(({ result }) => result));
    await Promise.all([...idle, this.file].map((thread) => thread.rest()));
  }

  private enqueue(page: number): Task {
    const stopping = new AbortController();
    const { signal } = stopping;
    let start: Task['start'] = () => {};
    const turn = new Promise<PrintThread>((resolve, reject) => {
      start = resolve;
      signal.addEventListener('abort', () => {
        if (queue.includes(task)) queue.splice(queue.indexOf(task), 1);
        reject(signal.reason);
      });
    });
    const result = turn
      .then((thread) => this.readAndKeep(page, thread, signal))
      .finally(() => this.underWay.delete(page));
    const task = { isUrgent: false, stopping, result, start };
    this.underWay.set(page, task);
    queue.push(task);
    return task;
  }

  private async readAndKeep(page: number, thread: PrintThread, signal: AbortSignal): Promise<PrintedPage> {
    let stopped: Promise<void> | undefined;
    const stopThread = (): void => {
      stopped = thread.stop(signal.reason);
    };
    signal.addEventListener('abort', stopThread);
    try {
      const recognised = await this.read(page, thread, signal);
      await this.kept.keep(page, recognised);
      return recognised.page;
    } catch (error) {
      if (error instanceof Overwhelmed) return emptyPage('too-full');
      if (error instanceof BookError && !isOutOfReach(error)) return emptyPage('damaged');
      throw error;
    } finally {
      signal.removeEventListener('abort', stopThread);
      await stopped;
      idle.push(thread);
      startNext();
    }
  }

  private async read(page: number, thread: PrintThread, signal: AbortSignal): Promise<RecognisedPage> {
    const { file } = this;
    const usual = this.settled ?? (this.languages[0] as ScanLanguage);
    const languages = this.languages.map(({ id }) => id);
    // The language loads meanwhile. If that fails, so does the first attempt.
    thread.run('recognise', undefined, usual).catch(() => {});
    const [printed, level] = await Promise.all([file.run('readPage', page), file.run('turnToLevel', page)]);
    if (level === undefined)
      return {
        page: { ...printed, state: printed.words.length > 0 ? 'text' : 'recognised' },
        language: usual.id,
        languages,
      };
    const pictures = new Map<number, RenderedPage>();
    const attempt = async (turn: number, language: ScanLanguage): Promise<Attempt> => {
      const picture =
        pictures.get(turn) ?? (await file.run('render', page, { turn, scale: undefined, isGrey: true }));
      pictures.set(turn, picture);
      signal.throwIfAborted();
      return { ...((await thread.run('recognise', picture, language)) as Recognition), turn, language };
    };
    const best = await this.bestAttempt(level, usual, attempt);
    const { width, height, scale } = pictures.get(best.turn) as RenderedPage;
    const language = tagOfScanLanguage(best.language.id);
    const words = best.confidence < HOPELESS ? [] : best.words.map((word) => ({ ...word, language }));
    this.lastLanguage = best.language.id;
    if (best.confidence >= PLAUSIBLE) this.isUpsideDown = Math.abs(best.turn - level) === 180;
    if (best.confidence >= PLAUSIBLE && lengthOfWords(words) >= TELLING_LENGTH) this.settled = best.language;
    // A slide may be a few words of real text on a photograph.
    if (
      printed.words.length > 0 &&
      (lengthOfWords(words) < 1.5 * lengthOfWords(printed.words) ||
        best.confidence < (HOPELESS + PLAUSIBLE) / 2)
    )
      return { page: { ...printed, state: 'text' }, language: usual.id, languages };
    const sheet = { left: 0, top: 0, right: width / scale, bottom: height / scale };
    const found = {
      width: sheet.right,
      height: sheet.bottom,
      turn: words.length > 0 ? best.turn : 0,
      words,
      pictures: words.length > 0 ? [] : [sheet],
    };
    return {
      page: { ...emptyPage('recognised'), ...found, comments: printed.comments, confidence: best.confidence },
      language: best.language.id,
      languages,
    };
  }

  private async bestAttempt(
    level: number,
    usual: ScanLanguage,
    attempt: (turn: number, language: ScanLanguage) => Promise<Attempt>,
  ): Promise<Attempt> {
    const first = level + (this.isUpsideDown ? 180 : 0);
    let best = await attempt(first, usual);
    const tryAlso = async (turn: number, language: ScanLanguage): Promise<void> => {
      const other = await attempt(turn, language);
      if (other.confidence > best.confidence) best = other;
    };
    const tryOthersUntil = async (confidence: number, turn: number): Promise<void> => {
      for (const language of this.languages)
        if (language !== usual && best.confidence < confidence) await tryAlso(turn, language);
    };
    if (best.confidence < PLAUSIBLE) await tryAlso(level + (this.isUpsideDown ? 0 : 180), usual);
    const isInDoubt = !this.settled || best.confidence < (PLAUSIBLE + CERTAIN) / 2;
    if (isInDoubt) await tryOthersUntil(CERTAIN, best.confidence < PLAUSIBLE ? level : best.turn);
    // Text in another script is as hard to read either way up.
    await tryOthersUntil(PLAUSIBLE, level + 180);
    // A few short lines, or a table, may have misled the search for the level.
    if (Math.abs(level) > 45 && best.confidence < PLAUSIBLE) await tryAlso(0, usual);
    return best;
  }
}
