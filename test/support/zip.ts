import {
  Uint8ArrayReader,
  Uint8ArrayWriter,
  ZipWriter,
  type ZipWriterConstructorOptions,
} from '@zip.js/zip.js';
import iconv from 'iconv-lite';
import type { FileSet } from './folders.ts';

export async function zip(files: FileSet, options: ZipWriterConstructorOptions & { codePage?: string } = {}) {
  const { codePage } = options;
  const legacy = codePage && {
    useUnicodeFileNames: false,
    encodeText: (text: string) => iconv.encode(text, codePage),
  };
  const writer = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false, ...options, ...legacy });
  for (const [path, content] of Object.entries(files))
    await writer.add(path, new Uint8ArrayReader(new Uint8Array(Buffer.from(content))));
  return Buffer.from(await writer.close());
}

export const under = (folder: string, files: FileSet): FileSet =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [`${folder}/${path}`, content]));
