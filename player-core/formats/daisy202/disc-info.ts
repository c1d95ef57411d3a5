import type { BookFiles } from '../../book/book-files.ts';
import type { ListedBook } from '../../book/media-unit.ts';
import { splitReference } from '../../book/reference.ts';
import { labelTextOf } from '../../xml/xml-element.ts';
import { BookReading } from '../book-reading.ts';
import { htmlElements } from '../markup/html-text.ts';

/** discinfo.html, which links to each book of a DAISY 2.02 disc. */
export async function readDiscInfo(files: BookFiles, file: string): Promise<ListedBook[]> {
  const source = await new BookReading(files).load(file, { isText: true });
  return htmlElements(source).all.flatMap((element) => {
    const { href } = element.attributes;
    if (element.name.toLowerCase() !== 'a' || !href) return [];
    return {
      mainFile: splitReference(source.resolve(href)).path,
      title: { text: labelTextOf(element) },
      authors: [],
    };
  });
}
