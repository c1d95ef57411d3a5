import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, linkSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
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
  words: { ...USUAL, phrases: 12_500, perAudio: 12_500, seconds: 0.3, words: 1 },
};
export type BookName = keyof typeof SHAPES;
type Shape = typeof USUAL;

/** Each phrase is a tone, so that a recording tells which one is heard. */
export const toneOf = (name: BookName, phrase: number) =>
  TONES[(phrase % SHAPES[name].perAudio) % TONES.length];
export const refOf = (name: BookName, phrase: number) =>
  `s${Math.floor(phrase / SHAPES[name].perSmil)}.smil#p${phrase}`;

export async function benchBook(name: BookName): Promise<string> {
  const path = join(BENCH_FOLDER, name === 'huge-zip' ? 'huge.zip' : name);
  const draft = `${path}.part`;
  if (existsSync(path)) return path;
  console.error(`Making the book ${name}.`);
  rmSync(draft, { recursive: true, force: true });
  if (name === 'huge-zip') {
    execFileSync('zip', ['-qr1', draft, '.'], { cwd: await benchBook('huge') });
  } else {
    const shape = SHAPES[name];
    const audio = Array.from(
      { length: Math.ceil(shape.phrases / shape.perAudio) },
      (_, index) => `a${index}.mp3`,
    );
    writeFiles(documentsOf(name, audio), draft);
    const recording = await recordingOf(shape);
    for (const file of audio) linkSync(recording, join(draft, file));
  }
  renameSync(draft, path);
  // Otherwise it would be written to the disk in the middle of a measure.
  execFileSync('sync');
  return path;
}

/** The noise gives the encoder and the decoder about as much to do as speech would. */
async function recordingOf({ perAudio, seconds, vbr }: Shape) {
  const path = join(BENCH_FOLDER, `${perAudio}-${seconds}-${vbr}.mp3`);
  if (existsSync(path)) return path;
  mkdirSync(BENCH_FOLDER, { recursive: true });
  const hiss = noise(TONES.length * seconds, RATE);
  const cycle = concat(TONES.map((tone) => sine(tone, seconds, RATE))).map(
    (sample, i) => sample + 0.05 * hiss[i],
  );
  const bytes = wav([cycle], RATE).subarray(44);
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
