import { parseClockValue } from '../../book/clock-value.ts';
import { coded } from '../../book/coded-message.ts';
import type { Clip } from '../../book/section.ts';
import type { XmlElement } from '../../xml/xml-element.ts';
import type { Source } from '../book-reading.ts';

/**
 * An `audio` element, in the form of SMIL 2 (Z39.86 §7.7) or of SMIL 1. A clip with a time that cannot be
 * read is left out, because a guess could sound the whole file.
 */
export function readClip({ attributes }: XmlElement, { file, resolve, report }: Source): Clip | undefined {
  const { src, clipBegin = attributes['clip-begin'], clipEnd = attributes['clip-end'] } = attributes;
  const begin = clipBegin?.trim() ? parseClockValue(clipBegin) : 0;
  const end = clipEnd?.trim() ? parseClockValue(clipEnd) : null;
  if (!src || begin === undefined || end === undefined) {
    const cause = src
      ? coded('"{time}" is not a time', { time: (begin === undefined ? clipBegin : clipEnd) ?? '' })
      : coded('it names no audio file');
    report('error', 'clip', coded('A clip in {file} is left out: {cause}.', { file, cause }));
    return undefined;
  }
  if (end === null || !clipBegin) {
    report(
      'warning',
      'clip-times',
      `In ${file}, a clip of ${src} lacks a time, so it runs from the start or to the end of the file.`,
    );
  } else if (end <= begin) {
    report(
      'warning',
      'clip-order',
      `In ${file}, the clip of ${src} from ${clipBegin} to ${clipEnd} is empty or backwards, and is not played.`,
    );
  }
  return { src: resolve(src), begin, end };
}
