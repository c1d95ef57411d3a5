import type { Label } from './navigation.ts';
import type { Subject } from './section.ts';

export interface Resource {
  readonly scope: Subject['scope'];
  /** `*` selects any element. */
  readonly name: string;
  readonly predicates: readonly (readonly [attribute: string, value: string])[];
  readonly labels: readonly (Label & { readonly language: string })[];
}

/** §10.3: the first resource that matches wins. Of its labels, the first in a wanted language does. */
export function labelFor(
  resources: readonly Resource[],
  subject: Subject,
  languages: readonly string[],
): Label | undefined {
  const { labels = [] } = resources.find((resource) => selects(resource, subject)) ?? {};
  const primary = (tag: string): string | undefined => tag.toLowerCase().split('-')[0];
  for (const wanted of languages) {
    const label =
      labels.find(({ language }) => language.toLowerCase() === wanted.toLowerCase()) ??
      labels.find(({ language }) => primary(language) === primary(wanted));
    if (label) return label;
  }
  return labels[0];
}

function selects({ scope, name, predicates }: Resource, subject: Subject): boolean {
  // Predicates name an attribute by its local part alone.
  const given = (attribute: string): string | undefined =>
    subject.attributes[attribute] ?? subject.attributes[`xml:${attribute}`];
  return (
    scope === subject.scope &&
    (name === '*' || name === subject.name) &&
    predicates.every(([attribute, value]) => given(attribute) === value)
  );
}
