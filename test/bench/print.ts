import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { BELLIS, environment } from '../support/command-line.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { comparedWithLibreOffice } from '../support/libreoffice.ts';
import { until } from '../support/sound-card.ts';
import { paragraph, run, wordFile } from '../support/word.ts';
import { timed } from './commands.ts';
import { type Bench, median, ms, now, percent, repeated, times } from './figures.ts';
import { megabytesUnder } from './plain-window.ts';
import {
  headingsWithoutOutline,
  heardInBellis,
  heardInPdftotext,
  MANUALS,
  PAPERS,
  pdfOf,
  sentencesOf,
  type Twins,
  wordsOf,
} from './print-truth.ts';
import { dataWith, onStage } from './stage.ts';

const SETS: [name: string, twins: Twins[]][] = [
  ['manuals, unseen', MANUALS.filter(({ isTuned }) => !isTuned)],
  ['papers in two columns, unseen', PAPERS.filter(({ isTuned }) => !isTuned)],
  ['manuals and papers that it was tuned on', [...MANUALS, ...PAPERS].filter(({ isTuned }) => isTuned)],
];

const countIn = (heard: string, sentences: string[]) =>
  sentences.filter((sentence) => heard.includes(sentence)).length;

export async function pdfSentences({ report }: Bench) {
  for (const [name, set] of SETS) {
    let [all, own, peer] = [0, 0, 0];
    const each: string[] = [];
    for (const twins of set) {
      const [pdf, sentences] = [pdfOf(twins), sentencesOf(twins)];
      const whole = countIn(await heardInBellis(pdf), sentences);
      all += sentences.length;
      own += whole;
      peer += countIn(heardInPdftotext(pdf), sentences);
      each.push(`${twins.name} ${percent(whole, sentences.length)}`);
    }
    report(
      `Sentences whole, ${name}`,
      `${percent(own, all)}; pdftotext ${percent(peer, all)} (${each.join(', ')})`,
      own >= 0.99 * all,
    );
  }
}

export async function pdfHeadings({ report }: Bench) {
  for (const [name, set] of SETS) {
    const results = [];
    for (const twins of set) results.push(await headingsWithoutOutline(twins));
    // A file with no outline has no truth.
    const judged = results.filter(({ hasOutline }) => hasOutline);
    const total = (part: string) => judged.reduce((sum, result) => sum + result[part].length, 0);
    report(
      `Headings with no outline, ${name}`,
      `found ${percent(total('truth') - total('missed'), total('truth'))}; false ${percent(total('extra'), total('found'))}`,
      total('missed') <= 0.1 * total('truth') && total('extra') <= 0.1 * total('found'),
    );
  }
}

/** The first 1,000 pages of R's reference manual, without its outline. */
export async function longPdf({ report }: Bench) {
  const pdf = join(scratchFolder(), 'long.pdf');
  execFileSync('qpdf', ['--empty', '--pages', '/usr/share/R/doc/manual/refman.pdf', '1-1000', '--', pdf]);
  const peer = median(await repeated(3, () => timed('pdftotext', pdf, '-').time));
  const runs = await repeated(3, () => timed(process.execPath, BELLIS, 'timeline', pdf, '--json'));
  const [time, megabytes] = [median(runs.map((one) => one.time)), median(runs.map((one) => one.megabytes))];
  report(
    '1,000 pages, the whole text',
    `${ms(time)}; pdftotext ${ms(peer)}; ${times(time / peer)}`,
    time <= 3 * peer,
  );
  report('1,000 pages, peak memory of the command', `${megabytes} MB`, megabytes <= 500);
  const openings = await repeated(3, () => openInWindow(pdf));
  const [firstSound, added, total] = ['firstSound', 'added', 'total'].map((figure) =>
    median(openings.map((one) => one[figure])),
  );
  report('1,000 pages, from Enter to the first sound', ms(firstSound), firstSound <= 2000);
  report(
    '1,000 pages, memory of window and host once all is read',
    `${total} MB, which is ${added} MB more than at the bookshelf`,
    total <= 500,
  );
}

async function openInWindow(path: string) {
  const data = await dataWith('tiny');
  return onStage(async ({ page, card, showShelf }) => {
    await showShelf(data, 'tiny');
    const host = Number(execFileSync('pgrep', ['-nf', `${BELLIS} serve`]));
    const before = megabytesUnder([page.pid, host]);
    let heardAt = 0;
    const recorder = card.run('parec', [
      '--device=speaker.monitor',
      '--format=s16le',
      '--channels=1',
      '--latency-msec=5',
    ]);
    recorder.stdout.on('data', (chunk: Buffer) => {
      if (!heardAt && chunk.some(Boolean)) heardAt = now();
    });
    await page.press('Control+O');
    await page.waitFor('dialog [role=option]');
    await page.fill(path);
    const opening = page.waitForTitle('long – ');
    const start = now();
    await page.press('Enter');
    await opening;
    await page.press('Control+2');
    await until(() => heardAt, 'the voice');
    while (!/\d/.test(await page.evaluate(() => document.querySelector('.remaining').textContent)))
      await sleep(500);
    const total = megabytesUnder([page.pid, host]);
    return { firstSound: heardAt - start, total, added: total - before };
  });
}

/** Pages of the unseen files, made into pictures of 200 dpi with noise, in one TIFF file. The truth is the twin's sentences that are on them. */
export async function scans({ report }: Bench) {
  const cases: [name: string, twins: Twins, first: number, last: number, spoil: string[]][] = [
    ['a manual', MANUALS.find(({ name }) => name === 'R-lang'), 8, 19, []],
    ['a paper in two columns', PAPERS.find(({ name }) => name === 'ieeepes_doc'), 1, 5, []],
    [
      'a manual, 2 degrees askew',
      MANUALS.find(({ name }) => name === 'R-lang'),
      20,
      25,
      ['-background', 'white', '-rotate', '2', '+repage'],
    ],
  ];
  for (const [name, twins, first, last, spoil] of cases) {
    const [pdf, folder] = [pdfOf(twins), scratchFolder()];
    const range = ['-f', String(first), '-l', String(last)];
    const onPages = wordsOf(execFileSync('pdftotext', [...range, pdf, '-']).toString());
    const sentences = sentencesOf(twins).filter((sentence) =>
      [sentence.slice(0, 30), sentence.slice(-30)].every((end) => onPages.includes(end)),
    );
    execFileSync('pdftoppm', ['-r', '200', '-gray', ...range, pdf, join(folder, 'p')]);
    const pages = readdirSync(folder)
      .sort()
      .map((file) => join(folder, file));
    const scan = join(folder, 'scan.tif');
    const noise = [
      '-seed',
      '1',
      '-attenuate',
      '0.4',
      '+noise',
      'Gaussian',
      '-colorspace',
      'Gray',
      '-depth',
      '8',
    ];
    execFileSync('convert', [
      ...pages,
      ...spoil,
      ...noise,
      '-units',
      'PixelsPerInch',
      '-density',
      '200',
      '-compress',
      'zip',
      scan,
    ]);
    // Tesseract's own threads make it several times slower on two cores.
    const peer = timed('env', 'OMP_THREAD_LIMIT=1', 'tesseract', scan, join(folder, 'native'));
    process.env.BELLIS_DATA_DIR = scratchFolder();
    const own = timed(
      'env',
      `BELLIS_DATA_DIR=${process.env.BELLIS_DATA_DIR}`,
      process.execPath,
      BELLIS,
      'timeline',
      scan,
    );
    const native = countIn(
      wordsOf(readFileSync(join(folder, 'native.txt'), 'utf8').replace(/(?<=\p{L})-\n(?=\p{Ll})/gu, '')),
      sentences,
    );
    const whole = countIn(await heardInBellis(scan), sentences);
    report(
      `Scan of ${name}, sentences whole`,
      `${percent(whole, sentences.length)}; tesseract ${percent(native, sentences.length)}`,
      whole >= native,
    );
    report(
      `Scan of ${name}, ${pages.length} pages`,
      `${ms(own.time)}, ${own.megabytes} MB; tesseract ${ms(peer.time)}; ${times(own.time / peer.time)}, and ${times(own.processor / peer.processor)} its processor time`,
      own.time <= 2 * peer.time,
    );
  }
}

/** What the largest documents that Bellis takes cost, with a heap of 1 GB, and how soon larger ones are refused. */
export async function documentLimits({ report }: Bench) {
  const sentence = 'The frog sat on a leaf in the middle of the pond and waited. ';
  const files = {
    'text of 12 MB.txt': `${sentence.repeat(5)}\n\n`.repeat(39_000),
    'text of 50 MB.txt': `${sentence.repeat(5)}\n\n`.repeat(165_000),
    'Word of 20 MB in 185,000 paragraphs.docx': await wordFile([paragraph(run(sentence)).repeat(185_000)]),
    'Word of 20 MB in 400,000 paragraphs.docx': await wordFile([paragraph(run('Hop')).repeat(400_000)]),
    'Word of 100 MB.docx': await wordFile([paragraph(run(sentence)).repeat(900_000)]),
  };
  const folder = writeFiles(files);
  for (const name of Object.keys(files)) {
    const start = now();
    const command = [
      '-qf',
      '%M',
      process.execPath,
      '--max-old-space-size=1024',
      BELLIS,
      'info',
      join(folder, name),
    ];
    const { status, stderr } = spawnSync('time', command, {
      env: environment(),
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
    const megabytes = Math.round(Number(stderr.trim().split('\n').at(-1)) / 1024);
    report(
      name,
      `${{ 0: 'read', 2: 'refused' }[status] ?? 'failed'} in ${ms(now() - start)}, ${megabytes} MB`,
      status === 0 || status === 2,
    );
  }
}

/** Real Word files, from the folder that BELLIS_WORD_FILES names. */
export async function wordFiles({ report }: Bench) {
  const folder = process.env.BELLIS_WORD_FILES;
  if (!folder) throw new Error('Set BELLIS_WORD_FILES to a folder of .docx files.');
  const files = readdirSync(folder).flatMap((name) => (name.endsWith('.docx') ? join(folder, name) : []));
  const results = await comparedWithLibreOffice(files);
  const losses = results
    .filter(({ lost }) => lost.length > 0)
    .map(({ file, lost }) => `${basename(file)}: ${lost.join(' ')}`);
  const total = results.reduce((sum, { shown }) => sum + shown, 0);
  report(
    `Words that LibreOffice shows and Bellis lacks, in ${results.length} files with ${total} words`,
    losses.join('; '),
  );
}
