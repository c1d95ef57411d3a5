import { type Entry, Reader, ZipReader } from '@zip.js/zip.js/lib/zip-core-custom.js';
import { BookError } from '../../player-core/book/book-error.ts';
import type { ByteSource } from '../../player-core/book/book-files.ts';
import { CodedError, coded, codedMessageOf } from '../../player-core/book/coded-message.ts';
import { MAX_ARCHIVE_ENTRIES, MAX_DOCUMENT_BYTES } from '../../player-core/book/limits.ts';
import { possibleNames } from './zip-names.ts';

export type ZipEntry = Pick<
  Entry,
  'offset' | 'compressedSize' | 'uncompressedSize' | 'compressionMethod' | 'encrypted'
> & {
  readonly checksum: number | undefined;
};

/** A file or folder in an archive. It has one name to be listed by, and may answer to others. */
export interface ZipNode {
  readonly name: string;
  entry?: ZipEntry;
  readonly children: Map<string, ZipNode>;
}

class SourceReader extends Reader<ByteSource> {
  constructor(private readonly source: ByteSource) {
    super(source);
    this.size = source.size;
  }

  override readUint8Array(offset: number, length: number): Promise<Uint8Array> {
    if (length > MAX_DOCUMENT_BYTES) throw new CodedError(coded('its list of files is larger than 256 MB'));
    return this.source.read(offset, length);
  }
}

/** Nothing is ever unpacked to the disk. Links, and names that lead out of the archive, are left out all the same. */
export async function readZipDirectory(source: ByteSource, name: string): Promise<ZipNode> {
  const root: ZipNode = { name: '', children: new Map() };
  let count = 0;
  const onprogress = (_done: number, total: number): undefined => {
    count = total;
  };
  try {
    const reader = new ZipReader(new SourceReader(source), {
      strictness: 'tolerant',
      filenameValidation: 'tolerant',
    });
    for await (const entry of reader.getEntriesGenerator({ onprogress })) {
      if (count > MAX_ARCHIVE_ENTRIES) throw BookError.unsupported(name, 'it holds more than 100,000 files');
      if (!entry.directory && !entry.symlink) add(root, entry);
    }
  } catch (error) {
    throw error instanceof BookError
      ? error
      : BookError.damaged(
          name,
          coded('it is not a whole zip archive ({cause})', { cause: codedMessageOf(error) }),
        );
  }
  return root;
}

function add(root: ZipNode, entry: Entry): void {
  const spellings = possibleNames(entry.rawFilename, entry.filename).map((name) =>
    name.split(/[/\\]/).filter((part) => part !== '' && part !== '.'),
  );
  const [segments = []] = spellings;
  if (segments.some((segment) => segment === '..' || segment === '__MACOSX' || segment.startsWith('._')))
    return;
  const alike = spellings.filter(({ length }) => length === segments.length);
  const addPath = (parts: readonly string[], aliases: readonly string[][]): void => {
    let node = root;
    for (const [depth, name] of parts.entries()) {
      const child = node.children.get(name) ?? { name, children: new Map() };
      for (const alias of aliases.map((spelling) => spelling[depth] ?? name)) {
        if (!node.children.has(alias)) node.children.set(alias, child);
      }
      node = child;
    }
    const {
      offset,
      compressedSize,
      uncompressedSize,
      compressionMethod,
      encrypted,
      signature: checksum,
    } = entry;
    node.entry = { offset, compressedSize, uncompressedSize, compressionMethod, encrypted, checksum };
  };
  addPath(segments, alike);
  // In Shift_JIS and Big5 the second byte of a character can be a backslash, which the first spelling splits at.
  for (const other of spellings.filter((spelling) => !alike.includes(spelling))) addPath(other, [other]);
}
