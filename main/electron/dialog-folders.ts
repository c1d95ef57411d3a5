import { readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { FolderEntry } from '../host-types.ts';
import { documentsFolder, isFolder } from '../places/user-folders.ts';

/** Where each native dialog starts. Left to itself, Electron starts in Downloads every time. */
export class DialogFolders {
  /** `profile` is a folder that outlasts the run. */
  constructor(private readonly profile: string) {}

  /** The folder of the last choice if that is still there, and otherwise the one that exports and copies go to. */
  async startFor(kind: FolderEntry['kind']): Promise<string> {
    const last = await readFile(this.fileFor(kind), 'utf8').catch(() => '');
    return (await isFolder(last)) ? last : documentsFolder();
  }

  /** A choice counts even where it cannot be remembered, so this never rejects. */
  async remember(kind: FolderEntry['kind'], chosen: string): Promise<void> {
    await writeFile(this.fileFor(kind), dirname(chosen)).catch(() => {});
  }

  private fileFor(kind: FolderEntry['kind']): string {
    return join(this.profile, `last-${kind}-dialog.txt`);
  }
}
