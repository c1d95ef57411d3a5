import { formatClock } from '../../player-core/book/clock-value.ts';
import { addRecording } from '../align/add-recording.ts';
import type { Doubt } from '../host-types.ts';
import { ProgressBar } from './progress-bar.ts';
import { print, printJson, tell } from './terminal.ts';

const LONGEST_QUOTE = 70;

export async function alignCommand(
  text: string,
  audio: readonly string[],
  { output, json }: { output: string; json?: boolean },
): Promise<void> {
  const bar = new ProgressBar('Aligning');
  const cancelling = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => cancelling.abort());
  const { signal } = cancelling;
  const { warnings, ...book } = await addRecording(text, audio, output, {
    signal,
    onProgress: (share) => bar.update(share),
  })
    .catch((error: unknown) => {
      throw signal.aborted ? new Error('Cancelled. Nothing was written.') : error;
    })
    .finally(() => bar.clear());
  for (const warning of warnings) tell(warning);
  if (json) return printJson(book);
  print(`Wrote ${output}, with ${book.sentences} sentences. Places to listen to: ${book.doubts.length}.`);
  for (const doubt of book.doubts) print(describe(doubt));
}

function describe({ kind, ref, text, sentences, audio }: Doubt): string {
  const quote = `"${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text}"`;
  const what = {
    unsure: `Unsure of ${quote}`,
    'not-read': `Not read: ${quote}${sentences > 1 ? `, and ${sentences - 1} more` : ''}`,
    'not-in-text': `Speech that is not in the text, beside ${quote}`,
  };
  return `${ref}  ${what[kind]}${audio ? ` (${audio.src} ${formatClock(audio.begin)})` : ''}`;
}
