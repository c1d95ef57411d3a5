import { expect, test } from 'vitest';
import type { TextNode } from '../../../player-core/book/text-document.ts';
import { openBook } from '../../../player-core/formats/open-book.ts';
import { BookText, type PartAddress } from '../../../player-core/text/book-text.ts';
import { dtbook, opf } from '../../support/daisy3-documents.ts';
import { MemoryFiles } from '../../support/memory-files.ts';

async function textOf(...bodies: string[]) {
  const texts = Object.fromEntries(bodies.map((body, index) => [`t${index}.xml`, dtbook(body)]));
  const files = new MemoryFiles({ ...texts, 'book.opf': opf(['s.smil', ...Object.keys(texts)]) });
  return new BookText(await openBook(files, 'book.opf'));
}

function markup(node: TextNode): string {
  if (typeof node === 'string') return node;
  const attributes = Object.entries(node.attributes).map(([name, value]) => ` ${name}=${value}`);
  return `<${node.tag}${attributes.join('')}>${node.children.map(markup).join('')}</>`;
}

async function htmlOf(body: string) {
  const { root } = await (await textOf(body)).part({ path: 't0.xml', index: 0 });
  return markup(root).replace(/^<div lang=en dir=ltr><div><section>(.*)<\/><\/><\/>$/s, '$1');
}

test.each([
  ['<h1>1984</h1><level><hd>In</hd></level>', '<h1>1984</><section><h2>In</></>'],
  ['<p xml:lang="ar" dir="rtl">a <em>b</em></p>', '<p dir=rtl lang=ar>a <em>b</></>'],
  ['<pagenum>007</pagenum>', '<span role=doc-pagebreak aria-label=007>007</>'],
  ['<list type="ol" enum="i" start="3"><li>a</li></list>', '<ol data-type=ol start=3 type=i><li>a</></>'],
  [
    '<imggroup><img src="a.png" alt=""/><caption>c</caption></imggroup>',
    '<figure><img alt=></><figcaption>c</></>',
  ],
  [
    '<table><caption>c</caption><tr><th scope="row" rowspan="2">a</th></tr></table>',
    '<table><caption>c</><tr><th scope=row rowspan=2>a</></></>',
  ],
  ['<note id="n"><p>a</p></note>', '<div role=doc-footnote><p>a</></>'],
])('%s becomes semantic HTML', async (body, html) => {
  expect(await htmlOf(body)).toBe(html);
});

test('what is not on the allow-list is inert', async () => {
  const body =
    '<script src="x">a()</script><p onclick="b()" style="c" dir="x"><a href="javascript:d()">e</a></p>';
  expect(await htmlOf(body)).toBe('<p><a>e</></>');
});

test('headings and page numbers between items move to where HTML allows them, in the same order', async () => {
  expect(await htmlOf('<list><hd>h</hd><li>a</li><pagenum>2</pagenum><li>b</li></list>')).toBe(
    '<h2>h</><ul><li>a<span role=doc-pagebreak aria-label=2>2</></><li>b</></>',
  );
  expect(await htmlOf('<table><tr><td>a</td></tr><prodnote>n</prodnote></table>')).toBe(
    '<table><tr><td>a<span role=note>n</></></></>',
  );
});

test('the parts of long texts hold every paragraph once, in order', async () => {
  const paragraphs = (from: number, count: number) =>
    Array.from({ length: count }, (_, i) => `<p id="p${from + i}">[${from + i}]</p>`).join(' ');
  const chapters = Array.from({ length: 9 }, (_, i) => `<level2>${paragraphs(i * 1000, 1000)}</level2>`);
  const text = await textOf(chapters.join(''), paragraphs(9000, 11_000));
  const parts: number[][] = [];
  for (let address: PartAddress | undefined = { path: 't0.xml', index: 0 }; address; ) {
    const part = await text.part(address);
    const numbers = [...markup(part.root).matchAll(/\[(\d+)\]/g)].map((match) => Number(match[1]));
    expect(await text.addressOf(`${part.path}#p${numbers.at(-1)}`)).toEqual(address);
    parts.push(numbers);
    address = part.next;
  }
  expect(parts.map(([first]) => first)).toEqual(expect.arrayContaining([0, 5000, 8000, 9000]));
  expect(Math.max(...parts.map(({ length }) => length))).toBeLessThan(2000);
  expect(parts.flat()).toEqual([...Array(20_000).keys()]);
});

test('small files are shown as one text, whichever is asked for, and a long one stands alone', async () => {
  const small = `<p>${'a'.repeat(2000)}</p>`;
  const bodies = Array.from({ length: 30 }, (_, index) => (index === 3 ? small.repeat(2) : small));
  const text = await textOf(...bodies);
  const shownWith = async (file: number) =>
    (await text.partsShownWith({ path: `t${file}.xml`, index: 0 })).map(({ path }) =>
      Number(/\d+/.exec(path)),
    );
  const groups = new Set<string>();
  for (const file of bodies.keys()) groups.add((await shownWith(file)).join());
  expect([...groups].slice(0, 2)).toEqual(['0,1,2', '3']);
  expect(groups.size).toBe(4);
  expect([...groups].join()).toBe([...bodies.keys()].join());
});
