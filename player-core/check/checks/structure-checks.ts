import { isClockValue } from '../../book/clock-value.ts';
import type { Fileset, Inspection } from '../inspection.ts';
import type { LocatedXml, Tag } from '../located-xml.ts';
import { around, named, within } from '../located-xml.ts';
import { repeatsAmong } from './navigation-checks.ts';

/** The time containers of SMIL, and what the NCX, the text and the resource file say of them. */

const BOOK_STRUCTS: Readonly<Record<string, string>> = {
  pagenum: 'PAGE_NUMBER',
  note: 'NOTE',
  noteref: 'NOTE_REFERENCE',
  annotation: 'ANNOTATION',
  linenum: 'LINE_NUMBER',
  sidebar: 'OPTIONAL_SIDEBAR',
  prodnote: 'OPTIONAL_PRODUCER_NOTE',
};

export function checkStructures(inspection: Inspection, fileset: Fileset): void {
  if (fileset.edition === '2.02') return;
  for (const smil of fileset.smils) {
    for (const tag of smil.all) checkContainer(inspection, smil, tag);
  }
  checkCustomTests(inspection, fileset);
  const misnamed = new Set<Tag>();
  for (const tag of fileset.texts.flatMap(({ all }) => all)) {
    const { target } = inspection.follow(tag, tag.attributes.smilref ?? tag.attributes['dtbook:smilref']);
    const container = target?.file === tag.file ? undefined : target;
    checkSmilref(inspection, fileset, tag, container);
    if (container && fileset.edition === '2005' && fileset.type !== 'textNCX')
      checkMarkup(inspection, fileset, tag, container, misnamed);
  }
}

function checkContainer(inspection: Inspection, smil: LocatedXml, tag: Tag): void {
  const { region, customTest, end } = tag.attributes;
  if (region && smil.ids.get(region)?.local !== 'region')
    inspection.report('region', tag, `There is no region "${region}".`);
  if (customTest && (smil.ids.get(customTest)?.local ?? 'customTest') !== 'customTest')
    inspection.report('custom-test', tag, `"${customTest}" is the id of something other than a customTest.`);
  if (tag.local === 'a' && around(tag.parent).some(({ local }) => local === 'a'))
    inspection.report('par-content', tag, 'This link is inside another.');
  if (tag.local === 'par') {
    const parts = tag.elements.flatMap((child) => (child.local === 'a' ? child.elements : child));
    for (const extra of repeatsAmong(parts, ({ local }) => local))
      inspection.report('par-content', extra, `This par has more than one ${extra.local}.`);
  }
  if (end !== undefined) checkEnd(inspection, tag, end);
}

/** Z39.86 §7.8.1. */
function checkEnd(inspection: Inspection, tag: Tag, end: string): void {
  const value = end.replace(/\s+/g, '');
  const [whole, escaped, paused, clock] =
    /^DTBuserEscape;([^;]+)\.end$|^(?:DTBuserEscape;)?DTBuserResume(?:;([^;]+)\.end\+([^;]+))?$/.exec(
      value,
    ) ?? [];
  const last = tag.elements
    .flatMap((child) => (child.local === 'a' ? child.elements : child))
    .findLast(({ local }) => local === 'par' || local === 'seq');
  const id = (escaped ?? paused)?.replaceAll('\\', '');
  if (!whole || (clock && !isClockValue(clock)))
    inspection.report('end-value', tag, `end="${end}" is not one of the allowed forms.`);
  else if (tag.local !== 'seq' || !last)
    inspection.report('end-value', tag, 'Only a seq with a par or seq inside it can have an end.');
  else if (id && id !== last.attributes.id)
    inspection.report('end-value', tag, `end names "${id}", but the last child is "${last.attributes.id}".`);
  if (value.includes('DTBuserEscape') && !tag.attributes.class)
    inspection.report('escapable', tag, 'This escapable structure has no class.');
}

function checkCustomTests(inspection: Inspection, { smils, ncx, edition, isPartial }: Fileset): void {
  const stateOf = ({ attributes: { defaultState = 'false', override = 'hidden' } }: Tag): string =>
    `defaultState="${defaultState}" override="${override}"`;
  const tests = smils.flatMap((smil) => named(smil, 'customTest'));
  const firsts = new Map(tests.toReversed().map((test) => [test.attributes.id, test]));
  for (const test of tests) {
    const { id = '', defaultState, override } = test.attributes;
    const listed = ncx?.ids.get(id);
    const model = listed?.local === 'smilCustomTest' ? listed : (firsts.get(id) ?? test);
    if (edition === '2005' && !(defaultState && override))
      inspection.report('custom-test', test, `"${id}" does not state both defaultState and override.`);
    else if (stateOf(test) !== stateOf(model))
      inspection.report(
        'custom-test',
        test,
        `"${id}" has ${stateOf(test)} here, and ${stateOf(model)} in ${model.file}.`,
      );
    if (firsts.get(id) !== test) continue;
    if (ncx && model !== listed)
      inspection.report('custom-test', test, `"${id}" has no smilCustomTest in the NCX.`);
    if (override !== 'visible') inspection.report('override', test, `Readers cannot turn "${id}" on or off.`);
  }
  for (const listed of isPartial ? [] : named(ncx, 'smilCustomTest')) {
    if (!firsts.has(listed.attributes.id))
      inspection.report('custom-test', listed, `"${listed.attributes.id}" is in no SMIL file.`);
  }
}

/** Z39.86 §4.2.1. */
function checkSmilref(inspection: Inspection, { type }: Fileset, tag: Tag, container: Tag | undefined): void {
  const readers = inspection.readers.get(tag) ?? [];
  const smilref = tag.attributes.smilref ?? tag.attributes['dtbook:smilref'];
  const [reader] = readers;
  if (reader && !smilref)
    inspection.report('smilref', tag, `This ${tag.name} is read by ${reader.file}, but has no smilref.`);
  else if (
    container &&
    !/^(par|seq)$/.test(container.local) &&
    !(container.local === 'text' && type === 'textNCX')
  )
    inspection.report('smilref', tag, `smilref leads to a ${container.local}, which is no time container.`);
  else if (reader && container && !readers.some((one) => around(one).includes(container)))
    inspection.report('smilref', tag, `smilref leads to ${smilref}, which does not read this ${tag.name}.`);
}

/** What the container of a standard structure must carry. Each wrong bookStruct is reported once. */
function checkMarkup(
  inspection: Inspection,
  { ncx }: Fileset,
  tag: Tag,
  container: Tag,
  misnamed: Set<Tag>,
): void {
  const { local, attributes } = tag;
  const structure =
    /^(sidebar|prodnote)$/.test(local) && attributes.render !== 'optional' ? undefined : BOOK_STRUCTS[local];
  const tests = around(container).flatMap((one) => one.attributes.customTest ?? []);
  const listed = tests.flatMap((id) => ncx?.ids.get(id) ?? []);
  const [own] = container.attributes.customTest ? listed : [];
  if (structure && tests.length === 0)
    inspection.report(
      'skippable',
      container,
      `This ${container.local} reads a ${local}, but has no customTest.`,
    );
  if (
    structure &&
    own &&
    !misnamed.has(own) &&
    !listed.some((test) => test.attributes.bookStruct === structure)
  ) {
    misnamed.add(own);
    inspection.report(
      'book-struct',
      own,
      `"${own.attributes.id}" switches a ${local}, so it needs bookStruct="${structure}".`,
    );
  }
  if (/^(table|list)$/.test(local) && container.local === 'seq' && container.attributes.class !== local)
    inspection.report('escapable', container, `This seq reads a ${local}, so it needs class="${local}".`);
  if (
    /^(noteref|annoref)$/.test(local) &&
    ![...around(container), ...within(container)].some((one) => one.local === 'a')
  )
    inspection.report('note-link', container, `This ${local} has no link to its note.`);
}
