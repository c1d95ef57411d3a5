import type { Phrase } from '../book/section.ts';
import { lineage } from '../book/section.ts';

export interface PhraseFacts extends Pick<Phrase, 'ref' | 'text' | 'clips'> {
  /** The start tags around it, outermost first. */
  readonly containers: readonly string[];
}

export function factsOf({ ref, text, clips, container }: Phrase): PhraseFacts {
  const containers = lineage(container)
    .toReversed()
    .map(({ subject: { name, attributes } }) =>
      [name, ...Object.entries(attributes).map(([key, value]) => `${key}="${value}"`)].join(' '),
    );
  return { ref, text, clips, containers };
}
