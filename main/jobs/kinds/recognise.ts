import { coded } from '../../../player-core/book/coded-message.ts';
import { locateBook } from '../../files/locate-book.ts';
import { causeOf } from '../../files/system-error.ts';
import type { InputOf, ResultOf } from '../../host-types.ts';
import type { JobContext } from '../job.ts';

/** Recognises the scanned pages of a document. Each is kept as it is done, so work that is stopped goes on next time. */
export async function recognise(
  { path }: InputOf<'recognise'>,
  job: JobContext,
): Promise<ResultOf<'recognise'>> {
  const { printed } = await locateBook(path);
  const { pages = 0, fault } = (await printed?.recogniseAll(job.progress, job.signal)) ?? {};
  if (fault)
    job.warn(coded('What is recognised cannot be kept for next time: {cause}.', { cause: causeOf(fault) }));
  return { pages };
}
