import { expect, test } from 'vitest';
import { parseXml } from '../../../player-core/xml/parse-xml.ts';
import { textOf } from '../../../player-core/xml/xml-element.ts';

const parse = (text: string | Uint8Array) =>
  parseXml(typeof text === 'string' ? Buffer.from(text) : text, 'a.xml');

test('text that looks like a number, and the spaces around inline elements, survive', async () => {
  const root = await parse('<p n="007" on="true">1984 <em>007</em> <b>1e3</b></p>');
  expect(root.attributes).toEqual({ n: '007', on: 'true' });
  expect(root.children).toMatchObject(['1984 ', { children: ['007'] }, ' ', { children: ['1e3'] }]);
});

test('references are decoded once, and not inside CDATA', async () => {
  const root = await parse('<p t="&#233;&amp;lt;">&#233;&#x1F33C;&amp;amp;&nbsp;<![CDATA[<b>&amp;]]></p>');
  expect(root.attributes.t).toBe('é&lt;');
  expect(root.children.join('')).toBe('é🌼&amp;\u00a0<b>&amp;');
});

test('an internal subset gives its entities, whatever else is in it', async () => {
  const root = await parse(`<?xml version="1.0"?><!-- it's > here -->
    <!DOCTYPE p PUBLIC "-//X//EN" "http://example.invalid/p.dtd" [
      <!ENTITY % module SYSTEM "module.dtd"> %module; <!-- don't ]> -->
      <!ENTITY name 'the "Bellis"'> <!ENTITY loud "<em>&name; ]></em>">
      <!ATTLIST p t CDATA "a > b">
    ]><p t="&name;">&loud;</p>`);
  expect(root.attributes.t).toBe('the "Bellis"');
  expect(root.children).toMatchObject([{ name: 'em', children: ['the "Bellis" ]>'] }]);
});

test('an external entity is left as it is written', async () => {
  expect(textOf(await parse('<!DOCTYPE p [<!ENTITY secret SYSTEM "package.json">]><p>&secret;</p>'))).toBe(
    '&secret;',
  );
});

const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const DECLARED = '<?xml version="1.0" encoding="UTF-16"?><p>é€🌼</p>';

test.each([
  ['UTF-8 with a mark', Buffer.from('\ufeff<p>é€🌼</p>')],
  ['UTF-16LE with a mark', utf16(`\ufeff${DECLARED}`)],
  ['UTF-16BE with a mark', utf16(`\ufeff${DECLARED}`).swap16()],
  ['UTF-16LE with none', utf16(DECLARED)],
  ['UTF-16BE with none', utf16(DECLARED).swap16()],
  ['UTF-8 that claims to be UTF-16', Buffer.from(DECLARED)],
  [
    'windows-1252',
    Buffer.from('<?xml version="1.0" encoding="windows-1252"?><p>\xe9\x80&#x1F33C;</p>', 'latin1'),
  ],
])('%s is read', async (_, bytes) => {
  expect(textOf(await parse(bytes))).toBe('é€🌼');
});

test.each([
  ['', 'a.xml is damaged: it is empty.'],
  ['plain words', 'a.xml is damaged: it is not XML.'],
  ['<a><b>', 'a.xml is damaged: it ends before its elements are closed.'],
  ['<!DOCTYPE a [<!ENTITY e "&e;">]><a>&e;</a>', 'the entity "e" is defined by itself'],
  [`${'<a>'.repeat(300)}${'</a>'.repeat(300)}`, 'nested more than 256 deep'],
])('a file that cannot be parsed is named, with the cause (%#)', async (text, message) => {
  await expect(parse(text)).rejects.toThrow(message);
});

test('entities that multiply are refused', async () => {
  const levels = Array.from({ length: 12 }, (_, i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(10)}">`);
  await expect(parse(`<!DOCTYPE a [<!ENTITY e0 "ha">${levels.join('')}]><a>&e12;</a>`)).rejects.toThrow(
    'more than 10 MB',
  );
});

test('a file that is not well-formed is repaired, with the line of its fault recorded', async () => {
  const findings = [];
  const root = await parseXml(Buffer.from('<!DOCTYPE a [\n]>\n<a>\n<b>text</a>'), 'a.xml', {
    report: (finding) => findings.push(finding),
  });
  expect([textOf(root), findings]).toMatchObject([
    'text',
    [{ severity: 'warning', message: expect.stringContaining('at line 4') }],
  ]);
});
