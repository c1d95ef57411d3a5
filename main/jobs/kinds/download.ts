import { once } from 'node:events';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { BookError } from '../../../player-core/book/book-error.ts';
import { CodedError, coded } from '../../../player-core/book/coded-message.ts';
import { type Resource, unreadableReply } from '../../../player-core/libraries/library-service.ts';
import { Timeline } from '../../../player-core/playback/timeline.ts';
import { isTaken } from '../../files/free-name.ts';
import { bookAt, openIdentified } from '../../files/identified-book.ts';
import { noteUnfinished } from '../../files/leftovers.ts';
import type { DownloadedLoan, InputOf } from '../../host-types.ts';
import { runningDownloads } from '../../libraries/arriving-files.ts';
import { mayPass } from '../../libraries/download-file.ts';
import type { Libraries } from '../../libraries/libraries.ts';
import type { Loan } from '../../libraries/library-records.ts';
import {
  isDocument,
  LoanDownload,
  opensEarly,
  stampOf,
  withSafePaths,
} from '../../libraries/loan-download.ts';
import { partsFolderOf } from '../../libraries/loan-on-disk.ts';
import { type JobContext, ShuttingDown } from '../job.ts';

const TRY_AGAIN_MS = 3000;
const SLOW_LIBRARY_MS = 3000;

/**
 * Borrows a book and downloads it, or takes the download up again. Where it `isForWindow`, a book that the library
 * only streams can be heard, and the download of a book that is open waits for a network that has gone.
 */
export async function downloadLoan(
  libraries: Libraries,
  { library, id }: InputOf<'download'>,
  job: JobContext,
  { isForWindow = false } = {},
): Promise<DownloadedLoan> {
  const folder = libraries.records.loanFolder(library, id);
  const earlier = libraries.downloads.get(folder);
  const borrowing = new Borrowing(libraries, library, id, job, isForWindow);
  const work = Promise.resolve(earlier?.stop()).then(() => borrowing.run());
  const handle = {
    async stop(): Promise<void> {
      job.cancel();
      await Promise.allSettled([work]);
    },
  };
  libraries.downloads.set(folder, handle);
  try {
    return { path: await work };
  } finally {
    if (libraries.downloads.get(folder) === handle) libraries.downloads.delete(folder);
  }
}

/** One loan on its way from the library to the shelf. */
class Borrowing {
  private readonly folder: string;
  private isOffered = false;
  /** Set once the loan is known to be streamed. It ends the note by which a kill is cleared up. */
  private forgetStream: (() => void)[] | undefined;

  constructor(
    private readonly libraries: Libraries,
    private readonly library: string,
    private readonly id: string,
    private readonly job: JobContext,
    private readonly isForWindow: boolean,
  ) {
    this.folder = libraries.records.loanFolder(library, id);
  }

  async run(): Promise<string> {
    try {
      await this.offerWhatHasCome();
      return await this.tryUntilWhole();
    } finally {
      await this.clearUp();
    }
  }

  /** With no network, this is what lets the reader open the book. */
  private async offerWhatHasCome(): Promise<void> {
    const loan = await this.recorded();
    if (loan?.stage !== 'arriving' || loan.isStreamOnly) return;
    const names = Object.keys(loan.files);
    if (opensEarly(names) && (await this.hasAll(names.filter(isDocument))) && !(await this.faultOf(loan)))
      this.offer(loan);
  }

  private async tryUntilWhole(): Promise<string> {
    const { job } = this;
    for (;;) {
      try {
        return await this.attempt();
      } catch (error) {
        const isWorthWaiting = this.isForWindow && this.isOffered && mayPass(error);
        if (job.signal.aborted || !isWorthWaiting) throw error;
        job.setHindrance(
          coded('{fault} Bellis goes on trying, and what has come can be read.', { fault: error.coded }),
        );
      }
      await sleep(TRY_AGAIN_MS, undefined, { signal: job.signal });
    }
  }

  private async attempt(): Promise<string> {
    const { libraries, library, folder, job } = this;
    const { loan, resources } = await this.issue();
    const isEarly = opensEarly(Object.keys(loan.files));
    if (loan.isStreamOnly) this.beginStream(loan, isEarly);
    // A stream or a loan that lacks nothing makes no progress, which would otherwise say that the wait is over.
    if (!this.isOffered || loan.isStreamOnly) job.setHindrance(undefined);
    const { connection } = await libraries.contact(library);
    const download = new LoanDownload(resources, {
      connection,
      folder,
      signal: job.signal,
      isOnDemand: loan.isStreamOnly === true,
      onProgress(share) {
        job.setHindrance(undefined);
        if (!loan.isStreamOnly) job.progress(share);
      },
    });
    runningDownloads.set(folder, download);
    try {
      await download.fetchDocuments();
      if (isEarly) await this.mustOpen(loan, isDocument);
      if (isEarly) this.offer(loan);
      await download.fetchMedia();
      if (loan.isStreamOnly) await untilAborted(job.signal);
    } finally {
      runningDownloads.delete(folder);
    }
    if (!isEarly) await this.mustOpen(loan, () => true);
    const path = libraries.pathOf(library, loan);
    await libraries.records.changeLoan(library, this.id, { stage: 'whole' });
    await rm(partsFolderOf(folder), { recursive: true, force: true });
    await libraries.store.shelve(await openIdentified(path));
    return path;
  }

  /** Asks the library for the book, and records the loan. Files that have changed there are removed here. */
  private async issue(): Promise<{ loan: Loan; resources: Resource[] }> {
    const { libraries, library, id, folder, job } = this;
    const issuing = libraries.using(library, (service) => service.issue(id));
    const slow = setTimeout(() => {
      if (!this.isOffered)
        job.setHindrance(coded('The library is slow to answer. Bellis is waiting for it.'));
    }, SLOW_LIBRARY_MS);
    const answer = Promise.race([issuing, untilAborted(job.signal)]);
    const { resources: given, ...issue } = await answer.finally(() => clearTimeout(slow));
    const resources = withSafePaths(given);
    if (resources.length === 0) throw unreadableReply();
    const files = Object.fromEntries(resources.map((resource) => [resource.path, stampOf(resource)]));
    const before = await this.recorded();
    // An earlier release called any download whole.
    const isSpoilt = before?.stage === 'whole' && (await this.faultOf(before)) !== undefined;
    for (const [path, stamp] of Object.entries(before?.files ?? {}))
      if (isSpoilt || files[path] !== stamp) await rm(join(folder, path), { force: true });
    const isWhole =
      before?.stage === 'whole' && !issue.isStreamOnly && (await this.hasAll(Object.keys(files)));
    const { isStreamOnly } = issue;
    const loan: Loan = {
      ...before,
      ...issue,
      isStreamOnly,
      id,
      files,
      stage: isWhole ? 'whole' : 'arriving',
    };
    await libraries.records.change(library, ({ loans }) => ({
      loans: [...loans.filter((other) => other.id !== id), loan],
    }));
    return { loan, resources };
  }

  private beginStream({ title }: Loan, canBeStreamed: boolean): void {
    if (!canBeStreamed)
      throw new CodedError(
        coded('The library lets {title} be streamed only, and Bellis cannot stream a book in this form.', {
          title,
        }),
      );
    if (!this.isForWindow)
      throw new CodedError(
        coded(
          'The library lets {title} be streamed, but not kept. Open it from the bookshelf in the window.',
          { title },
        ),
      );
    this.forgetStream ??= [this.folder, partsFolderOf(this.folder)].map(noteUnfinished);
  }

  private offer(loan: Loan): void {
    this.isOffered = true;
    const path = this.libraries.pathOf(this.library, loan);
    this.job.offer({ path, isStreamed: loan.isStreamOnly === true });
  }

  /** What does not open is not kept, so that the next try fetches it afresh. */
  private async mustOpen(loan: Loan, isSuspect: (path: string) => boolean): Promise<void> {
    const fault = await this.faultOf(loan);
    if (!fault) return;
    await this.libraries.records.changeLoan(this.library, this.id, { stage: 'arriving' });
    for (const path of Object.keys(loan.files).filter(isSuspect))
      await rm(join(this.folder, path), { force: true });
    throw new CodedError(
      coded(
        'What the library sent does not open as a book, and is not kept. {fault} Try again later, or ask the library.',
        {
          fault: fault.coded,
        },
      ),
    );
  }

  private async faultOf(loan: Loan): Promise<CodedError | undefined> {
    try {
      const book = await bookAt(this.libraries.pathOf(this.library, loan));
      const { obstacle, codedObstacle } = book.metadata;
      if (obstacle) return new CodedError(codedObstacle ?? { code: obstacle });
      await new Timeline(book).firstPhrase();
      return undefined;
    } catch (error) {
      if (error instanceof BookError) return error;
      throw error;
    }
  }

  /** Half files stay only where the reader has not called the work off, so that it goes on from them. Of a stream nothing stays. */
  private async clearUp(): Promise<void> {
    const { folder, forgetStream } = this;
    const { aborted, reason } = this.job.signal;
    const isCancelled = aborted && !(reason instanceof ShuttingDown);
    const removal = { recursive: true, force: true, maxRetries: 5 };
    if (isCancelled || forgetStream) await rm(partsFolderOf(folder), removal);
    if (forgetStream) await rm(folder, removal);
    for (const forget of forgetStream ?? []) forget();
  }

  private async recorded(): Promise<Loan | undefined> {
    const { loans } = await this.libraries.records.named(this.library);
    return loans.find(({ id }) => id === this.id);
  }

  private async hasAll(paths: readonly string[]): Promise<boolean> {
    const found = await Promise.all(paths.map((path) => isTaken(join(this.folder, path))));
    return !found.includes(false);
  }
}

async function untilAborted(signal: AbortSignal): Promise<never> {
  if (!signal.aborted) await once(signal, 'abort');
  throw signal.reason;
}
