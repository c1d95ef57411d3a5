import { plainText } from '../../book/text-document.ts';
import type { Fileset, Inspection } from '../inspection.ts';
import type { LocatedXml, Tag } from '../located-xml.ts';
import { around, named } from '../located-xml.ts';
import { metadataOf } from '../metadata.ts';
import type { RuleId } from '../rules.ts';

const POSITIVE = /^\s*0*[1-9]\d*\s*$/;

export function checkNavigation(inspection: Inspection, fileset: Fileset): void {
  const { edition, ncx, main } = fileset;
  if (edition === '2.02') checkNcc(inspection, main);
  if (!ncx) return;
  const depth = named(ncx, 'navPoint').reduce(
    (deepest, point) => Math.max(deepest, around(point).filter(({ local }) => local === 'navPoint').length),
    0,
  );
  checkCount(inspection, ncx, 'depth', 'dtb:depth', depth);
  for (const { elements } of ncx.all) {
    const labels = elements.filter(({ local }) => local === 'navLabel' || local === 'navInfo');
    for (const label of repeatsAmong(
      labels,
      ({ local, attributes }) => `${local} ${attributes['xml:lang'] ?? attributes.lang}`,
    ))
      inspection.report(
        'label-language',
        label,
        `This ${label.local} has the same language as the one before it.`,
      );
  }
  if (edition === '2002') return;
  checkPages(inspection, ncx);
  checkPlayOrder(inspection, fileset, ncx);
}

/** Those whose key an earlier one has. */
export function repeatsAmong(tags: readonly Tag[], keyOf: (tag: Tag) => string | undefined): Tag[] {
  const seen = new Set<string | undefined>();
  return tags.filter((tag) => keyOf(tag) !== undefined && seen.size === seen.add(keyOf(tag)).size);
}

function checkCount(
  inspection: Inspection,
  document: LocatedXml,
  rule: RuleId,
  name: string,
  actual: number,
): void {
  const [stated] = metadataOf(document, name);
  if (stated && /^\d+$/.test(stated.value) && Number(stated.value) !== actual)
    inspection.report(
      rule,
      stated.tag,
      `${name} is ${stated.value}, but the entries of this file give ${actual}.`,
    );
}

function highest(numbers: readonly number[]): number {
  return numbers.reduce((most, number) => Math.max(most, number || 0), 0);
}

function checkSequence(inspection: Inspection, pages: readonly (readonly [Tag, number])[]): void {
  for (const [index, [tag, number]] of pages.entries()) {
    const before = pages[index - 1]?.[1];
    if (before && number && number !== before + 1)
      inspection.report('page-sequence', tag, `Page ${number} comes after page ${before}.`);
  }
}

function checkPages(inspection: Inspection, ncx: LocatedXml): void {
  const pages = named(ncx, 'pageTarget');
  const normal = pages.filter(({ attributes }) => attributes.type === 'normal');
  checkCount(inspection, ncx, 'page-count', 'dtb:totalPageCount', pages.length);
  if (normal.every(({ attributes }) => attributes.value))
    checkCount(
      inspection,
      ncx,
      'page-count',
      'dtb:maxPageNumber',
      highest(pages.map(({ attributes }) => Number(attributes.value))),
    );
  for (const tag of named(ncx, 'pageTarget', 'navTarget')) {
    const { value, type } = tag.attributes;
    if (value !== undefined && !POSITIVE.test(value))
      inspection.report('page-value', tag, `value="${value}" is not a positive whole number.`);
    if (value === undefined && type === 'normal')
      inspection.report('page-value-absent', tag, `Page ${plainText(tag)} has no value.`);
  }
  for (const tag of repeatsAmong(pages, ({ attributes: { type, value } }) => value && `${type} ${value}`))
    inspection.report(
      'page-value',
      tag,
      `Another ${tag.attributes.type} page also has the value ${tag.attributes.value}.`,
    );
  checkSequence(
    inspection,
    normal.map((tag) => [tag, Number(tag.attributes.value ?? plainText(tag))]),
  );
}

function checkPlayOrder(inspection: Inspection, { smils }: Fileset, ncx: LocatedXml): void {
  const files = new Map(smils.map(({ file }, index) => [file, index]));
  const positions = new Map(smils.flatMap(({ all }) => all.map((tag, index) => [tag, index] as const)));
  const entries = named(ncx, 'navPoint', 'pageTarget', 'navTarget')
    .flatMap((tag) => {
      const { playOrder } = tag.attributes;
      if (playOrder !== undefined && !POSITIVE.test(playOrder))
        inspection.report('play-order', tag, `playOrder="${playOrder}" is not a positive whole number.`);
      const { path, id, target } = inspection.follow(
        tag,
        tag.elements.find(({ local }) => local === 'content')?.attributes.src,
      );
      return POSITIVE.test(playOrder ?? '')
        ? [{ tag, order: Number(playOrder), place: `${path}#${id}`, target }]
        : [];
    })
    .sort((one, other) => one.order - other.order);

  const orders = new Map<string, number>();
  for (const [index, { tag, order, place, target }] of entries.entries()) {
    const before = entries[index - 1];
    const earlier = orders.get(place) ?? order;
    orders.set(place, earlier);
    // A container and the first thing inside it start together, so either may come first.
    const goesBack =
      target &&
      before?.target &&
      !around(before.target).includes(target) &&
      ((files.get(target.file) ?? 0) - (files.get(before.target.file) ?? 0) ||
        (positions.get(target) ?? 0) - (positions.get(before.target) ?? 0)) < 0;
    const fault = [
      order > (before?.order ?? 0) + 1 &&
        (before ? `playOrder jumps from ${before.order} to ${order}.` : `playOrder starts at ${order}.`),
      earlier !== order && `${place} has both the playOrder ${earlier} and ${order}.`,
      before?.order === order &&
        before.place !== place &&
        `playOrder ${order} stands for both ${before.place} and ${place}.`,
      goesBack && `playOrder ${order} is heard before playOrder ${before?.order}.`,
    ].find(Boolean);
    if (fault) inspection.report('play-order', tag, fault);
  }
}

function checkNcc(inspection: Inspection, ncc: LocatedXml): void {
  const entries = named(ncc, 'body')[0]?.elements ?? [];
  const ofClass = (name: string): Tag[] => entries.filter(({ attributes }) => attributes.class === name);
  const headings = entries.filter(({ local }) => /^h\d$/.test(local));
  const pages = ofClass('page-normal').map((tag) => [tag, Number(plainText(tag))] as const);
  const [first] = entries;
  if (first && (first.local !== 'h1' || first.attributes.class !== 'title'))
    inspection.report('ncc-title', first, 'The first entry is not an h1 with class="title".');
  checkCount(inspection, ncc, 'ncc-count', 'ncc:tocItems', entries.length);
  checkCount(inspection, ncc, 'depth', 'ncc:depth', highest(headings.map(({ local }) => Number(local[1]))));
  for (const [name, kind] of Object.entries({
    pageFront: 'page-front',
    pageNormal: 'page-normal',
    pageSpecial: 'page-special',
  }))
    checkCount(inspection, ncc, 'page-count', `ncc:${name}`, ofClass(kind).length);
  for (const [name, kind] of Object.entries({
    footnotes: 'noteref',
    sidebars: 'sidebar',
    prodNotes: 'optional-prodnote',
  }))
    checkCount(inspection, ncc, 'ncc-count', `ncc:${name}`, ofClass(kind).length);
  checkCount(inspection, ncc, 'page-count', 'ncc:maxPageNormal', highest(pages.map(([, number]) => number)));
  for (const [tag] of pages) {
    if (!POSITIVE.test(plainText(tag)))
      inspection.report('page-number', tag, `The normal page "${plainText(tag)}" is not a positive number.`);
  }
  checkSequence(inspection, pages);
  checkHeadingLevels(inspection, headings);
}

export function checkHeadingLevels(inspection: Inspection, headings: readonly Tag[]): void {
  for (const [index, heading] of headings.entries()) {
    const before = headings[index - 1];
    if (before && Number(heading.local[1]) > Number(before.local[1]) + 1)
      inspection.report(
        'heading-level',
        heading,
        `This ${heading.local} comes straight after an ${before.local}.`,
      );
  }
}
