import { escapeUTF8 } from 'entities/escape';
import { hasScheme } from '../../book/reference.ts';
import { type Drawing, withoutControls } from '../../book/text-document.ts';
import { descendants, type XmlElement, type XmlNode } from '../../xml/xml-element.ts';
import type { Source } from '../book-reading.ts';

const SHAPES = /^(path|rect|circle|ellipse|line|polyline|polygon|text|use|image)$/;
/** The parser of HTML gives names in small letters, and SVG minds their case. */
const MIXED_CASE = new Map(
  'viewBox preserveAspectRatio linearGradient radialGradient gradientUnits gradientTransform patternUnits clipPath textPath refX refY markerWidth markerHeight'
    .split(' ')
    .map((name) => [name.toLowerCase(), name]),
);
const NAMESPACES = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"';
const PLAIN_NAME = /^[a-z][\w-]*$/i;

/** An `svg` element that is only a frame around pictures is no drawing. Its pictures are shown as any others. */
export function isDrawing(element: XmlElement): boolean {
  return (
    element.name === 'svg' && descendants(element).some(({ name }) => SHAPES.test(name) && name !== 'image')
  );
}

/** Writes an `svg` element out as a document of its own, with the styles of the text around it. */
export function drawingOf(svg: XmlElement, { resolve, css = '' }: Source): Drawing {
  const pictures: string[] = [];
  const escaped = (text: string): string => escapeUTF8(withoutControls(text));
  const write = (node: XmlNode): string => {
    if (typeof node === 'string') return escaped(node);
    if (node.name === 'script' || !PLAIN_NAME.test(node.name)) return '';
    // By now a picture in a drawing has become an `img` with a `src`.
    const name = node.name === 'img' ? 'image' : (MIXED_CASE.get(node.name) ?? node.name);
    const { src, ...others } = node.attributes;
    const href = src && !hasScheme(src) ? `picture:${pictures.push(resolve(src)) - 1}` : src;
    const attributes = Object.entries({ ...others, ...(href && { href, 'xlink:href': href }) })
      .filter(([key]) => key !== 'xmlns' && PLAIN_NAME.test(key.replace(/^(xlink|xml):/, '')))
      .map(([key, value]) => ` ${MIXED_CASE.get(key) ?? key}="${escaped(value)}"`);
    const start = node === svg ? ` ${NAMESPACES}><style>${escaped(css)}</style>` : '>';
    return `<${name}${attributes.join('')}${start}${node.children.map(write).join('')}</${name}>`;
  };
  return { svg: write(svg), pictures };
}
