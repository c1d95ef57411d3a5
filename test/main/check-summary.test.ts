import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { version } from '../../package.json';
import { bellis, bellisJson } from '../support/command-line.ts';
import { HAS_SHARED, NO_SHARED, scratchFolder, sharedBook, writeFiles } from '../support/folders.ts';
import { changed, phrases, recording, soundDaisy3 } from '../support/sound-books.ts';
import { under } from '../support/zip.ts';

const sound = soundDaisy3();
const { 'a2.wav': _, ...half } = sound;

test('the summary puts lost audio before faults of metadata, and tells books of one title apart', () => {
  const shelf = writeFiles({
    ...under(
      'a',
      changed(
        changed(sound, 'book.opf', /<dc:(Publisher|Date|Language)>.*?<\/dc:\1>/g, ''),
        'book.opf',
        '>Sound<',
        '>=1+1, "x"<',
      ),
    ),
    ...under('b', changed(half, 'book.opf', /<dc:Date>.*?<\/dc:Date>/, '')),
    ...under('c', { ...sound, 'a2.wav': recording(phrases(3)) }),
    ...under('d', { ...half, 'a1.wav': 'no sound' }),
  });
  const [html, csv] = ['r.html', 'r.csv'].map((name) => join(scratchFolder(), name));
  bellis(['check', shelf, '--html', html, '--csv', csv]);
  const report = readFileSync(html, 'utf8');
  const rows = report.match(/<tr><th scope="row">.*/g).map((row) =>
    row
      .replace(/(<[^>]*>)+/g, '|')
      .replace(shelf, '')
      .replaceAll('\\', '/'),
  );
  expect(rows).toEqual([
    expect.stringContaining(
      '|Sound|/d/book.opf|sound|Send back.|Audio that is not there: 0:12. Audio that is damaged: 0:12.|No|0:24 of 0:24 (100%)|',
    ),
    expect.stringContaining(
      '|Sound|/b/book.opf|sound|Send back.|Audio that is not there: 0:12.|In part|0:12 of 0:24 (50%)|a2.wav is not in the book.',
    ),
    expect.stringMatching(/c\/book.opf\|sound\|Send back.\|[^|]*\|In part\|0:06 of 0:24/),
    expect.stringContaining(
      '/a/book.opf|sound|Lend.|All of it plays. Its only errors are in its metadata.|Yes|Nothing|',
    ),
  ]);
  expect(report).toMatch(
    new RegExp(`Checked on \\d{4}-\\d\\d-\\d\\d by Bellis ${version}.*\\(Z39.86-2005 §3.3\\)`, 's'),
  );
  const lines = readFileSync(csv, 'utf8').split('\r\n');
  expect(lines).toHaveLength(6);
  expect(lines[1]).toMatch(/^"'=1\+1, ""x""",.*,sound,.*,Yes,24,0,3,/);
});

test('a name in the wrong letter case is reported once', () => {
  const [{ findings }] = bellisJson('check', '--quick', writeFiles({ ...half, 'A2.WAV': sound['a2.wav'] }));
  expect(findings.map(({ rule }) => rule)).toEqual(['file-case']);
});

test('a cut-off file plays in part, and a fault of master.smil is not the first to mend', ({ skip }) => {
  skip(!HAS_SHARED, NO_SHARED);
  const { stdout } = bellis(['check', sharedBook('mp4'), sharedBook('d202-amis-nepali-1252')]);
  expect(stdout).toMatch(/Plays: In part\. Missing: 9:44 of 10:10 \(96%\)\. Mend first: 2tracks/);
  expect(stdout).toMatch(/Plays: Yes\. Missing: Nothing\. Mend first: (?!bacw0002)/);
});
