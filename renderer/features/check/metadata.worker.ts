import type { OpenedBook } from '../../../main/host-types.ts';
import { allMetadata, readLocated } from '../../../player-core/check/index.ts';
import { openBook } from '../../../player-core/formats/index.ts';
import { ServedFiles } from '../../base/served-files.ts';
import { dieOnLostError, serveToPage } from '../../base/worker-handle.ts';

/** Reads a package file afresh, away from the page, since a long one takes a while. */
const service = {
  async metadata({ url, mainFile }: OpenedBook): Promise<[string, string][]> {
    if (!/\.(opf|html?)$/i.test(mainFile)) {
      const {
        format,
        uid,
        title,
        authors,
        language = '',
      } = (await openBook(new ServedFiles(url), mainFile, { takesEarlyNavigation: true })).metadata;
      const entries = {
        'dc:Title': title.text,
        'dc:Creator': authors.join('; '),
        'dc:Identifier': uid,
        'dc:Format': format,
        'dc:Language': language,
      };
      return Object.entries(entries).filter(([, value]) => value);
    }
    const main = await readLocated(await new ServedFiles(url).read(mainFile), mainFile);
    return allMetadata(main).map(({ name, value }) => [name, value]);
  },
};

export type MetadataService = typeof service;

serveToPage(service);
dieOnLostError();
