import { type BookError, isOutOfReach } from '../book/book-error.ts';
import type { Use } from '../book/copy-guard.ts';
import { isForListener } from '../book/finding.ts';
import type { Phrase, TimedWord } from '../book/section.ts';
import { SerialQueue } from '../serial-queue.ts';
import type { LateFacts } from './late-facts.ts';
import type { NarratedWords } from './narrated-words.ts';
import type { Navigator } from './navigation/navigator.ts';
import type { Notice } from './notice.ts';
import { type Place, positionOf } from './place.ts';
import type { PlayerState, PlayerStatus } from './player-status.ts';
import type { ReadingOrder } from './reading-order.ts';
import type { Transport, TransportState } from './sound/transport.ts';
import type { TimeMap } from './time-map.ts';

export type PlayerEvent =
  | { readonly kind: 'status'; readonly status: PlayerStatus }
  | { readonly kind: 'notice'; readonly notice: Notice };

/** Makes the Player's events. Making one may take a moment, and they go out in their order all the same. */
export class PlayerEventQueue {
  private readonly queue = new SerialQueue();
  private findingsTold = 0;
  private lit: TimedWord | undefined;

  constructor(
    private readonly order: ReadingOrder,
    private readonly navigator: Navigator,
    private readonly times: TimeMap,
    private readonly words: NarratedWords,
    private readonly onEvent: (event: PlayerEvent) => void,
    private readonly facts: LateFacts,
  ) {}

  notify(notice: Notice): Promise<void> {
    return this.emit(async () => ({ kind: 'notice', notice }));
  }

  problem(error: BookError, next: Place | undefined): void {
    const { message, coded } = error;
    const file = isOutOfReach(error) ? error.file : undefined;
    const wasMissing = error.kind === 'missing';
    void this.emit(async () => {
      const index = next && (await this.indexAt('headings', next.phrase));
      const goesOnAt = next && (this.order.timeline.book.navigation.headings[index ?? -1]?.label.text ?? '');
      return { kind: 'notice', notice: { kind: 'problem', message, coded, goesOnAt, file, wasMissing } };
    });
  }

  /** Tells of the faults that cost the reader something, and that have come to light since it last did. */
  findings(): void {
    const { findings } = this.order.timeline.book;
    for (const finding of findings.slice(this.findingsTold)) {
      const { message, coded = { code: message } } = finding;
      if (isForListener(finding))
        void this.notify({
          kind: 'problem',
          message,
          coded,
          goesOnAt: undefined,
          ...(finding.severity === 'note' && { isRemark: true }),
        });
    }
    this.findingsTold = findings.length;
  }

  status({ state, settings, isPrompting }: Transport, use: Use | undefined): Promise<void> {
    const { phrase } = state.at;
    const switches = this.order.switches.chosen();
    const lit = this.litIn(state);
    this.lit = lit;
    return this.emit(async () => {
      const [heading, page, elapsed] = await Promise.all([
        this.indexAt('headings', phrase),
        this.indexAt('pages', phrase),
        this.facts.find(`time in ${phrase.section}`, () => this.times.elapsedAt(state.at)),
      ]);
      const status = {
        state: plainState(state),
        text: phrase.text,
        word: wordAt(state.at) ?? (lit && { charOffset: lit.charOffset, length: lit.length }),
        use,
        image: phrase.image,
        files: this.filesOf(phrase),
        heading,
        page,
        elapsed,
        duration: this.times.duration,
        isPrompting,
        settings,
        switches,
      };
      return { kind: 'status', status };
    });
  }

  hasNewWord(state: TransportState): boolean {
    return this.litIn(state) !== this.lit;
  }

  private filesOf({ section, clips }: Phrase): string[] {
    const [audio, other] = new Set(clips.map(({ src }) => src));
    return [this.order.timeline.book.spine[section], other ? undefined : audio].flatMap((file) => file ?? []);
  }

  private indexAt(list: 'headings' | 'pages', phrase: Phrase): Promise<number | undefined> {
    return this.facts.find(`${list} in ${phrase.section}`, () => this.navigator[list].indexAt(phrase));
  }

  private litIn({ kind, at }: TransportState): TimedWord | undefined {
    return this.words.litAt(at, kind === 'playing');
  }

  private emit(make: () => Promise<PlayerEvent>): Promise<void> {
    return this.queue.run(async () => this.onEvent(await make()));
  }
}

function plainState(state: TransportState): PlayerState {
  const at = positionOf(state.at);
  if (state.kind === 'producer-pause') return { kind: state.kind, at, resumesAfter: state.resumesAfter };
  if (state.kind === 'needs-media') {
    const { unit, isArriving } = state.away;
    return { kind: state.kind, at, unit, ...(isArriving && { isArriving }) };
  }
  return { kind: state.kind, at };
}

function wordAt({ phrase, offset, charOffset, wordLength }: Place): PlayerStatus['word'] {
  if (charOffset !== undefined && wordLength !== undefined) return { charOffset, length: wordLength };
  const word = phrase.words?.findLast((timed) => timed.offset <= offset + 1e-4);
  return word?.length ? word : undefined;
}
