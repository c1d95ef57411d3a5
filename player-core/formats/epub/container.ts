import { asBookError, BookError } from '../../book/book-error.ts';
import type { BookFiles } from '../../book/book-files.ts';
import { resolveReference } from '../../book/reference.ts';
import { childElement, childElements, descendants } from '../../xml/xml-element.ts';
import { BookReading } from '../book-reading.ts';

export const CONTAINER = 'META-INF/container.xml';

/** Fonts are mangled with these so that they are not lifted out. Nothing else about the book is locked. */
const FONT_OBFUSCATION = ['http://www.idpf.org/2008/embedding', 'http://ns.adobe.com/pdf/enc#RC'];
export const DEEPEST_PACKAGE = 4;

/** The package file of the default rendition, from the root of the container. */
export async function readContainer(files: BookFiles): Promise<string> {
  const { root } = await new BookReading(files).load(CONTAINER);
  const path = descendants(root).find(({ name }) => name === 'rootfile')?.attributes['full-path'];
  const resolved = resolveReference('', path?.replace(/^\//, '') ?? '');
  if (!resolved || resolved.startsWith('..')) throw BookError.damaged(CONTAINER, 'it names no package file');
  return resolved;
}

/** Paths start at the package file, which may lie some folders below the root. */
export async function isEncrypted(reading: BookReading): Promise<boolean> {
  for (let depth = 0; depth <= DEEPEST_PACKAGE; depth++) {
    const list = await reading
      .load(`${'../'.repeat(depth)}META-INF/encryption.xml`)
      .catch((error: unknown) => asBookError(error) && undefined);
    if (!list) continue;
    return childElements(list.root, 'EncryptedData').some((entry) => {
      const { Algorithm: algorithm = '' } = childElement(entry, 'EncryptionMethod')?.attributes ?? {};
      const { URI: uri = '' } =
        childElement(childElement(entry, 'CipherData'), 'CipherReference')?.attributes ?? {};
      return !FONT_OBFUSCATION.includes(algorithm) && !/\.(otf|ttf|woff2?)$/i.test(uri);
    });
  }
  return false;
}
