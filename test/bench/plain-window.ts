import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { sandboxFlags } from '../../main/loopback/browser.ts';
import { findChromium } from '../../scripts/find-chromium.js';
import { startDesktop } from '../support/desktop.ts';
import { scratchFolder } from '../support/folders.ts';
import { SoundCard } from '../support/sound-card.ts';
import { OFFLINE } from '../support/window.ts';
import { Ear } from './ear.ts';

export interface PlainWindow {
  ear: Ear;
  xdotool(...args: string[]): string;
  /** In milliseconds, of the browser and of any other processes. */
  processorTime(others: number[]): number;
  /** The proportional set size of all the browser's processes, and of any others. */
  megabytes(others: number[]): number;
}

/** A real window with no debugger, which would keep the page awake and hold on to every response. */
export async function inPlainWindow<Result>(url: string, work: (window: PlainWindow) => Promise<Result>) {
  const card = await SoundCard.start();
  try {
    const env = await startDesktop(card);
    const ear = await Ear.on(card);
    const { pid = 0 } = card.run(findChromium() ?? '', [
      `--app=${url}`,
      `--user-data-dir=${scratchFolder()}`,
      ...OFFLINE,
      ...sandboxFlags(),
    ]);
    await sleep(5000);
    return await work({
      ear,
      xdotool: (...args) => execFileSync('xdotool', args, { env, encoding: 'utf8' }),
      processorTime: (others) => processesUnder([pid, ...others]).reduce((sum, { time }) => sum + time, 0),
      megabytes: (others) => megabytesUnder([pid, ...others]),
    });
  } finally {
    card.stop();
    await sleep(1000);
  }
}

/** The proportional set size of some processes, and of all that they have started. */
export function megabytesUnder(roots: number[]) {
  const kilobytes = (id: number) => Number(/Pss:\s*(\d+)/.exec(statusFile(id, 'smaps_rollup'))?.[1] ?? 0);
  return Math.round(processesUnder(roots).reduce((sum, { id }) => sum + kilobytes(id), 0) / 1024);
}

/** Empty for a process that has just ended. */
function statusFile(id: number, name: string) {
  try {
    return readFileSync(`/proc/${id}/${name}`, 'utf8');
  } catch {
    return '';
  }
}

function processesUnder(roots: number[]) {
  const all = readdirSync('/proc')
    .map(Number)
    .filter(Boolean)
    .map((id) => {
      const fields = statusFile(id, 'stat').split(') ').at(-1).split(' ').map(Number);
      return { id, parent: fields[1], time: 10 * (fields[11] + fields[12]) };
    });
  const family = new Set(roots);
  for (const member of family) for (const { id, parent } of all) if (parent === member) family.add(id);
  return all.filter(({ id }) => family.has(id));
}
