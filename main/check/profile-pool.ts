import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { AudioProfile, ProfileFailure } from '../../player-core/check/audio/audio-profile.ts';
import type { CheckOptions } from '../../player-core/check/audio/profile-all.ts';
import { APP_ROOT } from '../app-paths.ts';
import type { ProfileRequest } from './profile.worker.ts';

const MOST_THREADS = 8;

/** Decodes audio on every core. Threads start when first needed, and serve one book after another. */
export class ProfilePool {
  private readonly all: Worker[] = [];
  private readonly idle: Worker[] = [];

  profilerFor(book: string): CheckOptions['profiler'] {
    return {
      threads: Math.min(MOST_THREADS, availableParallelism()),
      profile: (path, listens) => this.run({ book, path, listens }),
    };
  }

  async close(): Promise<void> {
    await Promise.all(this.all.map((worker) => worker.terminate()));
  }

  private async run(request: ProfileRequest): Promise<AudioProfile | ProfileFailure> {
    const worker = this.idle.pop() ?? new Worker(join(APP_ROOT, 'dist', 'main', 'profile.js'));
    if (!this.all.includes(worker)) this.all.push(worker);
    worker.postMessage(request);
    const [profile] = await once(worker, 'message');
    this.idle.push(worker);
    return profile;
  }
}
