import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { downloadLoan } from '../../main/jobs/kinds/download.ts';
import { Libraries } from '../../main/libraries/libraries.ts';
import { Store } from '../../main/store/store.ts';
import { wordMessage } from '../../player-core/book/coded-message.ts';
import { scratchFolder } from './folders.ts';
import { runJob } from './jobs.ts';
import { PASSWORD } from './lending-library.ts';
import { soundDaisy3 } from './sound-books.ts';

export const FILES = soundDaisy3();

/** A reader who has added a library under the name `town`. */
export async function reader(url: string, password = PASSWORD) {
  const [data, warnings] = [scratchFolder(), []];
  const store = new Store(data, () => {});
  const start = () => new Libraries(data, store, (warning) => warnings.push(wordMessage(warning)));
  const libraries = start();
  await libraries.add('town', url, 'reader', password);
  const borrowWhole = async (id = 'b1', own = libraries) => {
    const { path } = await runJob((job) => downloadLoan(own, { library: 'town', id }, job));
    return path;
  };
  return {
    data,
    libraries,
    store,
    warnings,
    start,
    borrow: borrowWhole,
    shelf: async () => libraries.shelfOf(await libraries.records.named('town')).books,
  };
}

export function expectWhole(folder: string, files = FILES) {
  expect(readdirSync(folder).sort()).toEqual(Object.keys(files).sort());
  for (const [name, content] of Object.entries(files))
    expect(readFileSync(join(folder, name)).equals(Buffer.from(content))).toBe(true);
}
