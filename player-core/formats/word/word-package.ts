import { BookError, ignoreBookError } from '../../book/book-error.ts';
import type { BookFiles } from '../../book/book-files.ts';
import { checkSizeOfMarkup } from '../../book/limits.ts';
import { resolveReference } from '../../book/reference.ts';
import { parseXml } from '../../xml/parse-xml.ts';
import { childElement, childElements, type XmlElement } from '../../xml/xml-element.ts';

export interface Relationship {
  /** The last word of its type, such as `styles` or `image`. */
  readonly kind: string;
  /** A path in the archive, or else an address outside it. */
  readonly target: string;
  readonly isExternal: boolean;
}

/** One XML file of the archive, with what its ids lead to (ECMA-376 part 2, §9.3). */
export interface Part {
  readonly root: XmlElement;
  readonly relationships: ReadonlyMap<string, Relationship>;
}

/** The files inside a Word document. All the XML that is read from it counts towards one limit. */
export class WordPackage {
  private bytesRead = 0;

  constructor(
    private readonly files: BookFiles,
    readonly name: string,
  ) {}

  async part(path: string): Promise<Part> {
    return { root: await this.xml(path), relationships: await this.relationshipsOf(path) };
  }

  /** Undefined if it is missing. A part that is there and cannot be read is an error, since text would be lost with it. */
  async partIfThere(path: string): Promise<Part | undefined> {
    const isThere = await this.files.open(path).catch(ignoreBookError);
    return isThere?.size ? this.part(path) : undefined;
  }

  async bytes(path: string): Promise<Uint8Array> {
    this.bytesRead += (await this.files.open(path)).size;
    checkSizeOfMarkup(this.bytesRead, this.name);
    return this.files.read(path);
  }

  async main(): Promise<Part> {
    const named = [...(await this.relationshipsOf('')).values()].find(
      ({ kind }) => kind === 'officeDocument',
    );
    const part = await this.partIfThere(named?.target ?? 'word/document.xml');
    if (!part || !childElement(part.root, 'body'))
      throw BookError.damaged(this.name, 'it is not a Word document');
    return part;
  }

  /** A part such as the styles, which lies under its usual name where the main part does not name it. */
  related({ relationships }: Part, wanted: string): Promise<Part | undefined> {
    const named = [...relationships.values()].find(({ kind }) => kind === wanted);
    return this.partIfThere(named?.target ?? `word/${wanted}.xml`);
  }

  private async xml(path: string): Promise<XmlElement> {
    return parseXml(await this.bytes(path), `${this.name}/${path}`, { putsOff: true });
  }

  private async relationshipsOf(path: string): Promise<Map<string, Relationship>> {
    const listing = path.replace(/[^/]*$/, '_rels/$&.rels');
    const root = await this.xml(listing).catch(ignoreBookError);
    const entries = childElements(root).map(({ attributes }): [string, Relationship] => {
      const { Id: id = '', Type: type = '', Target: uri = '', TargetMode: mode } = attributes;
      const isExternal = mode === 'External';
      const inside = uri.startsWith('/') ? resolveReference('', uri.slice(1)) : resolveReference(path, uri);
      return [
        id,
        { kind: type.slice(type.lastIndexOf('/') + 1), target: isExternal ? uri : inside, isExternal },
      ];
    });
    return new Map(entries);
  }
}

/** An attribute by its local name. Word's prefix is `w`, but a file may choose any. */
export function attributeOf(element: XmlElement | undefined, name = 'val'): string | undefined {
  const attributes = element?.attributes ?? {};
  const usual = attributes[`w:${name}`] ?? attributes[name];
  if (usual !== undefined) return usual;
  for (const written in attributes) if (written.endsWith(`:${name}`)) return attributes[written];
  return undefined;
}

/** The `val` of a child, which is how most properties are stated. */
export function propertyOf(parent: XmlElement | undefined, name: string): string | undefined {
  return attributeOf(childElement(parent, name));
}

/** ECMA-376 §17.17.4: a switch is on if it is there, unless it says otherwise. */
export function isOn(element: XmlElement | undefined): boolean {
  return element !== undefined && !/^(0|false|off)$/.test(attributeOf(element) ?? '');
}

/** Of the forms that `mc:AlternateContent` offers for one thing, the one to read. */
export function chosenForm(alternatives: XmlElement): XmlElement | undefined {
  const choice = childElement(alternatives, 'Choice');
  const isKnown = /^(wp[sgc]|wp14|w14|a14)\b/.test(choice?.attributes.Requires ?? '');
  return (isKnown ? choice : undefined) ?? childElement(alternatives, 'Fallback') ?? choice;
}
