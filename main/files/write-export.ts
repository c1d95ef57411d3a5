import { stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { writeDurably } from '../store/durable-write.ts';
import { causeOf } from './system-error.ts';

/** Writes a file that the user named, or rejects with why it cannot. */
export async function writeExport(path: string, content: string | Uint8Array): Promise<void> {
  try {
    await stat(dirname(path));
    if ((await stat(path).catch(() => undefined))?.isFile() === false) throw new Error('it is not a file');
    await writeDurably(path, content);
  } catch (error) {
    throw new Error(`${path} cannot be written: ${causeOf(error)}.`);
  }
}
