import { open, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { Readable } from 'node:stream';
import { writeFile } from 'atomically';
import { CodedError, coded } from '../../player-core/book/coded-message.ts';
import { causeOf } from './system-error.ts';

/** Once this resolves, the file is whole and on the disk. Until then, the one before it is. */
export async function writeDurably(path: string, content: string | Uint8Array, mode?: number): Promise<void> {
  // Given anything but a stream, `atomically` writes once, and takes no notice when a full disk has kept only a part.
  await writeFile(path, Readable.from([Buffer.from(content)]), { timeout: 1000, mode });
  // The rename is only safe from a power cut once its folder is synced. Windows cannot open a folder.
  const folder = await open(dirname(path), 'r').catch(() => undefined);
  await folder?.sync().catch(() => undefined);
  await folder?.close();
}

/** Writes a file that the user named, or rejects with why it cannot. */
export async function writeExport(path: string, content: string | Uint8Array): Promise<void> {
  try {
    await stat(dirname(path));
    if ((await stat(path).catch(() => undefined))?.isFile() === false)
      throw new CodedError(coded('it is not a file'));
    await writeDurably(path, content);
  } catch (error) {
    throw new CodedError(coded('{file} cannot be written: {cause}.', { file: path, cause: causeOf(error) }));
  }
}
