import { PROTECTED } from '../book/book-error.ts';
import { CodedError, coded } from '../book/coded-message.ts';
import type { BookmarkSet } from '../marks/bookmark-set.ts';
import { bookmarkSetOf } from '../marks/read-bmk.ts';
import { writeBmk } from '../marks/write-bmk.ts';
import { element } from '../writers/markup.ts';
import { childElement, childElements, descendants, textOf, type XmlElement } from '../xml/xml-element.ts';
import { type DaisyOnlineSession, Fault, isTrue, leaf } from './daisy-online-session.ts';
import {
  type Announcement,
  addressOf,
  type Issue,
  type LibraryAnswer,
  type LibraryBook,
  type LibraryLabel,
  type LibraryMenu,
  type LibraryQuestion,
  type LibraryService,
} from './library-service.ts';

const MOST_ITEMS = 10_000;
/** A search may ask where to look, and then for the words, and then how to sort. */
const MOST_SEARCH_STEPS = 6;
const PRIORITIES: Readonly<Record<string, number>> = { 1: 1, HIGH: 1, 2: 2, MEDIUM: 2 };

/** Gives undefined for the faults that only say that there is no such thing. */
function orNothing(error: unknown): undefined {
  if (error instanceof Fault && ['invalidParameter', 'operationNotSupported'].includes(error.kind))
    return undefined;
  throw error;
}

/** The DAISY Online Delivery protocol, in versions 1.0 and 2.0. */
export class DaisyOnline implements LibraryService {
  constructor(private readonly session: DaisyOnlineSession) {}

  /** Version 1 tells the due date only with the resources. */
  async books(): Promise<LibraryBook[]> {
    if (this.session.version === 2) return this.list('bookshelf', 'issued');
    const expired = (await this.list('expired', 'expired').catch(orNothing)) ?? [];
    const fresh = (await this.list('new', 'new').catch(orNothing)) ?? [];
    const issued: LibraryBook[] = [];
    for (const book of (await this.list('issued', 'issued').catch(orNothing)) ?? []) {
      const resources = await this.session
        .call('getContentResources', leaf('contentID', book.id))
        .catch((error: unknown) => {
          if (!(error instanceof Fault)) throw error;
        });
      issued.push({ ...book, due: resources?.attributes.returnBy ?? null });
    }
    return [...expired, ...issued, ...fresh].filter(
      (book, index, all) => all.findIndex(({ id }) => id === book.id) === index,
    );
  }

  /** It answers each question for text with the words, and each other question with its first choice. */
  async search(words: string): Promise<LibraryBook[]> {
    const cannot = new CodedError(
      coded('This library has no search. Browse its menus, or use its web site.'),
    );
    if (!isTrue(textOf(childElement(await this.session.serviceAttributes(), 'supportsSearch')))) throw cannot;
    let menu = await this.ask([{ question: 'search' }]);
    let hasAsked = false;
    for (let step = 0; step < MOST_SEARCH_STEPS && menu.questions.length > 0; step++) {
      const asksForText = menu.questions.some(({ choices }) => choices.length === 0);
      // Text that is asked for a second time means that nothing was found.
      if (hasAsked && asksForText) return [];
      hasAsked ||= asksForText;
      menu = await this.ask(
        menu.questions.flatMap(({ id, choices, allowsSeveral }) =>
          (choices.length === 0 ? [{ id: words }] : choices.slice(0, allowsSeveral ? undefined : 1)).map(
            (choice) => ({ question: id, value: choice.id }),
          ),
        ),
      );
    }
    if (!hasAsked) throw cannot;
    return [...menu.books];
  }

  async ask(answers: readonly LibraryAnswer[]): Promise<LibraryMenu> {
    if (answers[0]?.question === 'default' && !(await this.session.offers('DYNAMIC_MENUS')))
      return { questions: [], books: await this.books() };
    const responses = answers.map(({ question, value }) =>
      element('userResponse', { questionID: question, value }),
    );
    const reply = await this.session.call('getQuestions', element('userResponses', {}, responses));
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

  /** The order of the calls is that of the Content Retrieval Sequence. */
  async issue(id: string): Promise<Issue> {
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
      throw new CodedError(
        coded('The library will not lend this book now. You may have to return another first.'),
      );
    const list = await session.call(
      'getContentResources',
      content,
      session.version === 2 ? leaf('accessType', 'DOWNLOAD') : '',
    );
    const resources = childElements(list, 'resource').map(({ attributes }) => attributes);
    if (resources.some(({ mimeType }) => mimeType?.startsWith('application/x-pdtb')))
      throw new CodedError(PROTECTED);
    return {
      title: textOf(facts.find(({ name }) => name === 'title')) || id,
      due: list.attributes.returnBy ?? about?.attributes.returnBy ?? null,
      requiresReturn: session.version === 2 || isTrue(about?.attributes.requiresReturn),
      resources: resources.map(({ uri, localURI = '', size, lastModifiedDate }) => ({
        url: addressOf(uri, session.account.url),
        path: localURI.replace(/(%[0-9a-f]{2})+/gi, decodeOrKeep),
        size: Number(size) > 0 ? Number(size) : undefined,
        modified: lastModifiedDate,
      })),
    };
  }

  /** A book that the library no longer knows as lent counts as returned. */
  async giveBack(id: string): Promise<void> {
    const result = await this.session.call('returnContent', leaf('contentID', id)).catch(orNothing);
    if (result && !isTrue(textOf(result))) throw new Fault('', 'returnContent');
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

  /** The protocol carries no audio notes. */
  async setMarks(id: string, set: BookmarkSet): Promise<void> {
    const { session } = this;
    if (!(await session.offers('SET_BOOKMARKS'))) return;
    const marks = set.marks.map((mark) => ({ ...mark, audio: undefined, language: undefined }));
    const xml = writeBmk({ ...set, marks, tracks: [] }).replace(/^.*?(?=<bookmarkSet)/s, '');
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

  private async list(name: string, state: LibraryBook['state']): Promise<LibraryBook[]> {
    return (await this.items(name)).map((item) => {
      const { text: title, audio } = this.labelOf(item);
      return { id: item.attributes.id ?? '', title, state, due: item.attributes.returnBy ?? null, audio };
    });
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
    const label = childElement(holder, 'label');
    const { uri, rangeBegin, rangeEnd = '' } = childElement(label, 'audio')?.attributes ?? {};
    const range = rangeBegin ? `#bytes=${rangeBegin}-${rangeEnd}` : '';
    return {
      text: textOf(childElement(label, 'text')),
      audio: uri && addressOf(uri + range, this.session.account.url),
    };
  }
}

function decodeOrKeep(escaped: string): string {
  try {
    return decodeURIComponent(escaped);
  } catch {
    return escaped;
  }
}
