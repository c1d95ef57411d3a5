import type { CopiedBooks } from '../../../main/host-types.ts';
import { about } from '../../base/host-client.ts';
import { translateMessage } from '../../base/translation.ts';
import { until } from '../../base/waiting.ts';
import { dialogs } from '../../services/dialogs.ts';
import { causeOfKind, jobs } from '../../services/jobs.ts';
import { messages } from '../../services/messages.ts';
import { askStore } from '../../services/store-client.ts';
import type { BookSession } from '../../session/book-session.ts';
import { books } from '../../session/books.ts';
import { media } from './media.ts';
import { isCopy, shelf } from './shelf.ts';
import { t } from './strings.ts';

jobs.define('copy', {
  nameOf: ({ subject, input }) =>
    input.books.length === 1
      ? t('Copying {title}', { title: subject })
      : t('Copying {count, plural, one {# book} other {# books}}', { count: input.books.length }),
  describe: (result) => [describeCopies(result), ...result.failures.map(translateMessage)].join(' '),
  async onEnd({ job, result, outcome, tell }) {
    if (!result) return tell();
    const { copies, failures } = result;
    const news = jobs.outcomeOf(job, describeCopies(result));
    await shelf.load();
    for (const failure of failures) messages.warn(translateMessage(failure), causeOfKind('copy'));
    const session = books.current;
    if (session && copies[0] && job.input.books.join() === session.location.path) {
      if (session.isPlaying) messages.show(outcome);
      await changeToCopy(session, copies[0]);
    }
    if (copies.length > 0 || job.state === 'cancelled') tell(news);
  },
  open: ({ copies: [only, other] }) => (only && !other ? books.open(only) : shelf.show()),
});

function describeCopies({ copies }: CopiedBooks): string {
  if (copies.length === 0) return t('No book was copied.');
  return t('{count, plural, one {# book} other {# books}} copied to {folder}.', {
    count: copies.length,
    folder: about.value?.copies.split(/[/\\]/).slice(-2).join(', ') ?? '',
  });
}

/** Copies the open book, or on the shelf all the books of the discs and sticks. Listening goes on meanwhile. */
export async function copyToComputer(): Promise<void> {
  const session = books.current;
  if (session?.isBuiltIn || (session && isCopy(session.location.path)))
    return messages.say(t('This book is on the computer already.'));
  const chosen = session
    ? [{ path: session.location.path, title: session.summary.metadata.title.text }]
    : media.inserted.value.flatMap((medium) =>
        medium.books.map(({ book, shelf: entry }) => ({ path: entry.path, title: book.title })),
      );
  if (!chosen[0]) return messages.say(t('No disc or stick with books is in the computer.'));
  jobs.sayStarted(await jobs.start('copy', { books: chosen.map(({ path }) => path) }, chosen[0].title));
}

/** The book is opened again from its copy, so that the disc can come out. That waits for a pause, so as not to break into the sound. */
async function changeToCopy(session: BookSession, copy: string): Promise<void> {
  const isResting = (): boolean => !session.isPlaying && session.state !== 'needs-media';
  await until(() => books.current !== session || (isResting() && dialogs.isEmpty));
  if (books.current === session) await books.open(copy);
}

/** When the disc or stick of a book is taken out, reading goes on from a copy, if there is one. */
export function goOnFromCopy(session: BookSession): void {
  let wasPlaying = false;
  let isAway = false;
  const change = async (plays: boolean): Promise<void> => {
    const { record, location } = session;
    const copy =
      record.id && (await askStore('POST store/shelf/other-copy', { id: record.id, path: location.path }));
    if (!copy || books.current !== session || !isAway) return;
    if (await books.open(copy, { plays }))
      messages.sayNews(t('Reading goes on from another copy of this book.'));
  };
  session.listen((event) => {
    if (event.kind !== 'status') return;
    const { state } = event.status;
    const hasGone = state.kind === 'needs-media' && !state.unit && !state.isArriving;
    if (hasGone && !isAway) change(wasPlaying).catch(messages.warnOf);
    isAway = hasGone;
    wasPlaying = state.kind === 'playing';
  });
}
