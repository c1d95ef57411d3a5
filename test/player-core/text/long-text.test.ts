import { expect, test } from 'vitest';
import { childElementsOf, rawText } from '../../../player-core/book/text-document.ts';
import { openBook } from '../../../player-core/formats/open-book.ts';
import { BookText } from '../../../player-core/text/book-text.ts';
import { dtbook, ncx, opf, smil } from '../../support/daisy3-documents.ts';
import { MemoryFiles } from '../../support/memory-files.ts';

/** Each has what the converter treats specially, and is long enough to be put off. */
const BLOCKS = [
  (n: number) =>
    `<p id="p${n}">${`<sent id="s${n}" smilref="s.smil#p${n}">Caf&#233; number ${n} &amp; more.</sent> <!-- <b> -->`.repeat(4)}</p>`,
  (n: number) =>
    `<list type="ul" id="l${n}"><hd id="h${n}">${'<em>Stray</em> '.repeat(20)}</hd>${'<li>Item</li>'.repeat(n % 600 === 1 ? 1500 : 9)}<pagenum id="g${n}">${n}</pagenum></list>`,
  (n: number) =>
    `<p id="m${n}"><m:math>${'<m:mfenced><m:mi>a</m:mi><m:mfenced/></m:mfenced>'.repeat(8)}</m:math><script>no</script><a name="a${n}"/></p>`,
  (n: number) =>
    `<level2 id="d${n}"><h2 id="twice">Heading ${n}</h2><table id="t${n}">${'<tr><td>cell</td></tr>'.repeat(12)}</table></level2>`,
];
const BODY = Array.from({ length: 1600 }, (_, n) => BLOCKS[n % BLOCKS.length](n)).join('\n');

async function open(textOnly: boolean, body = BODY) {
  const documents = { 'text.xml': dtbook(body), 's.smil': smil(''), 'book.ncx': ncx('') };
  const files = new MemoryFiles({ ...documents, 'book.opf': opf(Object.keys(documents)) });
  const book = await openBook(files, 'book.opf', { textOnly });
  return { book, text: new BookText(book) };
}

/** Keys are in the same order, and have gaps where work was put off. */
const withoutKeys = (value: unknown) =>
  JSON.stringify(value, (name, inner) => (name === 'key' ? undefined : inner));
const keysIn = ({ key, children }) => [
  key,
  ...children.flatMap((child) => (typeof child === 'string' ? [] : keysIn(child))),
];

test('a long text that is parsed as it is used is the same as one that is parsed at once', async () => {
  const [late, whole] = await Promise.all(
    [true, false].map(async (only) => (await (await open(only)).book.readText('text.xml')).root),
  );
  expect(
    childElementsOf(childElementsOf(childElementsOf(late)[0])[0]).filter(({ unread }) => unread).length,
  ).toBeGreaterThan(1000);
  expect(withoutKeys(structuredClone(late)) === withoutKeys(whole)).toBe(true);
  const ranks = (keys: number[]) => [...keys.keys()].sort((one, other) => keys[one] - keys[other]).join();
  expect(new Set(keysIn(late)).size).toBe(keysIn(whole).length);
  expect(ranks(keysIn(late)) === ranks(keysIn(whole))).toBe(true);
});

test.each(['s1200', 'h1201', 'g1201', 'h5', 'a1598', 'twice', 'T1599', 'absent'])(
  'the first question about a long text, on %s, has the same answer',
  async (id) => {
    const ref = `text.xml#${id}`;
    const answers = await Promise.all(
      [true, false].map(async (only) => {
        const { text } = await open(only);
        const address = await text.addressOf(ref);
        const part = address && (await text.part(address));
        return {
          isShown: JSON.stringify(part)?.toLowerCase().includes(`"id":"${id.toLowerCase()}"`),
          words: await text.wordsOf(ref),
          anchors: await text.anchorsAt('text.xml', id),
        };
      }),
    );
    expect(answers[0]).toEqual(answers[1]);
    expect(answers[0].isShown).toBe(id === 'absent' ? undefined : true);
  },
);

test('the parts of a long text hold all of it once, and a hit leads to its element', async () => {
  const { text, book } = await open(true);
  const [hit] = await text.find('text.xml', 'cafe number 1596', 1);
  expect((await text.anchorsAt('text.xml', hit.key)).around[0].ref).toBe('text.xml#s1596');
  let shown = '';
  for (let address = { path: 'text.xml', index: 0 }; address; ) {
    const part = await text.part(address);
    shown += rawText(part.root);
    address = part.next;
  }
  expect(shown === rawText((await book.readText('text.xml')).root)).toBe(true);
});

test('many questions about a long text, far apart, have the same answers', async () => {
  const ids = Array.from({ length: 400 }, (_, step) => (step * 613) % 1600).map(
    (n) => `${'shat'[n % 4]}${n}`,
  );
  const [late, whole] = await Promise.all(
    [true, false].map(async (only) => {
      const { text } = await open(only);
      const answers = [];
      for (const id of [...ids, ...ids.slice(0, 20), 'twice', 'S8', 'absent'])
        answers.push([await text.wordsOf(`text.xml#${id}`), await text.anchorsAt('text.xml', id)]);
      return answers;
    }),
  );
  expect(late).toEqual(whole);
  expect(late[0][0]).toBe('Café number 0 & more.');
});

test('a search finds the same in a long text, whether or not it has been parsed', async () => {
  const plain = (n: number) =>
    `<level2 id="x${n}"><h2>Start ${n}</h2><p id="q${n}" title="a > hidden">${'Fill\n  it. '.repeat(30)}Cr&#232;me br<em>ûl</em>ée ${n} &lt;b&gt; end</p><p>next</p>${n % 7 ? '' : '<img alt="A quince" src="q.png"/>'}</level2>`;
  const body = BODY + Array.from({ length: 300 }, (_, n) => plain(n)).join('');
  const queries = ['creme brulee 29', 'it. fill', '<b> end', 'quince', 'stray', 'endnext', 'hidden', 'no'];
  const [late, whole] = await Promise.all(
    [true, false].map(async (only) => {
      const { text } = await open(only, body);
      const hitsOf = async (query: string) =>
        Promise.all(
          (await text.find('text.xml', query, 50)).map(async ({ key, ...hit }) => ({
            ...hit,
            anchors: await text.anchorsAt('text.xml', key),
          })),
        );
      return Promise.all(queries.map(hitsOf));
    }),
  );
  expect(late).toEqual(whole);
  expect(late.map(({ length }) => length)).toEqual([11, 50, 50, 43, 50, 0, 0, 0]);
});

test('a fault deep in a long text is found at once, and the text is mended as usual', async () => {
  const { text, book } = await open(true, BODY.replace('Heading 1503</h2>', 'Heading <em>1503</h2>'));
  expect(await text.wordsOf('text.xml#s1596')).toBe('Café number 1596 & more.');
  expect(book.findings.map(({ rule }) => rule)).toContain('well-formed');
});

test('stepping from hit to hit through a long text meets those that a search lists, both ways', async () => {
  const { text } = await open(true);
  const listed = await text.find('text.xml', 'cafe number 12', 1000);
  expect(listed.length).toBeGreaterThan(100);
  for (const direction of [1, -1] as const) {
    const met = [];
    const next = () =>
      text.findBeside(
        'text.xml',
        'cafe number 12',
        direction,
        met.at(-1) && { ...met.at(-1), takesCaret: false },
      );
    for (let hit = await next(); hit; hit = await next()) met.push(hit);
    expect(direction > 0 ? met : met.reverse()).toEqual(listed);
  }
});
