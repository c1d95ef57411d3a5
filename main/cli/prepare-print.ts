import { join } from 'node:path';
import { BookError, ignoreBookError } from '../../player-core/book/book-error.ts';
import { locateBook } from '../files/locate-book.ts';
import { recognise } from '../jobs/kinds/recognise.ts';
import { rememberPassword } from '../print/passwords.ts';
import { askPassword } from './ask-password.ts';
import { runJob } from './run-job.ts';
import { tell } from './terminal.ts';

/** Asks for the password of a PDF that has one, if somebody is at the terminal. It does nothing for any other book. */
export async function unlock(path: string): Promise<void> {
  for (;;) {
    // Any other fault is told by the command that meets it.
    const { printed, folder = '', mainFile = '' } = (await locateBook(path).catch(ignoreBookError)) ?? {};
    const fault = await printed?.mustOpen().then(
      () => undefined,
      (error: unknown) => error,
    );
    if (!(fault instanceof BookError && fault.kind === 'locked')) return;
    if (!process.stdin.isTTY)
      throw new Error(`${fault.message} Give it in the variable BELLIS_PDF_PASSWORD.`);
    tell(fault.coded);
    const password = await askPassword();
    if (password === '') throw new Error('No password was given.');
    rememberPassword(join(folder, mainFile), password);
  }
}

/** For a command that needs all the text: it recognises what is left of a scan, with a progress bar. */
export async function preparePrint(path: string): Promise<void> {
  const { printed } = await locateBook(path);
  if (!printed) return;
  await unlock(path);
  if (!(await printed.hasScansLeft())) return;
  const whenCancelled = 'Cancelled. The pages that were recognised are kept.';
  await runJob({ label: 'Recognising the text', whenCancelled }, (job) => recognise({ path }, job));
}
