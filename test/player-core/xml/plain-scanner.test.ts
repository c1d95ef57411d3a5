import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scanPlainXml } from '../../../player-core/xml/plain-scanner.ts';
import { parseStrictly } from '../../../player-core/xml/strict-parser.ts';

const text = fc.constantFrom('', ' ', '007', 'é &amp; &#233;&nbsp;', '\r\n\t', 'a > b', '<!-- <a> -->', '"');
const attributes = fc.subarray([' id="a"', "\nxml:lang='en'", ' b="x\r\ny&lt;>"', ' c=""', ` d="it's"`]);
const { element } = fc.letrec((tie) => ({
  element: fc
    .tuple(
      fc.constantFrom('p', 'm:mi', 'level1'),
      attributes,
      fc.array(fc.oneof({ maxDepth: 4 }, text, tie('element')), { maxLength: 4 }),
    )
    .map(
      ([name, given, inside]) =>
        `<${name}${given.join('')}${inside.length > 0 ? `>${inside.join('')}</${name} >` : ' />'}`,
    ),
}));

/** A comment may or may not part the text around it. */
const plain = (root) =>
  JSON.stringify(root, (key, value) =>
    key === 'children'
      ? value.map((node) => (typeof node === 'string' ? node : `<${plain(node)}>`)).join('')
      : value,
  );

test('plain XML gives the same tree as it does in fast-xml-parser', () => {
  fc.assert(
    fc.property(
      element,
      (xml) => void expect(plain(scanPlainXml(xml))).toBe(plain(parseStrictly(xml, 'a.xml'))),
    ),
    { seed: 1, numRuns: 300 },
  );
});

test.each([
  '<a><b></a>',
  '<a></ab>',
  '<a',
  '<a b=c/>',
  '<a b="1" b="2"/>',
  '<a b="1"c="2"/>',
  '<a/><a/>',
  '<a><![CDATA[x]]></a>',
  '<a><!-- </a>',
  `${'<a>'.repeat(300)}${'</a>'.repeat(300)}`,
])('%# is left to the full parser', (xml) => {
  expect(scanPlainXml(xml)).toBeUndefined();
});
