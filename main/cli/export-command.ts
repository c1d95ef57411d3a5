import { BookError } from '../../player-core/book/book-error.ts';
import { formatClock } from '../../player-core/book/clock-value.ts';
import type { Phrase } from '../../player-core/book/section.ts';
import { describeProblem } from '../../player-core/playback/notice.ts';
import { comparePhrases, type Place } from '../../player-core/playback/place.ts';
import { Player, type PlayerOptions } from '../../player-core/playback/player.ts';
import type { PlayerEvent } from '../../player-core/playback/player-event-queue.ts';
import type { ReadingOrder } from '../../player-core/playback/reading-order.ts';
import { surveySound } from '../../player-core/playback/sound/sound-survey.ts';
import type { Timeline } from '../../player-core/playback/timeline.ts';
import { voicesForExport } from './chosen-voices.ts';
import { loadBook, type SkipOptions } from './load-book.ts';
import { ProgressBar } from './progress-bar.ts';
import { tell } from './terminal.ts';
import { WavOutput } from './wav-output.ts';

export interface ExportOptions extends SkipOptions {
  readonly output: string;
  readonly from?: string;
  readonly to?: string;
  readonly speed: number;
  readonly synthetic?: boolean;
  readonly voice?: string;
}

export async function exportCommand(path: string, options: ExportOptions): Promise<void> {
  const { voices, tellIfUnused } = await voicesForExport(options.voice);
  const order = await loadBook(path, options);
  const { obstacle } = order.timeline.book.metadata;
  if (obstacle) throw new Error(obstacle);
  const { start, last } = await findRange(order.timeline, options);
  const { format, narration, timedPauses, problems, guarded } = await surveySound(order, start, last);
  if (guarded[0]) throw new Error(`${guarded[0]} has a copy guard, so its sound cannot be exported.`);
  if (!format) {
    for (const { message } of problems) tell(message);
    throw new Error('There is no sound to export.');
  }
  const expected = narration / options.speed + timedPauses;
  const output = new WavOutput(options.output, format, expected);
  const bar = new ProgressBar('Exporting');
  process.once('exit', () => output.discard());
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(2));

  try {
    const settings = { speed: options.speed, syntheticVoice: options.synthetic ?? false };
    await playToTheEnd(order, { output, settings, voices, start, last }, (event) => {
      if (event.kind === 'status') bar.update(output.seconds / expected);
      if (event.kind !== 'notice' || event.notice.kind !== 'problem') return;
      bar.clear();
      tell(describeProblem(event.notice));
    });
    output.finish();
  } finally {
    bar.clear();
  }
  tellIfUnused();
  if (process.stderr.isTTY) tell(`Wrote ${formatClock(output.seconds)} of audio to ${options.output}.`);
}

/** The range takes in all of what `--to` names. */
async function findRange(
  timeline: Timeline,
  { from, to }: ExportOptions,
): Promise<{ start?: Place; last?: Phrase }> {
  const find = async (ref: string): Promise<Place> => {
    const place = await timeline.placeOf(ref);
    if (place) return place;
    throw new BookError(
      'no-such-place',
      ref,
      `This book has no ${ref}. "bellis timeline" lists its references.`,
    );
  };
  const start = from === undefined ? undefined : await find(from);
  const end = to === undefined ? undefined : await find(to);
  const last = end && (await timeline.phraseFrom(end.phrase.section, (end.entered?.end ?? 0) - 1, -1));
  if (start && last && comparePhrases(start.phrase, last) > 0) throw new Error(`${to} comes before ${from}.`);
  return { start, last };
}

function playToTheEnd(
  order: ReadingOrder,
  options: Omit<PlayerOptions, 'onEvent'>,
  observe: (event: PlayerEvent) => void,
): Promise<void> {
  return new Promise((resolve, reject) => {
    const onEvent = (event: PlayerEvent): void => {
      observe(event);
      if (event.kind !== 'notice') return;
      if (event.notice.kind === 'end-of-book') resolve();
      if (event.notice.kind === 'failure') reject(new Error(event.notice.message));
      if (event.notice.kind === 'refused') reject(new Error('There is no sound to export.'));
    };
    Player.open(order, { ...options, unattended: true, onEvent })
      .then((player) => player.send({ kind: 'play' }))
      .catch(reject);
  });
}
