import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  appendFileSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { concat, noise, sine, wav } from '../support/audio-files.ts';
import { dtbook, ncx, opf, smil } from '../support/daisy3-documents.ts';
import { type FileSet, writeFiles } from '../support/folders.ts';

/** The books and the peer are kept here between runs. */
export const BENCH_FOLDER = process.env.BELLIS_BENCH_DIR ?? join(tmpdir(), 'bellis-bench');
export const TONES = [500, 1000, 1500, 2000, 2500, 3000, 3500];
export const PHRASES_OF_A_PAGE = 25;
const PHRASES_OF_A_CHAPTER = 500;
const PHRASES_OF_A_HEADING = 50;
const RATE = 22050;
/** At this bit rate no LAME tag fits in a frame to state the delay, so the tones start early by as much. */
const CODEC_DELAY = 1105;
const WORDS =
  'the harbour lay quiet under a thin grey morning while gulls turned above nets and ropes drying on stone steps'.split(
    ' ',
  );

const USUAL = { phrases: 10_000, perSmil: 500, perAudio: 500, seconds: 3.6, words: 12, vbr: false };
const HUGE = { ...USUAL, phrases: 100_000 };
export const SHAPES = {
  tiny: { ...USUAL, phrases: 10, perAudio: 10 },
  usual: USUAL,
  huge: HUGE,
  'huge-one-smil': { ...HUGE, perSmil: 100_000 },
  'huge-vbr': { ...HUGE, perAudio: 5000, vbr: true },
  'huge-zip': HUGE,
  m4b: { ...USUAL, phrases: 30_000, perAudio: 30_000 },
  words: { ...USUAL, phrases: 12_500, perAudio: 12_500, seconds: 0.3, words: 1 },
};
export type BookName = keyof typeof SHAPES;
type Shape = typeof USUAL;

export const LONG_BOOKS = ['huge', 'huge-one-smil', 'huge-zip', 'huge-vbr', 'm4b'] as const;
const FILE_NAMES = { 'huge-zip': 'huge.zip', m4b: 'm4b/m4b.m4b' };

export const titleOf = (name: BookName) => (name === 'huge-zip' ? 'huge' : name);
/** Near the end of its audio file, and of the book. */
export const deepIn = (name: BookName) => Math.max(3, 0.9 * SHAPES[name].phrases - 47);

/** Each phrase is a tone, so that a recording tells which one is heard. */
export const toneOf = (name: BookName, phrase: number) =>
  TONES[(phrase % SHAPES[name].perAudio) % TONES.length];
const refOf = (name: BookName, phrase: number) =>
  `s${Math.floor(phrase / SHAPES[name].perSmil)}.smil#p${phrase}`;

export async function benchBook(name: BookName): Promise<string> {
  const path = join(BENCH_FOLDER, FILE_NAMES[name] ?? name);
  const draft = `${path}.part`;
  if (existsSync(path)) return path;
  console.error(`Making the book ${name}.`);
  mkdirSync(dirname(path), { recursive: true });
  rmSync(draft, { recursive: true, force: true });
  if (name === 'huge-zip') {
    execFileSync('zip', ['-qr1', draft, '.'], { cwd: await benchBook('huge') });
  } else if (name === 'm4b') {
    makeM4b(draft);
  } else {
    const shape = SHAPES[name];
    const audio = Array.from(
      { length: Math.ceil(shape.phrases / shape.perAudio) },
      (_, index) => `a${index}.mp3`,
    );
    writeFiles(documentsOf(name, audio), draft);
    const recording = await recordingOf(shape);
    for (const file of audio) copyFileSync(recording, join(draft, file));
  }
  renameSync(draft, path);
  // Otherwise it would be written to the disk in the middle of a measure.
  execFileSync('sync');
  return path;
}

/** Takes a book out of the system's file cache, where a reader's book seldom is. */
export function evict(path: string) {
  const script = `import os, sys, pathlib
top = pathlib.Path(sys.argv[1])
for file in top.iterdir() if top.is_dir() else [top]:
    with open(file) as opened: os.posix_fadvise(opened.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)`;
  execFileSync('python3', ['-c', script, path]);
}

/** Each tone once, as 16-bit samples. The noise gives the encoder and the decoder about as much to do as speech would. */
function cycleOfTones(seconds: number, rate: number) {
  const hiss = noise(TONES.length * seconds, rate);
  const cycle = concat(TONES.map((tone) => sine(tone, seconds, rate))).map(
    (sample, i) => sample + 0.05 * hiss[i],
  );
  return wav([cycle], rate).subarray(44);
}

/** AAC at 44.1 kHz, with a chapter every half hour. 128 cycles are a whole number of frames, and are repeated. */
function makeM4b(path: string) {
  const { phrases, seconds } = SHAPES.m4b;
  const [rate, cycles, frameSamples] = [44_100, 128, 1024];
  const cycle = cycleOfTones(seconds, rate);
  const chapterLength = PHRASES_OF_A_CHAPTER * seconds;
  const chapters = Array.from(
    { length: phrases / PHRASES_OF_A_CHAPTER },
    (_, i) =>
      `[CHAPTER]\nTIMEBASE=1/1\nSTART=${i * chapterLength}\nEND=${(i + 1) * chapterLength}\ntitle=Chapter ${i * PHRASES_OF_A_CHAPTER}\n`,
  );
  // The encoder puts one frame before the sound, so the sound starts one frame in.
  const raw = Buffer.concat(Array(cycles + 1).fill(cycle)).subarray(2 * frameSamples);
  const cwd = writeFiles({ raw, tags: `;FFMETADATA1\ntitle=m4b\n${chapters.join('')}` });
  const ffmpeg = (options: string, output: string) =>
    execFileSync('ffmpeg', ['-v', 'error', ...options.split(' '), output], { cwd });
  const frames = (cycles * cycle.length) / 2 / frameSamples;
  ffmpeg(`-f s16le -ar ${rate} -i raw -c:a aac -aac_coder fast -b:a 64k -frames:a ${frames}`, 'part.aac');
  for (let done = 0; done < phrases; done += cycles * TONES.length)
    appendFileSync(join(cwd, 'all.aac'), readFileSync(join(cwd, 'part.aac')));
  ffmpeg(`-i all.aac -i tags -map_metadata 1 -c copy -t ${phrases * seconds} -f ipod`, path);
  rmSync(cwd, { recursive: true });
}

async function recordingOf({ perAudio, seconds, vbr }: Shape) {
  const path = join(BENCH_FOLDER, `${perAudio}-${seconds}-${vbr}.mp3`);
  if (existsSync(path)) return path;
  const bytes = cycleOfTones(seconds, RATE);
  const quality = vbr ? ['-V', '6'] : ['-b', '48'];
  const lame = spawn('lame', [
    '--quiet',
    '-r',
    '-s',
    '22.05',
    '-m',
    'm',
    '-q',
    '9',
    ...quality,
    '-',
    `${path}.part`,
  ]);
  for (let done = 0; done < perAudio; done += TONES.length) {
    if (
      !lame.stdin.write(
        bytes.subarray(
          done === 0 && !vbr ? 2 * CODEC_DELAY : 0,
          2 * Math.round((perAudio - done) * seconds * RATE),
        ),
      )
    )
      await once(lame.stdin, 'drain');
  }
  lame.stdin.end();
  await once(lame, 'exit');
  renameSync(`${path}.part`, path);
  return path;
}

function documentsOf(name: BookName, audioFiles: string[]): FileSet {
  const { phrases, perSmil, perAudio, seconds, words } = SHAPES[name];
  const clock = (time: number) => new Date(Math.round(time * 1000)).toISOString().slice(11, 23);
  const audio = (i: number) =>
    `<audio src="a${Math.floor(i / perAudio)}.mp3" clipBegin="${clock((i % perAudio) * seconds)}" clipEnd="${clock(((i % perAudio) + 1) * seconds)}"/>`;
  const target = (i: number, label: string) =>
    `playOrder="${i + 1}"><navLabel><text>${label}</text>${audio(i)}</navLabel><content src="${refOf(name, i)}"/>`;
  const pars: string[][] = [];
  let [text, map, pages] = ['', '', ''];
  for (let i = 0; i < phrases; i++) {
    const element = (tag: string, content: string) =>
      `<${tag} id="t${i}" smilref="${refOf(name, i)}">${content}</${tag}>`;
    const sentence = Array.from(
      { length: words },
      (_, word) => WORDS[(i * 7 + word * word) % WORDS.length],
    ).join(' ');
    if (i % perSmil === 0) pars.push([]);
    pars.at(-1)?.push(`<par id="p${i}" class="sent"><text src="text.xml#t${i}"/>${audio(i)}</par>\n`);
    if (i % PHRASES_OF_A_CHAPTER === 0) {
      text += `${i ? '</p></level2></level1><level1>' : ''}${element('h1', `Chapter ${i}`)}<level2><p>`;
      map += `${i ? '</navPoint>' : ''}<navPoint id="n${i}" ${target(i, `Chapter ${i}`)}\n`;
    } else if (i % PHRASES_OF_A_HEADING === 0) {
      text += `</p></level2><level2>${element('h2', `Section ${i}`)}<p>`;
      map += `<navPoint id="n${i}" ${target(i, `Section ${i}`)}</navPoint>\n`;
    } else if (i % PHRASES_OF_A_PAGE === 1) {
      const page = (i - 1) / PHRASES_OF_A_PAGE + 1;
      text += element('pagenum', String(page));
      pages += `<pageTarget id="g${i}" type="normal" value="${page}" ${target(i, String(page))}</pageTarget>\n`;
    } else {
      text += `${i % 5 === 0 ? '</p>\n<p>' : ''}${element('sent', words > 1 ? `${sentence} number ${i}.` : sentence)} `;
    }
  }
  const files = {
    'book.ncx': ncx(`<navMap>${map}</navPoint></navMap><pageList>${pages}</pageList>`),
    'text.xml': dtbook(`${text}</p></level2>`),
    ...Object.fromEntries(
      pars.map((some, index) => [`s${index}.smil`, smil(`<seq id="all">\n${some.join('')}</seq>`)]),
    ),
  };
  const metadata = `<x-metadata><meta name="dtb:multimediaType" content="audioFullText"/><meta name="dtb:totalTime" content="${phrases * seconds}s"/></x-metadata>`;
  const paths = ['book.opf', ...Object.keys(files), ...audioFiles];
  return {
    ...files,
    'book.opf': opf(paths, { title: name, uid: name }).replace('</metadata>', `${metadata}$&`),
  };
}
