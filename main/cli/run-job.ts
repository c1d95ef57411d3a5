import { Job, type JobContext } from '../jobs/job.ts';
import { ProgressBar } from './progress-bar.ts';
import { COULD_NOT, tell } from './terminal.ts';

const STOPPING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** The package `atomically` raises a signal again once it has cleared up, and npm passes on one that the terminal has sent too. */
const SAME_SIGNAL_MS = 1000;
const DRAW_EVERY_MS = 100;

/** The user has stopped the command, so whatever it was to do next must not be done. */
export class CommandCancelled extends Error {}

/**
 * Runs long work on the terminal, with a progress bar. A signal cancels it, and a second one ends the process at once.
 * It gives a partial result if the work has one, and otherwise rejects with `whenCancelled` as the message.
 */
export async function runJob<Result>(
  { label, whenCancelled }: { label: string; whenCancelled: string },
  work: (job: JobContext, bar: ProgressBar) => Promise<Result>,
): Promise<Result> {
  const bar = new ProgressBar(label);
  const job = new Job((context) => work(context, bar));
  let cancelledAt: number | undefined;
  const onSignal = (): void => {
    cancelledAt ??= performance.now();
    if (performance.now() - cancelledAt > SAME_SIGNAL_MS) process.exit(COULD_NOT);
    job.cancel();
  };
  for (const name of STOPPING_SIGNALS) process.on(name, onSignal);
  const drawing = setInterval(() => bar.update(job.status.share ?? 0), DRAW_EVERY_MS);
  await job.run();
  clearInterval(drawing);
  bar.clear();
  if (cancelledAt === undefined) for (const name of STOPPING_SIGNALS) process.off(name, onSignal);
  for (const warning of job.status.warnings) tell(warning);
  if (job.result !== undefined) return job.result;
  throw job.state === 'cancelled' ? new CommandCancelled(whenCancelled) : job.error;
}
