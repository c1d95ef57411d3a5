import type { Book, Skippable } from '../book/book.ts';
import type { Label } from '../book/navigation.ts';
import { labelFor, type Resource } from '../book/resources.ts';
import type { Subject } from '../book/section.ts';

export interface NamedSkippable extends Pick<Skippable, 'id' | 'kind' | 'onByDefault' | 'hidden'> {
  /** Undefined where the resource file has none. The name then comes from `kind`, or else from `id`. */
  readonly label: Label | undefined;
}

/** Gives the producer's own names for things (Z39.86 §10), in the reader's language or else the book's. */
export class ResourceLabels {
  private resources: readonly Resource[] = [];

  constructor(
    private readonly book: Book,
    private readonly languages: readonly string[],
  ) {}

  /** The label of the first subject that has one. */
  async labelOf(...subjects: Subject[]): Promise<Label | undefined> {
    // A resource file that could not be read gave none, and may be there by now.
    if (this.resources.length === 0) this.resources = await this.book.readResources();
    const { resources } = this;
    const languages = [...this.languages, this.book.metadata.language ?? ''];
    return subjects.map((subject) => labelFor(resources, subject, languages)).find(Boolean);
  }

  skippables(): Promise<NamedSkippable[]> {
    const name = async ({ subject, ...skippable }: Skippable): Promise<NamedSkippable> => ({
      ...skippable,
      label: await this.labelOf(subject),
    });
    return Promise.all(this.book.skippables.map(name));
  }
}
