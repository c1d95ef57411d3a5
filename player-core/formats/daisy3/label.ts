import type { Report } from '../../book/finding.ts';
import type { Label } from '../../book/navigation.ts';
import { resolveReference } from '../../book/reference.ts';
import { childElement, textOf, type XmlElement } from '../../xml/xml-element.ts';
import { readClip } from './audio-clip.ts';

/** An element that holds `text`, `audio` and `img` as equivalents (Z39.86 §8.3). */
export function readLabel(element: XmlElement | undefined, file: string, report: Report): Label {
  const audio = childElement(element, 'audio');
  const image = childElement(element, 'img')?.attributes.src;
  return {
    text: textOf(childElement(element, 'text')),
    audio: audio && readClip(audio, file, report),
    image: image ? resolveReference(file, image) : undefined,
  };
}
