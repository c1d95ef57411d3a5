import { yieldToPlayback } from '../thread-priority.ts';

// Loading the work keeps a core busy too, so the priority comes first.
yieldToPlayback();
await import('./thread-work.ts');
