import { plainText } from '../../book/text-document.ts';
import type { Fileset, Inspection } from '../inspection.ts';
import type { LocatedXml, Tag } from '../located-xml.ts';
import { around, named } from '../located-xml.ts';
import { checkHeadingLevels, repeatsAmong } from './navigation-checks.ts';

type Form = readonly [elements: RegExp, attributes: readonly string[], pattern: RegExp, description: string];

const POSITIVE = /^0*[1-9]\d*$/;
const FORMS: readonly Form[] = [
  [/^img$/, ['width', 'height'], /^\d+%?$/, 'pixels or a percentage'],
  [/^table$/, ['width', 'cellspacing', 'cellpadding'], /^\d+%?$/, 'pixels or a percentage'],
  [/^t[hd]$/, ['rowspan', 'colspan'], POSITIVE, 'a number from 1 up'],
  [/^col(group)?$/, ['span'], POSITIVE, 'a number from 1 up'],
  [/^list$/, ['start'], /^\d+$/, 'a whole number'],
  [/^a$/, ['tabindex'], /^\d+$/, 'a whole number'],
  [/^a$/, ['accesskey'], /^.$/u, 'one character'],
];
const NOTES: Readonly<Record<string, string>> = { noteref: 'note', annoref: 'annotation' };
const NOT_READ = /^(head|script|style|rt|rp)$/;

export function checkTexts(
  inspection: Inspection,
  { texts, edition, type, isPartial, smils, spine }: Fileset,
): void {
  const isAllRead = /FullText|^text/.test(type) && !isPartial && smils.length >= spine.length;
  for (const text of texts) {
    if (isAllRead) findUnread(inspection, text.root);
    checkHeadingLevels(
      inspection,
      text.all.filter(({ local }) => /^h[1-6]$/.test(local)),
    );
    for (const image of named(text, 'img').filter((one) => !isDescribed(one)))
      inspection.report(
        'image-description',
        image,
        `The picture ${image.attributes.src} has no description.`,
      );
    if (edition === '2.02') continue;
    for (const tag of text.all) {
      checkValues(inspection, tag);
      checkAdvice(inspection, tag);
      checkReferences(inspection, text, tag);
    }
    for (const name of ['accesskey', 'tabindex']) {
      for (const link of repeatsAmong(named(text, 'a'), ({ attributes }) => attributes[name]))
        inspection.report('text-attribute-advice', link, `Another link has the same ${name}.`);
    }
  }
}

function findUnread(inspection: Inspection, tag: Tag): void {
  if (inspection.readers.has(tag) || NOT_READ.test(tag.local)) return;
  const words = tag.children.filter((child) => typeof child === 'string').join(' ');
  // In DAISY 2.02 the id that SMIL names may be on a link around the text, or on an empty element before it.
  const hasMarker = tag.elements.some((child) => inspection.readers.has(child) && plainText(child) === '');
  if (/[\p{L}\p{N}]/u.test(words) && !hasMarker)
    inspection.report('text-unread', tag, `No phrase reads "${plainText(words).slice(0, 60)}".`);
  if (!hasMarker) for (const child of tag.elements) findUnread(inspection, child);
}

function isDescribed({ attributes: { alt = '', longdesc, src = '' }, parent }: Tag): boolean {
  const isInGroup =
    parent?.local === 'imggroup' &&
    parent.elements.some(({ local }) => local === 'caption' || local === 'prodnote');
  const saysNothing = /^(|image|picture|photo|img|graphic)$/i.test(alt.trim()) || src.endsWith(alt.trim());
  return Boolean(longdesc) || isInGroup || !saysNothing;
}

function checkValues(inspection: Inspection, tag: Tag): void {
  const { local, attributes } = tag;
  for (const [elements, names, pattern, description] of FORMS) {
    for (const name of elements.test(local) ? names : []) {
      const value = attributes[name];
      if (value !== undefined && !pattern.test(value))
        inspection.report('text-attribute', tag, `${name}="${value}" must be ${description}.`);
    }
  }
  if (attributes.depth !== undefined && /^(list|level)$/.test(local)) {
    const depth = around(tag).filter((one) => one.local === local).length;
    if (Number(attributes.depth) !== depth)
      inspection.report(
        'text-attribute',
        tag,
        `depth="${attributes.depth}" is on a ${local} at depth ${depth}.`,
      );
  }
  const { page = 'normal' } = attributes;
  const form = local === 'pagenum' ? { normal: POSITIVE, front: /^[ivxlcdm]+$/i }[page] : undefined;
  if (form && !form.test(plainText(tag)))
    inspection.report('page-number', tag, `"${plainText(tag)}" is not the number of a ${page} page.`);
}

function checkAdvice(inspection: Inspection, tag: Tag): void {
  const { type, enum: numbering, start, char, align, rowspan } = tag.attributes;
  const rowsLeft = (): number => {
    const rows = tag.parent?.parent?.elements.filter(({ local }) => local === 'tr') ?? [];
    return rows.length - rows.indexOf(tag.parent as Tag);
  };
  const fault = [
    tag.local === 'list' &&
      type !== 'ol' &&
      (numbering ?? start) !== undefined &&
      'Only a numbered list has a use for enum and start.',
    char !== undefined &&
      ([...char].length !== 1 || align !== 'char') &&
      'char must be one character, and go with align="char".',
    Number(rowspan) > 1 && Number(rowspan) > rowsLeft() && `rowspan="${rowspan}" reaches past the last row.`,
  ].find(Boolean);
  if (fault) inspection.report('text-attribute-advice', tag, fault);
}

function checkReferences(inspection: Inspection, text: LocatedXml, tag: Tag): void {
  const { idref, headers = '', imgref = '' } = tag.attributes;
  const note = NOTES[tag.local];
  if (note && idref !== undefined && inspection.follow(tag, idref).target?.local !== note)
    inspection.report(
      'text-reference',
      tag,
      idref.includes('#') ? `"${idref}" does not lead to a ${note}.` : `"${idref}" needs a # before the id.`,
    );
  const targetsOf = (ids: string): Tag[] => ids.split(/\s+/).flatMap((id) => text.ids.get(id) ?? []);
  for (const header of headers ? targetsOf(headers) : []) {
    const table = around(header).find(({ local }) => local === 'table');
    if (header.local !== 'th' || !table || !around(tag).includes(table))
      inspection.report(
        'text-reference',
        tag,
        `headers names "${header.attributes.id}", which is no th of this table.`,
      );
  }
  for (const image of imgref ? targetsOf(imgref).filter(({ local }) => local !== 'img') : [])
    inspection.report('text-reference', tag, `imgref names "${image.attributes.id}", which is no img.`);
}
