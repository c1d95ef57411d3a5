import { effect } from '@preact/signals-core';
import type { JobStatus, LibraryShelf } from '../../../main/host-types.ts';
import { CodedError, type CodedMessage } from '../../../player-core/book/index.ts';
import { isTermsRefusal } from '../../../player-core/libraries/index.ts';
import { until } from '../../base/waiting.ts';
import { dialogs } from '../../services/dialogs.ts';
import { isUnderWay, jobs } from '../../services/jobs.ts';
import { messages } from '../../services/messages.ts';
import type { BookSession } from '../../session/book-session.ts';
import { books } from '../../session/books.ts';
import { t } from './strings.ts';

type Book = Pick<LibraryShelf['books'][number], 'id' | 'title'>;

/** The jobs that this page has started for the reader. If one meets the library's terms, `download` puts them to the reader. */
const awaited = new Set<string>();
/** The loans that their own download is opening, and that need no other. */
const justOffered = new Set<string>();
/** The jobs whose loan is being returned, so that their end is no news. */
const returned = new Set<string>();

export function noteReturn(library: string, id: string): void {
  for (const job of jobs.underWay('download'))
    if (job.input.library === library && job.input.id === id) returned.add(job.id);
}

function wantsTerms({ failure }: JobStatus): boolean {
  return failure !== undefined && isTermsRefusal(new CodedError(failure));
}

/** `loadLibraries` lists the loans afresh. */
export function presentDownloads(loadLibraries: () => Promise<void>): void {
  jobs.define('download', {
    nameOf: ({ subject: title, offered }) =>
      offered?.isStreamed ? t('Streaming {title}', { title }) : t('Downloading {title}', { title }),
    describe: (_, { subject: title }) =>
      t('{title} is all on the computer, and plays with no network.', { title }),
    async onEnd({ job, result, outcome, tell }) {
      await loadLibraries();
      if (awaited.delete(job.id) && wantsTerms(job)) return;
      if (returned.delete(job.id)) return;
      if (job.offered?.isStreamed && job.state === 'cancelled') return;
      const isPartial = !result && job.offered && !job.offered.isStreamed;
      tell(isPartial ? `${outcome} ${t('The book is only partly downloaded.')}` : outcome);
    },
    open: ({ path }) => books.open(path),
  });
}

/** The book opens as soon as it can be played, unless the reader has gone on to something else by then. */
export async function download(
  library: string,
  { id, title }: Book,
  loadLibraries: () => Promise<void>,
): Promise<void> {
  const before = books.current;
  messages.say(t('Fetching {title}…', { title }));
  const started = await jobs.start('download', { library, id }, title);
  const isReady = (job: JobStatus | undefined): boolean =>
    !job || job.offered !== undefined || !isUnderWay(job);
  awaited.add(started);
  await until(() => isReady(jobs.byId(started)));
  await loadLibraries();
  const job = jobs.byId(started);
  if (job && wantsTerms(job)) throw new CodedError(job.failure as CodedMessage);
  if (!job || books.current !== before || !dialogs.isEmpty) return;
  if (job.offered && job.state !== 'done') justOffered.add(`${library} ${id}`);
  if (job.offered) await books.open(job.offered.path);
  else await jobs.openerOf(job)?.();
}

/** Opening a loan that is not whole takes its download up again, and so does coming to a part that is not there. */
export function goOnDownloading(session: BookSession, library: string, { id, title }: Book): void {
  const start = (): void => void jobs.start('download', { library, id }, title).catch(messages.warnOf);
  if (session.hasEnded) return;
  if (!justOffered.delete(`${library} ${id}`)) start();
  const stop = effect(() => {
    if (session.awaitsDownload) start();
  });
  session.onEnd(stop);
}

/** Ends the stream of a book that has been closed, which removes its files. */
export async function endStream(library: string, id: string): Promise<void> {
  for (const job of jobs.underWay('download')) {
    const { input, offered } = job;
    const isOpenAgain = offered && books.current?.location.path.startsWith(offered.path);
    if (input.library === library && input.id === id && offered?.isStreamed && !isOpenAgain)
      await jobs.cancel(job.id);
  }
}
