import { childElement, childElements, makeElement, type XmlElement } from '../../xml/xml-element.ts';
import { BlockList } from '../documents/lists.ts';
import { paragraphOf, type TextRun } from '../documents/runs.ts';
import { Fields } from './fields.ts';
import { type Inline, InlineReader, paragraphsOfDrawing, type Story } from './inline-reader.ts';
import { type Note, showsItsNumber } from './notes.ts';
import { wholeNumber } from './number-formats.ts';
import type { Numbering } from './numbering.ts';
import { inherited, inheritedAttribute, outlineLevelOf, type Style } from './styles.ts';
import { attributeOf, chosenForm, isOn, propertyOf } from './word-package.ts';

/** What all the stories of a document share, beyond what a paragraph needs. */
export interface WholeDocument {
  readonly numbering: Numbering;
  readonly endnotes: XmlElement[];
  /** The parts that the body takes in, by their paths: diagrams, charts and other documents. */
  readonly embedded: ReadonlyMap<string, XmlElement>;
  /** It is called for each paragraph, and throws if there are too many. */
  countParagraph(): void;
}

const REMOVED = /^(del|moveFrom)$/;
const MOST_COLUMNS = 1000;

/** Reads the paragraphs and tables of one story as HTML. */
export class BlockReader {
  constructor(
    private readonly story: Story,
    private readonly whole: WholeDocument,
  ) {}

  /** A note follows the paragraph that refers to it. With `notes`, it is put there instead. */
  blocksOf(parent: XmlElement | undefined, notes?: Note[], opening: readonly TextRun[] = []): XmlElement[] {
    const list = new BlockList();
    let carried = [...opening];
    const place = (found: readonly Note[]): void => {
      if (notes) for (const note of found) notes.push(note);
      else for (const note of found) this.addNote(note, list);
    };
    for (const block of shownChildren(parent, /^(p|tbl|altChunk|oMathPara|oMath|bookmarkStart)$/)) {
      if (block.name === 'tbl') {
        const inTable: Note[] = [];
        list.add(this.tableOf(block, inTable));
        place(inTable);
      } else if (block.name === 'altChunk') this.addEmbedded(attributeOf(block, 'id') ?? '', list);
      else {
        const paragraph = block.name === 'p' ? block : makeElement('p', {}, [block]);
        const content = this.addParagraph(paragraph, carried, list);
        carried = content.runs;
        for (const box of content.textBoxes) list.addToLast(this.textBoxOf(box));
        for (const id of content.graphics) this.addEmbedded(id, list);
        place(content.notes);
      }
    }
    if (carried.length > 0) list.add(paragraphOf('p', {}, withLanguages(carried)));
    return list.blocks;
  }

  /** The runs that it gives back go on in the next paragraph. */
  private addParagraph(paragraph: XmlElement, carried: readonly TextRun[], list: BlockList): Inline {
    const { styles, pages, notes } = this.story;
    const own = childElement(paragraph, 'pPr');
    const style = styles.ofParagraph(own);
    const layers = [own, ...style.paragraph];
    this.whole.countParagraph();
    if (isOn(inherited(layers, 'pageBreakBefore'))) pages?.startPage();
    const reader = new InlineReader(this.story, style);
    reader.read(paragraph);
    this.story.fields.endParagraph();
    const runs = [...carried, ...reader.content.runs];
    if (childElement(own, 'sectPr') && pages) {
      pages.endSection();
      notes.endSection();
    }
    const isDropCap = /^(drop|margin)$/.test(inheritedAttribute(layers, 'framePr', 'dropCap') ?? '');
    if (isDropCap || hasNoEnd(own, style)) return { ...reader.content, runs };

    const isEmpty = !runs.some(isShown);
    // A paragraph that only holds the end of a section takes no number.
    const place = isEmpty && childElement(own, 'sectPr') ? undefined : this.whole.numbering.next(own, style);
    if (isEmpty && !place?.number)
      return { ...reader.content, runs: runs.filter(({ element }) => element && element.name !== 'br') };
    const level = outlineLevelOf(own, style);
    const number = place?.number ? [{ text: `${place.number} ` }] : [];
    const attributes = {
      ...(isOn(inherited(layers, 'bidi')) && { dir: 'rtl' }),
      ...(style.names[0] === 'title' && { class: 'title' }),
    };
    const name = level && !isEmpty ? `h${Math.min(6, level)}` : 'p';
    const block = paragraphOf(name, attributes, withLanguages([...number, ...runs]));
    if (name === 'p' && place && (place.isBullet || place.number))
      list.addItem(block, place.depth, !place.isBullet);
    else
      list.add(
        /^(intense )?quote$/.test(style.names[0] ?? '') ? makeElement('blockquote', {}, [block]) : block,
      );
    return { ...reader.content, runs: [] };
  }

  private tableOf(table: XmlElement, notes: Note[]): XmlElement {
    const { pages } = this.story;
    /** The attributes of the cell that starts in each column, for those that are merged with it from below. */
    const above = new Map<number, Record<string, string>>();
    const rows: XmlElement[] = [];
    for (const row of shownChildren(table, /^tr$/)) {
      const properties = childElement(row, 'trPr');
      if (childElement(properties, 'del')) continue;
      const beforeCell = pages?.beginRow();
      const isHead = isOn(childElement(properties, 'tblHeader'));
      const cells: XmlElement[] = [];
      let column = wholeNumber(propertyOf(properties, 'gridBefore'), 0);
      for (const cell of shownChildren(row, /^tc$/)) {
        beforeCell?.();
        const own = childElement(cell, 'tcPr');
        const width = Math.max(1, Math.min(MOST_COLUMNS, wholeNumber(propertyOf(own, 'gridSpan'), 1)));
        const content = this.blocksOf(cell, notes);
        const merge = childElement(own, 'vMerge');
        const upper = merge && attributeOf(merge) !== 'restart' ? above.get(column) : undefined;
        if (upper && content.length === 0) upper.rowspan = String(Number(upper.rowspan ?? 1) + 1);
        else {
          const attributes = {
            ...(width > 1 && { colspan: String(width) }),
            ...(isHead && { scope: 'col' }),
          };
          above.set(column, attributes);
          cells.push(makeElement(isHead ? 'th' : 'td', attributes, content));
        }
        column += width;
      }
      pages?.endRow();
      rows.push(makeElement('tr', {}, cells));
    }
    return makeElement('table', {}, [makeElement('tbody', {}, rows)]);
  }

  private addNote(note: Note, list: BlockList): void {
    const { kind, id, label, part, content } = note;
    const reader = this.readerOf({ part, noteLabel: label });
    const opening =
      label && !showsItsNumber(note) ? [{ text: kind === 'comment' ? `${label}: ` : `${label} ` }] : [];
    const type: Record<string, string> =
      kind === 'comment' ? { 'epub:type': 'annotation' } : { role: `doc-${kind}` };
    const element = makeElement('div', { id, ...type }, reader.blocksOf(content, undefined, opening));
    if (kind === 'endnote') this.whole.endnotes.push(element);
    else list.addToLast(element);
  }

  private textBoxOf(content: XmlElement): XmlElement {
    const blocks = this.readerOf({}).blocksOf(content);
    return makeElement(blocks.length > 0 ? 'aside' : 'div', {}, blocks);
  }

  private addEmbedded(id: string, list: BlockList): void {
    const content = this.whole.embedded.get(this.story.part.relationships.get(id)?.target ?? '');
    if (!content) this.story.found.leftOut.add('object');
    else if (content.name === 'div') list.add(content);
    else {
      const paragraphs = paragraphsOfDrawing(content).map((text) => paragraphOf('p', {}, [{ text }]));
      if (paragraphs.length > 0) list.addToLast(makeElement('aside', {}, paragraphs));
    }
  }

  private readerOf(own: Partial<Story>): BlockReader {
    return new BlockReader(
      { ...this.story, pages: undefined, fields: new Fields(false), ...own },
      this.whole,
    );
  }
}

/** The children of the wanted names, through whatever wraps them: content controls, custom XML, insertions. */
export function* shownChildren(parent: XmlElement | undefined, wanted: RegExp): Generator<XmlElement> {
  for (const child of childElements(parent)) {
    const { name } = child;
    // An element whose parsing was put off is parsed again at each use of its children, which a copy spares.
    if (wanted.test(name)) yield makeElement(name, child.attributes, child.children);
    else if (name === 'AlternateContent') yield* shownChildren(chosenForm(child), wanted);
    else if (!REMOVED.test(name) && !name.endsWith('Pr')) yield* shownChildren(child, wanted);
  }
}

/** A paragraph whose mark is deleted or hidden runs on into the next. One that only parts two styles is hidden too, but ends. */
function hasNoEnd(own: XmlElement | undefined, style: Style): boolean {
  const mark = childElement(own, 'rPr');
  if (childElements(mark).some(({ name }) => REMOVED.test(name))) return true;
  return isOn(inherited([mark, ...style.run], 'vanish')) && !childElement(mark, 'specVanish');
}

function isShown({ text, element, startsPage }: TextRun): boolean {
  return /\S/.test(text) || Boolean(startsPage) || element?.name === 'a';
}

/** Digits, spaces and signs are in the language of the words beside them. Han is Japanese in a paragraph with kana. */
function withLanguages(runs: readonly TextRun[]): TextRun[] {
  const japanese = runs.find(({ language }) => language?.startsWith('ja'))?.language;
  let last = runs.find(({ language }) => language)?.language;
  return runs.map((run) => {
    if (run.language || /\p{L}/u.test(run.text))
      last = japanese && run.language?.startsWith('zh') ? japanese : run.language;
    return run.language === last ? run : { ...run, language: last };
  });
}
