import { nativeShell } from '../../base/host-client.ts';
import { commands } from '../../services/commands.ts';
import { messages } from '../../services/messages.ts';
import { askStore } from '../../services/store-client.ts';
import type { BookSession } from '../../session/book-session.ts';
import { books } from '../../session/books.ts';
import { openPath } from './open-dialogs.ts';
import { t } from './strings.ts';

/** A book that is dropped on the window opens, and a bookmark file is imported. */
export function acceptDrops(): void {
  // A drop that comes straight after the pointer enters an element is lost, unless the entering is accepted too.
  for (const type of ['dragenter', 'dragover'] as const)
    addEventListener(type, (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault());
  addEventListener('drop', (event) => {
    const items = [...(event.dataTransfer?.items ?? [])].filter(({ kind }) => kind === 'file');
    if (items.length === 0) return;
    event.preventDefault();
    // The items are gone once this handler returns.
    const dropped = items.map((item) => ({ file: item.getAsFile() as File, entry: item.webkitGetAsEntry() }));
    receive(dropped, books.current).catch(messages.warnOf);
  });
}

interface Dropped {
  readonly file: File;
  readonly entry: FileSystemEntry | null;
}

/** `session` is the book that the files were dropped on. Another may be open by the time they are copied. */
async function receive(dropped: readonly Dropped[], session: BookSession | undefined): Promise<void> {
  const marks = dropped.find(({ file }) => /\.bmk$/i.test(file.name));
  const isMarks = marks && !dropped.some(({ file }) => /\.opf$|^ncc\./i.test(file.name));
  const chosen = isMarks ? marks : dropped.length === 1 ? dropped[0] : undefined;
  if (!nativeShell && chosen && /\.(opf|html?|dinf)$/i.test(chosen.file.name)) {
    throw new Error(t('A browser gives Bellis only what is dropped, so drop the whole folder of the book.'));
  }
  const path = nativeShell
    ? nativeShell.pathOf((chosen ?? (dropped[0] as Dropped)).file) + (chosen ? '' : '/..')
    : `${await copy(dropped)}/${chosen?.file.name ?? ''}`;
  if (!isMarks) await openPath(path);
  else if (session && session === books.current) await commands.run('import-marks', path);
  else throw new Error(t('Open the book first, and then drop its bookmark file.'));
}

/** Gives the folder that the copies are in. The same drop goes to the same folder again. */
async function copy(dropped: readonly Dropped[]): Promise<string> {
  messages.say(t('Copying it to Bellis’s own folder…'));
  const files = (
    await Promise.all(
      dropped.map(({ file, entry }) => (entry ? filesIn(entry) : [{ path: file.name, file }])),
    )
  ).flat();
  const size = files.reduce((total, { file }) => total + file.size, 0);
  const drop = `${dropped[0]?.file.name} ${files.length} ${size}`;
  let folder: string | undefined;
  for (const { path, file } of files) {
    folder = await askStore('POST store/shelf/dropped', { drop, path }, file);
  }
  if (folder === undefined) throw new Error(t('That folder is empty.'));
  return folder;
}

async function filesIn(entry: FileSystemEntry): Promise<{ path: string; file: File }[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) =>
      (entry as FileSystemFileEntry).file(resolve, reject),
    );
    return [{ path: entry.fullPath.slice(1), file }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const inside: FileSystemEntry[] = [];
  // A long folder comes in batches, and an empty batch is the end.
  for (let count = -1; count < inside.length; ) {
    count = inside.length;
    inside.push(
      ...(await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject))),
    );
  }
  return (await Promise.all(inside.map(filesIn))).flat();
}
