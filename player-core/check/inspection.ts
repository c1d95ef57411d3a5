import { asBookError } from '../book/book-error.ts';
import type { BookFiles, ListedFile } from '../book/book-files.ts';
import { ForgivingFiles } from '../book/forgiving-files.ts';
import { foldName, resolveReference, splitReference } from '../book/reference.ts';
import type { AudioProfile, ProfileFailure } from './audio/audio-profile.ts';
import type { CheckFinding, Spot } from './check-result.ts';
import { findingOf, grouped } from './check-result.ts';
import type { LocatedXml, Tag } from './located-xml.ts';
import { around, readLocated, within } from './located-xml.ts';
import type { RuleId } from './rules.ts';

/** The documents of a book by their parts. One that cannot be read is left out, once that is reported. */
export interface Fileset {
  readonly edition: '2005' | '2002' | '2.02';
  /** The package file or the NCC. */
  readonly main: LocatedXml;
  readonly uid: string | undefined;
  /** Such as `audioFullText`. */
  readonly type: string;
  readonly manifest: ReadonlyMap<string, Tag>;
  readonly spine: readonly string[];
  readonly smils: readonly LocatedXml[];
  readonly texts: readonly LocatedXml[];
  readonly ncx?: LocatedXml | undefined;
  readonly resources?: LocatedXml | undefined;
  readonly distInfo?: LocatedXml | undefined;
  readonly master?: LocatedXml | undefined;
  /** Some of the book is on a media unit that is not here. */
  readonly isPartial: boolean;
}

/** What all the rules share: the files as they really are, and the findings so far. */
export class Inspection {
  readonly documents = new Map<string, LocatedXml>();
  /** Every file that the book refers to, with the first element that does. */
  readonly referenced = new Map<string, Tag>();
  /** For each element of the text that a phrase reads, the `text` elements of SMIL that name it. */
  readonly readers = new Map<Tag, Tag[]>();
  readonly files: BookFiles;
  language: string | undefined;
  private readonly profiles = new Map<string, AudioProfile | ProfileFailure>();
  private readonly kept = new Map<RuleId, CheckFinding[]>();
  private readonly locations = new Map<string, Promise<string | undefined>>();
  private readonly listings = new Map<string, Promise<readonly ListedFile[]>>();
  private readonly loaded = new Map<string, Promise<LocatedXml | undefined>>();
  private readonly spellings = new Map<string, string>();

  /** Past `mostOfOneRule` findings, the rest of that rule are only counted. */
  constructor(
    files: BookFiles,
    private readonly mostOfOneRule: number,
  ) {
    this.files = new ForgivingFiles(files);
  }

  get findings(): CheckFinding[] {
    return grouped([...this.kept.values()].flat()).flatMap(([, findings]) => findings);
  }

  report(rule: RuleId, where: Tag | { file: string; line?: number }, fault: string, spot?: Spot): void {
    const findings = this.kept.get(rule) ?? [];
    this.kept.set(rule, findings);
    const last = findings[this.mostOfOneRule - 1];
    if (last) {
      findings[this.mostOfOneRule - 1] = { ...last, count: last.count + 1 };
      return;
    }
    const ref = 'local' in where ? this.refOf(where) : undefined;
    findings.push(findingOf(rule, where.file, where.line ?? null, fault, spot ?? { ref }));
  }

  keepProfile(path: string, profile: AudioProfile | ProfileFailure): void {
    this.profiles.set(foldName(path), profile);
  }

  /** What is known of an audio file, by its name in any letter case. */
  profileOf(path: string): AudioProfile | ProfileFailure | undefined {
    return this.profiles.get(foldName(path));
  }

  /** The file and element that a URI leads to. The path is spelt as where it first came. */
  follow(
    from: { file: string },
    uri: string | undefined,
  ): { path: string; id: string; target: Tag | undefined } {
    const ref = resolveReference(from.file, uri ?? '');
    const { path: written, id } = uri?.includes('#') ? splitReference(ref) : { path: ref, id: '' };
    const path = this.spellings.get(foldName(written)) ?? written;
    this.spellings.set(foldName(path), path);
    return { path, id, target: this.documents.get(path)?.ids.get(id) };
  }

  /** The real name of a file, or undefined if there is none by that name in any letter case. */
  locate(path: string): Promise<string | undefined> {
    const location = this.locations.get(path) ?? this.search(path);
    this.locations.set(path, location);
    return location;
  }

  /** A missing file is left to the rule on references, which knows who asked for it. */
  load(path: string | undefined): Promise<LocatedXml | undefined> {
    if (path === undefined) return Promise.resolve(undefined);
    const loading = this.loaded.get(path) ?? this.read(path);
    this.loaded.set(path, loading);
    return loading;
  }

  private async read(path: string): Promise<LocatedXml | undefined> {
    try {
      const document = await readLocated(await this.files.read(path), path, this.language);
      this.documents.set(path, document);
      return document;
    } catch (error) {
      const { kind, message } = asBookError(error);
      if (kind !== 'missing')
        this.report(kind === 'unreadable' ? 'file-missing' : 'well-formed', { file: path }, message);
      return undefined;
    }
  }

  private async search(path: string): Promise<string | undefined> {
    const real: string[] = [];
    for (const segment of path.split('/')) {
      const folder = real.join('/');
      const listing =
        this.listings.get(folder) ??
        this.files.list(folder).catch((error: unknown) => asBookError(error) && []);
      this.listings.set(folder, listing);
      const names = await listing;
      const match =
        names.find(({ name }) => name === segment) ??
        names.find(({ name }) => foldName(name) === foldName(segment));
      if (!match) return undefined;
      real.push(match.name);
    }
    return real.join('/');
  }

  /** An item of the manifest is met where the book first uses its file. A SMIL file is a place itself. */
  private refOfItem(item: Tag): string | undefined {
    const { path } = this.follow(item, item.attributes.href);
    const user = this.referenced.get(path);
    return /\.smil$/i.test(path) ? path : user && this.refOf(user);
  }

  /** The time container at or near an element of any document. */
  private refOf(tag: Tag): string | undefined {
    if (tag.local === 'item') return this.refOfItem(tag);
    const outwards = around(tag);
    if (outwards.at(-1)?.local === 'smil') {
      const holder = outwards.find(
        ({ local, attributes }) => /^(par|seq|text|audio)$/.test(local) && attributes.id,
      );
      return holder ? `${tag.file}#${holder.attributes.id}` : tag.file;
    }
    // Looking further out than this would lead to the start of a chapter or of the book.
    const near = [
      ...within(tag).slice(0, 50),
      ...outwards,
      ...(tag.parent?.elements.slice(tag.parent.elements.indexOf(tag)).slice(0, 9) ?? []),
    ];
    const reader = near.map((one) => this.readers.get(one)?.[0]).find(Boolean);
    if (reader) return this.refOf(reader);
    const entry = outwards.find(({ local }) => /^(navPoint|navTarget|pageTarget|h\d|span|div)$/.test(local));
    const link = entry?.elements.find(({ local }) => local === 'content' || local === 'a')?.attributes;
    const uri = link?.src ?? link?.href;
    return uri && /\.smil#/i.test(uri) ? resolveReference(tag.file, uri) : undefined;
  }
}
