import type { Report } from '../../book/finding.ts';
import type { Resource, Subject } from '../../book/resources.ts';
import { childElements, type XmlElement } from '../../xml/xml-element.ts';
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
export function readResourceFile(root: XmlElement, file: string, report: Report): Resource[] {
  const labelOf = (resource: XmlElement): Resource['labels'][number] => ({
    ...readLabel(resource, file, report),
    language: resource.attributes['xml:lang'] ?? '',
  });
  return childElements(root, 'scope').flatMap((element) => {
    const scope = SCOPES.find(([uri]) => uri.test(element.attributes.nsuri?.trim() ?? ''))?.[1];
    return childElements(element, 'nodeSet').flatMap((nodeSet): Resource[] => {
      const { select = '' } = nodeSet.attributes;
      const selection = parseSelection(select);
      if (!selection) {
        const message = `"${select}" is beyond the XPath subset of §10.3, so its resource is not used.`;
        report({ severity: 'warning', rule: 'resource-select', file, message });
      }
      return scope && selection
        ? [{ scope, ...selection, labels: childElements(nodeSet, 'resource').map(labelOf) }]
        : [];
    });
  });
}
