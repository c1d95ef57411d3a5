import * as v from 'valibot';

/** The stored format, which docs/store.md describes. Fields that this version does not know are kept. */
export const STORE_VERSION = 1;

const seconds = v.pipe(v.number(), v.finite(), v.minValue(0));
const clip = v.object({ src: v.string(), begin: seconds, end: v.nullable(seconds) });

/** Z39.86 §9.1: at least one of the offsets is there. */
export const pointSchema = v.looseObject({
  ref: v.string(),
  timeOffset: v.optional(seconds),
  charOffset: v.optional(v.pipe(v.number(), v.integer(), v.minValue(0))),
  ncxRef: v.optional(v.string()),
});

export const g726Schema = v.object({
  kbits: v.picklist([16, 24, 32, 40]),
  packing: v.picklist(['low-first', 'high-first']),
  ffmpeg: v.optional(v.boolean()),
});

export const audioNoteSchema = v.looseObject({
  ...clip.entries,
  /** How long it plays. */
  seconds: v.optional(seconds),
  /** Set for a G.726 note, whose file cannot say how it is coded. */
  g726: v.optional(g726Schema),
  /** The file was not there when the mark was imported, so `src` is its name as given. */
  missing: v.optional(v.boolean()),
});

/** With an `end` it is a highlight. */
export const markSchema = v.looseObject({
  id: v.string(),
  start: pointSchema,
  end: v.optional(pointSchema),
  label: v.optional(v.string()),
  language: v.optional(v.string()),
  note: v.optional(v.string()),
  audio: v.optional(audioNoteSchema),
  /** A tester made it, and it goes into the report of a check. */
  flag: v.optional(v.boolean()),
});

const formerBookSchema = v.object({
  title: v.string(),
  authors: v.array(v.string()),
  headings: v.array(v.string()),
  outline: v.string(),
  folder: v.string(),
  isWhole: v.boolean(),
});

export const identitySchema = v.looseObject({
  uid: v.string(),
  title: v.string(),
  authors: v.array(v.string()),
  /** A sample of the heading labels. */
  headings: v.array(v.string()),
  /** Stands in for the uid where the book has none. */
  outline: v.optional(v.string()),
  /** The audio files of a book that is nothing else. */
  tracks: v.optional(v.array(v.object({ path: v.string(), fingerprint: v.string() }))),
  /** Sent with a book to find the records of release 1, and never stored. */
  formerly: v.optional(v.array(formerBookSchema)),
});

export const shelfEntrySchema = v.looseObject({
  path: v.string(),
  /** In ISO 8601. Absent for a book that was added and never opened. */
  openedAt: v.optional(v.string()),
  cover: v.optional(v.string()),
  spokenTitle: v.optional(clip),
});

export const bookRecordSchema = v.looseObject({
  version: v.literal(STORE_VERSION),
  book: identitySchema,
  shelf: v.optional(shelfEntrySchema),
  lastMark: v.optional(pointSchema),
  /** From 0 to 1. */
  progress: v.optional(v.number()),
  speed: v.optional(v.number()),
  switches: v.record(v.string(), v.boolean()),
  marks: v.array(markSchema),
  /** How much is spent of a book with a copy guard. */
  use: v.optional(v.looseObject({ since: v.number(), plays: v.number() })),
  /** The bookmark files found with the book that the reader has been asked about. */
  offered: v.optional(v.array(v.string())),
  /** What the book was called before it was renamed, which its older bookmark files go by. */
  formerTitles: v.optional(v.array(v.string())),
  /** A similar book has taken a copy of this record, and no other may. */
  copied: v.optional(v.boolean()),
});

export type Point = v.InferOutput<typeof pointSchema>;
export type AudioNote = v.InferOutput<typeof audioNoteSchema>;
export type Mark = v.InferOutput<typeof markSchema>;
export type BookIdentity = v.InferOutput<typeof identitySchema>;
export type ShelfEntry = v.InferOutput<typeof shelfEntrySchema>;
export type BookRecord = v.InferOutput<typeof bookRecordSchema>;
