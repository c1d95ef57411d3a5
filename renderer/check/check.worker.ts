import { expose } from 'comlink';
import type { OpenedBook } from '../../main/host-types.ts';
import { useAacDecoder } from '../../player-core/audio/mp4/aac-decoder.ts';
import { checkBook } from '../../player-core/check/check-book.ts';
import type { CheckResult } from '../../player-core/check/check-result.ts';
import { readLocated } from '../../player-core/check/located-xml.ts';
import { allMetadata } from '../../player-core/check/metadata.ts';
import { openBook } from '../../player-core/formats/open-book.ts';
import { ServedFiles } from '../host/served-files.ts';
import { findWebAacDecoder } from '../sound/web-aac-decoder.ts';

const MOST_OF_ONE_RULE = 200;

/** A check has a thread of its own, which is simply ended to cancel it. */
const service = {
  check(
    { url, mainFile }: OpenedBook,
    listens: boolean,
    onProgress: (share: number) => void,
  ): Promise<CheckResult> {
    return checkBook(new ServedFiles(url), mainFile, {
      listens,
      onProgress,
      mostOfOneRule: MOST_OF_ONE_RULE,
    });
  },
  async metadata({ url, mainFile }: OpenedBook): Promise<[string, string][]> {
    if (!/\.(opf|html?)$/i.test(mainFile)) {
      const {
        format,
        uid,
        title,
        authors,
        language = '',
      } = (await openBook(new ServedFiles(url), mainFile)).metadata;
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

export type CheckService = typeof service;

expose(service);

useAacDecoder(findWebAacDecoder);
