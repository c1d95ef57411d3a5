import type { Skippable } from '../../book/book.ts';
import { BookError } from '../../book/book-error.ts';
import { parseClockValue, roundToMicroseconds } from '../../book/clock-value.ts';
import type { Seconds } from '../../book/position.ts';
import { hasScheme } from '../../book/reference.ts';
import {
  type Clip,
  type Container,
  type Link,
  type Phrase,
  type Section,
  statedLength,
} from '../../book/section.ts';
import { childElement, childElements, descendants, type XmlElement } from '../../xml/xml-element.ts';
import type { Source } from '../book-reading.ts';
import { readClip } from './audio-clip.ts';
import { impliedSkippable, readCustomTest } from './custom-test.ts';
import { readEndAttribute } from './end-attribute.ts';

export interface Smil extends Section {
  readonly skippables: readonly Skippable[];
}

/** For a format that marks its structures in a way of its own. */
export type TraitReader = (
  element: XmlElement,
) => Partial<Pick<Container, 'role' | 'skippable' | 'escapable' | 'pause'>>;

/** What a par or a link hands down to the phrases inside it. */
export type Inherited = Partial<Pick<Phrase, 'text' | 'image' | 'link'>>;
type OpenContainer = Container & { end: number };

const MEDIA = new Set(['text', 'audio', 'img']);

/** The skippable structures of DAISY 2.02, by their values of `system-required`. */
const SYSTEM_REQUIRED: ReadonlyMap<string, string> = new Map([
  ['pagenumber-on', 'PAGE_NUMBER'],
  ['footnote-on', 'NOTE'],
  ['sidebar-on', 'OPTIONAL_SIDEBAR'],
  ['prodnote-on', 'OPTIONAL_PRODUCER_NOTE'],
]);

/** Z39.86 §7, and the SMIL 1.0 of DAISY 2.02. */
export function readSmil(source: Source, section: number, traitsOf?: TraitReader): Smil {
  return readSmilWith(new SmilReader(source, section, traitsOf));
}

export function readSmilWith(reader: SmilReader): Smil {
  const { root, file } = reader.source;
  const head = childElement(root, 'head');
  const body = childElement(root, 'body');
  if (root.name !== 'smil' || !body) throw BookError.damaged(file, 'it has no SMIL body');
  reader.read(body, undefined, {});
  const { phrases, anchors, offsets, required } = reader;
  const declared = childElements(childElement(head, 'customAttributes'), 'customTest').map(readCustomTest);
  const implied = [...required].map((id) => impliedSkippable(id, SYSTEM_REQUIRED.get(id)));
  const elapsed = childElements(head, 'meta').find(({ attributes }) =>
    /total-?elapsed-?time$/i.test(attributes.name ?? ''),
  );
  return {
    phrases,
    anchors,
    offsets,
    skippables: [...declared, ...implied],
    statedStart: parseClockValue(elapsed?.attributes.content),
  };
}

export class SmilReader {
  readonly phrases: Phrase[] = [];
  readonly anchors = new Map<string, Container>();
  readonly offsets = new Map<string, Seconds>();
  readonly required = new Set<string>();
  /** The index of the next phrase. */
  protected next = 0;

  constructor(
    readonly source: Source,
    private readonly section: number,
    private readonly traitsOf?: TraitReader,
  ) {}

  read(element: XmlElement, parent: Container | undefined, inherited: Inherited): void {
    const container = this.openContainer(element, parent);
    const context = element.name === 'a' ? { ...inherited, link: this.linkOf(element) } : inherited;
    if (isOnePhrase(element)) {
      this.addPhrase([element, ...descendants(element)], container, context);
    } else if (element.name === 'par') {
      this.readOuterPar(element, container, context);
    } else {
      for (const child of childElements(element)) this.read(child, container, context);
    }
    container.end = this.next;
  }

  /** §7.4.9: the text and image of a par stay for as long as the containers inside it play. */
  private readOuterPar(par: XmlElement, container: Container, inherited: Inherited): void {
    const children = childElements(par);
    const own = children.filter(isMediaOrLinkedMedia).flatMap((child) => [child, ...descendants(child)]);
    if (own.some((element) => element.name === 'audio')) {
      const first = this.openContainer({ name: 'par', attributes: {}, children: [] }, container);
      this.addPhrase([par, ...own], first, inherited);
      first.end = this.next;
    } else {
      for (const element of own) this.anchor(element, container);
    }
    const context = this.mediaOf(own, inherited);
    for (const child of children) {
      if (!isMediaOrLinkedMedia(child)) this.read(child, container, context);
    }
  }

  private openContainer(element: XmlElement, parent: Container | undefined): OpenContainer {
    const { attributes } = element;
    const required = attributes['system-required']?.trim();
    if (required) this.required.add(required);
    const container: OpenContainer = {
      parent,
      start: this.next,
      end: this.next,
      role: attributes.class?.trim(),
      skippable: attributes.customTest?.trim() ?? required,
      subject: { scope: 'timing', name: element.name, attributes },
      ...readEndAttribute(attributes.end),
    };
    if (this.traitsOf) Object.assign(container, this.traitsOf(element));
    this.anchor(element, container);
    return container;
  }

  private anchor({ attributes: { id } }: XmlElement, container: Container): void {
    if (id && !this.anchors.has(id)) this.anchors.set(id, container);
  }

  private addPhrase(elements: readonly XmlElement[], container: Container, inherited: Inherited): void {
    for (const element of elements) this.anchor(element, container);
    const { text, image, link } = this.mediaOf(elements, inherited);
    this.phrases[this.next] = {
      ref: `${this.source.file}#${this.idOf(elements, container)}`,
      section: this.section,
      index: this.next,
      text,
      clips: this.clipsOf(elements),
      image,
      link,
      container,
    };
    this.next += 1;
  }

  private clipsOf(elements: readonly XmlElement[]): Clip[] {
    const clips: Clip[] = [];
    let offset = 0;
    for (const element of elements) {
      const clip = element.name === 'audio' ? readClip(element, this.source) : undefined;
      if (!clip) continue;
      if (offset > 0 && element.attributes.id)
        this.offsets.set(element.attributes.id, roundToMicroseconds(offset));
      offset += statedLength(clip);
      clips.push(clip);
    }
    return clips;
  }

  /** An id that leads back to this very phrase. Where the book gives none, one is made that XML forbids. */
  private idOf(elements: readonly XmlElement[], container: Container): string {
    for (const { attributes } of elements) {
      if (attributes.id && this.anchors.get(attributes.id)?.start === container.start) return attributes.id;
    }
    const made = `@${container.start + 1}`;
    this.anchors.set(made, container);
    return made;
  }

  private mediaOf(elements: readonly XmlElement[], inherited: Inherited): Inherited {
    const sourceOf = (name: string): string | undefined => {
      const src = elements.find((element) => element.name === name)?.attributes.src;
      return src ? this.source.resolve(src) : undefined;
    };
    const link = elements.find((element) => element.name === 'a');
    return {
      text: sourceOf('text') ?? inherited.text,
      image: sourceOf('img') ?? inherited.image,
      link: (link && this.linkOf(link)) ?? inherited.link,
    };
  }

  /** §7.4.5. A URL is external even where the producer forgot to say so. */
  private linkOf({ attributes: { href, external } }: XmlElement): Link | undefined {
    if (!href) return undefined;
    if (external?.trim() === 'true' || hasScheme(href)) return { target: href.trim(), external: true };
    return { target: this.source.resolve(href), external: false };
  }
}

/**
 * A par is one phrase, with all the clips inside it, unless it has parts that can be highlighted, skipped
 * or left on their own. So is a seq of media that have no ids, and a media object by itself (§7.4.10).
 */
function isOnePhrase(element: XmlElement): boolean {
  if (MEDIA.has(element.name)) return true;
  if (element.name !== 'par' && element.name !== 'seq') return false;
  const inside = element.name === 'par' ? descendants(element) : childElements(element);
  const texts = inside.filter((part) => part.name === 'text');
  if (inside.length === 0 || texts.length > 1) return false;
  if (element.name === 'seq') return inside.every((part) => MEDIA.has(part.name) && !part.attributes.id);
  return !inside.some(
    ({ name, attributes }) =>
      name === 'par' || attributes.customTest || attributes['system-required'] || attributes.end,
  );
}

function isMediaOrLinkedMedia(element: XmlElement): boolean {
  return (
    MEDIA.has(element.name) || (element.name === 'a' && childElements(element).every(isMediaOrLinkedMedia))
  );
}
