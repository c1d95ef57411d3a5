import type { BookFiles } from './book-files.ts';
import type { CodedMessage } from './coded-message.ts';
import type { CopyGuard } from './copy-guard.ts';
import type { Finding } from './finding.ts';
import type { MediaUnit } from './media-unit.ts';
import type { Label, Navigation } from './navigation.ts';
import type { Seconds } from './position.ts';
import type { Resource } from './resources.ts';
import type { Section, Subject } from './section.ts';
import type { TextDocument } from './text-document.ts';

/** A kind of structure that the reader may turn off (Z39.86 §7.4.3). */
export interface Skippable {
  readonly id: string;
  /** The `bookStruct` of §8.4.4, such as `PAGE_NUMBER`. */
  readonly kind: string | undefined;
  readonly onByDefault: boolean;
  /** The producer discourages changing it. */
  readonly hidden: boolean;
  readonly subject: Subject;
}

export interface BookMetadata {
  readonly format: string;
  readonly uid: string;
  readonly title: Label;
  readonly authors: readonly string[];
  readonly language: string | undefined;
  /** As the producer gives it. It may be wrong. */
  readonly statedDuration: Seconds | undefined;
  readonly hasAudio: boolean;
  /** It is a PDF or a scan, whose pages can be shown as they were printed. */
  readonly hasOriginalPages?: boolean;
  readonly cover?: string | undefined;
  /** The classes that the book's style sheets expect on the phrase being read, and on the whole text while it plays. */
  readonly styleClasses?: { readonly active: string; readonly playing: string };
  readonly guard?: CopyGuard | undefined;
  /** Why none of the book can be presented, if that is so (Z39.86 §13, §14). */
  readonly obstacle?: string | undefined;
  readonly codedObstacle?: CodedMessage | undefined;
}

/** A file of a book that has no identifier. The fingerprint stays the same whatever the file is called. */
export interface Track {
  readonly path: string;
  readonly fingerprint: string;
  /** Roughly how long it plays, if it is audio. */
  readonly seconds?: Seconds | undefined;
}

export interface Headway {
  /** The navigation will change no more. */
  readonly isWhole: boolean;
  /** Some of its pages are pictures, whose text is recognised. */
  readonly hasScans: boolean;
  /** How many of them are known to wait for that. */
  readonly pagesToRecognise: number;
}

/** What every format becomes. Sections and texts are read when asked for, and are not kept here. */
export interface Book {
  readonly files: BookFiles;
  readonly mainFile: string;
  readonly metadata: BookMetadata;
  readonly navigation: Navigation;
  /** Grows if a section declares one that the navigation file left out. */
  readonly skippables: readonly Skippable[];
  /** The path of each section, in reading order. */
  readonly spine: readonly string[];
  /** Only in a book that is made of audio files alone, or of one document with no identifier. */
  readonly tracks?: readonly Track[];
  /** The path of each text document. */
  readonly texts: readonly string[];
  /** The section that reads a text, in a book whose navigation leads into its texts. See `Section.textAnchors`. */
  readonly sectionsOfTexts?: ReadonlyMap<string, number>;
  /** What the book is known by, where reading its texts for that would take long. */
  readonly sample?: string;
  /** Grows as more of the book is read. */
  readonly findings: readonly Finding[];
  readSection(index: number): Promise<Section>;
  readText(path: string): Promise<TextDocument>;
  readResources(): Promise<readonly Resource[]>;
  /** Only in a book that is worked out a page at a time. */
  readonly headway?: Headway;
  /** Takes in the headway, the navigation and the findings as they are by now. */
  catchUp?(): Promise<void>;
  /** The media unit that a section is on, in a book that has several. */
  unitOf?(section: number): Promise<MediaUnit | undefined>;
}

export function addSkippables(known: Skippable[], declared: readonly Skippable[]): void {
  const ids = new Set(known.map(({ id }) => id));
  for (const skippable of declared) {
    if (!ids.has(skippable.id)) known.push(skippable);
    ids.add(skippable.id);
  }
}
