import { parseSelection } from '../../formats/daisy3/resource-file.ts';
import type { Fileset, Inspection } from '../inspection.ts';
import type { Tag } from '../located-xml.ts';
import { named } from '../located-xml.ts';
import { repeatsAmong } from './navigation-checks.ts';

/** Z39.86 §10.3. */
export function checkResources(inspection: Inspection, { edition, resources, ncx, smils }: Fileset): void {
  if (edition !== '2005') return;
  for (const scope of repeatsAmong(named(resources, 'scope'), ({ attributes }) => attributes.nsuri))
    inspection.report('resource-duplicate', scope, `Another scope is also for ${scope.attributes.nsuri}.`);
  const selections = named(resources, 'nodeSet').flatMap((nodeSet) => {
    const { select = '' } = nodeSet.attributes;
    const selection = parseSelection(select);
    if (!selection) inspection.report('resource-select', nodeSet, `"${select}" is beyond the XPath subset.`);
    for (const resource of repeatsAmong(nodeSet.elements, ({ attributes }) =>
      attributes['xml:lang']?.toLowerCase(),
    ))
      inspection.report(
        'resource-duplicate',
        resource,
        `Another resource of this nodeSet is also in ${resource.attributes['xml:lang']}.`,
      );
    return selection ? [{ ...selection, namespace: nodeSet.parent?.attributes.nsuri ?? '' }] : [];
  });
  const isNamed = (tag: Tag, scope: string): boolean =>
    selections.some(
      ({ name, predicates, namespace }) =>
        namespace.includes(scope) &&
        [tag.local, '*'].includes(name) &&
        predicates.every(([key, value]) => tag.attributes[key] === value),
    );

  for (const test of named(ncx, 'smilCustomTest')) {
    if (!isNamed(test, 'ncx'))
      inspection.report(
        'resource-missing',
        test,
        `The skippable structure "${test.attributes.id}" has no resource.`,
      );
  }
  const told = new Set<string>();
  for (const seq of smils.flatMap((smil) => named(smil, 'seq'))) {
    const { end, class: kind } = seq.attributes;
    if (!end?.includes('DTBuserEscape') || !kind || told.has(kind) || isNamed(seq, 'SMIL')) continue;
    // §7.4.1 only says that the entry typically selects the seq, so one for the element of the text will do.
    if (selections.some(({ name, namespace }) => name === kind && namespace.includes('dtbook'))) continue;
    told.add(kind);
    inspection.report('resource-missing', seq, `The escapable structure "${kind}" has no resource.`);
  }
}
