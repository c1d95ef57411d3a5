import type { CodedMessage } from '../../book/coded-message.ts';
import type { Seconds } from '../../book/position.ts';

/** What a playlist, a cue sheet or a manifest says of a book. Each `uri` is as that file wrote it. */
export interface Listing {
  readonly tracks: readonly { readonly uri: string; readonly title?: string | undefined }[];
  readonly chapters: readonly ListedChapter[];
  readonly title?: string | undefined;
  readonly authors?: readonly string[] | undefined;
  readonly language?: string | undefined;
  readonly cover?: string | undefined;
}

export interface ListedChapter {
  readonly uri: string;
  readonly begin: Seconds;
  readonly title: string;
  /** Only where Bellis made the title up. */
  readonly codedTitle?: CodedMessage | undefined;
  /** 1 is the outermost. */
  readonly level?: number;
}
