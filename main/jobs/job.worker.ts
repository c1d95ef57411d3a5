import { constants, setPriority } from 'node:os';

/** On Linux a priority belongs to one thread, and passes to those that it starts. Elsewhere this would slow the host too. */
function yieldToPlayback(): void {
  try {
    if (process.platform === 'linux') setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // The work is the same at any priority.
  }
}

// Loading the work keeps a core busy too, so the priority comes first.
yieldToPlayback();
await import('./thread-work.ts');
