import { Parser } from 'htmlparser2';
import { asBookError } from '../book/book-error.ts';
import { attributeCounter, MAX_NESTING, tooDeep } from '../book/limits.ts';
import type { XmlElement, XmlNode } from './xml-element.ts';

/** Tags that only change how text looks. Old pages open one in each paragraph, and never close it. */
const FORMATTING_TAG = /<\/?(?:font|span|b|i|u|s|big|small|tt|em|strong|center|nobr)(?:\s[^<>]*)?>/gi;

/**
 * Makes a tree of anything. Text is read by the rules of HTML, where a paragraph ends at the next one and
 * `<br>` needs no end. In other documents an end tag closes whatever is open inside its element.
 */
export function parseLeniently(body: string, file: string, isText: boolean): XmlElement | undefined {
  try {
    return treeOf(body, file, isText);
  } catch (error) {
    if (!isText || asBookError(error).message !== tooDeep(file).message) throw error;
    return treeOf(body.replace(FORMATTING_TAG, ''), file, isText);
  }
}

function treeOf(body: string, file: string, isText: boolean): XmlElement | undefined {
  const top: XmlNode[] = [];
  const open = [top];
  const parser = new Parser(
    {
      ...attributeCounter(file),
      onopentag(name, attributes) {
        if (open.length > MAX_NESTING) throw tooDeep(file);
        const children: XmlNode[] = [];
        open.at(-1)?.push({ name: name.slice(name.indexOf(':') + 1), attributes, children });
        open.push(children);
      },
      onclosetag: () => void (open.length > 1 && open.pop()),
      ontext: (text) => void open.at(-1)?.push(text),
    },
    { xmlMode: !isText, recognizeSelfClosing: true, recognizeCDATA: true },
  );
  parser.end(body.replace(/\r\n?/g, '\n'));
  const elements = top.filter((node) => typeof node !== 'string');
  // HTML may leave out the tags of its root.
  return isText && elements.length > 1
    ? { name: 'html', attributes: elements[0]?.attributes ?? {}, children: top }
    : elements[0];
}
