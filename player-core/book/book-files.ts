/** How far a count of audio frames has come. It is plain data, so that the count can go on in another process. */
export interface ScanState {
  readonly offset: number;
  readonly stream: number;
  readonly inStep: boolean;
  readonly frames: number;
}

export interface ScanRequest extends ScanState {
  /** The scan goes on until it has counted this many frames, or a little further. */
  readonly until: number;
  readonly stride: number;
}

export interface ScanResult extends ScanState {
  /** The offset of each new frame whose number is a multiple of the stride. */
  readonly offsets: readonly number[];
  /** The number of each new frame before which sound seems to be lost. */
  readonly gaps?: readonly number[];
  /** Frames of another format start at the offset. */
  readonly isAtOtherStream?: boolean;
}

/** Keeps what took long to work out from some files of a book, for as long as those files stay as they are. */
export interface BookCache {
  /** Undefined if nothing is kept under the name, or if it may be out of date. It never rejects. */
  recall<Value>(name: string): Promise<Value | undefined>;
  /** The value is plain data that will not change. With no list of files, it is made from all that have been read. */
  keep(name: string, value: unknown, madeFrom?: readonly string[]): void;
}

/** A file that is read by ranges, so that its size never matters. */
export interface ByteSource {
  readonly size: number;
  /** Gives fewer bytes than asked for only at the end of the file. It may put them in `room`, if that is given. */
  read(offset: number, length: number, room?: Uint8Array): Promise<Uint8Array>;
  /** A distant file counts its frames where it lies, so that a seek need not fetch all that comes before. */
  readonly scanFrames?: ((request: ScanRequest) => Promise<ScanResult>) | undefined;
  /** It changes whenever the content does. Undefined where that cannot be promised. */
  readonly stamp?: string | undefined;
  /** The file is still being downloaded. A read of bytes that have not come rejects, so it is best to read little ahead. */
  readonly isArriving?: boolean | undefined;
  /** The cache of the book that this file belongs to. */
  readonly cache?: BookCache | undefined;
}

export interface ListedFile {
  readonly name: string;
  readonly isFolder: boolean;
}

/**
 * The files of one book, by their paths from the folder of its main file.
 * Each method rejects with a BookError when the file is missing or cannot be read.
 */
export interface BookFiles {
  read(path: string): Promise<Uint8Array>;
  open(path: string): Promise<ByteSource>;
  /** The empty path is the folder of the main file. */
  list(folder: string): Promise<readonly ListedFile[]>;
  readonly cache?: BookCache | undefined;
}

export function sourceOf(bytes: Uint8Array): ByteSource {
  return { size: bytes.length, read: async (offset, length) => bytes.subarray(offset, offset + length) };
}
