import { about, askHost } from '../../base/host-client.ts';
import { translateMessage } from '../../base/translation.ts';
import { until } from '../../base/waiting.ts';
import { dialogs } from '../../services/dialogs.ts';
import { HostJob } from '../../services/host-job.ts';
import { messages } from '../../services/messages.ts';
import { askStore } from '../../services/store-client.ts';
import type { BookSession } from '../../session/book-session.ts';
import { books } from '../../session/books.ts';
import { media } from './media.ts';
import { isCopy, shelf } from './shelf.ts';
import { t } from './strings.ts';

export const copying = new HostJob(
  () => askHost('GET copy/progress', {}),
  (percent) => t('Copying… {percent}%', { percent }),
);

/** Copies the open book, or on the shelf all the books of the discs and sticks. Listening goes on meanwhile. */
export async function copyToComputer(): Promise<void> {
  if (copying.isRunning) return offerToStop();
  const session = books.current;
  if (session?.isBuiltIn || (session && isCopy(session.location.path)))
    return messages.say(t('This book is on the computer already.'));
  const paths = session
    ? [session.location.path]
    : media.inserted.value.flatMap((medium) => medium.books.map(({ shelf: entry }) => entry.path));
  if (paths.length === 0) return messages.say(t('No disc or stick with books is in the computer.'));

  messages.endWarnings(copying);
  messages.say(
    t('Copying {count, plural, one {# book} other {# books}}. Use the same command to hear how far it is.', {
      count: paths.length,
    }),
  );
  const { copies, failures, isCancelled } = await copying.follow(
    askStore('POST store/shelf/copy', { books: paths }),
  );
  await shelf.load();
  for (const failure of failures) messages.warn(translateMessage(failure), copying);
  const copied = t('{count, plural, one {# book} other {# books}} copied to {folder}.', {
    count: copies.length,
    folder: about.value?.copies.split(/[/\\]/).slice(-2).join(', ') ?? '',
  });
  if (session && copies[0]) await changeToCopy(session, copies[0]);
  if (isCancelled)
    messages.sayNews([t('Copying is stopped.'), ...(copies.length > 0 ? [copied] : [])].join(' '));
  else if (copies.length > 0) messages.sayNews(copied);
}

async function offerToStop(): Promise<void> {
  const answer = await dialogs.ask({
    question: copying.wording,
    detail: t('If you stop, the books that are whole are kept.'),
    answers: { continue: t('Go on copying'), stop: t('Stop copying') },
  });
  if (answer === 'stop') await askHost('POST copy/cancel', {});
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
    const hasGone = state.kind === 'needs-media' && !state.unit;
    if (hasGone && !isAway) change(wasPlaying).catch(messages.warnOf);
    isAway = hasGone;
    wasPlaying = state.kind === 'playing';
  });
}
