import type { Label } from '../../book/navigation.ts';
import { childElement, labelTextOf, type XmlElement } from '../../xml/xml-element.ts';
import type { Source } from '../book-reading.ts';
import { readClip } from '../smil/audio-clip.ts';

/** An element that holds `text`, `audio` and `img` as equivalents (Z39.86 §8.3). */
export function readLabel(element: XmlElement | undefined, source: Source): Label {
  const audio = childElement(element, 'audio');
  const image = childElement(element, 'img')?.attributes.src;
  // A label that cannot be played costs the listener nothing of the book.
  const quiet: Source = {
    ...source,
    report: (_severity, rule, message) => source.report('warning', rule, message),
  };
  return {
    text: labelTextOf(childElement(element, 'text')),
    audio: audio && readClip(audio, quiet),
    image: image ? source.resolve(image) : undefined,
  };
}
