import { parseClockValue } from '../../book/clock-value.ts';
import type { Report } from '../../book/finding.ts';
import { resolveReference } from '../../book/reference.ts';
import type { Clip } from '../../book/section.ts';
import type { XmlElement } from '../../xml/xml-element.ts';

/**
 * An `audio` element of a SMIL, NCX or resource file (Z39.86 §7.7). A clip with a time that cannot be
 * read is left out, because a guess could sound the whole file.
 */
export function readClip({ attributes }: XmlElement, file: string, report: Report): Clip | undefined {
  const { src, clipBegin, clipEnd } = attributes;
  const begin = clipBegin === undefined ? 0 : parseClockValue(clipBegin);
  const end = clipEnd === undefined ? null : parseClockValue(clipEnd);
  if (src && begin !== undefined && end !== undefined)
    return { src: resolveReference(file, src), begin, end };

  const cause = src
    ? `"${begin === undefined ? clipBegin : clipEnd}" is not a time`
    : 'it names no audio file';
  report({ severity: 'error', rule: 'clip', file, message: `A clip in ${file} is left out: ${cause}.` });
  return undefined;
}
