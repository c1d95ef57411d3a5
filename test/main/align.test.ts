import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { mp3 } from '../support/audio-files.ts';
import { BELLIS, bellis, bellisJson, environment } from '../support/command-line.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { narrate, STORY, storyByParagraph, storyHtml } from '../support/narrated-story.ts';
import { PNG } from '../support/sound-books.ts';

const ANNOUNCEMENT = 'This recording was made by volunteers, and may be copied freely by anybody who wishes.';
const first = await narrate([ANNOUNCEMENT, 'The Harbour', ...STORY.slice(0, 6)]);
const second = await narrate(['The Storm', ...STORY.slice(6)]);
const folder = writeFiles({
  'story.html':
    storyHtml(`<p>Copyright reserved &lt;b&gt; worldwide. Printed on recycled paper using vegetable inks.</p>
    <h1>The Harbour</h1><p>${STORY.slice(0, 3).join(' ').replace('wall. A', '<em>wall. A</em>')}</p>
    <ul><li>${STORY[3]}</li><li>${STORY[4]}</li></ul><table><tr><td>${STORY[5]}</td></tr></table>
    <h3>The Storm</h3><p>${STORY.slice(6).join(' ')}<img src="a.png" alt="."/><img src="gone.png" alt=""/></p>`),
  'a.png': PNG,
  'audio/1.mp3': await mp3([first.samples], 22_050, 48),
  'audio/2.wav': second.wav,
});
const [text, audio] = [join(folder, 'story.html'), join(folder, 'audio')];

test.each(['book', 'book.epub'])(
  'align makes %s, synchronised by sentence, which passes the check',
  (name) => {
    const book = join(scratchFolder(), name);
    const { stdout, stderr } = bellis(['align', text, audio, '-o', book, '--json']);
    expect(stderr).toMatch(/^The picture gone.png is left out/m);
    expect(JSON.parse(stdout).doubts).toMatchObject([
      { kind: 'not-in-text', audio: { src: 'audio001.mp3', begin: 0 } },
      { kind: 'not-read', text: 'Copyright reserved <b> worldwide.', sentences: 2 },
    ]);
    expect(readdirSync(join(book, '..'))).toEqual([name]);
    expect(
      bellisJson('check', '--quick', book)[0].findings.filter(({ severity }) => severity !== 'note'),
    ).toEqual([]);

    const clips = bellisJson('timeline', book).flatMap((phrase) => phrase.clips);
    // The MP3 plays at another rate than the narrator's.
    const starts = [
      ...first.parts.map(({ begin }) => (begin * first.rate) / 22_050),
      ...second.parts.map(({ begin }) => begin),
    ];
    expect(clips.map(({ begin }) => begin)).toEqual(
      starts.map((start) => expect.toSatisfy((begin: number) => Math.abs(begin - start) < 0.25)),
    );
    expect(clips.map(({ src }) => src.slice(0, 8))).toEqual([
      ...Array(8).fill('audio001'),
      ...Array(7).fill('audio002'),
    ]);
    expect(
      readFileSync(name === 'book' ? join(book, 'audio001.mp3') : book).includes(
        readFileSync(join(audio, '1.mp3')),
      ),
    ).toBe(true);
  },
);

test('align writes nothing over a book, for a recording of another text, or for a file that is not there', async () => {
  const out = scratchFolder();
  const other = writeFiles({
    'a.wav': (await narrate([ANNOUNCEMENT, 'Quantum physics puzzles undergraduates.'])).wav,
  });
  for (const [args, message] of [
    [[text, audio, '-o', folder], /is there already/],
    [[text, other, '-o', join(out, 'b')], /does not match the text/],
    [[text, join(audio, '3.mp3'), '-o', join(out, 'b')], /3\.mp3 cannot be read: there is no such file/],
    [[audio, audio, '-o', join(out, 'b')], /has no text/],
  ] as const)
    expect(bellis(['align', ...args])).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  expect(readdirSync(out)).toEqual([]);
});

test('align gives the same book twice, byte for byte', () => {
  const [one, other] = [0, 1].map(() => {
    const book = join(scratchFolder(), 'book');
    expect(bellis(['align', text, audio, '-o', book]).status).toBe(0);
    return readdirSync(book).map((name) => [name, readFileSync(join(book, name), 'latin1')]);
  });
  expect(one).toEqual(other);
});

test('align copies no script into the book, from a link, a formula or a drawing', () => {
  const source = writeFiles({
    'story.html': storyHtml(`<h1>The Storm</h1><p>${STORY.slice(6).join(' ')}</p>
      <p><a href=" JavaScript:alert(1)">Bad</a> <a href="data:text/html,alert(2)">worse</a> <a href="https://example.org/">good</a>
      <math xmlns="http://www.w3.org/1998/Math/MathML"><mi href="javascript:alert(3)" onclick="alert(4)">x</mi></math>
      <img src="a.svg" alt="Drawing"/></p>`),
    'a.svg': '<svg xmlns="http://www.w3.org/2000/svg"><a href="javascript:alert(5)"><text>a</text></a></svg>',
  });
  const book = join(scratchFolder(), 'book.epub');
  bellis(['align', join(source, 'story.html'), join(audio, '2.wav'), '-o', book]);
  const written = readFileSync(book, 'latin1');
  expect(written).toContain('Bad');
  expect(written).toContain('href="https://example.org/"');
  expect(written.match(/alert\(\d\)/g)).toBeNull();
});

test('align that is stopped midway leaves no book', async () => {
  const out = scratchFolder();
  const child = spawn(
    process.execPath,
    [BELLIS, 'align', text, ...Array(200).fill(audio), '-o', join(out, 'book')],
    { env: environment() },
  );
  await vi.waitFor(() => expect(readdirSync(out, { recursive: true }).join()).toContain('audio002'), 30_000);
  child.kill('SIGINT');
  await once(child, 'exit');
  // Windows ends a process outright, so there its hidden folder stays.
  expect(readdirSync(out).filter((name) => process.platform !== 'win32' || !name.startsWith('.'))).toEqual(
    [],
  );
});

test('timeline --words gives the time of each word in its audio file', async () => {
  const { files, parts } = await storyByParagraph();
  const book = writeFiles(files);
  const words = bellisJson('timeline', '--words', book).flatMap((phrase) => phrase.words);
  expect(words.map((word) => word.text).join(' ')).toBe(STORY.join(' ').replaceAll('.', ''));
  expect(words.find((word) => word.text === 'chimney')).toEqual({
    text: 'chimney',
    src: 'story.wav',
    begin: expect.closeTo(parts[6].timeOf('chimney'), 0.8),
    end: expect.closeTo(parts[6].timeOf('in the'), 0.8),
  });
  expect(bellisJson('timeline', book)[0]).not.toHaveProperty('words');
});
