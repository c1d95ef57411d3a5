import { asBookError } from '../book/book-error.ts';
import type { BookFiles } from '../book/book-files.ts';
import type { CodedMessage } from '../book/coded-message.ts';
import { codedFinding, type Finding, lostNavigation } from '../book/finding.ts';
import { ForgivingFiles } from '../book/forgiving-files.ts';
import { foldName, resolveReference } from '../book/reference.ts';
import { type ParseOptions, parseXml } from '../xml/parse-xml.ts';
import type { XmlElement } from '../xml/xml-element.ts';

export interface OpenOptions {
  /** The caller will only read the text, so the navigation may be left empty, and findings unmade. */
  readonly textOnly?: boolean;
  /** The caller needs only a few phrases at first, so those of a very long file may be read as they are used. */
  readonly readsLate?: boolean;
  /** The caller takes the headings and pages of a PDF or a scan as far as they are known. See `Book.catchUp`. */
  readonly takesEarlyNavigation?: boolean;
  /** What Bellis writes into a text, in the reader's language, by its English form. */
  readonly remarks?:
    | { readonly language: string; readonly words: Readonly<Record<string, string>> }
    | undefined;
}

/** One document of a book, as its reader needs it. */
export interface Source {
  readonly file: string;
  readonly root: XmlElement;
  /** All the CSS that applies to it, once that has been gathered. */
  readonly css?: string;
  /** Turns a URI in this document into a reference. */
  resolve(href: string): string;
  report(severity: Finding['severity'], rule: string, message: string | CodedMessage): void;
}

interface CachedReading<Value> {
  readonly value: Value;
  readonly findings: readonly Finding[];
  readonly spellings: readonly string[];
}

/** What the readers of one book share: its files, its findings, and the right spelling of each path. */
export class BookReading {
  readonly files: BookFiles;
  readonly findings: Finding[] = [];
  /** A hint for guessing encodings, once it is known. */
  language: string | undefined;
  private readonly spellings = new Map<string, string>();
  private readonly reported = new Set<string>();

  constructor(files: BookFiles) {
    this.files = new ForgivingFiles(files, this.report);
  }

  /** The same finding is kept once, however often a file repeats the fault or is read. */
  readonly report = (finding: Finding): void => {
    if (!this.reported.has(finding.message)) this.findings.push(finding);
    this.reported.add(finding.message);
  };

  async load(file: string, options: ParseOptions = {}): Promise<Source> {
    const root = await parseXml(await this.files.read(file), file, {
      ...options,
      report: this.report,
      language: this.language,
    });
    return this.source(file, root);
  }

  /** For a document that a reader has built itself. */
  source(file: string, root: XmlElement): Source {
    const paths = new Map<string, string>();
    return {
      file,
      root,
      report: (severity, rule, message) =>
        this.report(
          typeof message === 'string'
            ? { severity, rule, file, message }
            : codedFinding(severity, rule, file, message),
        ),
      resolve: (href) => {
        const hash = href.indexOf('#');
        const uri = hash < 0 ? href : href.slice(0, hash);
        let path = paths.get(uri);
        if (path === undefined) {
          path = this.pathOf(uri, file);
          paths.set(uri, path);
        }
        if (hash < 0) return path;
        if (/[%\s]/.test(href)) return path + resolveReference('', href.slice(hash));
        return path === uri ? href : path + href.slice(hash);
      },
    };
  }

  /** Gives what `read` made of the same files before, with the findings and spellings that came of it. */
  async cached<Value>(name: string, madeFrom: readonly string[], read: () => Promise<Value>): Promise<Value> {
    const { cache } = this.files;
    const kept = await cache?.recall<CachedReading<Value>>(name);
    if (kept) {
      for (const path of kept.spellings) this.spellings.set(foldName(path), path);
      kept.findings.forEach(this.report);
      return kept.value;
    }
    const value = await read();
    const made: CachedReading<Value> = {
      value,
      findings: [...this.findings],
      spellings: [...this.spellings.values()],
    };
    cache?.keep(name, made, madeFrom);
    return value;
  }

  /** For a `catch`: notes that a file could not be used, and gives what stands in for it. */
  orElse<Fallback>(fallback: Fallback, rule: string, consequence: string): (error: unknown) => Fallback {
    return (error) => {
      const { file, message } = asBookError(error);
      this.report({ severity: 'warning', rule, file, message: `${message} ${consequence}` });
      return fallback;
    };
  }

  /** For a `catch`: notes that a navigation file could not be used. */
  withoutNavigation(consequence: string): (error: unknown) => undefined {
    return (error) => {
      const { file, message, coded } = asBookError(error);
      this.report(lostNavigation(file, `${message} ${consequence}`, coded));
      return undefined;
    };
  }

  /** The first spelling of a path is the one that the whole book goes by. */
  private pathOf(uri: string, file: string): string {
    const written = resolveReference(file, uri);
    const path = this.spellings.get(foldName(written)) ?? written;
    this.spellings.set(foldName(path), path);
    if (path !== written || uri.includes('\\')) {
      this.report({
        severity: 'warning',
        rule: 'reference',
        file,
        message: `In ${file}, "${uri}" is taken to mean ${path}.`,
      });
    }
    return path;
  }
}
