import type { Book } from '../../book/book.ts';
import type { Profiles } from '../audio/audio-profile.ts';
import type { Inspection } from '../inspection.ts';
import { checkNavigationDocument } from './navigation-checks.ts';
import { checkOverlays } from './overlay-checks.ts';
import { checkPackage } from './package-checks.ts';

/** EPUB 3.3. A book of version 2 is held only to what the two versions share. */
export async function checkEpub(inspection: Inspection, book: Book, profiles: Profiles): Promise<void> {
  const document = await inspection.load(book.mainFile);
  if (!document) return;
  const epub = await checkPackage(inspection, document);
  if (epub.isVersion3) {
    await checkNavigationDocument(inspection, epub);
    await checkOverlays(inspection, epub, profiles);
  }
  for (const { file, fault, all, ids } of inspection.documents.values()) {
    if (fault)
      inspection.report(
        'epub-well-formed',
        { file, line: fault.line },
        `${file} is not well-formed: ${fault.cause}.`,
      );
    for (const tag of all) {
      const { id } = tag.attributes;
      if (id && ids.get(id) !== tag)
        inspection.report('epub-well-formed', tag, `The id "${id}" is used more than once.`);
    }
  }
}
