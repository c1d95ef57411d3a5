import type { PrintedWord } from './printed-page.ts';

/** These nearly always keep their hyphen. */
const HYPHENATED_START =
  /^(self|well|non|half|cross|ill|quasi|twenty|thirty|forty|fifty|sixty|seventy|eighty|ninety)$/;
/** These nearly always have a hyphen before them. */
const HYPHENATED_END =
  /^(based|related|specific|dependent|independent|oriented|driven|friendly|defined|free|level|term|scale|bit|only|known|called|style|time|quality|aware)$/;
/** Words by themselves that are far more often the start or the end of another. */
const PREFIXES =
  /^(any|some|every|with|there|where|here|how|what|when|over|under|out|through|can|for|per|her|him|our|your|them|the|key|data|work|frame|net|other|inter|super|multi|micro|counter|straight)$/;
const SUFFIXES =
  /^(able|less|ness|ment|ward|wards|ship|wise|tion|ing|ally|age|ages|ate|ant|ten|son|per|pose|poses|out|self|selves|ever|fore|the|cause|low|side|more|theless|thing|where|times|stand|standing)$/;
const WORD = /[\p{L}\p{M}]+(?:-[\p{L}\p{M}]+)*/gu;

/** The words of a document, which tell a hyphen that cuts a word from one that belongs to it. */
export class Vocabulary {
  private known: Set<string> | undefined;

  /** `wider` is that of a sample of the whole document. */
  constructor(
    private readonly words: readonly PrintedWord[],
    private readonly wider?: Vocabulary,
  ) {}

  /** For a line that ends with `head` and a hyphen. `rest` is how the next one starts. */
  isCutWord(head: string, rest: string): boolean {
    const [first = ''] = /[\p{L}\p{M}]+$/u.exec(head) ?? [];
    const [second = ''] = /^[\p{L}\p{M}]+/u.exec(rest) ?? [];
    const [start, end] = [first.toLowerCase(), second.toLowerCase()];
    if (!second) return false;
    if (this.has(`${start}-${end}`)) return this.has(start + end) && !/\p{Lu}/u.test(second);
    if (this.has(start + end)) return true;
    const isInCapitals = (text: string): boolean => /\p{Lu}$/u.test(text);
    const changesCase = /^\p{Lu}/u.test(second) !== isInCapitals(first);
    if (changesCase || start.length < 2 || HYPHENATED_START.test(start) || /^(and|or|und|oder)$/.test(end))
      return false;
    if (start.length > 2 && HYPHENATED_END.test(end) && !PREFIXES.test(start)) return false;
    if (PREFIXES.test(start) || SUFFIXES.test(end)) return true;
    // Typesetters do not cut a word that has a hyphen already.
    if (/\p{L}-\p{L}+$/u.test(head) || rest.charAt(second.length) === '-') return !this.has(start);
    const areBothWords = start.length > 2 && end.length > 2 && this.has(start) && this.has(end);
    const areBothLong = start.length > 4 && end.length > 5 && this.has(end);
    return !areBothWords && !areBothLong;
  }

  private has(word: string): boolean {
    this.known ??= this.gather();
    return this.known.has(word) || (this.wider?.has(word) ?? false);
  }

  /** The two parts of a word that is cut are not words. */
  private gather(): Set<string> {
    const isCut = (word: PrintedWord | undefined): boolean => /[-\u00ad\u2010]$/.test(word?.text ?? '');
    const whole = this.words.filter((word, at) => !isCut(word) && !isCut(this.words[at - 1]));
    const known = new Set<string>();
    for (const [word] of whole
      .map(({ text }) => text)
      .join(' ')
      .toLowerCase()
      .matchAll(WORD)) {
      known.add(word);
      const parts = word.includes('-') ? word.split('-') : [];
      for (let at = 1; at < parts.length; at++) known.add(`${parts[at - 1]}-${parts[at]}`);
    }
    return known;
  }
}
