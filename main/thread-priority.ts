import { constants, setPriority } from 'node:os';

/** On Linux a priority belongs to one thread, and passes to those that it starts. Elsewhere this would slow the host too. */
export function yieldToPlayback(): void {
  try {
    if (process.platform === 'linux') setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // The work is the same at any priority.
  }
}
