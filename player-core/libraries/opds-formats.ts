import type { FeedLink } from './opds-feed.ts';

/** Which of the formats that a catalogue offers Bellis can open. */

const PROTECTION = /lcp|adept|drm|librarysimplified\.bearer|access-restriction/i;
/** Palace gives this profile to the page of its own reader, which is no book. */
const WEB_READER = /streaming-media/;

/** The ending of a format that is only a list of audio files. */
export const MANIFEST_ENDING = 'json';

/** What Bellis opens, the best first, with the ending that its file needs. */
const FORMATS: readonly (readonly [type: RegExp, ending: string])[] = [
  [/daisy|dtbook\+zip/, 'zip'],
  [/epub/, 'epub'],
  [/^application\/lpf\+zip/, 'lpf'],
  [/audiobook\+zip|^application\/(x-)?zip/, 'zip'],
  [/^application\/audiobook\+json/, MANIFEST_ENDING],
  [/^audio\/(mpeg|mp3)/, 'mp3'],
  [/^audio\/(mp4|x-m4[ab])/, 'm4b'],
  [/^audio\/(ogg|opus)/, 'ogg'],
  [/^audio\/(x-)?flac/, 'flac'],
  [/^audio\/(x-)?wav/, 'wav'],
  [/^audio\/aac/, 'aac'],
  [/wordprocessingml/, 'docx'],
  [/^(text\/html|application\/xhtml)/, 'html'],
  [/^text\/plain/, 'txt'],
  [/^application\/pdf/, 'pdf'],
];

export interface Download {
  readonly link: FeedLink;
  readonly ending: string;
}

export function isProtected({ types }: FeedLink): boolean {
  return PROTECTION.test(types.join());
}

export function isBorrowLink({ rels }: FeedLink): boolean {
  return rels.some((rel) => rel.endsWith('borrow'));
}

/** Gives undefined for a type that Bellis cannot open. */
export function endingOf(type = ''): string | undefined {
  if (WEB_READER.test(type)) return undefined;
  return FORMATS.find(([format]) => format.test(type))?.[1];
}

/** A sample is not the book, and Bellis buys nothing. */
export function bestDownload(links: readonly FeedLink[]): Download | undefined {
  const direct = links.filter(
    (link) => link.rels.some((rel) => /(acquisition|open-access|download)$/.test(rel)) && !isProtected(link),
  );
  for (const [format, ending] of FORMATS) {
    const link = direct.find(({ types: [type = ''] }) => format.test(type) && !WEB_READER.test(type));
    if (link) return { link, ending };
  }
  return undefined;
}

/** Following a borrow link takes a copy from other readers, so one that names only formats that Bellis cannot open is left alone. */
export function usableBorrowLink(links: readonly FeedLink[]): FeedLink | undefined {
  return links.find((link) => {
    const namesNoFormat = link.types.length <= 1;
    return isBorrowLink(link) && !isProtected(link) && (namesNoFormat || endingOf(link.types.at(-1)));
  });
}
