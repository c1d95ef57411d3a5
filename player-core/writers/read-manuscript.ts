import type { Book } from '../book/book.ts';
import { plainText, type TextElement, type TextNode } from '../book/text-document.ts';
import { sentenceStartsIn } from '../formats/documents/runs.ts';
import { isInline } from '../text/quote.ts';
import type { Block, Chapter, Group, GroupKind, Manuscript, Run, Sentence } from './manuscript.ts';
import { isSafeUrl } from './safe-links.ts';

type Look = Omit<Run, 'content'>;
/** A page number, or the start of a sentence that the source marks, divides the runs of a paragraph. */
type Piece = Run | { readonly page: Run } | { readonly anchor: string } | 'break';

// biome-ignore format: a short table
const MARKS: Readonly<Record<string, string>> = {
  em: 'em', i: 'em', var: 'em', strong: 'strong', b: 'strong', sub: 'sub', sup: 'sup', code: 'code', tt: 'code', kbd: 'kbd', samp: 'samp', dfn: 'dfn', cite: 'em', q: 'q',
};
const PARENTS: Readonly<Partial<Record<GroupKind, readonly (GroupKind | undefined)[]>>> = {
  li: ['ul', 'ol'],
  tr: ['table'],
  td: ['tr'],
  th: ['tr'],
  note: [undefined, 'li', 'td', 'sidebar'],
  sidebar: [undefined],
  prodnote: [undefined, 'li', 'td', 'sidebar'],
};

/** Takes the text of any book, divided into sentences afresh. Any timing that it has plays no part. */
export async function readManuscript(book: Book): Promise<Manuscript> {
  const { title, authors, language = 'en' } = book.metadata;
  const reader = new ManuscriptReader();
  const chapters: Chapter[] = [];
  const sourceLevels: number[] = [];
  // The contents of a DAISY 2.02 book are no part of its text.
  const texts = book.texts.length > 1 ? book.texts.filter((path) => path !== book.mainFile) : book.texts;
  for (const path of texts) {
    for (const block of reader.read(path, (await book.readText(path)).root, language)) {
      const level = block.kind === 'p' ? block.level : undefined;
      if (block.kind === 'p' && level) {
        while ((sourceLevels.at(-1) ?? 0) >= level) sourceLevels.pop();
        chapters.push({ level: sourceLevels.push(level), heading: block, blocks: [] });
      } else if (chapters.length === 0) chapters.push({ level: 1, heading: undefined, blocks: [block] });
      else chapters.at(-1)?.blocks.push(block);
    }
  }
  return { metadata: { title: title.text, authors, language }, chapters, targets: reader.targets };
}

class ManuscriptReader {
  readonly targets = new Map<string, string>();
  private path = '';
  private count = 0;
  /** References into the source that lead to the next sentence. */
  private anchors: string[] = [];

  read(path: string, root: TextElement, language: string): Block[] {
    this.path = path;
    this.anchors.push(path);
    return this.blocksOf([root], { language, marks: [] }, undefined);
  }

  private blocksOf(
    nodes: readonly TextNode[],
    outer: Look,
    parent: GroupKind | undefined,
    level?: number,
  ): Block[] {
    const blocks: Block[] = [];
    let pieces: Piece[] = [];
    const endParagraph = (): void => {
      const sentences = this.sentencesOf(pieces, level !== undefined);
      if (sentences.length > 0)
        blocks.push({
          kind: 'p',
          level: sentences.every(({ isPage }) => isPage) ? undefined : level,
          sentences,
        });
      pieces = [];
    };
    const walk = (node: TextNode, around: Look, keepsLines: boolean): void => {
      if (typeof node === 'string') {
        pieces.push(...runsOf(node, around, keepsLines));
        return;
      }
      if (node.hidden === 'all' && node.meaning !== 'pagenum') return;
      const look = lookOf(node, around);
      const kind = level === undefined ? kindOf(node, parent) : undefined;
      const isAtom = node.math || node.drawing || ['img', 'br', 'ruby'].includes(node.tag);
      const isBlock = !isAtom && node.meaning !== 'pagenum' && !isInline(node) && level === undefined;
      if (kind || isBlock) endParagraph();
      if (node.id && kind !== 'note') pieces.push({ anchor: `${this.path}#${node.id}` });
      if (node.meaning === 'pagenum') {
        const content = plainText(node) || (node.attributes.title ?? '');
        if (content.trim()) pieces.push({ page: { content, language: look.language, marks: [] } });
      } else if (isAtom) pieces.push({ ...look, content: node });
      else if (kind) {
        endParagraph();
        blocks.push(...this.groupOf(kind, node, look));
      } else if (/^h\d$/.test(node.tag) && parent === undefined && level === undefined) {
        endParagraph();
        blocks.push(...this.blocksOf(node.children, look, parent, Number(node.tag[1])));
      } else {
        if (node.kind === 'sent' && level === undefined) pieces.push('break');
        for (const child of node.children) walk(child, look, keepsLines || node.tag === 'pre');
        if (isBlock) endParagraph();
      }
    };
    for (const node of nodes) walk(node, outer, false);
    endParagraph();
    return blocks;
  }

  /** What a list, a table or a row may not hold goes into its nearest item, or else before it. */
  private groupOf(kind: GroupKind, node: TextElement, look: Look): Block[] {
    const id = `${kind}${++this.count}`;
    if (kind === 'note' && node.id) this.targets.set(`${this.path}#${node.id}`, id);
    const { colspan, rowspan, scope, start } = node.attributes;
    const attributes =
      kind === 'td' || kind === 'th' ? { colspan, rowspan, scope } : kind === 'ol' ? { start } : {};
    const group: Group = { kind, id, attributes, blocks: [] };
    const before: Block[] = [];
    for (const block of this.blocksOf(node.children, look, kind)) {
      const isStrict = ['ul', 'ol', 'table', 'tr'].includes(kind);
      const fits = !isStrict || ['li', 'tr', 'td', 'th'].includes(block.kind);
      let holder = fits ? group : (group.blocks.at(-1) as Group | undefined);
      if (!fits && holder?.kind === 'tr') holder = holder.blocks.at(-1) as Group;
      (holder?.blocks ?? before).push(block);
    }
    return group.blocks.length > 0 || kind === 'td' || kind === 'th' ? [...before, group] : before;
  }

  private sentencesOf(pieces: readonly Piece[], isHeading: boolean): Sentence[] {
    // The number of a note comes after the full stop, and must not hide it.
    const lengthOf = ({ content, isNoteRef }: Run): string =>
      isNoteRef ? '' : typeof content === 'string' ? content : ' ';
    const whole = pieces
      .map((piece) => (piece !== 'break' && 'content' in piece ? lengthOf(piece) : ''))
      .join('');
    const cuts = isHeading ? [] : sentenceStartsIn(whole).reverse();
    const sentences: Sentence[] = [];
    let runs: Run[] = [];
    const end = (isPage = false): void => {
      const last = sentences.at(-1);
      if (
        runs.some(({ content }) => (typeof content === 'string' ? /\S/.test(content) : content.tag !== 'br'))
      ) {
        const id = `s${++this.count}`;
        sentences.push({ id, runs, isPage });
        for (const anchor of this.anchors.splice(0)) this.targets.set(anchor, id);
      } else if (last && !last.isPage)
        sentences[sentences.length - 1] = { ...last, runs: [...last.runs, ...runs] };
      runs = [];
    };
    let reached = 0;
    for (const piece of pieces) {
      if (piece === 'break') end();
      else if ('anchor' in piece) this.anchors.push(piece.anchor);
      else if ('page' in piece) {
        end();
        runs = [piece.page];
        end(true);
      } else {
        const [text, start] = [lengthOf(piece), reached];
        const partOf = (to: number): Run =>
          typeof piece.content === 'string' && !piece.isNoteRef
            ? { ...piece, content: text.slice(reached - start, to - start) }
            : piece;
        while ((cuts.at(-1) ?? Infinity) < start + text.length) {
          const cut = cuts.pop() as number;
          if (cut > reached) runs.push(partOf(cut));
          end();
          reached = cut;
        }
        runs.push(partOf(start + text.length));
        reached = start + text.length;
      }
    }
    end();
    return sentences;
  }
}

const LINE_BREAK: TextElement = { key: 0, tag: 'br', kind: 'br', attributes: {}, children: [] };

function runsOf(text: string, look: Look, keepsLines: boolean): Run[] {
  if (!keepsLines) return [{ ...look, content: text.replace(/[ \t\r\n]+/g, ' ') }];
  return text.split(/(\n)/).map((line) => ({ ...look, content: line === '\n' ? LINE_BREAK : line }));
}

/** A link that is not safe, such as a script, keeps only its words. */
function lookOf({ tag, attributes, link, meaning, hidden }: TextElement, around: Look): Look {
  const mark = Object.hasOwn(MARKS, tag) ? MARKS[tag] : undefined;
  return {
    language: attributes.lang ?? around.language,
    marks: mark && !around.marks.includes(mark) ? [...around.marks, mark] : around.marks,
    link: link?.external && !isSafeUrl(link.target) ? undefined : (link ?? around.link),
    isNoteRef: meaning === 'noteref' || around.isNoteRef === true,
    isUnspoken: hidden !== undefined || around.isUnspoken === true,
  };
}

function kindOf({ tag, meaning }: TextElement, parent: GroupKind | undefined): GroupKind | undefined {
  const named = meaning === 'annotation' ? 'note' : (meaning ?? (tag === 'aside' ? 'sidebar' : tag));
  const kind = [named, tag].find(
    (name) =>
      /^([uo]l|li|table|t[rdh]|blockquote|note|sidebar|prodnote)$/.test(name) &&
      (PARENTS[name as GroupKind]?.includes(parent) ?? true),
  );
  return kind as GroupKind | undefined;
}
