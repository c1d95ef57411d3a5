import fc from 'fast-check';
import { expect, test } from 'vitest';
import { asBookError, BookError } from '../../player-core/book/book-error.ts';
import { Timeline } from '../../player-core/playback/timeline.ts';
import { BookText } from '../../player-core/text/book-text.ts';
import { bellis, exportWav } from '../support/command-line.ts';
import { cxmdf, PBM, textFlow, tidesBook } from '../support/cxmdf.ts';
import { writeFiles } from '../support/folders.ts';
import { MemoryFiles } from '../support/memory-files.ts';
import { readWhole } from '../support/read-whole.ts';

const outline = (node): string =>
  typeof node === 'string'
    ? node
    : node.tag === 'span'
      ? node.children.map(outline).join('')
      : `<${[node.tag, node.link?.target ?? node.image].filter(Boolean).join(' ')}>${node.children.map(outline).join('')}</>`;

test('the bibliography, flows, cells and index are read', async () => {
  const { content, book, rules } = await readWhole(writeFiles(tidesBook()));
  expect(rules).toEqual([]);
  expect(content).toMatchObject({ uid: 'x-1', title: 'Tides: A guide', authors: ['Harbour Office'] });
  expect(content.headings.map(([label]) => label)).toEqual(['Tides', 'Flood.', '', 'Ebb']);
  expect(book.navigation.lists[0].entries).toEqual([{ label: { text: 'Ebb' }, ref: 'f1.txt#at16' }]);
  const timeline = new Timeline(book);
  expect(await new BookText(book).wordsOf((await timeline.placeOf('f1.txt#at16')).phrase.text)).toBe('Ebb.');
  expect((await timeline.section(2)).phrases.map(({ container }) => container.pause)).toEqual([{}, {}]);
});

test('each of the twelve tags becomes accessible text', async () => {
  const { book } = await readWhole(writeFiles(tidesBook()));
  expect((await book.readText('f0.txt')).root.children.map(outline)).toEqual([
    '<p>Tides</>',
    '<p>The <b><u>moon</></> pulls <ruby>hard<rt>haad</></>. <br></>Twice a day, 12 times <img i0.pbm></> <mark>secret</>. See <a f1.txt#at16>ebb</>, <a https://example.org>web</> or <a mailto:a@example.org?body=Hi%20there>mail</>.</>',
    '<hr></>',
    '<p><img i0.pbm></></>',
    '<p>Last</>',
  ]);
});

test('a wrong checksum names its file, and the other flows are still spoken', () => {
  const spoilt = (name: string) => {
    const files = tidesBook();
    files[name] = Buffer.from(files[name]).map((byte, at) => (at === 8 ? byte ^ 1 : byte));
    return writeFiles(files);
  };
  expect(bellis(['info', spoilt('root.cxf')])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('root.cxf is damaged: its checksum is wrong'),
  });
  expect(bellis(['info', spoilt('i0.pbm')]).stderr).toContain('i0.pbm is damaged');
  const { left, stderr } = exportWav(spoilt('f0.txt'));
  expect(stderr).toContain('f0.txt is damaged: its checksum is wrong');
  expect(left.length).toBeGreaterThan(22050);
});

test('any bytes under a right checksum give a book or a message', async () => {
  const { body, control } = {
    body: tidesBook()['f0.txt'] as Buffer,
    control: tidesBook()['f0.ctl'] as Buffer,
  };
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.nat(control.length - 1), fc.nat(255)), { maxLength: 4 }),
      async (changes) => {
        const changed = Buffer.from(control);
        for (const [at, value] of changes) changed[at] = value;
        const files = new MemoryFiles(cxmdf([{ body, control: changed }], textFlow('', []), [PBM]));
        const outcome = await readWhole({ files, mainFile: 'root.cxf' }).catch(asBookError);
        expect(outcome instanceof BookError ? outcome.file : outcome.content.uid).toMatch(/^(f0\.ctl|x-1)$/);
      },
    ),
    { seed: 9, numRuns: 300 },
  );
});
