import type { OpenedBook } from '../../../main/host-types.ts';
import { useAacDecoder } from '../../../player-core/audio/index.ts';
import { allMetadata, type CheckResult, checkBook, readLocated } from '../../../player-core/check/index.ts';
import { openBook } from '../../../player-core/formats/index.ts';
import { EspeakVoice, type Voices } from '../../../player-core/speech/index.ts';
import { findWebAacDecoder } from '../../audio/web-aac-decoder.ts';
import { ServedFiles } from '../../base/served-files.ts';
import { dieOnLostError, serveToPage } from '../../base/worker-handle.ts';

/** Each takes in the one before it. */
export type CheckDepth = 'rules' | 'listening' | 'narration';

const MOST_OF_ONE_RULE = 200;

/** A check has a thread of its own, which is simply ended to cancel it. */
const service = {
  check(
    { url, mainFile }: OpenedBook,
    depth: CheckDepth,
    onProgress: (share: number) => void,
    mathToWords: Voices['mathToWords'],
  ): Promise<CheckResult> {
    return checkBook(new ServedFiles(url), mainFile, {
      listens: depth !== 'rules',
      voices: depth === 'narration' ? { builtIn: new EspeakVoice(), mathToWords } : undefined,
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

serveToPage(service);
dieOnLostError();

useAacDecoder(findWebAacDecoder);
