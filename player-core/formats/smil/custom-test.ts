import type { Skippable } from '../../book/book.ts';
import type { XmlElement } from '../../xml/xml-element.ts';

/** A `customTest` of a SMIL file, or its copy in the NCX, with the defaults of Z39.86 §7.3. */
export function readCustomTest({ attributes }: XmlElement): Skippable {
  return {
    id: attributes.id?.trim() ?? '',
    kind: attributes.bookStruct?.trim(),
    onByDefault: attributes.defaultState?.trim() === 'true',
    hidden: attributes.override?.trim() !== 'visible',
    subject: { scope: 'navigation', name: 'smilCustomTest', attributes },
  };
}

/** For a format that marks skippable structures and declares no switch for them. It starts on. */
export function impliedSkippable(id: string, kind: string | undefined): Skippable {
  const subject = { scope: 'navigation', name: 'smilCustomTest', attributes: { id } } as const;
  return { id, kind, onByDefault: true, hidden: false, subject };
}
