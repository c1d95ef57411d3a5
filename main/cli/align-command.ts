import { formatClock } from '../../player-core/book/clock-value.ts';
import type { Doubt } from '../host-types.ts';
import { addRecording } from '../jobs/kinds/add-recording.ts';
import { preparePrint } from './prepare-print.ts';
import { runJob } from './run-job.ts';
import { print, printJson, tell } from './terminal.ts';

const LONGEST_QUOTE = 70;

export async function alignCommand(
  text: string,
  audio: readonly string[],
  { output, json }: { output: string; json?: boolean },
): Promise<void> {
  await preparePrint(text);
  const words = { label: 'Aligning', whenCancelled: 'Cancelled. Nothing was written.' };
  const { warnings, ...book } = await runJob(words, (job) => addRecording({ text, audio, output }, job));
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
