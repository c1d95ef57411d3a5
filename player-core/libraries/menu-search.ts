import { CodedError } from '../book/coded-message.ts';
import { ignoreRefusal, isRefusal } from './daisy-online-session.ts';
import {
  type LibraryAnswer,
  type LibraryBook,
  type LibraryMenu,
  type LibraryQuestion,
  NO_SEARCH,
} from './library-service.ts';

/** A search may ask where to look, and then for the words, and then how to sort. */
const MOST_STEPS = 6;
const MOST_WALKS = 12;

type Ask = (answers: readonly LibraryAnswer[]) => Promise<LibraryMenu>;

/** The index of the choice to take at each question on the way to the words. Past its end the first is taken. */
type Route = readonly number[];

/**
 * A search through the menus of DAISY Online. Only a person can tell which choice means "by title" and which "by author",
 * so every way to the words is walked, each from the start, and what they find is joined.
 */
export class MenuSearch {
  private readonly routes: Route[] = [[]];
  private mainQuestions: readonly LibraryQuestion[] = [];

  constructor(
    private readonly ask: Ask,
    private readonly words: string,
  ) {}

  /** With `wanted`, the search ends at the first list that has that book. */
  async run(wanted?: string): Promise<LibraryBook[]> {
    const mainMenu = await this.ask([{ question: 'default' }]).catch(ignoreRefusal);
    this.mainQuestions = mainMenu?.questions ?? [];
    const found = new Map<string, LibraryBook>();
    let hasSearched = false;
    let refusal: unknown;
    for (const [index, route] of this.routes.entries()) {
      if (index === MOST_WALKS || found.has(wanted ?? '')) break;
      try {
        const books = await this.walk(route);
        hasSearched ||= books !== undefined;
        for (const book of books ?? []) found.set(book.id, book);
      } catch (error) {
        if (!isRefusal(error)) throw error;
        refusal ??= error;
      }
    }
    if (found.size === 0 && refusal) throw refusal;
    if (!hasSearched) throw new CodedError(NO_SEARCH);
    return [...found.values()];
  }

  /** Gives undefined if the route never comes to a question for text. The routes that branch off it are kept for later. */
  private async walk(route: Route): Promise<readonly LibraryBook[] | undefined> {
    const taken: number[] = [];
    let hasSentWords = false;
    const choose = ({ choices, allowsSeveral }: LibraryQuestion): string[] => {
      const ids = choices.map(({ id }) => id);
      if (ids.length === 0) return [this.words];
      if (allowsSeveral) return ids;
      if (hasSentWords) return ids.slice(0, 1);
      if (taken.length >= route.length)
        for (let other = 1; other < ids.length; other++) this.routes.push([...taken, other]);
      const index = route[taken.length] ?? 0;
      taken.push(index);
      return ids.slice(index, index + 1);
    };

    let menu = await this.ask([{ question: 'search' }]);
    for (let step = 0; step < MOST_STEPS && menu.questions.length > 0; step++) {
      const asksForText = menu.questions.some(({ choices }) => choices.length === 0);
      // Text that is asked for a second time means that nothing was found.
      if (hasSentWords && asksForText) break;
      // The main menu leads to other things than search, such as a message to the staff.
      if (step > 0 && this.isMainMenu(menu)) break;
      const answers = menu.questions.flatMap((question) =>
        choose(question).map((value) => ({ question: question.id, value })),
      );
      hasSentWords ||= asksForText;
      menu = await this.ask(answers);
    }
    return hasSentWords ? menu.books : undefined;
  }

  private isMainMenu({ questions }: LibraryMenu): boolean {
    return questions.some(({ id }) => this.mainQuestions.some((main) => main.id === id));
  }
}
