import type { Clip, Phrase } from '../../player-core/book/section.ts';
import { loadBook, type SkipOptions, tellOfMissingParts } from './load-book.ts';
import { print, printJson } from './terminal.ts';

export async function timelineCommand(
  path: string,
  options: SkipOptions & { json?: boolean },
): Promise<void> {
  const order = await loadBook(path, options);
  await tellOfMissingParts(order.timeline);
  const phrases: Phrase[] = [];
  for await (const step of order.steps()) {
    if (step.kind === 'phrase') phrases.push(step.place.phrase);
  }
  if (options.json) printJson(phrases.map(({ ref, text, clips }) => ({ ref, text: text ?? null, clips })));
  else print(phrases.map(describe).join('\n'));
}

function describe({ ref, text = '-', clips }: Phrase): string {
  const describeClip = ({ src, begin, end }: Clip): string =>
    `${src} ${begin.toFixed(3)}-${end?.toFixed(3) ?? 'end'}`;
  return [ref, text, ...clips.map(describeClip)].join('  ');
}
