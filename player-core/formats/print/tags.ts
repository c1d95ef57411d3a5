import {
  appendLine,
  type Block,
  endsSentence,
  type Group,
  group,
  type PageText,
  type Paragraph,
  type PrintRun,
  paragraphsIn,
  pictureRun,
  runOf,
  runsOfLines,
  SPACE,
  spaceBetween,
  textOfRuns,
} from './blocks.ts';
import { noteOf, withNoteReferences } from './footnotes.ts';
import { gapBetween, isMostlyRightToLeft, isOnSameRow, linesOf } from './lines.ts';
import type { Setting } from './paragraphs.ts';
import {
  type Box,
  boxAround,
  lengthOfWords,
  type PrintedPage,
  type PrintedWord,
  type Tag,
  usualSize,
} from './printed-page.ts';

/** ISO 32000 §14.8.4: reads a page by its tags. */

/** A word of the page, or what a tag puts in the place of its words. */
interface Atom {
  readonly word?: PrintedWord | undefined;
  readonly last?: PrintedWord | undefined;
  readonly run?: PrintRun;
  readonly language: string | undefined;
  readonly isReference?: boolean | undefined;
}

const INLINE =
  /^(Span|Quote|Reference|BibEntry|Code|Link|Annot|Ruby|RB|Warichu|WT|WP|Em|Strong|Sub|Lbl|Form|Figure|Formula)$/;
const BLOCK =
  /^(Document|DocumentFragment|Part|Art|Sect|Div|Aside|BlockQuote|Caption|TOC|TOCI|Index|P|H\d*|Title|L|LI|LBody|Table|TR|TH|TD|THead|TBody|TFoot)$/;
// biome-ignore format: a short table
const GROUPS: ReadonlyMap<string, string> = new Map([
  ['L', 'ul'], ['LI', 'li'], ['Table', 'table'], ['THead', 'thead'], ['TBody', 'tbody'], ['TFoot', 'tfoot'], ['TR', 'tr'], ['TH', 'th'], ['TD', 'td'], ['BlockQuote', 'blockquote'], ['Aside', 'aside'],
]);
const BULLET_ALONE = /^\s*(?:[^\p{L}\p{N}]|o)?\s*$/u;

/** Undefined where the tags are of no use. `rest` are the words that are neither tagged nor marked as artifacts. */
export function readTags(
  page: PrintedPage,
  setting: Setting,
): { text: PageText; rest: PrintedWord[] } | undefined {
  if (page.tags.length === 0) return undefined;
  const reader = new TagReader(page, setting);
  const blocks = reader.blocksOf(page.tags, { language: undefined, depth: 0 });
  const real = page.words.filter(({ isArtifact }) => !isArtifact);
  const rest = real.filter(({ contentId }) => !reader.used.has(contentId));
  const isMostlyUntagged = lengthOfWords(rest) > 0.5 * lengthOfWords(real);
  const isAllArtifact = blocks.length === 0 && lengthOfWords(page.words) > 200;
  if (isMostlyUntagged || isAllArtifact || saysNothing(blocks, real)) return undefined;
  return { text: { blocks: withNoteReferences(blocks, reader.notes), notes: reader.notes }, rest };
}

/** Some programs tag a whole page as one paragraph, or each line as one. */
function saysNothing(blocks: readonly Block[], words: readonly PrintedWord[]): boolean {
  const paragraphs = blocks.filter((block) => block.kind === 'paragraph');
  if (paragraphs.length < blocks.length) return false;
  const cut = paragraphs.filter(
    (one, at) => paragraphs[at - 1]?.isOpen && /^\p{Ll}/u.test(textOfRuns(one.runs.slice(0, 2))),
  );
  const isOneLump = paragraphs.length === 1 && linesOf(words).length >= 12;
  return isOneLump || (cut.length >= 3 && cut.length > 0.3 * paragraphs.length);
}

interface Context {
  readonly language: string | undefined;
  /** How many sections lie around the tag, which is the level of a plain `H`. */
  readonly depth: number;
  readonly level?: number | undefined;
  readonly isReference?: boolean;
}

class TagReader {
  readonly used = new Set<number | undefined>();
  readonly notes: Group[] = [];
  private readonly words = new Map<number | undefined, PrintedWord[]>();

  constructor(
    private readonly page: PrintedPage,
    private readonly setting: Setting,
  ) {
    for (const word of page.words.filter(({ isArtifact }) => !isArtifact)) {
      if (!this.words.has(word.contentId)) this.words.set(word.contentId, []);
      this.words.get(word.contentId)?.push(word);
    }
  }

  blocksOf(children: readonly (Tag | number)[], context: Context): Block[] {
    const blocks: Block[] = [];
    let atoms: Atom[] = [];
    const endParagraph = (): void => {
      const paragraph = this.paragraphOf(atoms, context.level);
      if (paragraph) blocks.push(paragraph);
      atoms = [];
    };
    const visit = (child: Tag | number, around: Context): void => {
      if (typeof child === 'number') {
        for (const word of this.take(child))
          atoms.push({
            word,
            last: word,
            language: word.language ?? around.language,
            isReference: around.isReference,
          });
        return;
      }
      const inner = {
        ...around,
        language: child.language || around.language,
        isReference: around.isReference || child.type === 'Reference',
      };
      if (/^(Artifact|RT|RP)$/.test(child.type)) this.wordsIn(child);
      else if (/^(Note|FENote)$/.test(child.type)) this.addNote(child, inner);
      else if (BLOCK.test(child.type) && !(context.level && !GROUPS.has(child.type))) {
        endParagraph();
        for (const block of this.blockOf(child, inner)) blocks.push(block);
      } else {
        // A tag of a kind that is not known, or an inline one that stands among blocks, is a paragraph by itself.
        const standsAlone =
          around === context &&
          !context.level &&
          (INLINE.test(child.type)
            ? isAmongBlocks && child.type !== 'Lbl'
            : child.type !== 'NonStruct' && !hasOwnWords);
        if (standsAlone) endParagraph();
        const standIn = this.standInFor(child, inner);
        if (standIn) atoms.push(...standIn);
        else for (const grandchild of child.children) visit(grandchild, inner);
        if (child.type === 'Lbl' && !inner.isReference) atoms.push({ run: SPACE, language: undefined });
        if (standsAlone) endParagraph();
      }
    };
    const hasOwnWords = children.some((child) => typeof child === 'number');
    const isAmongBlocks =
      !hasOwnWords &&
      children.some((child) => typeof child !== 'number' && /^(P|H\d*|Sect|Table)$/.test(child.type));
    for (const child of children) visit(child, context);
    endParagraph();
    return blocks;
  }

  private blockOf(tag: Tag, around: Context): Block[] {
    const { type, attributes } = tag;
    const [, digits] = /^H(\d*)$/.exec(type) ?? [];
    const level =
      type === 'Title'
        ? 1
        : digits === undefined
          ? undefined
          : Math.min(6, Math.max(1, Number(digits || around.depth)));
    const context = {
      language: around.language,
      level,
      depth: around.depth + Number(/^(Sect|Art|Part)$/.test(type)),
    };
    const replaced = tag.actualText
      ? this.paragraphOf(this.standInFor(tag, context) ?? [], level)
      : undefined;
    const blocks = replaced
      ? [replaced]
      : this.blocksOf(type === 'LI' ? this.partsOfItem(tag) : tag.children, context);
    if (type === 'Caption')
      return blocks.map((block) => (block.kind === 'paragraph' ? { ...block, floats: true } : block));
    const name = GROUPS.get(type);
    if (!name || (blocks.length === 0 && !/^t[dh]$/.test(name))) return blocks;
    if (name === 'ul' || name === 'table') return this.strictGroup(name, blocks);
    const scope = { Row: 'row', Column: 'col' }[attributes.Scope ?? ''];
    const spans = Object.entries({ colspan: attributes.ColSpan, rowspan: attributes.RowSpan }).filter(
      ([, span]) => Number(span) > 1,
    );
    return [group(name, blocks, { ...Object.fromEntries(spans), ...(scope && { scope }) })];
  }

  /** A caption comes before its list or table. A list's numbers are in its text. */
  private strictGroup(name: 'ul' | 'table', blocks: readonly Block[]): Block[] {
    const start = Math.max(
      0,
      blocks.findIndex((block) => block.kind === 'group'),
    );
    const part = name === 'ul' ? /^li$/ : /^t(r|head|body|foot)$/;
    const wrapped = (block: Block): Block =>
      name === 'ul' ? group('li', [block]) : group('tr', [group('td', [block])]);
    const parts = blocks
      .slice(start)
      .map((block) => (block.kind === 'group' && part.test(block.name) ? block : wrapped(block)));
    const isNumbered =
      name === 'ul' &&
      /^\s*[([]?[\p{L}\p{N}.]{1,7}[.)\]]\s/u.test(textOfRuns(paragraphsIn(parts)[0]?.runs ?? []));
    return [...blocks.slice(0, start), group(name, parts, isNumbered ? { type: 'numbered-in-text' } : {})];
  }

  /** An item's label goes into its first paragraph, unless it is only a bullet. */
  private partsOfItem({ children }: Tag): (Tag | number)[] {
    const opened = (parts: readonly (Tag | number)[], type: string): (Tag | number)[] => {
      const at = parts.findIndex((part) => typeof part === 'number' || part.type !== 'Lbl');
      const body = parts[at];
      if (typeof body !== 'object' || body.type !== type || body.actualText) return [...parts];
      const isWhole = type === 'LBody';
      const inner = {
        ...body,
        type: 'P',
        children: isWhole
          ? opened([...parts.slice(0, at), ...body.children], 'P')
          : [...parts.slice(0, at), ...body.children],
      };
      return [inner, ...parts.slice(at + 1)];
    };
    const isBullet = (part: Tag | number): boolean =>
      typeof part !== 'number' &&
      part.type === 'Lbl' &&
      !part.actualText.match(/[\p{L}\p{N}]/u) &&
      BULLET_ALONE.test(
        this.wordsIn(part)
          .map(({ text }) => text)
          .join(''),
      );
    return opened(
      opened(
        children.filter((part) => !isBullet(part)),
        'LBody',
      ),
      'P',
    );
  }

  private addNote(tag: Tag, context: Context): void {
    const [first] = this.wordsIn(tag);
    const children = this.partsOfNote(tag);
    const blocks = this.blocksOf(children, { language: context.language, depth: 0 });
    const [mark = ''] = /^(\d{1,3}|[*∗†‡§¶]+|[ivx]+$|\p{L}$)/u.exec(first?.text ?? '') ?? [];
    if (blocks.length > 0) this.notes.push(noteOf(blocks, this.setting.page, this.notes.length, mark));
  }

  private partsOfNote(tag: Tag): readonly (Tag | number)[] {
    const [label, body, ...rest] = tag.children;
    const isApart =
      typeof label === 'object' && label.type === 'Lbl' && typeof body === 'object' && body.type === 'P';
    return isApart ? [{ ...body, children: [label, ...body.children] }, ...rest] : tag.children;
  }

  /** §14.9.3 and §14.9.4: a description or an actual text stands for all that is in its tag. */
  private standInFor(tag: Tag, { language }: Context): Atom[] | undefined {
    const isPicture = /^(Figure|Formula)$/.test(tag.type);
    if (!tag.actualText && !isPicture && !(tag.alt && this.wordsIn(tag).length === 0)) return undefined;
    const words = this.wordsIn(tag);
    const ids = new Set(contentIdsIn(tag));
    const boxes: Box[] = [
      ...words,
      ...this.page.pictures.filter(({ contentId }) => contentId !== undefined && ids.has(contentId)),
    ];
    const { page } = this.setting;
    const box = boxes.length > 0 ? boxAround(boxes) : undefined;
    const ends = { word: words[0], last: words.at(-1), language };
    if (tag.actualText || !box) return [{ ...ends, run: { text: tag.actualText || tag.alt, box, page } }];
    if (!tag.alt && words.length > 0) return undefined;
    const captions = tag.children.filter(
      (child) => typeof child !== 'number' && child.type === 'Caption',
    ) as Tag[];
    const caption = captions
      .flatMap((one) => this.wordsIn(one))
      .map((word) => ({ word, last: word, language }));
    return [{ language, run: pictureRun(page, box, tag.alt) }, ...caption];
  }

  private take(contentId: number): PrintedWord[] {
    this.used.add(contentId);
    return this.words.get(contentId) ?? [];
  }

  private wordsIn(tag: Tag): PrintedWord[] {
    return contentIdsIn(tag).flatMap((id) => this.take(id));
  }

  private paragraphOf(atoms: readonly Atom[], level: number | undefined): Paragraph | undefined {
    const words = atoms.flatMap(({ word }) => word ?? []);
    const isRightToLeft = isMostlyRightToLeft(words);
    const size = usualSize(words);
    const runs =
      /[\u0590-\u08ff\ufb1d-\ufefc]/.test(words.map(({ text }) => text).join('')) &&
      atoms.every(({ run, word }) => word || run === SPACE)
        ? runsOfLines(linesOf(words), this.setting.page, this.setting.vocabulary).map((run) => ({
            ...run,
            language: atoms[0]?.language,
          }))
        : this.runsOf(atoms, size);
    // A stop is left over after a list inside a sentence.
    if (/^[\s.,;]*$/.test(textOfRuns(runs))) return undefined;
    const isText = !level && words.length > 0;
    return {
      kind: 'paragraph',
      runs,
      size,
      level,
      isRightToLeft,
      floats: words.length === 0,
      mayGoOn: isText,
      isOpen: isText && words.length > 3 && !endsSentence(runs),
    };
  }

  private runsOf(atoms: readonly Atom[], size: number): PrintRun[] {
    const { page, vocabulary } = this.setting;
    const runs: PrintRun[] = [];
    let before: Atom | undefined;
    let baseline = 0;
    for (const [at, atom] of atoms.entries()) {
      const { word, language, isReference } = atom;
      const previous = before?.last;
      const isNewLine =
        word && previous && (!isOnSameRow(previous, word) || word.right < previous.left - size);
      if (word && (word.size > 0.9 * size || isNewLine || !previous))
        baseline = (word.size > 0.9 * size ? word : (atoms[at + 1]?.word ?? word)).baseline;
      const plain =
        atom.run ?? runOf({ printed: word as PrintedWord, text: word?.text ?? '' }, { baseline, size }, page);
      const run = { ...plain, language, isRaised: plain.isRaised || (isReference && plain.text.length <= 3) };
      const followsDropCap =
        previous &&
        word &&
        previous.size > 1.9 * word.size &&
        previous.text.length === 1 &&
        !word.followsSpace;
      if (isNewLine && !followsDropCap) appendLine(runs, [run], vocabulary);
      else {
        const isApart =
          word && previous ? !followsDropCap && gapBetween(previous, word, size) > 0 : before !== undefined;
        if (isApart && runs.at(-1)?.text !== ' ' && run.text !== ' ')
          runs.push(spaceBetween(runs.at(-1), run));
        runs.push(run);
      }
      before = atom;
    }
    return runs;
  }
}

function contentIdsIn({ children }: Tag): number[] {
  return children.flatMap((child) => (typeof child === 'number' ? child : contentIdsIn(child)));
}
