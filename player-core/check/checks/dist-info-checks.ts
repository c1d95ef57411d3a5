import { DIST_INFO } from '../../formats/daisy3/dist-info.ts';
import type { Fileset, Inspection } from '../inspection.ts';
import { named, within } from '../located-xml.ts';

/** Z39.86 §11.2. */
export function checkDistInfo(inspection: Inspection, { distInfo, uid, main, spine }: Fileset): void {
  if (!distInfo) return;
  if (distInfo.file !== DIST_INFO)
    inspection.report('dist-info', distInfo.root, `This file must be named ${DIST_INFO}.`);
  for (const tag of distInfo.all) {
    const value = tag.attributes.mediaRef ?? tag.attributes.media;
    const [, number = 0, of = 0] = /^(\d+):(\d+)$/.exec(value ?? '')?.map(Number) ?? [];
    if (value !== undefined && !(number >= 1 && number <= of))
      inspection.report('dist-info', tag, `"${value}" is not a media unit such as 1:3.`);
  }
  const book = named(distInfo, 'book').find(
    (tag) => inspection.follow(tag, tag.attributes.pkgRef).path === main.file,
  );
  if (!book) {
    inspection.report('dist-info', distInfo.root, `No book here has the pkgRef ${main.file}.`);
    return;
  }
  if (uid && book.attributes.uid !== uid)
    inspection.report(
      'uid',
      book,
      `The identifier here is "${book.attributes.uid}", and the book's is "${uid}".`,
    );
  const refs = within(book).filter(({ local }) => local === 'smilRef');
  const mapped = new Set(refs.map((tag) => inspection.follow(tag, tag.attributes.file).path));
  if (refs.length === 0) return;
  if (!book.attributes.media)
    inspection.report('dist-info', book, 'A book on several media units must say which one this is.');
  for (const path of spine.filter((file) => !mapped.has(file)))
    inspection.report('dist-info', book, `The distMap does not say where ${path} is.`);
}
