import type { Resource } from '../../book/resources.ts';
import type { Subject } from '../../book/section.ts';
import { childElements, type XmlElement } from '../../xml/xml-element.ts';
import type { Source } from '../book-reading.ts';
import { readLabel } from './label.ts';

const SCOPES: readonly (readonly [RegExp, Subject['scope']])[] = [
  [/\/ncx\/?$/, 'navigation'],
  [/\/SMIL20\/?/, 'timing'],
  [/\/dtbook\/?$/, 'text'],
];

const PREDICATE = /\[\s*@([^\s=[\]@/:]+)\s*=\s*(?:"([^"]*)"|'([^']*)')\s*\]/g;
const LOCATION_PATH = new RegExp(`^//(\\*|[^\\s[\\]@/:*()|]+)((?:\\s*${PREDICATE.source})*)$`);

/** The XPath subset of Z39.86 §10.3. Gives undefined for anything beyond it. */
export function parseSelection(select: string): Pick<Resource, 'name' | 'predicates'> | undefined {
  const [, name, predicates = ''] = LOCATION_PATH.exec(select.trim()) ?? [];
  if (name === undefined) return undefined;
  return {
    name,
    predicates: [...predicates.matchAll(PREDICATE)].map((match) => [
      match[1] ?? '',
      match[2] ?? match[3] ?? '',
    ]),
  };
}

/** Z39.86 §10, in document order. */
export function readResourceFile(source: Source): Resource[] {
  const { root, report } = source;
  const labelOf = (resource: XmlElement): Resource['labels'][number] => ({
    ...readLabel(resource, source),
    language: resource.attributes['xml:lang'] ?? resource.attributes.lang ?? '',
  });
  const of2002 = childElements(root, 'resource');
  if (of2002.length > 0) return resourcesOf2002(of2002, labelOf);
  return childElements(root, 'scope').flatMap((element) => {
    const scope = SCOPES.find(([uri]) => uri.test(element.attributes.nsuri?.trim() ?? ''))?.[1];
    return childElements(element, 'nodeSet').flatMap((nodeSet): Resource[] => {
      const { select = '' } = nodeSet.attributes;
      const selection = parseSelection(select);
      if (!selection) {
        const message = `"${select}" is beyond the XPath subset of §10.3, so its resource is not used.`;
        report('warning', 'resource-select', message);
      }
      return scope && selection
        ? [{ scope, ...selection, labels: childElements(nodeSet, 'resource').map(labelOf) }]
        : [];
    });
  });
}

/** The 2002 edition selects by element, class and id, with one `resource` for each language. The narrowest wins. */
function resourcesOf2002(
  elements: readonly XmlElement[],
  labelOf: (resource: XmlElement) => Resource['labels'][number],
): Resource[] {
  const resources = new Map<string, Resource>();
  for (const element of elements) {
    const { type, elementRef: name = '', classRef, idRef } = element.attributes;
    const key = JSON.stringify([type, name, classRef, idRef]);
    const predicates = [
      ['class', classRef],
      ['id', idRef],
    ].flatMap(([attribute, value]) => (attribute && value ? [[attribute, value] as const] : []));
    const labels = [...(resources.get(key)?.labels ?? []), labelOf(element)];
    resources.set(key, { scope: type === 'ncx' ? 'navigation' : 'text', name, predicates, labels });
  }
  return [...resources.values()].sort((one, other) => other.predicates.length - one.predicates.length);
}
