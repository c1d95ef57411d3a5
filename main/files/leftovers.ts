import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { readdir, readFile, rm, stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { dataFolder } from '../app-paths.ts';
import { hasProcessEnded } from './system-error.ts';

/**
 * Unfinished files lie beside the place that they are meant for, which may be anywhere. Each has a note in the data folder,
 * named after its process, so that the next start can clear what a kill or a power cut has left.
 */

/** Tells this run from an earlier one that had the same process id. */
const RUN = randomUUID();
/** A note about a drive that stays away for this long is given up. */
const LONGEST_AWAY_MS = 30 * 86_400_000;

function notesFolder(): string {
  return join(dataFolder(), 'unfinished');
}

/** Call it before the file or folder is made. It gives a function to call once that is gone, or is whole. */
export function noteUnfinished(path: string): () => void {
  const note = join(notesFolder(), `${process.pid}_${RUN}_${randomUUID()}`);
  try {
    mkdirSync(notesFolder(), { recursive: true });
    writeFileSync(note, JSON.stringify(resolve(path)));
  } catch {
    // The work does not need the data folder, and goes ahead without a note.
  }
  return () => {
    if (existsSync(note)) rmSync(note, { force: true });
  };
}

/** Removes what runs that have ended left unfinished. It never rejects: what cannot be removed now is tried at the next start. */
export async function clearLeftovers(): Promise<void> {
  const folder = notesFolder();
  const names = await readdir(folder).catch(() => []);
  await Promise.allSettled(names.filter(isOfEndedRun).map((name) => clear(join(folder, name))));
}

async function clear(note: string): Promise<void> {
  const path = pathIn(await readFile(note, 'utf8'));
  if (path) {
    const isDriveAway = !(await stat(dirname(path)).catch(() => undefined));
    if (isDriveAway && Date.now() - (await stat(note)).mtimeMs < LONGEST_AWAY_MS) return;
    await rm(path, { recursive: true, force: true });
  }
  await rm(note, { force: true });
}

/** A note that was cut short is no JSON. As plain text it could have named a folder above the one that it meant. */
function pathIn(note: string): string | undefined {
  try {
    const path: unknown = JSON.parse(note);
    return typeof path === 'string' ? path : undefined;
  } catch {
    return undefined;
  }
}

function isOfEndedRun(name: string): boolean {
  const [, pid, run] = /^(\d+)_([^_]+)_/.exec(name) ?? [];
  if (pid === undefined) return false;
  if (Number(pid) === process.pid) return run !== RUN;
  return hasProcessEnded(Number(pid));
}
