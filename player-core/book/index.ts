// What the window may use of this folder.

export type { Book, BookMetadata, Headway } from './book.ts';
export { BookError, isOutOfReach, type PackedError, packError, unpackError } from './book-error.ts';
export type { BookCache, BookFiles, ByteSource, ListedFile } from './book-files.ts';
export { formatClock, roundToMicroseconds } from './clock-value.ts';
export { CodedError, type CodedMessage, coded, codedMessageOf, wordMessage } from './coded-message.ts';
export type { Use } from './copy-guard.ts';
export { fileNameOf } from './file-name.ts';
export { checkDocumentSize } from './limits.ts';
export type { Heading, Label, NavEntry, Navigation, Page } from './navigation.ts';
export type { Seconds } from './position.ts';
export { findById, resolveReference, splitReference } from './reference.ts';
export type { Drawing, TextElement, TextNode } from './text-document.ts';
