import { locateBook } from '../../files/locate-book.ts';
import type { InputOf, ResultOf } from '../../host-types.ts';
import type { JobContext } from '../job.ts';

/** Recognises the scanned pages of a document. Each is kept as it is done, so work that is stopped goes on next time. */
export async function recognise(
  { path }: InputOf<'recognise'>,
  job: JobContext,
): Promise<ResultOf<'recognise'>> {
  const { printed } = await locateBook(path);
  return { pages: (await printed?.recogniseAll(job.progress, job.signal)) ?? 0 };
}
