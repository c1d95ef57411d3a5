import { promisify } from 'node:util';
import { crc32, inflateRaw } from 'node:zlib';
import { LRUCache } from 'lru-cache';
import { viewOf } from '../../player-core/audio/bytes.ts';
import { BookError } from '../../player-core/book/book-error.ts';
import type { BookFiles, ByteSource, ListedFile } from '../../player-core/book/book-files.ts';
import { coded } from '../../player-core/book/coded-message.ts';
import { checkDocumentSize } from '../../player-core/book/limits.ts';
import { InflatingSource } from './inflating-source.ts';
import type { ZipEntry, ZipNode } from './zip-directory.ts';

const STORED = 0;
const DEFLATED = 8;
const LOCAL_HEADER = { signature: 0x04034b50, bytes: 30 };
const KEPT_INFLATERS = 6;

/** The files under one folder of a zip archive, read in place. */
export class ZipFiles implements BookFiles {
  private readonly inflaters = new LRUCache<ZipEntry, ByteSource>({ max: KEPT_INFLATERS });

  constructor(
    private readonly archive: ByteSource,
    private readonly folder: ZipNode,
  ) {}

  /** The same archive from a folder inside this one, or undefined if there is no such folder. */
  inside(path: string): ZipFiles | undefined {
    const node = this.find(path);
    return node && !node.entry ? new ZipFiles(this.archive, node) : undefined;
  }

  async list(folder: string): Promise<readonly ListedFile[]> {
    return [...new Set(this.find(folder)?.children.values())].map(({ name, entry }) => ({
      name,
      isFolder: !entry,
    }));
  }

  async read(path: string): Promise<Uint8Array> {
    const { entry, data } = await this.locate(path);
    checkDocumentSize(Math.max(entry.uncompressedSize, data.size), path);
    let bytes = await data.read(0, data.size);
    if (entry.compressionMethod === DEFLATED) {
      bytes = await promisify(inflateRaw)(bytes, {
        maxOutputLength: Math.max(1, entry.uncompressedSize),
      }).catch((error: unknown) => {
        throw BookError.damaged(
          path,
          error instanceof RangeError
            ? 'it unpacks to more than the size that its archive declares'
            : 'its data in the archive cannot be unpacked',
        );
      });
    }
    if (entry.checksum !== undefined && crc32(bytes) !== entry.checksum >>> 0)
      throw BookError.damaged(path, 'its checksum in the archive is wrong');
    return bytes;
  }

  async open(path: string): Promise<ByteSource> {
    const { entry, data } = await this.locate(path);
    if (entry.compressionMethod === STORED) return data;
    const source = this.inflaters.get(entry) ?? new InflatingSource(data, entry.uncompressedSize, path);
    this.inflaters.set(entry, source);
    return source;
  }

  private find(path: string): ZipNode | undefined {
    const segments = path === '' ? [] : path.split('/');
    return segments.reduce<ZipNode | undefined>((node, name) => node?.children.get(name), this.folder);
  }

  /** It reads the archive each time, and so finds out if that has gone. */
  private async locate(path: string): Promise<{ entry: ZipEntry; data: ByteSource }> {
    const { archive } = this;
    const entry = this.find(path)?.entry;
    if (!entry) throw BookError.missing(path);
    if (entry.encrypted) throw BookError.unsupported(path, 'its archive is locked with a password');
    if (entry.compressionMethod !== STORED && entry.compressionMethod !== DEFLATED) {
      throw BookError.unsupported(
        path,
        coded('its archive packs it by method {method}. Unpack the archive first', {
          method: entry.compressionMethod,
        }),
      );
    }
    const header = viewOf(await archive.read(entry.offset, LOCAL_HEADER.bytes));
    if (header.byteLength < LOCAL_HEADER.bytes || header.getUint32(0, true) !== LOCAL_HEADER.signature) {
      throw BookError.damaged(path, 'it is not where its archive says');
    }
    const start = entry.offset + LOCAL_HEADER.bytes + header.getUint16(26, true) + header.getUint16(28, true);
    const size = Math.max(0, Math.min(entry.compressedSize, archive.size - start));
    return {
      entry,
      data: {
        size,
        stamp: archive.stamp,
        read: (offset, length) => archive.read(start + offset, Math.min(length, size - offset)),
      },
    };
  }
}
