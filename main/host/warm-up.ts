import { silentMpeg } from '../../player-core/audio/mpeg/silence.ts';
import { rehearse } from '../../player-core/audio/rehearsal.ts';
import { WELCOME_BOOK } from '../app-paths.ts';
import { locateBook } from '../files/locate-book.ts';
import { fileResponse } from './file-response.ts';

/** Loads and runs what opening a book needs, while the reader is still choosing one. */
export async function warmUp(): Promise<void> {
  const { files, mainFile } = await locateBook(WELCOME_BOOK);
  await (await fileResponse(files, mainFile, undefined)).arrayBuffer();
  await rehearse(silentMpeg(20_000), '', 500);
}
