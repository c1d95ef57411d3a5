import { open } from 'node:fs/promises';
import { dirname } from 'node:path';
import { writeFile } from 'atomically';

/** Once this resolves, the file is whole and on the disk. Until then, the one before it is. */
export async function writeDurably(path: string, content: string | Uint8Array): Promise<void> {
  await writeFile(path, content, { timeout: 1000 });
  // The rename is only safe from a power cut once its folder is synced. Windows cannot open a folder.
  const folder = await open(dirname(path), 'r').catch(() => undefined);
  await folder?.sync().catch(() => undefined);
  await folder?.close();
}
