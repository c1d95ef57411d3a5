import { type Block, type Paragraph, SPACE, textOfRuns } from './blocks.ts';
import type { Line } from './lines.ts';

/** Tells headings by their type, from the lines that only look like them. */

export const BULLET = /^(?:[•◦▪▫■□●○‣⁃∙·►▶➢➤✓❖◆\ue000-\uf8ff]|[-–—*o](?= ))(?=.*[\p{L}\p{N}])/u;
export const SECTION_NUMBER =
  /^(?:\d{1,2}(?:\.\d{1,2})*\.?|[A-Z](?:\.\d{1,2})+\.?|[IVX]{1,5}\.|[A-Z]\.)(?= +\S)/;
export const CAPTION =
  /^(?:fig(?:ure|\.)|table|tab\.|listing|algorithm|abbildung|tabelle|tableau|figura|tabla|рис\.|таблица|図|表) ?(?:[\dIVX]+[.\d]*)(?:[:.–—]| [\p{Lu}–—-]|$)/iu;
export const ENTRY_OF_CONTENTS = /(?:[.·] ?){4}|…{2}/;
const LONGEST_HEADING = 160;
const LABEL =
  /^(?:(?:chapter|part|appendix|section|unit|kapitel|chapitre|capítulo|глава)(?: \S+)?|\d{1,3}|[IVX]{1,6}|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|[a-z]+teen)$/i;
/** A paragraph of this many characters is running text. */
const RUNNING_TEXT = 150;

/** The depth that a heading's own number gives it. */
export function depthOfNumber(text: string): number | undefined {
  const [number] = /^(?:\d{1,2}(?:\.\d{1,2})*|[A-Z](?:\.\d{1,2})+)(?=\.? )/.exec(text) ?? [];
  return number?.split('.').length;
}

/** A heading is short, and is set apart by its type. Its level here is rough, since one page cannot tell. */
export function headingLevel(
  lines: readonly Line[],
  bodySize: number,
  hasRoomAbove: boolean,
): number | undefined {
  const text = lines.map((line) => line.text).join(' ');
  const { size, isBold, isItalic, isMonospaced, words } = lines[0] as Line;
  const ratio = size / bodySize;
  const lastWord = lines.at(-1)?.words.at(-1);
  const isEntry =
    ENTRY_OF_CONTENTS.test(text) || ((lastWord?.gap ?? 0) > 2 && /^\d+$|^[ivx]+$/.test(lastWord?.text ?? ''));
  const hasCells = words.slice(2).some(({ gap }) => gap > 2.5);
  const hasWords = /\p{L}.*\p{L}/u.test(text) || (SECTION_NUMBER.test(text) && /\p{L}/u.test(text));
  if (
    lines.length > 3 ||
    text.length > LONGEST_HEADING ||
    isEntry ||
    hasCells ||
    !hasWords ||
    CAPTION.test(text)
  )
    return undefined;
  const isNumbered = SECTION_NUMBER.test(text);
  const endsAsSentence = /[.,;:。]$/.test(text) && !(isNumbered && isBold && text.endsWith('.'));
  const isInCapitals = /\p{Lu}{3}/u.test(text) && !/\p{Ll}/u.test(text) && !/[=(){}<>|_]/.test(text);
  const isLarge = ratio > 1.12 && !(endsAsSentence && !isBold && (ratio < 1.3 || lines.length > 1));
  const standsOut = isBold && ratio > (isNumbered || isInCapitals ? 0.82 : 0.93);
  const isPlainlySet =
    ratio > 0.75 &&
    ((isInCapitals && lines.length === 1) ||
      (isNumbered && (isItalic || /^\d+\.\d/.test(text)) && text.length < 70));
  const isSetApart =
    hasRoomAbove &&
    !endsAsSentence &&
    !isMonospaced &&
    !/^\p{Ll}/u.test(text) &&
    !BULLET.test(text) &&
    lines.length <= 2 &&
    (standsOut || isPlainlySet);
  if (!isLarge && !isSetApart) return undefined;
  return Math.min(6, depthOfNumber(text) ?? (ratio > 1.45 ? 1 : ratio > 1.2 ? 2 : 3));
}

/** A line such as "Chapter 3" is one heading with the title under it. The authors under a document's title are no headings. */
export function withWholeHeadings(blocks: readonly Block[], page: number): Block[] {
  const whole: Block[] = [];
  for (const block of blocks) {
    const last = whole.at(-1);
    const isLabel =
      last?.kind === 'paragraph' && last.level && last.runs.length < 20 && LABEL.test(textOfRuns(last.runs));
    if (isLabel && block.kind === 'paragraph' && block.level)
      whole[whole.length - 1] = {
        ...block,
        level: 1,
        size: Math.max(block.size, last.size),
        runs: [...last.runs, SPACE, ...block.runs],
      };
    else whole.push(block);
  }
  return page === 0 ? withoutAuthors(whole) : whole;
}

function withoutAuthors(blocks: readonly Block[]): Block[] {
  const textOf = (block: Block | undefined): string =>
    block?.kind === 'paragraph' ? textOfRuns(block.runs) : '';
  const headings = blocks.filter(
    (block): block is Paragraph => block.kind === 'paragraph' && block.level !== undefined,
  );
  const titleSize = Math.max(...headings.map(({ size }) => size));
  const start = blocks.findIndex((block) => textOf(block).length > RUNNING_TEXT);
  return blocks.map((block, at) => {
    const isInOpening = block.kind === 'paragraph' && block.size < titleSize && (start < 0 || at < start);
    const next = blocks[at + 1];
    const opensText =
      next?.kind === 'group' ||
      next?.item ||
      (!next?.level && /\p{Ll} \p{Ll}.*[.:!?]$|[。]$/u.test(textOf(next)));
    const isName = /^\p{Lu}\S* /u.test(textOf(block)) && !/ \p{Ll}{4}/u.test(textOf(block));
    return isInOpening && isName && !opensText && at !== start - 1 ? { ...block, level: undefined } : block;
  });
}
