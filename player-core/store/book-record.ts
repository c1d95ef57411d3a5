import * as v from 'valibot';

/** The stored format of a book's record, which docs/store.md describes. Fields that this version does not know are kept. */
export const RECORD_VERSION = 2;

const seconds = v.pipe(v.number(), v.finite(), v.minValue(0));
const count = v.pipe(v.number(), v.integer(), v.minValue(0));
const clip = v.object({ src: v.string(), begin: seconds, end: v.nullable(seconds) });

/** One side of words that have twins. White space is not counted. */
const sideSchema = v.looseObject({
  /** The most characters of this side that a twin shares. */
  shared: count,
  /** For the twins that share most: how much that is, and how their own text goes on from there. */
  forks: v.array(v.string()),
  /** How many characters of this side are in the phrase of the words. */
  inPhrase: count,
});

/** The words at a point, with a little before and after, as in the W3C's TextQuoteSelector. */
const wordsSchema = v.looseObject({
  before: v.string(),
  exact: v.string(),
  after: v.string(),
  /** How many characters of `exact` come before the point, white space aside. */
  at: count,
  /** At the start of a highlight that is longer than `exact`: its whole length, white space aside. */
  span: v.optional(count),
  /** Set where the same words also stood somewhere near, so that only their neighbours tell which are meant. */
  twins: v.optional(v.looseObject({ before: sideSchema, after: sideSchema })),
});

/** The sound at a point: the fingerprint of its audio file, and the time in that file. */
const soundSchema = v.looseObject({ fingerprint: v.string(), time: seconds });

/** Z39.86 §9.1: at least one of the offsets is there. The reference is tried first, and the words or the sound decide. */
export const pointSchema = v.looseObject({
  ref: v.string(),
  timeOffset: v.optional(seconds),
  charOffset: v.optional(count),
  ncxRef: v.optional(v.string()),
  words: v.optional(wordsSchema),
  sound: v.optional(soundSchema),
  /**
   * Only in a last mark, whose words and sound are those at the start of its phrase: the edition that it was set in.
   * A narrated book of that edition resumes before its text is read.
   */
  edition: v.optional(v.string()),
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
  /** The path of the copy that a flag is about. */
  copy: v.optional(v.string()),
});

/** What one state of a book holds, in short. It is all that tells which book something is. */
export const editionSchema = v.looseObject({
  /** A digest of all the rest. */
  id: v.string(),
  /** The audio files, or a sample of them. `length` is in one unit for the whole list. */
  sound: v.array(v.object({ path: v.string(), fingerprint: v.string(), length: seconds })),
  /** A sketch of the text, made by `sketchOf`. It is empty where there is no text. */
  text: v.string(),
  /** A digest of the sampled texts, which any edit of them changes. */
  textDigest: v.optional(v.string()),
  /** A digest of the identifier, the title and the labels of the headings and pages. */
  outline: v.string(),
  /** The length of the narration, as far as it is known without measuring. Absent for a book with none. */
  seconds: v.optional(seconds),
  /** The title that a package file gives. Other books get theirs from tags and file names, which readers change freely. */
  packageTitle: v.optional(v.string()),
  /** Some of the files were not there, as with one disc of a set or a loan that is arriving. */
  isPartial: v.optional(v.boolean()),
});

const nameSchema = v.looseObject({ uid: v.string(), title: v.string(), authors: v.array(v.string()) });

/** A book as it has just been found at a path. */
export const identitySchema = v.object({ ...nameSchema.entries, path: v.string(), edition: editionSchema });

export const shelfEntrySchema = v.looseObject({
  path: v.string(),
  /** In ISO 8601. Absent for a book that was added and never opened. */
  openedAt: v.optional(v.string()),
  cover: v.optional(v.string()),
  spokenTitle: v.optional(clip),
});

/** Somewhere that the book has been found: on the computer, on a stick or as a loan. */
export const placeSchema = v.looseObject({
  ...shelfEntrySchema.entries,
  /** The id of the edition that was last found there. */
  edition: v.string(),
  isRemovable: v.optional(v.boolean()),
  isShelved: v.optional(v.boolean()),
  /** The book went from here, and an edited text elsewhere got a copy of its marks. Only the very same text is this book now. */
  isSucceeded: v.optional(v.boolean()),
});

/** What the reader has made of a book, which every version of the format holds alike. */
export const readingEntries = {
  lastMark: v.optional(pointSchema),
  /** From 0 to 1. */
  progress: v.optional(v.number()),
  speed: v.optional(v.number()),
  switches: v.record(v.string(), v.boolean()),
  marks: v.array(markSchema),
  /** How much is spent of a book with a copy guard. */
  use: v.optional(v.looseObject({ since: v.number(), plays: v.number() })),
  /** The bookmark files beside the book that the reader has written, or has been asked about. */
  offered: v.optional(v.array(v.string())),
  /** What the book was called before it was renamed, which its older bookmark files go by. */
  formerTitles: v.optional(v.array(v.string())),
};

export const bookRecordSchema = v.looseObject({
  version: v.literal(RECORD_VERSION),
  /** The name of its file. It is empty until the record is first saved. */
  id: v.string(),
  book: nameSchema,
  /** The one last found comes first. */
  places: v.array(placeSchema),
  /** Those that the places name. */
  editions: v.array(editionSchema),
  ...readingEntries,
  /** The records of version 1 that this one has taken over. */
  continues: v.optional(v.array(v.string())),
  /** The other records whose marks are not to be offered to this book again. */
  considered: v.optional(v.array(v.string())),
});

export type Words = v.InferOutput<typeof wordsSchema>;
export type Point = v.InferOutput<typeof pointSchema>;
export type AudioNote = v.InferOutput<typeof audioNoteSchema>;
export type Mark = v.InferOutput<typeof markSchema>;
export type Edition = v.InferOutput<typeof editionSchema>;
export type BookName = Pick<BookIdentity, 'uid' | 'title' | 'authors'>;
export type BookIdentity = v.InferOutput<typeof identitySchema>;
export type ShelfEntry = v.InferOutput<typeof shelfEntrySchema>;
export type BookPlace = v.InferOutput<typeof placeSchema>;
export type BookRecord = v.InferOutput<typeof bookRecordSchema>;
