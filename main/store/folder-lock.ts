import { randomUUID } from 'node:crypto';
import { mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { hasProcessEnded } from '../files/system-error.ts';

/** A ticket this old is left over, even if its process id has been given to another program since. */
const STALE_MS = 20_000;

/**
 * Runs the work while no other process does so for the same folder. Each one leaves a ticket, and goes
 * ahead only if it finds no other. A ticket names its process, so that of a killed one can be removed at
 * once, and with no race: nobody else can ever be using that ticket.
 */
export async function withLock<Result>(folder: string, work: () => Promise<Result>): Promise<Result> {
  await mkdir(folder, { recursive: true });
  for (;;) {
    const ticket = `${process.pid}_${Date.now()}_${randomUUID()}`;
    await writeFile(join(folder, ticket), '');
    try {
      const others = (await readdir(folder)).filter((name) => name !== ticket && /^\d+_\d+_/.test(name));
      const stale = others.filter(isStale);
      await Promise.all(stale.map((name) => rm(join(folder, name), { force: true })));
      if (stale.length === others.length) return await work();
    } finally {
      await rm(join(folder, ticket), { force: true });
    }
    await sleep(2 + Math.random() * 25);
  }
}

function isStale(ticket: string): boolean {
  const [pid = 0, time = 0] = ticket.split('_').map(Number);
  if (Math.abs(Date.now() - time) > STALE_MS) return true;
  return hasProcessEnded(pid);
}
