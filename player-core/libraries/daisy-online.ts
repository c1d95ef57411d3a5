import { PROTECTED } from '../book/book-error.ts';
import { CodedError, coded } from '../book/coded-message.ts';
import type { BookmarkSet } from '../marks/bookmark-set.ts';
import { bookmarkSetOf } from '../marks/read-bmk.ts';
import { writeBmk } from '../marks/write-bmk.ts';
import type { Point } from '../store/book-record.ts';
import { element } from '../writers/markup.ts';
import { childElement, childElements, descendants, textOf, type XmlElement } from '../xml/xml-element.ts';
import {
  type DaisyOnlineSession,
  Fault,
  ignoreRefusal,
  isRefusal,
  isTrue,
  leaf,
} from './daisy-online-session.ts';
import {
  type Announcement,
  addressOf,
  authorsAmong,
  decodePath,
  type Issue,
  isTermsRefusal,
  type LibraryAnswer,
  type LibraryBook,
  type LibraryLabel,
  type LibraryMenu,
  type LibraryQuestion,
  type LibraryService,
  NO_SEARCH,
  type ReturnOutcome,
} from './library-service.ts';
import { MenuSearch } from './menu-search.ts';
import type { Publication } from './opds-feed.ts';

const MOST_ITEMS = 10_000;
/** Version 1 takes a request for the authors of each book, so only this many are asked for with one list. */
const MOST_AUTHOR_REQUESTS = 50;
const PRIORITIES: Readonly<Record<string, number>> = { 1: 1, HIGH: 1, 2: 2, MEDIUM: 2 };

/** Gives undefined for the faults that only say that there is no such thing. */
function orNothing(error: unknown): undefined {
  if (error instanceof Fault && ['invalidParameter', 'operationNotSupported'].includes(error.kind))
    return undefined;
  throw error;
}

class NotLent extends CodedError {
  constructor() {
    super(coded('The library will not lend this book now. You may have to return another first.'));
  }
}

function creatorsIn(about: XmlElement | undefined): string[] | undefined {
  const creators = descendants(about).filter(({ name }) => name === 'creator');
  return authorsAmong(creators.map(textOf));
}

/** The DAISY Online Delivery protocol, in versions 1.0 and 2.0. */
export class DaisyOnline implements LibraryService {
  /** `seen` holds what has been learnt of the books met so far. The host keeps it between runs. */
  constructor(
    private readonly session: DaisyOnlineSession,
    private readonly seen = new Map<string, Publication>(),
  ) {}

  /** Version 1 tells the due date only with the resources. */
  async books(): Promise<LibraryBook[]> {
    if (this.session.version === 2) return this.list('bookshelf', 'issued');
    const expired = (await this.list('expired', 'expired').catch(orNothing)) ?? [];
    const fresh = (await this.list('new', 'new').catch(orNothing)) ?? [];
    const issued: LibraryBook[] = [];
    for (const book of (await this.list('issued', 'issued').catch(orNothing)) ?? []) {
      const resources = await this.session
        .call('getContentResources', leaf('contentID', book.id))
        .catch(ignoreRefusal);
      issued.push({ ...book, due: resources?.attributes.returnBy ?? null });
    }
    return [...expired, ...issued, ...fresh].filter(
      (book, index, all) => all.findIndex(({ id }) => id === book.id) === index,
    );
  }

  async search(words: string): Promise<LibraryBook[]> {
    const attributes = await this.session.serviceAttributes();
    if (!isTrue(textOf(childElement(attributes, 'supportsSearch')))) throw new CodedError(NO_SEARCH);
    const books = await new MenuSearch((answers) => this.menuFor(answers), words).run();
    for (const { id, title } of books)
      this.seen.set(id, { id, title, links: [], ...this.seen.get(id), foundBy: words });
    return books;
  }

  async ask(answers: readonly LibraryAnswer[]): Promise<LibraryMenu> {
    if (answers[0]?.question === 'default' && !(await this.session.offers('DYNAMIC_MENUS')))
      return { questions: [], books: await this.books() };
    return this.menuFor(answers);
  }

  private async menuFor(answers: readonly LibraryAnswer[]): Promise<LibraryMenu> {
    const reply = await this.session.getQuestions(answers);
    const list = textOf(childElement(reply, 'contentListRef'));
    const questions = childElements(reply).flatMap((question): LibraryQuestion[] => {
      const { id = '', allowMultipleSelections } = question.attributes;
      const inputs = childElements(childElement(question, 'inputTypes'));
      const wantsAudio = inputs.length > 0 && inputs.every(({ attributes }) => attributes.type === 'AUDIO');
      if (!question.name.endsWith('Question') || wantsAudio) return [];
      const choices = childElements(childElement(question, 'choices')).map((choice) => ({
        id: choice.attributes.id ?? '',
        ...this.labelOf(choice),
      }));
      return [{ id, choices, label: this.labelOf(question), allowsSeveral: isTrue(allowMultipleSelections) }];
    });
    return {
      questions,
      label: childElement(reply, 'label') && this.labelOf(reply),
      books: list ? await this.list(list, 'new') : [],
    };
  }

  /**
   * A service may lend only what it has put before the reader. Sweden's takes a book onto the shelf by a menu of its own,
   * and KADOS lends only what the last search has listed. So each of these is tried after a refusal.
   */
  async issue(id: string): Promise<Issue> {
    const foundBy = this.seen.get(id)?.foundBy;
    const remedies: (() => Promise<unknown>)[] = [() => this.useShelfMenu('addToBookshelf', id)];
    if (foundBy !== undefined)
      remedies.unshift(() => new MenuSearch((answers) => this.menuFor(answers), foundBy).run(id));
    while (true) {
      try {
        return await this.retrieve(id);
      } catch (error) {
        const remedy = remedies.shift();
        if (!remedy || !(isRefusal(error) || error instanceof NotLent)) throw error;
        await remedy().catch(ignoreRefusal);
      }
    }
  }

  /** The order of the calls is that of the Content Retrieval Sequence. */
  private async retrieve(id: string): Promise<Issue> {
    const { session } = this;
    const content = leaf('contentID', id);
    const about =
      session.version === 1
        ? await session.call('getContentMetadata', content)
        : await this.putOnBookshelf(id);
    const facts = descendants(about);
    if (facts.some(({ name, attributes }) => name === 'meta' && attributes.name === 'pdtb2:specVersion'))
      throw new CodedError(PROTECTED);
    if (session.version === 1 && !isTrue(textOf(await session.call('issueContent', content))))
      throw new NotLent();
    const isStreamOnly = textOf(childElement(about, 'accessPermission')) === 'STREAM_ONLY';
    const list = await session.call(
      'getContentResources',
      content,
      session.version === 2 ? leaf('accessType', isStreamOnly ? 'STREAM' : 'DOWNLOAD') : '',
    );
    const resources = childElements(list, 'resource').map(({ attributes }) => attributes);
    if (resources.some(({ mimeType }) => mimeType?.startsWith('application/x-pdtb')))
      throw new CodedError(PROTECTED);
    return {
      title: textOf(facts.find(({ name }) => name === 'title')) || id,
      authors: creatorsIn(about),
      isStreamOnly,
      due: list.attributes.returnBy ?? about?.attributes.returnBy ?? null,
      requiresReturn: session.version === 2 || isTrue(about?.attributes.requiresReturn),
      resources: resources.map(({ uri, localURI = '', size, lastModifiedDate }) => ({
        url: addressOf(uri, session.account.url),
        path: decodePath(localURI),
        size: Number(size) > 0 ? Number(size) : undefined,
        modified: lastModifiedDate,
      })),
    };
  }

  /** A refusal may only mean that the book is back already, so the library's own list decides. Sweden's service returns by a menu. */
  async giveBack(id: string): Promise<ReturnOutcome> {
    let refusal = new Fault('', 'returnContent');
    try {
      if (isTrue(textOf(await this.session.call('returnContent', leaf('contentID', id))))) return 'returned';
    } catch (error) {
      if (!isRefusal(error)) throw error;
      refusal = error;
    }
    if (!(await this.lentItem(id))) return 'returned';
    await this.useShelfMenu('removeFromBookshelf', id).catch(ignoreRefusal);
    const item = await this.lentItem(id);
    if (!item) return 'returned';
    const hasNoDueDate = this.session.version === 2 && item.attributes.returnBy === undefined;
    if (refusal.kind === 'invalidParameter' && hasNoDueDate) return 'not-a-loan';
    throw refusal;
  }

  /** The protocol tells of terms that are waiting only by refusing another request. */
  async awaitsTerms(): Promise<boolean> {
    if (this.session.version === 1) return false;
    try {
      await this.items('bookshelf');
      return false;
    } catch (error) {
      if (isTermsRefusal(error)) return true;
      throw error;
    }
  }

  async terms(): Promise<LibraryLabel | undefined> {
    if (this.session.version === 1) return undefined;
    const label = await this.session.call('getTermsOfService').catch(orNothing);
    return label && this.readLabel(label);
  }

  async acceptTerms(): Promise<void> {
    if (!isTrue(textOf(await this.session.call('acceptTermsOfService'))))
      throw new Fault('', 'acceptTermsOfService');
  }

  async announcements(): Promise<Announcement[]> {
    if (!(await this.session.offers('SERVICE_ANNOUNCEMENTS'))) return [];
    const rank = ({ attributes }: XmlElement): number => PRIORITIES[attributes.priority ?? ''] ?? 3;
    return childElements(await this.session.call('getServiceAnnouncements').catch(orNothing))
      .sort((one, other) => rank(one) - rank(other))
      .map((one) => ({ id: one.attributes.id ?? '', ...this.labelOf(one) }));
  }

  /** An id holds only for the session that gave it, so the list is asked for again. */
  async markAsRead(ids: readonly string[]): Promise<void> {
    const items = (await this.announcements()).flatMap(({ id }) =>
      ids.includes(id) ? leaf('item', id) : [],
    );
    if (items.length > 0) await this.session.call('markAnnouncementsAsRead', element('read', {}, items));
  }

  async marks(id: string): Promise<BookmarkSet | null | undefined> {
    const { session } = this;
    if (!(await session.offers('GET_BOOKMARKS'))) return undefined;
    const reply = await session
      .call('getBookmarks', leaf('contentID', id), session.version === 2 ? leaf('action', 'ALL') : '')
      .catch(orNothing);
    return reply ? bookmarkSetOf(childElement(reply, 'bookmarkSet') ?? reply, id, () => {}) : null;
  }

  /** The protocol carries no audio notes. Norway's service refuses a set whose `uid` is not the content id. */
  async setMarks(id: string, set: BookmarkSet): Promise<void> {
    const { session } = this;
    if (!(await session.offers('SET_BOOKMARKS'))) return;
    // KADOS refuses an empty `ncxRef`, which a book with no headings would give.
    const filled = (point: Point): Point => ({ ...point, ncxRef: point.ncxRef || point.ref });
    const marks = set.marks.map((mark) => ({
      ...mark,
      start: filled(mark.start),
      end: mark.end && filled(mark.end),
      audio: undefined,
      language: undefined,
    }));
    const lastMark = set.lastMark && filled(set.lastMark);
    const xml = writeBmk({ ...set, uid: id, marks, lastMark, tracks: [] }).replace(
      /^.*?(?=<bookmarkSet)/s,
      '',
    );
    const result = await (session.version === 1
      ? session.call('setBookmarks', leaf('contentID', id), xml)
      : session.call(
          'updateBookmarks',
          leaf('contentID', id),
          leaf('action', 'REPLACE_ALL'),
          element('bookmarkObject', {}, xml),
        ));
    if (!isTrue(textOf(result))) throw new Fault('', 'setBookmarks');
  }

  private async putOnBookshelf(id: string): Promise<XmlElement | undefined> {
    const find = async (): Promise<XmlElement | undefined> =>
      (await this.items('bookshelf')).find(({ attributes }) => attributes.id === id);
    const item = await find();
    if (!item) await this.session.call('addContentToBookshelf', leaf('contentID', id));
    return item ?? find();
  }

  private async useShelfMenu(question: 'addToBookshelf' | 'removeFromBookshelf', id: string): Promise<void> {
    if (await this.session.offers('DYNAMIC_MENUS'))
      await this.session.getQuestions([{ question, value: id }]);
  }

  /** The book in the library's list of what the reader has. It rejects if that list cannot be had. */
  private async lentItem(id: string): Promise<XmlElement | undefined> {
    const lent = await this.items(this.session.version === 1 ? 'issued' : 'bookshelf');
    const expired = this.session.version === 1 ? await this.items('expired').catch(orNothing) : [];
    return [...lent, ...(expired ?? [])].find(({ attributes }) => attributes.id === id);
  }

  private async list(name: string, state: LibraryBook['state']): Promise<LibraryBook[]> {
    const books: LibraryBook[] = [];
    let authorRequests = 0;
    for (const item of await this.items(name)) {
      const { id = '', returnBy: due = null } = item.attributes;
      const { text: title, audio } = this.labelOf(item);
      if (this.session.version === 1 && !this.seen.has(id) && authorRequests < MOST_AUTHOR_REQUESTS) {
        authorRequests += 1;
        const about = await this.session
          .call('getContentMetadata', leaf('contentID', id))
          .catch(ignoreRefusal);
        if (about) this.seen.set(id, { id, title, authors: creatorsIn(about), links: [] });
      }
      books.push({ id, title, authors: creatorsIn(item) ?? this.seen.get(id)?.authors, state, due, audio });
    }
    return books;
  }

  /** A service may give a list in parts. */
  private async items(name: string): Promise<XmlElement[]> {
    const items = new Map<string | undefined, XmlElement>();
    for (let before = -1, total = 1; items.size > before && items.size < Math.min(total, MOST_ITEMS); ) {
      before = items.size;
      const list = await this.session.call(
        'getContentList',
        leaf('id', name),
        leaf('firstItem', before),
        leaf('lastItem', -1),
      );
      for (const item of childElements(list, 'contentItem')) items.set(item.attributes.id, item);
      total = Number(list.attributes.totalItems);
    }
    return [...items.values()];
  }

  private labelOf(holder: XmlElement): LibraryLabel {
    return this.readLabel(childElement(holder, 'label'));
  }

  private readLabel(label: XmlElement | undefined): LibraryLabel {
    const { uri, rangeBegin, rangeEnd = '' } = childElement(label, 'audio')?.attributes ?? {};
    const range = rangeBegin ? `#bytes=${rangeBegin}-${rangeEnd}` : '';
    return {
      text: textOf(childElement(label, 'text')),
      audio: uri && addressOf(uri + range, this.session.account.url),
    };
  }
}
