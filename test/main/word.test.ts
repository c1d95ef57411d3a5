import { randomUUID } from 'node:crypto';
import { join, sep } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openBookAt } from '../../main/library.ts';
import { openAsFormerly } from '../../main/store/earlier-releases/former-documents.ts';
import { formerTracks } from '../../main/store/earlier-releases/former-fingerprints.ts';
import { bellis } from '../support/command-line.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { narrate, STORY } from '../support/narrated-story.ts';
import { readerOf } from '../support/reader.ts';
import { read } from '../support/spoken.ts';
import { paragraph, run, wordDocument, wordFile } from '../support/word.ts';
import { zip } from '../support/zip.ts';

const word = async (blocks: string[], parts = {}) =>
  read({ 'a.docx': await wordFile(blocks, parts) }, 'a.docx');
const plain = (text: string, style = '', properties = '') => paragraph(run(text), style, properties);
const inRun = (content: string) => `<w:r>${content}</w:r>`;
const mark = (type: string, content = '') =>
  inRun(`<w:fldChar w:fldCharType="${type}">${content}</w:fldChar>`);
const field = (code: string, result?: string, form = '') =>
  mark('begin', form) +
  inRun(`<w:instrText>${code}</w:instrText>`) +
  (result === undefined ? '' : mark('separate') + result) +
  mark('end');
const style = (id: string, content: string) =>
  `<w:style w:type="paragraph" w:styleId="${id}"><w:name w:val="${id}"/>${content}</w:style>`;
const numbered = (list: number, depth = 0) =>
  `<w:numPr><w:ilvl w:val="${depth}"/><w:numId w:val="${list}"/></w:numPr>`;
const level = (depth: number, format: string, text: string, start = 1) =>
  `<w:lvl w:ilvl="${depth}"><w:start w:val="${start}"/><w:numFmt w:val="${format}"/><w:lvlText w:val="${text}"/></w:lvl>`;
const numbering = (...levels: string[]) =>
  `<w:abstractNum w:abstractNumId="0">${levels.join('')}</w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>
  <w:num w:numId="2"><w:abstractNumId w:val="0"/><w:lvlOverride w:ilvl="0"><w:startOverride w:val="1"/></w:lvlOverride></w:num>`;
const defaultLanguage = (attributes: string) => ({
  styles: `<w:docDefaults><w:rPrDefault><w:rPr><w:lang ${attributes}/></w:rPr></w:rPrDefault></w:docDefaults>`,
});
const TURN = inRun('<w:lastRenderedPageBreak/>');
const BREAK = inRun('<w:br w:type="page"/>');

describe('all that Word shows is read, and nothing else', () => {
  test.each([
    [
      'a simple field',
      `${run('Table ')}<w:fldSimple w:instr="SEQ Table">${run('1')}</w:fldSimple>${run(' counts.')}`,
      'Table 1 counts.',
    ],
    [
      'a field in the code of another',
      field(`IF </w:instrText></w:r>${field('REF a', run('secret'))}<w:r><w:instrText> = 1`, run('Yes')),
      'Yes',
    ],
    ['a sequence with no result', run('Figure ') + field('SEQ Figure \\* ROMAN'), 'Figure I'],
    [
      'a choice in a form',
      field(
        'FORMDROPDOWN',
        undefined,
        '<w:ffData><w:ddList><w:result w:val="1"/><w:listEntry w:val="No"/><w:listEntry w:val="Yes"/></w:ddList></w:ffData>',
      ),
      'Yes',
    ],
    [
      'words in wrappers',
      `${run('The fee is ')}<w:dir w:val="ltr"><w:notYetInvented>${run('twelve')}</w:notYetInvented></w:dir><w:sdt><w:sdtPr/><w:sdtContent>${run(' pounds')}</w:sdtContent></w:sdt>`,
      'The fee is twelve pounds',
    ],
    [
      'rare breaks',
      run('Bring boots') + inRun('<w:cr/>') + run('and') + inRun('<w:ptab/>') + run('a net.'),
      'Bring boots |and a net.',
    ],
    [
      'a raised digit',
      run('Take 10') + run('6', '<w:vertAlign w:val="superscript"/>') + run(' units'),
      'Take 10|6| units',
    ],
    ['an old formula', field('EQ \\f(1,2)') + run(' cup'), '1/2 cup'],
    [
      'ruby',
      inRun(`<w:ruby><w:rt>${run('いけ')}</w:rt><w:rubyBase>${run('池')}</w:rubyBase></w:ruby>`) + run('に'),
      'いけ|に',
    ],
    [
      'hidden text',
      run('Four? ') + run('The answer is four. ', '<w:vanish/>') + run('write it.', '<w:vanish w:val="0"/>'),
      'Four? write it.',
    ],
    [
      'tracked changes',
      `<w:del>${inRun('<w:delText>Old </w:delText>')}</w:del><w:ins>${run('New ')}</w:ins><w:moveFrom>${run('gone ')}</w:moveFrom><w:moveTo>${run('words')}</w:moveTo>`,
      'New words',
    ],
    [
      'signs of the font Symbol',
      inRun('<w:sym w:font="Symbol" w:char="F0B3"/>') + run('p', '<w:rFonts w:ascii="Symbol"/>'),
      '≥π',
    ],
  ])('%s', async (_, content, spoken) => {
    expect((await word([paragraph(content)])).spoken).toEqual([spoken]);
  });

  test.each([
    ['a dropped letter', '<w:framePr w:dropCap="drop"/>'],
    ['a paragraph whose mark is deleted', '<w:rPr><w:del/></w:rPr>'],
  ])('%s runs on into the next paragraph', async (_, properties) => {
    expect((await word([plain('F', '', properties), plain('rogs sit on leaves.')])).spoken).toEqual([
      'Frogs sit on leaves.',
    ]);
  });

  test('a field that never ends hides nothing after its paragraph', async () => {
    expect((await word([paragraph(run('One.') + mark('begin')), plain('Two.')])).spoken).toEqual([
      'One.',
      'Two.',
    ]);
  });

  test('a sentence ends after a note’s number and inside bold type', async () => {
    const content =
      run('One ends.') +
      inRun('<w:footnoteReference w:id="1"/>') +
      run(' Two ends. Three', '<w:b/>') +
      run(' ends.');
    const { spoken } = await word([paragraph(content)], {
      footnotes: `<w:footnote w:id="1">${plain('A note.')}</w:footnote>`,
    });
    expect(spoken).toEqual(['One ends.|1', 'Two ends.', 'Three ends.', '1 A note.']);
  });

  test('a text box is read once, after its paragraph, and a running head once at the end', async () => {
    const box = `<w:txbxContent>${plain('In the box.')}</w:txbxContent>`;
    const both = `<mc:AlternateContent xmlns:mc="mc"><mc:Choice Requires="wps"><w:drawing>${box}</w:drawing></mc:Choice><mc:Fallback><w:pict>${box}</w:pict></mc:Fallback></mc:AlternateContent>`;
    const { outline } = await word(
      [
        paragraph(run('A frog ') + inRun(both) + run('sits.')),
        '<w:sectPr><w:headerReference r:id="header1"/></w:sectPr>',
      ],
      { header1: paragraph(run('Pond Club ') + field('PAGE', run('7'))) },
    );
    expect(await outline()).toBe('A frog sits. aside(In the box.) aside(Pond Club)');
  });

  test('a table has its merged cells, and no deleted row', async () => {
    const cell = (text: string, properties = '') =>
      `<w:tc><w:tcPr>${properties}</w:tcPr>${plain(text)}</w:tc>`;
    const rows = [
      `<w:trPr><w:tblHeader/></w:trPr>${cell('Count', '<w:gridSpan w:val="2"/>')}`,
      cell('Frog', '<w:vMerge w:val="restart"/>') + cell('9'),
      cell('', '<w:vMerge/>') + cell('12'),
      `<w:trPr><w:del/></w:trPr>${cell('Gone')}`,
    ];
    const { outline } = await word([`<w:tbl>${rows.map((row) => `<w:tr>${row}</w:tr>`).join('')}</w:tbl>`]);
    expect(await outline()).toBe('table(tr(th:colspan=2(Count)) tr(td:rowspan=2(Frog) td(9)) tr(td(12)))');
  });

  test('a formula becomes MathML', async () => {
    const part = (name: string, text: string) => `<m:${name}><m:r><m:t>${text}</m:t></m:r></m:${name}>`;
    const formula = `<m:oMath><m:f>${part('num', '12')}${part('den', 'x+y')}</m:f><m:rad><m:deg/><m:e><m:sSup>${part('e', 'z')}${part('sup', '2')}</m:sSup></m:e></m:rad></m:oMath>`;
    const { outline, book } = await word([paragraph(formula)]);
    expect([await outline(), book.findings]).toEqual([
      'math(mfrac(mn(12) mrow(mi(x) mo(+) mi(y))) msqrt(msup(mi(z) mn(2))))',
      [],
    ]);
  });

  test('one Word document in an archive opens', async () => {
    expect(
      (await read({ 'a.zip': await zip({ 'in/a.docx': await wordDocument() }) }, 'a.zip')).headings[0],
    ).toBe('Frogs: Frogs');
  });

  test.each(
    [
      [plain('Hop').repeat(260_000), 'more than 250,000 sentences'],
      [plain('Hop '.repeat(17_000_000)), 'more than 64 MB'],
    ].map(([body, message]) => ({ body, message })),
  )('a small archive is refused if it has $message', async ({ body, message }) => {
    await expect(word([body])).rejects.toThrow(message);
  });
});

describe('numbers and headings', () => {
  test('a list goes on after a paragraph, nests, and starts again where it says so', async () => {
    const { outline } = await word(
      [
        plain('Fill.', '', numbered(1)),
        plain('Wait.'),
        paragraph('', '', `${numbered(1)}<w:sectPr/>`),
        plain('Add.', '', numbered(1)),
        plain('Weed.', '', numbered(1, 1)),
        plain('Snail.', '', numbered(1, 1)),
        plain('Small.', '', numbered(1, 2)),
        plain('Shut.', '', numbered(1)),
        plain('Lid.', '', numbered(1, 1)),
        plain('Again.', '', numbered(2)),
      ],
      {
        numbering: numbering(
          level(0, 'decimal', '%1.', 177),
          level(1, 'lowerLetter', '(%2)'),
          level(2, 'upperRoman', '%3)', 4),
        ),
      },
    );
    expect(await outline()).toBe(
      'ul(li(177. Fill.)) Wait. ul(li(178. Add. ul(li((a) Weed.) li((b) Snail. ul(li(IV) Small.))))) li(179. Shut. ul(li((a) Lid.))) li(1. Again.))',
    );
  });

  test('headings have the numbers of their styles', async () => {
    const styles = [1, 2]
      .map((depth) => style(`Heading${depth}`, `<w:pPr>${numbered(1, depth - 1)}</w:pPr>`))
      .join('');
    const { headings } = await word(
      ['Frogs', 'Spawn', 'Newts', 'Eggs'].map((text, at) => plain(text, `Heading${(at % 2) + 1}`)),
      { styles, numbering: numbering(level(0, 'decimal', '%1'), level(1, 'decimal', '%1.%2')) },
    );
    expect(headings).toEqual([
      '1 Frogs: 1 Frogs',
      '>1.1 Spawn: 1.1 Spawn',
      '2 Newts: 2 Newts',
      '>2.1 Eggs: 2.1 Eggs',
    ]);
  });

  test('a style that is based on a heading, and an outline level, make headings', async () => {
    const based = '<w:basedOn w:val="Heading1"/>';
    const styles =
      style('Heading1', '') +
      style('Chapter', based) +
      style('Contents', `${based}<w:pPr><w:outlineLvl w:val="9"/></w:pPr>`);
    const { headings } = await word(
      [
        plain('Contents', 'Contents'),
        plain('Frogs', 'Chapter'),
        plain('Spawn', '', '<w:outlineLvl w:val="1"/>'),
      ],
      { styles },
    );
    expect(headings).toEqual(['Frogs: Frogs', '>Spawn: Spawn']);
  });
});

describe('pages', () => {
  const section = (content: string) => `<w:sectPr>${content}</w:sectPr>`;
  const cells = (start: string) =>
    ['Newt', 'Brown', 'Four'].map((text) => `<w:tc>${paragraph(start + run(text))}</w:tc>`).join('');

  test.each([
    [
      'a row that turns the page in each cell',
      [plain('One'), `<w:tbl><w:tr>${cells(TURN)}</w:tr></w:tbl>`, paragraph(TURN + run('End'))],
      ['1: One', '2: Newt', '3: End'],
    ],
    [
      'a typed break that Word has also noted',
      [paragraph(run('One') + BREAK), paragraph(TURN + run('Two') + BREAK + BREAK + run('Four'))],
      ['1: One', '2: Two Four', '4: Two Four'],
    ],
    [
      'front matter in Roman numbers',
      [
        plain('Title'),
        paragraph(TURN + run('Preface'), '', section('<w:pgNumType w:fmt="lowerRoman" w:start="1"/>')),
        paragraph(TURN + run('One')),
        paragraph(TURN + run('Two')),
        section('<w:pgNumType w:start="1"/>'),
      ],
      ['i: Title', 'ii: Preface', '1: One', '2: Two'],
    ],
    [
      'a section that starts on an odd page',
      [plain('One', '', section('')), plain('Three'), section('<w:type w:val="oddPage"/>')],
      ['1: One', '3: Three'],
    ],
    [
      'the style of the DAISY add-in',
      [plain('One'), plain('17', 'PageNumberDAISY'), paragraph(TURN + run('Two'))],
      ['17: 17'],
    ],
  ])('%s', async (_, blocks, pages) => {
    expect((await word(blocks)).pages).toEqual(pages);
  });
});

describe('languages', () => {
  test('a script takes the language that is stated for it', async () => {
    const { book, languages } = await word(
      [plain('かえるは いけの そばに います。')],
      defaultLanguage('w:val="en-GB" w:eastAsia="ja-JP" w:bidi="ar-SA"'),
    );
    expect([book.metadata.language, languages]).toEqual(['ja-JP', ['ja-JP']]);
  });

  test('each sentence has its own, and one that is wrongly marked goes by its script', async () => {
    const blocks = [
      plain('Now say it, slowly and clearly.'),
      paragraph(run('Bonjour, ', '<w:lang w:val="fr-FR"/>') + run('he said.')),
      plain('Лягушка сидит.'),
    ];
    expect((await word(blocks, defaultLanguage('w:val="en-GB"'))).languages).toEqual([
      'en-GB',
      'fr-FR|en-GB',
      'ru',
    ]);
  });
});

test('a footnote is a note with its reference, also in a book that align makes', async () => {
  const [first, note, last] = STORY;
  const folder = writeFiles({
    'a.docx': await wordFile(
      [paragraph(run(first) + inRun('<w:footnoteReference w:id="1"/>')), plain(last)],
      {
        footnotes: `<w:footnote w:id="1">${paragraph(inRun('<w:footnoteRef/>') + run(note))}</w:footnote>`,
      },
    ),
    'a.wav': (await narrate([first, note, last])).wav,
  });
  const made = join(scratchFolder(), 'book');
  expect(bellis(['align', join(folder, 'a.docx'), join(folder, 'a.wav'), '-o', made]).status).toBe(0);
  expect(await (await read({}, made)).outline()).toBe(`${first} noteref(1) note(1 ${note}) ${last}`);
});

describe('marks that an earlier reader set', () => {
  /** The earlier reader drops all that is in `w:dir`, so it has the last sentence under another reference. */
  async function written() {
    const dropped = STORY.slice(0, 6).map((text) => paragraph(`<w:dir>${run(text)}</w:dir>`));
    const path = join(
      writeFiles({
        'a.docx': await wordFile([
          ...dropped,
          paragraph(`${run('Meet at ')}<w:dir>${run('gate ')}</w:dir>${run('nine.')}`),
          plain('Newts swim.'),
        ]),
      }),
      'a.docx',
    );
    return path + sep;
  }
  const ends = (ref: string) => ({ start: { ref, charOffset: 0 }, end: { ref, charOffset: 5 } });

  test.each([
    ['a Word file', written, 'word/document.xml', '@2'],
    [
      'plain text',
      async () => join(writeFiles({ 'a.txt': 'Chapter 1\nFrogs\n\nNewts swim.' }), 'a.txt'),
      'a.txt',
      '@3',
    ],
  ])('in %s keep their words where they have only references', async (_, write, file, id) => {
    const path = await write();
    const tracks = await formerTracks((await openBookAt(path)).files, [file]);
    const book = { uid: '', title: 'a', authors: [], headings: [], tracks };
    const stored = {
      version: 1,
      book,
      switches: {},
      marks: [{ id: 'm', ...ends(`${file}#${id}`) }],
      lastMark: ends(`${file}#${id}`).start,
    };
    const reader = readerOf(writeFiles({ 'books/old-1.json': JSON.stringify(stored) }));
    expect(await reader.open(path)).toMatchObject({ quotes: ['Newts'], wordsAtPlace: 'Newts swim.' });
  });

  test('stay with a document in which far more is now read', async () => {
    const path = await written();
    const [reader, former] = [readerOf(), await openAsFormerly(path)];
    await reader.store().shelve(former, [
      {
        kind: 'put-mark',
        mark: await former.finder.anchor({ id: randomUUID(), ...ends('word/document.xml#@2') }),
      },
    ]);
    expect((await reader.open(path)).quotes).toEqual(['Newts']);
  });
});
