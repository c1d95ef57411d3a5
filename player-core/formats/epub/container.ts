import { asBookError, BookError, isOutOfReach } from '../../book/book-error.ts';
import type { BookFiles } from '../../book/book-files.ts';
import { coded } from '../../book/coded-message.ts';
import { resolveReference } from '../../book/reference.ts';
import { childElement, descendants, type XmlElement } from '../../xml/xml-element.ts';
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

/**
 * Paths start at the package file, which may lie some folders below the root. It rejects if the list of
 * encrypted files is there but damaged, since the book may then be protected.
 */
export async function isEncrypted(reading: BookReading): Promise<boolean> {
  for (let depth = 0; depth <= DEEPEST_PACKAGE; depth++) {
    const file = `${'../'.repeat(depth)}META-INF/encryption.xml`;
    const list = await reading.load(file).catch((error: unknown) => {
      if (isOutOfReach(asBookError(error))) return undefined;
      throw mayBeProtected(asBookError(error));
    });
    if (!list) continue;
    if (descendants(list.root).some(locksContent)) return true;
    // A list that had to be repaired may have lost the entries that matter.
    const wasRepaired = reading.findings.some((found) => found.file === file && found.rule === 'well-formed');
    if (wasRepaired || list.root.name !== 'encryption')
      throw mayBeProtected(BookError.damaged(file, 'it is not a whole list of encrypted files'));
    return false;
  }
  return false;
}

function locksContent(entry: XmlElement): boolean {
  const { Algorithm: algorithm = '' } = childElement(entry, 'EncryptionMethod')?.attributes ?? {};
  const { URI: uri = '' } =
    childElement(childElement(entry, 'CipherData'), 'CipherReference')?.attributes ?? {};
  return (
    entry.name === 'EncryptedData' &&
    !FONT_OBFUSCATION.includes(algorithm) &&
    !/\.(otf|ttf|woff2?)$/i.test(uri)
  );
}

function mayBeProtected({ kind, file, coded: fault }: BookError): BookError {
  const message = coded(
    '{fault} The book may be protected, so Bellis does not open it. Ask for another copy.',
    { fault },
  );
  return new BookError(kind, file, message);
}
