import { LRUCache } from 'lru-cache';
import { BookError } from '../../book/book-error.ts';
import { type CodedMessage, coded } from '../../book/coded-message.ts';
import { codedFinding, type Finding } from '../../book/finding.ts';
import { guessLanguage, languageThatFits } from '../documents/language.ts';
import { PageReader, type ReadPage, sampledPages } from './page-reader.ts';
import { type PageHeading, type PageSection, sectionOf } from './page-section.ts';
import type { PageRemark, PrintedPlace, PrintOverview } from './print-files.ts';
import { idOfEntry, isOfUse, navigationOf } from './print-navigation.ts';
import type { OutlineEntry, PrintedPage, PrintFacts } from './printed-page.ts';
import { marksOn, runsOfPhrase } from './printed-place.ts';
import { documentOf } from './read-print.ts';
import { type Folio, labelsFrom } from './running-heads.ts';

/** The file that a document is read from. Pages are counted from 0. */
export interface PageSource {
  readonly name: string;
  readonly facts: PrintFacts;
  /** What the file itself says is on a page. */
  readPage(page: number): Promise<PrintedPage>;
  /** What an earlier recognition found, if that has been kept. */
  recalled(page: number): Promise<PrintedPage | undefined>;
  /** An urgent page is recognised before any other that waits. */
  recognise(page: number, isUrgent: boolean): Promise<PrintedPage>;
  /** The language that scans have been recognised in. */
  scanLanguage(): string | undefined;
}

/** What is kept of a page that has been read. Its words and their places are read again when they are asked for. */
interface KeptPage {
  /** Its blocks, as JSON. */
  readonly json: string;
  readonly headings: readonly PageHeading[];
  readonly remark: PageRemark | undefined;
  readonly isTagged: boolean;
  readonly hasUndescribedPicture: boolean;
  readonly wasRecognised: boolean;
}

const PAGES_AT_HAND = 16;
/** The file is asked for so many pages ahead, so that reading them and laying them out go on side by side. */
const READ_AHEAD = 4;

/** A PDF or a picture of print, read a page at a time and in any order. */
export class PrintedDocument {
  /** The scans that have been met and not yet recognised. */
  private readonly waiting = new Set<number>();
  private hasScans = false;
  private readonly kept = new Map<number, KeptPage>();
  private readonly folios: (Folio | undefined)[] = [];
  private readonly pages = new LRUCache<number, Promise<PrintedPage>>({ max: PAGES_AT_HAND });
  private readonly read = new WeakMap<PrintedPage, ReadPage>();
  private readonly outline: readonly OutlineEntry[];
  private labels: readonly string[] | undefined;
  private surveying: Promise<void> | undefined;

  private constructor(
    private readonly source: PageSource,
    private readonly reader: PageReader,
    private readonly language: string | undefined,
  ) {
    this.outline = isOfUse(source.facts.outline) ? source.facts.outline : [];
  }

  static async open(source: PageSource): Promise<PrintedDocument> {
    const { pageCount, language: stated } = source.facts;
    const indexes = sampledPages(pageCount);
    const sample = new Map(
      await Promise.all(indexes.map(async (page) => [page, await source.readPage(page)] as const)),
    );
    const reader = new PageReader(sample);
    const document = new PrintedDocument(
      source,
      reader,
      await languageOf(reader.sampleText, stated, [...sample.values()]),
    );
    // The first pages come last, so that they are the ones that stay at hand.
    for (const [page, printed] of [...sample].reverse()) {
      const known = await document.withKeptRecognition(printed, page);
      document.pages.set(page, Promise.resolve(known));
      if (known.state !== 'scan') document.folios[page] = reader.folioOf(known, page);
    }
    return document;
  }

  get isWhole(): boolean {
    return this.kept.size === this.source.facts.pageCount;
  }

  /** Whether any page has been read that has something to say. */
  get hasText(): boolean {
    return [...this.kept.values()].some(({ json, remark }) => remark !== undefined || json !== '[]');
  }

  /** Reads every page that needs no recognition, and notes those that do. */
  survey(): Promise<void> {
    this.surveying ??= this.readAll().catch((error: unknown) => {
      this.surveying = undefined;
      throw error;
    });
    return this.surveying;
  }

  /** Reads all that is left. Recognition goes on from the page that was last asked for, and keeps `atOnce` pages under way. */
  async finish(
    atOnce: number,
    nextPage: () => number,
    onProgress: (share: number) => void,
    isStopped: () => boolean,
  ): Promise<void> {
    const { pageCount } = this.source.facts;
    const taken = new Set<number>();
    onProgress(this.kept.size / pageCount);
    const work = async (): Promise<void> => {
      for (let step = 0; step < pageCount && !isStopped(); step++) {
        const page = (nextPage() + step) % pageCount;
        if (taken.has(page)) continue;
        taken.add(page);
        await this.keep(page, false);
        onProgress(this.kept.size / pageCount);
        step = -1;
      }
    };
    await Promise.all(Array.from({ length: atOnce }, work));
  }

  /** Whether the page can be given with no wait for recognition. */
  async isReady(page: number): Promise<boolean> {
    if (this.kept.has(page)) return true;
    const needed = await Promise.all([page, Math.max(0, page - 1)].map((one) => this.pageAsKnown(one)));
    return needed.every(({ state }) => state !== 'scan');
  }

  /** A `PageFile`, as JSON. */
  async pageFile(page: number): Promise<string> {
    const { json, remark } = await this.keep(page, true);
    return `${JSON.stringify({ label: this.labelsNow()[page], remark }).slice(0, -1)},"blocks":${json}}`;
  }

  async placeOf(page: number, id: string, charOffset: number): Promise<PrintedPlace> {
    const section = await this.sectionOf(page, true);
    const document = documentOf(
      { label: '1', remark: (await this.keep(page, true)).remark, blocks: section.blocks },
      undefined,
    );
    const { runs, current } = runsOfPhrase(document, section, id, charOffset);
    const shown = current?.page ?? page;
    return {
      page: shown,
      boxes: marksOn(
        await this.pageAsKnown(shown),
        runs.filter((run) => run.page === shown),
      ),
    };
  }

  /** In degrees clockwise. */
  async turnOf(page: number): Promise<number> {
    return (await this.pageAsKnown(page)).turn;
  }

  overview(): PrintOverview {
    const { format, title, author, pageCount } = this.source.facts;
    const inOrder = [...this.kept].sort(([one], [other]) => one - other);
    const headings = inOrder.flatMap(([page, { headings: own, isTagged }]) =>
      own.map((heading) => ({ ...heading, page, isTagged })),
    );
    return {
      format,
      title,
      author,
      language: this.language ?? this.source.scanLanguage(),
      pageCount,
      navigation: navigationOf(this.outline, headings, this.labelsNow(), this.isWhole),
      findings: this.findings(inOrder),
      sample: this.reader.sample,
      headway: { isWhole: this.isWhole, hasScans: this.hasScans, pagesToRecognise: this.waiting.size },
    };
  }

  private findings(pages: readonly (readonly [number, KeptPage])[]): Finding[] {
    const { name: file, facts } = this.source;
    const told = (severity: Finding['severity'], rule: string, message: CodedMessage): Finding => ({
      ...codedFinding(severity, rule, file, message),
      isTold: true,
    });
    const listOf = (...remarks: PageRemark[]): string =>
      // A list that grew would be told again and again.
      this.isWhole
        ? pages
            .flatMap(([page, { remark }]) =>
              remark && remarks.includes(remark) ? this.labelsNow()[page] : [],
            )
            .join(', ')
        : '';
    const [poor, lost] = [listOf('poor'), listOf('damaged', 'too-full')];
    const findings = facts.faults.map((fault) => codedFinding('error', 'left-out', file, fault));
    if (this.hasScans)
      findings.push(
        told(
          'note',
          'recognised',
          coded('The text of {file} is recognised from pictures of its pages, so it may have mistakes.', {
            file,
          }),
        ),
      );
    if (poor)
      findings.push(
        told(
          'warning',
          'recognised',
          coded('These pages of {file} were hard to recognise, so do not trust their text: {pages}.', {
            file,
            pages: poor,
          }),
        ),
      );
    if (lost)
      findings.push(
        codedFinding(
          'error',
          'left-out',
          file,
          coded('These pages of {file} cannot be read: {pages}.', { file, pages: lost }),
        ),
      );
    if (pages.some(([, page]) => page.hasUndescribedPicture && !page.wasRecognised))
      findings.push(
        told(
          'note',
          'undescribed',
          coded('{file} has pictures with no description, which are not spoken.', { file }),
        ),
      );
    return findings;
  }

  /** The file's own labels win, unless they only count its pages. */
  private labelsNow(): readonly string[] {
    const { labels, pageCount } = this.source.facts;
    this.labels ??= labels.some((label, page) => label !== String(page + 1))
      ? labels
      : labelsFrom(this.folios, pageCount);
    return this.labels;
  }

  private async readAll(): Promise<void> {
    const { pageCount } = this.source.facts;
    for (let page = 0; page < pageCount; page++) {
      for (let ahead = page + 1; ahead <= page + READ_AHEAD && ahead < pageCount; ahead++)
        if (!this.kept.has(ahead)) this.pageAsKnown(ahead).catch(() => {});
      if (await this.isReady(page)) await this.keep(page, false);
    }
  }

  private async keep(page: number, isUrgent: boolean): Promise<KeptPage> {
    const known = this.kept.get(page);
    if (known) return known;
    const { blocks, headings } = await this.sectionOf(page, isUrgent);
    const { remark, isTagged, hasUndescribedPicture, printed } = await this.whenRead(page, isUrgent);
    const kept = {
      json: JSON.stringify(blocks),
      headings,
      remark,
      isTagged,
      hasUndescribedPicture,
      wasRecognised: printed.state === 'recognised',
    };
    this.kept.set(page, kept);
    return kept;
  }

  private async sectionOf(page: number, isUrgent: boolean): Promise<PageSection> {
    const { name, facts } = this.source;
    if (page >= facts.pageCount) throw BookError.missing(`${name}, ${page + 1}`);
    const [own, before] = await Promise.all([
      this.whenRead(page, isUrgent),
      page > 0 ? this.whenRead(page - 1, isUrgent) : undefined,
    ]);
    const entries = this.outline.flatMap((entry, index) =>
      entry.page === page
        ? { ...entry, id: idOfEntry(index), top: entry.top && entry.top * own.printed.height }
        : [],
    );
    const { text, vocabulary } = own;
    return sectionOf({
      text,
      before: before?.text,
      isLast: page === facts.pageCount - 1,
      vocabulary,
      language: this.language,
      entries,
    });
  }

  private async whenRead(page: number, isUrgent: boolean): Promise<ReadPage> {
    let printed = await this.pageAsKnown(page);
    if (printed.state === 'scan') {
      printed = await this.source.recognise(page, isUrgent);
      this.pages.set(page, Promise.resolve(printed));
      this.waiting.delete(page);
      this.hasScans ||= printed.state === 'recognised';
    }
    return this.readPage(printed, page);
  }

  private readPage(printed: PrintedPage, page: number): ReadPage {
    const read = this.read.get(printed) ?? this.reader.read(printed, page);
    this.read.set(printed, read);
    if (read.folio && !this.folios[page]) this.labels = undefined;
    this.folios[page] = read.folio;
    return read;
  }

  private pageAsKnown(page: number): Promise<PrintedPage> {
    const known = this.pages.get(page);
    if (known) return known;
    const loading = this.source.readPage(page).then((printed) => this.withKeptRecognition(printed, page));
    this.pages.set(page, loading);
    loading.catch(() => this.pages.delete(page));
    return loading;
  }

  private async withKeptRecognition(printed: PrintedPage, page: number): Promise<PrintedPage> {
    const known = (printed.state === 'scan' && (await this.source.recalled(page))) || printed;
    if (known.state === 'scan') this.waiting.add(page);
    else this.waiting.delete(page);
    // A page with a few words of its own may turn out to have no more.
    this.hasScans ||= known.state === 'recognised' || (known.state === 'scan' && known.words.length === 0);
    return known;
  }
}

/** Many programs state the language of their own menus, so a long text in another one overrules that unless it has tags. */
async function languageOf(
  text: string,
  stated: string,
  sample: readonly PrintedPage[],
): Promise<string | undefined> {
  const middle = text.slice(Math.max(0, text.length / 2 - 10_000));
  const guessed = await guessLanguage(middle);
  const isTagged = sample.some(({ tags }) => tags.length > 0);
  const fits =
    stated !== '' && languageThatFits(middle.match(/\p{L}{3}/gu)?.at(-1) ?? 'a', [stated]) === stated;
  const agrees = guessed === undefined || stated.toLowerCase().split('-')[0] === guessed;
  return (fits && (agrees || isTagged || text.length < 1000)) || (agrees && stated) ? stated : guessed;
}
