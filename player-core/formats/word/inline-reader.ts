import { hasScheme } from '../../book/reference.ts';
import { rawText } from '../../book/text-document.ts';
import {
  childElement,
  childElements,
  descendants,
  makeElement,
  type XmlElement,
} from '../../xml/xml-element.ts';
import { languageThatFits } from '../documents/language.ts';
import { noteReference, OBJECT, type TextRun } from '../documents/runs.ts';
import { signInFont } from '../documents/symbol-fonts.ts';
import { type Fields, idOfBookmark, linkToBookmark } from './fields.ts';
import { toMathml } from './formulas.ts';
import type { Note, NoteKind, Notes } from './notes.ts';
import type { PageCounter } from './pages.ts';
import { inherited, inheritedAttribute, type Layers, type Style, type Styles } from './styles.ts';
import { attributeOf, chosenForm, isOn, type Part, propertyOf } from './word-package.ts';

export type LeftOut = 'chart' | 'object' | 'sign';

/** What the paragraphs of one flow of text share: the body, a note, a text box or a running head. */
export interface Story {
  readonly part: Part;
  readonly styles: Styles;
  readonly fields: Fields;
  readonly notes: Notes;
  /** Only the body turns pages. */
  readonly pages: PageCounter | undefined;
  /** The number of the note that the story is. */
  readonly noteLabel?: string | undefined;
  readonly found: Findings;
}

/** What reading has learnt of the whole document. */
export interface Findings {
  readonly leftOut: Set<LeftOut>;
  /** How many letters there are in each language. */
  readonly letters: Map<string, number>;
  /** The text numbers its pages itself. */
  hasPageNumbers: boolean;
}

/** The content of one paragraph. */
export interface Inline {
  readonly runs: TextRun[];
  readonly notes: Note[];
  /** The `w:txbxContent` of each text box that is anchored in it. */
  readonly textBoxes: XmlElement[];
  /** The ids of the parts that hold the text of its diagrams and charts. */
  readonly graphics: string[];
}

/** The styles of page numbers in the DAISY Consortium's add-ins for Word. */
const PAGE_NUMBER_STYLE = /^(page ?number ?\(?daisy\)?|print page number)$/;
/** These hold nothing that is shown. Any other element that is not known is looked into. */
const NOT_SHOWN = /^(del|moveFrom|delText|delInstrText|fldData|\w+Pr)$/;
// biome-ignore format: a short table
const CHARACTERS: ReadonlyMap<string, string> = new Map([['tab', ' '], ['ptab', ' '], ['noBreakHyphen', '-'], ['softHyphen', '\u00ad']]);
const LINE_BREAK = makeElement('br');

/** ECMA-376 §17.3: reads what a paragraph shows. */
export class InlineReader {
  readonly content: Inline = { runs: [], notes: [], textBoxes: [], graphics: [] };
  private look: Pick<TextRun, 'marks' | 'href'> = {};
  private layers: Layers = [];
  private href: string | undefined;
  private isPageNumber = false;
  /** The note whose mark is the next text. */
  private markedNote: Note | undefined;

  constructor(
    private readonly story: Story,
    private readonly style: Style,
  ) {}

  read(parent: XmlElement | undefined): void {
    for (const child of childElements(parent)) this.readElement(child);
  }

  private readElement(element: XmlElement): void {
    const { name } = element;
    const { fields, pages, noteLabel } = this.story;
    switch (name) {
      case 'r':
        this.readRun(element);
        break;
      case 't':
        this.addText(this.inUnicode(rawText(element)));
        break;
      case 'br':
      case 'cr':
        if (attributeOf(element, 'type') === 'page') pages?.breakPage();
        this.content.runs.push({ text: ' ' });
        if (!/^(page|column)$/.test(attributeOf(element, 'type') ?? ''))
          this.content.runs.push({ text: '', element: LINE_BREAK });
        break;
      case 'lastRenderedPageBreak':
        pages?.startPage();
        break;
      case 'sym':
        this.addText(
          this.signOf(Number.parseInt(attributeOf(element, 'char') ?? '', 16), attributeOf(element, 'font')),
        );
        break;
      case 'hyperlink':
        this.readLink(element);
        break;
      case 'bookmarkStart':
        this.content.runs.push({
          text: '',
          element: makeElement('span', { id: idOfBookmark(attributeOf(element, 'name') ?? '') }),
        });
        break;
      case 'fldSimple':
        fields.begin();
        fields.addCode(attributeOf(element, 'instr') ?? '');
        fields.separate();
        this.read(element);
        this.addText(fields.end());
        break;
      case 'fldChar':
        this.readFieldMark(element);
        break;
      case 'instrText':
        fields.addCode(rawText(element));
        break;
      case 'footnoteReference':
      case 'endnoteReference':
      case 'commentReference':
        this.referTo(name.replace('Reference', '') as NoteKind, element);
        break;
      case 'footnoteRef':
      case 'endnoteRef':
        this.addText(`${noteLabel ?? ''} `);
        break;
      case 'oMathPara':
        for (const formula of childElements(element, 'oMath'))
          this.add({ text: OBJECT, element: toMathml(formula, true) });
        break;
      case 'oMath':
        this.add({ text: OBJECT, element: toMathml(element, false) });
        break;
      case 'ruby':
        this.readRuby(element);
        break;
      case 'drawing':
      case 'pict':
      case 'object':
        this.readDrawing(element, '');
        break;
      case 'AlternateContent':
        this.read(chosenForm(element));
        break;
      default:
        if (CHARACTERS.has(name)) this.addText(CHARACTERS.get(name) ?? '');
        else if (!NOT_SHOWN.test(name)) this.read(element);
    }
  }

  private readRun(run: XmlElement): void {
    const own = childElement(run, 'rPr');
    const style = this.story.styles.byId(propertyOf(own, 'rStyle'));
    const ofRun = [own, ...style.run];
    this.layers = [...ofRun, ...this.style.run, this.story.styles.runDefaults];
    if (isOn(inherited(this.layers, 'vanish'))) {
      // The edges of a field count even where they are hidden.
      for (const mark of childElements(run, 'fldChar')) this.readFieldMark(mark, false);
      return;
    }
    const position = attributeOf(inherited(ofRun, 'vertAlign'));
    const marks = [
      isOn(inherited(ofRun, 'b')) && 'strong',
      isOn(inherited(ofRun, 'i')) && 'em',
      (isOn(inherited(ofRun, 'strike')) || isOn(inherited(ofRun, 'dstrike'))) && 's',
      position === 'superscript' && 'sup',
      position === 'subscript' && 'sub',
    ].filter((mark) => mark !== false);
    this.look = { marks, href: this.href ?? this.story.fields.href };
    this.isPageNumber = [style, this.style].some(({ names }) => PAGE_NUMBER_STYLE.test(names[0] ?? ''));
    this.read(run);
  }

  private readFieldMark(mark: XmlElement, isShown = true): void {
    const { fields } = this.story;
    const type = attributeOf(mark, 'fldCharType');
    if (type === 'begin') fields.begin(childElement(mark, 'ffData'));
    if (type === 'separate') fields.separate();
    const result = type === 'end' ? fields.end() : '';
    if (isShown) this.addText(result);
  }

  private readLink(link: XmlElement): void {
    const address = this.story.part.relationships.get(attributeOf(link, 'id') ?? '')?.target;
    const bookmark = attributeOf(link, 'anchor');
    if (address) this.href = hasScheme(address) ? address + (bookmark ? `#${bookmark}` : '') : undefined;
    else this.href = bookmark && linkToBookmark(bookmark);
    this.read(link);
    this.href = undefined;
  }

  private referTo(kind: NoteKind, reference: XmlElement): void {
    const note = this.story.notes.take(kind, reference);
    if (!note) return;
    this.content.notes.push(note);
    if (kind === 'comment') return;
    if (note.label) this.add({ text: '', element: noteReference(note.label, note.id) });
    else this.markedNote = note;
  }

  private readRuby(ruby: XmlElement): void {
    const [base = '', reading = ''] = ['rubyBase', 'rt'].map((name) => {
      const reader = new InlineReader({ ...this.story, pages: undefined }, this.style);
      reader.read(childElement(ruby, name));
      return reader.content.runs.map(({ text }) => text).join('');
    });
    // Only kana tell a voice how to say the text. Any other reading is left out, and the text itself is spoken.
    if (!/^[\p{scx=Hira}\p{scx=Kana}\s]+$/u.test(reading)) {
      this.addText(base);
      return;
    }
    const element = makeElement('ruby', {}, [base, makeElement('rt', {}, [reading])]);
    this.add({ text: base, element, language: this.languageOf(reading) });
  }

  /** A drawing is a tree of shapes. `description` is that of the nearest one around this element. */
  private readDrawing(element: XmlElement, outer: string): void {
    const { name, attributes } = element;
    const { relationships } = this.story.part;
    const named = childElement(element, 'docPr')?.attributes;
    const description = (named?.descr || named?.title || attributes.alt || '').trim();
    const before = this.content.runs.length;
    if (name === 'txbxContent') this.content.textBoxes.push(element);
    else if (name === 'relIds') this.content.graphics.push(attributeOf(element, 'dm') ?? '');
    else if (name === 'chart') this.content.graphics.push(attributeOf(element, 'id') ?? '');
    else if (name === 'textpath') this.addText(` ${attributes.string ?? ''} `);
    else if (name === 'txBody') this.addText(` ${paragraphsOfDrawing(element).join(' ')} `);
    else if (name === 'blip' || name === 'imagedata') {
      const picture = relationships.get(attributeOf(element, 'embed') ?? attributes['r:id'] ?? '');
      // A browser cannot show a Windows metafile.
      const isShown = picture && !picture.isExternal && !/\.[ew]m[fz]$/i.test(picture.target);
      if (isShown) this.addPicture(outer, { src: `../${encodeURI(picture.target)}` });
    } else {
      for (const child of childElements(name === 'AlternateContent' ? chosenForm(element) : element))
        this.readDrawing(child, this.content.runs.length > before ? '' : description || outer);
    }
    if (name === 'chart') this.story.found.leftOut.add('chart');
    if (name === 'OLEObject') this.story.found.leftOut.add('object');
    if (description && this.content.runs.length === before) this.addPicture(description, {});
  }

  private addPicture(description: string, source: Record<string, string>): void {
    this.add({ text: OBJECT, element: makeElement('img', { ...source, alt: description }) });
  }

  /** Text in a font of signs is stored as letters, or as codes for private use. */
  private inUnicode(text: string): string {
    const font = inheritedAttribute(this.layers, 'rFonts', 'ascii') ?? '';
    if (!/^(symbol|wingdings)$/i.test(font)) return text;
    return text.replace(/[!-\u00ff\uf020-\uf0ff]/g, (sign) => this.signOf(sign.charCodeAt(0), font));
  }

  private signOf(code: number, font = ''): string {
    const sign = signInFont(code, font);
    if (sign === undefined) this.story.found.leftOut.add('sign');
    return sign ?? '';
  }

  private addText(text: string): void {
    if (text === '') return;
    if (this.markedNote) {
      this.add({ text: '', element: noteReference(text, this.markedNote.id) });
      this.markedNote = undefined;
    } else if (this.isPageNumber && /\S/.test(text)) this.addPageNumber(text);
    else this.add({ text, ...this.look, language: this.languageOf(text) });
  }

  /** Word may have cut the number into several runs. */
  private addPageNumber(text: string): void {
    const { runs } = this.content;
    const start = runs.at(-1)?.startsPage ? rawText(runs.pop()?.element ?? '') : '';
    this.story.found.hasPageNumbers = true;
    runs.push({
      text: '',
      startsPage: true,
      element: makeElement('span', { class: 'page-normal' }, [start + text]),
    });
  }

  private add(run: TextRun): void {
    if (!this.story.fields.noteText()) return;
    const marker = run.element || /\S/.test(run.text) ? this.story.pages?.noteContent() : undefined;
    if (marker) this.content.runs.push({ text: '', element: marker, startsPage: true });
    this.content.runs.push(run);
  }

  /** §17.3.2.20: a run states one language for Latin letters, one for East Asian scripts and one for complex scripts. */
  private languageOf(text: string): string | undefined {
    const stated = ['val', 'eastAsia', 'bidi'].map((script) =>
      inheritedAttribute(this.layers, 'lang', script),
    );
    const language = languageThatFits(text, /[a-z]/i.test(text) && !stated[0] ? [] : stated);
    const { letters } = this.story.found;
    if (/\p{L}/u.test(text)) letters.set(language ?? '', (letters.get(language ?? '') ?? 0) + text.length);
    return language;
  }
}

/** The text of a diagram, a chart or a shape, which DrawingML holds in paragraphs of its own. */
export function paragraphsOfDrawing(drawing: XmlElement): string[] {
  const textOf = (paragraph: XmlElement): string =>
    descendants(paragraph)
      .map((inner) => (inner.name === 't' ? rawText(inner) : inner.name === 'br' ? ' ' : ''))
      .join('');
  return descendants(drawing).flatMap((element) => (element.name === 'p' && textOf(element).trim()) || []);
}
