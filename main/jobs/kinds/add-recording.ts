import { randomUUID } from 'node:crypto';
import { mkdir } from 'node:fs/promises';
import { proxy } from 'comlink';
import { CodedError } from '../../../player-core/book/coded-message.ts';
import type { RecordChange } from '../../../player-core/store/record-change.ts';
import type { MadeBook } from '../../align/make-book.ts';
import { zipEpub } from '../../align/zip-epub.ts';
import { bookAt, openIdentified } from '../../files/identified-book.ts';
import type { InputOf, NarratedBook } from '../../host-types.ts';
import { whyNotCopiable, whyNotCopiableAsLoan } from '../../libraries/copy-rights.ts';
import { inThread } from '../in-thread.ts';
import type { JobContext, JobServices } from '../job.ts';

interface RecordingRequest {
  readonly text: string;
  readonly audio: readonly string[];
  /** A new folder, or a name that ends in `.epub`. Without it the book goes among the reader's, under its title. */
  readonly output?: string;
}

/** Makes a talking book from a text and its recording. */
export async function addRecording(
  { text, audio, output }: RecordingRequest,
  job: JobContext,
): Promise<NarratedBook> {
  const book = await bookAt(text);
  const refusals = await Promise.all([whyNotCopiable(book, text), ...audio.map(whyNotCopiableAsLoan)]);
  const refusal = refusals.find(Boolean);
  if (refusal) throw new CodedError(refusal);
  const isEpub = /\.epub$/i.test(output ?? '');
  const destination = output === undefined ? { title: book.metadata.title.text } : { path: output };
  let made: MadeBook | undefined;
  const path = await job.publish(destination, async (target) => {
    const folder = isEpub ? target.scratch : target.path;
    await mkdir(folder, { recursive: true });
    const input = { text, audio, folder, isEpub };
    made = await inThread((tasks) => tasks.makeBook(input, proxy(job.progress)), job.signal);
    if (isEpub) await zipEpub(folder, target.path, job.signal);
  });
  return { ...(made as MadeBook), path };
}

/** For the window: the new book goes on the shelf, with a bookmark at each place that is in doubt. */
export async function addRecordingToShelf(
  { book, audio, notes }: InputOf<'add-recording'>,
  job: JobContext,
  { store }: JobServices,
): Promise<NarratedBook> {
  const made = await addRecording({ text: book, audio: [audio] }, job);
  const narrated = await openIdentified(made.path);
  const bookmarks: RecordChange[] = [];
  for (const { kind, ref } of made.doubts) {
    const mark = { id: randomUUID(), start: { ref, timeOffset: 0 }, note: notes[kind] };
    bookmarks.push({ kind: 'put-mark', mark: await narrated.finder.anchor(mark) });
  }
  await store.shelve(narrated, bookmarks);
  for (const warning of made.warnings) job.warn(warning);
  return { ...made, path: narrated.identity.path };
}
