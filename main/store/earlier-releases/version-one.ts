import { basename } from 'node:path';
import * as v from 'valibot';
import { readingEntries, shelfEntrySchema } from '../../../player-core/store/book-record.ts';

/** A record as ffd758f and 830c92d stored it. Its file is kept as it is, but that it can leave the shelf. */
export const versionOneSchema = v.looseObject({
  version: v.literal(1),
  book: v.looseObject({
    uid: v.string(),
    title: v.string(),
    authors: v.array(v.string()),
    /** The labels of the first 64 headings. */
    headings: v.array(v.string()),
    /** Where there is no uid: the length of the spine, its first file and the stated duration. */
    outline: v.optional(v.string()),
    /** From 830c92d on: the files of plain audio, or the one file of a document with no uid. Files that had gone come last. */
    tracks: v.optional(v.array(v.object({ path: v.string(), fingerprint: v.string() }))),
  }),
  /** `isRemoved` is set when the row leaves the shelf. The path stays, since it tells which book the record was of. */
  shelf: v.optional(v.looseObject({ ...shelfEntrySchema.entries, isRemoved: v.optional(v.boolean()) })),
  ...readingEntries,
});

export type VersionOneRecord = v.InferOutput<typeof versionOneSchema>;

export function outlineOf({ book }: VersionOneRecord): { count: number; first: string; duration: number } {
  const [, count, first = '', duration] = /^(\d+) (.*) (\S+)$/s.exec(book.outline ?? '') ?? [];
  return { count: Number(count), first, duration: Number(duration) };
}

export const KEYS_OF_VERSION_ONE = {
  name: (uid: string, title: string): string => `v1 name ${uid || title}`,
  path: (path: string): string => `v1 path ${path}`,
  file: (path: string): string => `v1 file ${basename(path)}`,
  fingerprint: (fingerprint: string): string => `v1 ${fingerprint}`,
  /** Only a store with such records has to work out the fingerprints of 830c92d. */
  hasFingerprints: 'v1 fingerprints',
  /** The records that continue an old one are filed under this. */
  heir: (id: string): string => `v1 heir ${id}`,
  duration: (seconds: number): string => `v1 duration ${Math.round(seconds)}`,
};

/** What the catalogue files such a record under. */
export function keysOfVersionOne(record: VersionOneRecord): string[] {
  const { uid, title, tracks } = record.book;
  const { first, duration } = outlineOf(record);
  const keys = KEYS_OF_VERSION_ONE;
  return [
    ...[title, ...(record.formerTitles ?? [])].map((name) => keys.name(uid, name)),
    ...(record.shelf ? [keys.path(record.shelf.path)] : []),
    ...(tracks
      ? [keys.hasFingerprints, ...tracks.map(({ fingerprint }) => keys.fingerprint(fingerprint))]
      : []),
    ...(!tracks && !uid ? [keys.file(first), keys.duration(duration)] : []),
  ];
}
