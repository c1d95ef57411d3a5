import { parseXml } from '../../player-core/xml/parse-xml.ts';

const SAMPLE = '<b id="c" d="e">f<g h="i"/></b>\n';

/** Loads what most books need, while the reader is still choosing one. */
export async function warmUpReaders(): Promise<void> {
  await Promise.all([
    import('../../player-core/formats/daisy3/read-daisy3.ts'),
    import('../../player-core/formats/daisy202/read-daisy202.ts'),
  ]);
  // The first use of each parser is several times as slow as the next.
  for (const count of [1, 1000])
    await parseXml(new TextEncoder().encode(`<a>${SAMPLE.repeat(count)}</a>`), '');
}
