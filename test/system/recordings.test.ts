import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, extname, join, relative } from 'node:path';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { findAacDecoder } from '../../main/audio/aac-decoders.ts';
import { findBooks } from '../../main/files/find-books.ts';
import { FolderFiles } from '../../main/files/folder-files.ts';
import { locateBook } from '../../main/files/locate-book.ts';
import { copyBooks } from '../../main/jobs/kinds/copy.ts';
import { AudioLibrary } from '../../player-core/audio/audio-library.ts';
import { useAacDecoder } from '../../player-core/audio/decoders/aac.ts';
import { asBookError, BookError } from '../../player-core/book/book-error.ts';
import type { Use } from '../../player-core/book/copy-guard.ts';
import { rawText } from '../../player-core/book/text-document.ts';
import { openBook } from '../../player-core/formats/open-book.ts';
import { Player } from '../../player-core/playback/player.ts';
import { ReadingOrder } from '../../player-core/playback/reading-order.ts';
import { SkipSwitches } from '../../player-core/playback/skip-switches.ts';
import { Timeline } from '../../player-core/playback/timeline.ts';
import { bytes } from '../support/binary.ts';
import { bellis, bellisJson, exportWav } from '../support/command-line.ts';
import { narratedEpub, TONES, toneWav } from '../support/epub.ts';
import { HAS_SHARED, NO_SHARED, sharedBook, writeFiles } from '../support/folders.ts';
import { runJob } from '../support/jobs.ts';
import { listenTo } from '../support/listener.ts';
import { MemoryFiles } from '../support/memory-files.ts';
import { copyGuard, karaokeMp4, toneMp4 } from '../support/mp4.ts';
import { readWhole } from '../support/read-whole.ts';
import { soundDaisy3 } from '../support/sound-books.ts';
import { decodeWithFfmpeg, ffmpeg } from '../support/system-tools.ts';
import { toneBook } from '../support/tone-book.ts';
import { largestDifference, toneNames } from '../support/tones.ts';
import { under } from '../support/zip.ts';

beforeAll(() => useAacDecoder(findAacDecoder));

const fileOf = (content: Uint8Array, name = 'book.m4b') => join(writeFiles({ [name]: content }), name);
const openAudio = (path: string) => new AudioLibrary(new FolderFiles(dirname(path))).open(basename(path));
const heard = (book: string, ...args: string[]) => {
  const { left, rate } = exportWav(book, ...args);
  return toneNames(left, rate, TONES).join('');
};
function encoded(name: string, names: string, ...options: string[]) {
  const folder = writeFiles({ 'in.wav': toneWav(names) });
  ffmpeg('-i', join(folder, 'in.wav'), ...options, join(folder, name));
  return readFileSync(join(folder, name));
}

async function expectSameAsFfmpeg(path: string, tolerance: number) {
  const [file, wanted] = [await openAudio(path), decodeWithFfmpeg('-i', path)];
  const { channels } = file;
  const length = await file.length();
  // ffmpeg may keep the padding of the last AAC packet, and FAAD2 gives silence for the encoder's own first one.
  expect(Math.abs(wanted.length / channels - length)).toBeLessThan(/m4|mp4/.test(extname(path)) ? 1025 : 1);
  for (const share of [0.7, /m4/.test(extname(path)) ? 0.004 : 0, 0.35]) {
    const [start, frames] = [Math.floor(length * share), Math.floor(length * 0.29)];
    expect(
      largestDifference(
        await file.read(start, frames),
        wanted.subarray(start * channels, (start + frames) * channels),
      ),
    ).toBeLessThan(tolerance);
  }
}

test.each([
  ['a.aiff', '-c:a pcm_s8'],
  ['a.aiff', '-c:a pcm_s16be -ac 2'],
  ['a.aiff', '-c:a pcm_s24be -ar 44100'],
  ['a.aifc', '-c:a pcm_s16le'],
  ['a.aifc', '-c:a pcm_f32be'],
  ['a.mp2', '-ar 48000 -ac 2'],
  ['a.mp2', '-ar 24000'],
])('%s with %s decodes as in ffmpeg', (name, options) =>
  expectSameAsFfmpeg(fileOf(encoded(name, 'abcdef', ...options.split(' ')), name), 1e-4),
);

test('MPEG layer I decodes as in ffmpeg', () => {
  // Mono at 32 kHz and 128 kbit/s, with 4 bits to a sample in the lowest 6 bands. ffmpeg has no encoder for it.
  const frame = (seed: number) => {
    const samples = Array.from({ length: 72 }, (_, index) =>
      ((index * 7 + seed) % 15).toString(2).padStart(4, '0'),
    );
    const bits = `${'0011'.repeat(6)}${'0000'.repeat(26)}${'010010'.repeat(6)}${samples.join('')}`.padEnd(
      188 * 8,
      '0',
    );
    return bytes(
      0xff,
      0xff,
      0x48,
      0xc0,
      bits.match(/.{8}/g).map((byte) => Number.parseInt(byte, 2)),
    );
  };
  return expectSameAsFfmpeg(
    fileOf(bytes(Array.from({ length: 300 }, (_, seed) => frame(seed))), 'a.mp1'),
    1e-4,
  );
});

test.each([
  '-ac 1',
  '-ac 2 -movflags faststart',
  '-use_editlist 0',
  '-movflags empty_moov+default_base_moof -frag_duration 400000',
  '-frag_duration 700000',
])('AAC with %s decodes as in ffmpeg', (options) =>
  expectSameAsFfmpeg(fileOf(toneMp4('abcdefabcdef', ...options.split(' '))), 1e-4),
);

test('an edit list runs on through the fragments that follow it', async () => {
  expect(
    await (
      await openAudio(fileOf(toneMp4('abcdef', '-frag_duration', '700000', '-use_editlist', '1')))
    ).length(),
  ).toBeCloseTo(3 * 44100, -3);
});

test('the clips of a DAISY book in AAC are exact', async () => {
  const book = await toneBook(['a', 'b', 'c'], { formats: [{ type: 'wav', rate: 44100 }] });
  const folder = writeFiles(book.files);
  const wanted = exportWav(folder);
  for (const name of readdirSync(folder)) {
    const path = join(folder, name);
    if (name.endsWith('.wav')) ffmpeg('-i', path, '-b:a', '160k', path.replace(/wav$/, 'mp4'));
    else
      writeFileSync(
        path,
        readFileSync(path, 'utf8')
          .replaceAll('.wav', '.mp4')
          .replaceAll('audio/x-wav', 'audio/mpeg4-generic'),
      );
  }
  const { left } = exportWav(folder);
  expect(left.length).toBe(wanted.left.length);
  expect(
    Math.sqrt(left.reduce((sum, sample, i) => sum + (sample - wanted.left[i]) ** 2, 0) / left.length),
  ).toBeLessThan(0.02);
});

test.each([
  [[]],
  [['-movflags', 'disable_chpl']],
  [['-movflags', 'empty_moov+delay_moov', '-frag_duration', '500000', '-map_chapters', '-1']],
])('ffmpeg’s captions, chapters and tags are read, and video is ignored: %j', async (options) => {
  const chapter = (start: number, end: number, title: string) =>
    `[CHAPTER]\nTIMEBASE=1/10\nSTART=${start}\nEND=${end}\ntitle=${title}\n`;
  const folder = writeFiles({
    'a.srt': '1\n00:00:00,500 --> 00:00:01,000\nÉté <i>chaud</i>\n\n2\n00:00:01,500 --> 00:00:02,500\n冬\n',
    'a.txt': `;FFMETADATA1\ntitle=Seasons\nartist=Weather Office\n${chapter(0, 12, 'One')}${chapter(12, 20, 'Two')}${chapter(20, 30, 'Three')}`,
  });
  const inputs = [
    '-i',
    join(folder, 'a.srt'),
    '-i',
    join(folder, 'a.txt'),
    '-f',
    'lavfi',
    '-i',
    'color=s=16x16:d=3',
    '-map_metadata',
    '2',
  ];
  const book = fileOf(
    toneMp4(
      'abcdef',
      ...inputs,
      '-map',
      '3',
      '-map',
      '0',
      '-map',
      '1',
      '-c:v',
      'mpeg4',
      '-c:s',
      'mov_text',
      ...options,
    ),
  );
  const { content } = await readWhole(book);
  expect(content).toMatchObject({ title: 'Seasons', authors: ['Weather Office'] });
  expect(content.phrases.map(({ words }) => words).filter(Boolean)).toEqual(['Été chaud', '冬']);
  expect(heard(book)).toBe('abcdef');
  if (options.includes('-1')) return;
  expect(content.phrases.find(({ words }) => words).clips[0]).toEqual({
    src: 'book.m4b',
    begin: 0.5,
    end: 1,
  });
  expect(content.headings.map(([label, ref]) => [label, heard(book, '--from', ref)])).toEqual([
    ['One', 'abcdef'],
    ['Two', 'cdef'],
    ['Three', 'ef'],
  ]);
});

async function listenToFile(content: Uint8Array, player = {}) {
  return listenTo({ files: { 'book.m4b': content }, tones: TONES, refs: new Map() } as never, { player });
}

test('styles, highlight, links and karaoke follow the characters, in UTF-8 and UTF-16', async () => {
  const { book, content } = await readWhole(fileOf(karaokeMp4()));
  const tagged = (node) =>
    typeof node === 'string'
      ? []
      : [
          ...(/^(b|i|mark|a)$/.test(node.tag) ? [`${node.link?.target ?? node.tag}:${rawText(node)}`] : []),
          ...node.children.flatMap(tagged),
        ];
  expect([content.language, ...content.phrases.map(({ words }) => words)]).toEqual([
    'fr',
    '😀 un <deux>',
    'trois quatre',
    'le lien',
  ]);
  expect(tagged((await book.readText('book.m4b')).root)).toEqual([
    'b:un',
    'i:un',
    'mark:n',
    'mark: <d',
    'https://example.org:lien',
  ]);
  const listener = await listenToFile(karaokeMp4());
  await listener.play();
  const words = [];
  for (const seconds of [2.3, 0.2, 0.45]) {
    await listener.wait(seconds);
    words.push(listener.status.word && [listener.status.word.charOffset, listener.status.word.length]);
  }
  expect(words).toEqual([[0, 5], [6, 6], undefined]);
});

test('a guarded file is not exported, and plays only within its limits', async () => {
  const guarded = (...guard: Parameters<typeof copyGuard>) => bytes(toneMp4('ab'), copyGuard(...guard));
  const folder = writeFiles({ '1.m4a': toneMp4('a'), '2.m4a': guarded(0) });
  expect(bellis(['export', folder, '-o', join(folder, 'out.wav')])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('2.m4a has a copy guard'),
  });
  expect(existsSync(join(folder, 'out.wav'))).toBe(false);

  const DAY = 86_400_000;
  const attempt = async (content: Buffer, now: number, use?: Use) => {
    const book = await openBook(new MemoryFiles({ 'a.m4a': content }), 'a.m4a');
    const output = {
      format: { sampleRate: 44100, channels: 1 as const },
      open: (onReach) => ({
        write() {},
        mark: (frame) => setImmediate(onReach, frame),
        played: async () => 0,
        stop: async () => 0,
      }),
    };
    return new Promise((resolve) => {
      let spent: Use | undefined;
      const onEvent = (event) => {
        if (event.kind === 'status') spent = event.status.use;
        else resolve(event.notice.message ?? spent);
      };
      Player.open(new ReadingOrder(new Timeline(book), new SkipSwitches(book)), {
        output,
        onEvent,
        use,
        clock: () => now,
      }).then((player) => player.send({ kind: 'play' }));
    });
  };
  const untilDayTwo = guarded(1, { date: 2_082_844_800 + 2 * 86_400 });
  expect(await attempt(untilDayTwo, DAY)).toEqual({ since: DAY, plays: 1 });
  expect(await attempt(untilDayTwo, 3 * DAY)).toMatch(/is over/);
  expect(await attempt(guarded(2, { days: 7 }), 7 * DAY, { since: DAY, plays: 0 })).toEqual({
    since: DAY,
    plays: 1,
  });
  expect(await attempt(guarded(2, { days: 7 }), 9 * DAY, { since: DAY, plays: 0 })).toMatch(/is over/);
  expect(await attempt(guarded(4, { plays: 2 }), 0, { since: 0, plays: 2 })).toMatch(/as often as/);
});

test('a book with a guarded file is not copied, whether it is plain audio or a package', async () => {
  const guarded = bytes(toneMp4('ab'), copyGuard(0));
  const books = [fileOf(guarded), join(writeFiles({ ...soundDaisy3(), 'audio/x.mp4': guarded }), 'book.opf')];
  const { copies, failures } = await runJob((job) => copyBooks({ books }, job, { store: undefined }));
  expect([copies, failures.map(({ code }) => code)]).toEqual([
    [],
    books.map(() => '{title} has a copy guard, so it cannot be copied.'),
  ]);
});

test('a folder plays in natural order, or in that of its tags, with their titles', () => {
  const plain = writeFiles(
    under('My book', {
      '10.wav': toneWav('c'),
      '2.wav': toneWav('b'),
      '._2.wav': 'x',
      'CD 2/1.wav': toneWav('d'),
      '1.wav': toneWav('a'),
    }),
  );
  expect(heard(join(plain, 'My book'))).toBe('abcd');
  expect(bellisJson('info', join(plain, 'My book')).title).toBe('My book');
  const track = (name: string, tone: string, number: number) =>
    encoded(
      name,
      tone,
      '-ar',
      '22050',
      ...[`track=${number}`, `title=Läs ${tone}`, 'album=Tagged'].flatMap((tag) => ['-metadata', tag]),
    );
  const tagged = writeFiles({
    'x.mp3': track('x.mp3', 'c', 10),
    'y.m4a': track('y.m4a', 'a', 1),
    'z.mp3': track('z.mp3', 'b', 2),
  });
  expect(heard(tagged)).toBe('abc');
  expect(bellisJson('info', tagged)).toMatchObject({
    title: 'Tagged',
    headings: ['a', 'b', 'c'].map((tone) => ({ label: `Läs ${tone}` })),
  });
});

test('a library tells recordings from the audio of its other books', async () => {
  const library = writeFiles({
    ...under('epub', narratedEpub()),
    'b/1.wav': '',
    'b/2.wav': '',
    'c/Emma.m4b': '',
    'c/Persuasion.m4b': '',
    'parts/1.m4b': '',
    'parts/2.m4b': '',
    'd/ncc.html': '',
    'd/audio/1.mp3': '',
    'stray.mp3': '',
  });
  expect((await findBooks(library)).map((path) => relative(library, path))).toEqual([
    'stray.mp3',
    'b',
    'c/Emma.m4b',
    'c/Persuasion.m4b',
    'd/ncc.html',
    'epub/OPS/book.opf',
    'parts',
  ]);
  await expect(locateBook(library)).rejects.toThrow(/not a DAISY book/);
});

test('a step in a plain recording is a quarter of a minute', async () => {
  const listener = await listenToFile(toneMp4('abcdef'.repeat(6)));
  await listener.move('phrase', 1);
  expect(listener.status.state.at.timeOffset).toBe(15);
});

test('a damaged recording says why, and in a folder the others still play', () => {
  const messageOf = (content: Uint8Array, name?: string) => bellis(['info', fileOf(content, name)]).stderr;
  expect(messageOf(toneMp4('ab').subarray(0, 3000))).toContain('no whole movie box');
  expect(messageOf(encoded('a.m4a', 'a', '-c:a', 'alac'))).toContain(
    'its sound is Apple Lossless (ALAC), which Bellis does not play',
  );
  expect(messageOf(encoded('a.aiff', 'a').subarray(0, 25), 'a.aiff')).toContain(
    'its common chunk is cut short',
  );
  const { stderr, left, rate } = exportWav(writeFiles({ '1.mp3': 'junk', '2.wav': toneWav('b') }));
  expect([stderr, toneNames(left, rate, TONES)]).toEqual([
    expect.stringContaining('1.mp3 is damaged'),
    ['b'],
  ]);
  const cut = fileOf(toneMp4('abcdefabcdef', '-movflags', 'faststart').subarray(0, -9000));
  expect(heard(cut)).toMatch(/^abcdefab/);
  expect(bellisJson('check', cut)[0].findings[0]).toMatchObject({
    rule: 'audio-damaged',
    message: expect.stringContaining('cut off'),
  });
});

test('any damage to a movie box gives a book or a message', async () => {
  const whole = karaokeMp4();
  const moov = whole.lastIndexOf('moov') - 200;
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.integer({ min: moov, max: whole.length - 1 }), fc.nat(255)), { maxLength: 6 }),
      async (changes) => {
        const changed = Buffer.from(whole);
        for (const [at, value] of changes) changed[at] = value;
        const outcome = await readWhole({
          files: new MemoryFiles({ 'a.mp4': changed }),
          mainFile: 'a.mp4',
        }).catch(asBookError);
        expect(outcome instanceof BookError ? outcome.file : outcome.book.mainFile).toBe('a.mp4');
      },
    ),
    { seed: 4, numRuns: 150 },
  );
});

test.for([
  ['2tracks_QTchaps.m4a', 2, 586.26],
  ['chapters_NERO.mp4', 4, 14.05],
  ['test-pod.m4a', 1, 10.47],
] as const)(
  '%s has the chapters and the length that ffprobe gives',
  ([name, chapters, seconds], { skip }) => {
    skip(!HAS_SHARED, NO_SHARED);
    const { headings, duration } = bellisJson('info', join(sharedBook('mp4'), name));
    expect([headings.length, duration]).toEqual([chapters, expect.closeTo(seconds, 1)]);
  },
);
