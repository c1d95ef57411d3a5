import { open, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import type { AudioFile } from '../../player-core/audio/audio-file.ts';
import { AudioLibrary } from '../../player-core/audio/audio-library.ts';
import { CODINGS } from '../../player-core/audio/codings.ts';
import { PcmConverter } from '../../player-core/audio/pcm-converter.ts';
import { BookError, ignoreBookError } from '../../player-core/book/book-error.ts';
import type { BookFiles } from '../../player-core/book/book-files.ts';
import { CodedError, type CodedMessage, coded } from '../../player-core/book/coded-message.ts';
import type { TextElement } from '../../player-core/book/text-document.ts';
import { openBook } from '../../player-core/formats/open-book.ts';
import { folderAsMainFile } from '../../player-core/formats/recordings/audio-names.ts';
import { Timeline } from '../../player-core/playback/timeline.ts';
import { folderAt } from '../files/folder-at.ts';
import { FolderFiles } from '../files/folder-files.ts';
import { statOfGiven } from '../files/system-error.ts';

/** Puts the recordings and pictures of a new book into its folder. */

export interface SourceFile {
  readonly files: BookFiles;
  readonly path: string;
}

const COPIED_BYTES = 2 ** 20;
const SCRIPT_IN_SVG = /<(\w+:)?script[\s>/]|=\s*["']\s*javascript:|<[^<>]*\son[a-z]+\s*=/i;
const ENCODED = { sampleRate: 44_100, channels: 1, bitrate: 64 } as const;

/** The files of a folder come in the order in which Bellis would play them. */
export async function recordingsAt(paths: readonly string[]): Promise<SourceFile[]> {
  const found: SourceFile[] = [];
  for (const path of paths.map((given) => resolve(given))) {
    await statOfGiven(path);
    const files = await folderAt(path).catch(() => undefined);
    if (!files) {
      found.push({ files: new FolderFiles(dirname(path)), path: basename(path) });
      continue;
    }
    const book = await openBook(files, folderAsMainFile(basename(path)));
    const timeline = new Timeline(book);
    const sources = new Set<string>();
    for (const index of book.spine.keys()) {
      const { problem, phrases } = await timeline.section(index);
      if (problem) throw problem;
      for (const { src } of phrases.flatMap(({ clips }) => clips)) sources.add(src);
    }
    const fault = book.findings.find(({ severity }) => severity === 'error');
    if (fault) throw new CodedError(fault.coded ?? { code: fault.message });
    found.push(...[...sources].map((src) => ({ files, path: src })));
  }
  return found;
}

/** A coding that the book's format allows is copied byte for byte. Any other becomes MP3, which no longer shows where its source was damaged. */
export async function copyRecording(
  { files, path }: SourceFile,
  folder: string,
  name: string,
  allowsWav: boolean,
): Promise<{ src: string; isSourceDamaged: boolean }> {
  const audio = await new AudioLibrary(files).open(path);
  if (audio.undecodable) throw audio.undecodable;
  if (audio.guard)
    throw new BookError(
      'unsupported',
      path,
      coded('{file} has a copy guard, so it cannot go into another book.', { file: path }),
    );
  const source = await files.open(path);
  const start = Buffer.from(await source.read(0, 36));
  const [isMp4, isRiff] = [
    start.toString('latin1', 4, 8) === 'ftyp',
    start.toString('latin1', 0, 4) === 'RIFF',
  ];
  const isMpeg = audio.coding.startsWith('MP');
  const isPlainWav =
    isRiff &&
    audio.coding === 'PCM' &&
    start.readUInt16LE(20) === 1 &&
    [11_025, 22_050, 44_100].includes(audio.sampleRate);
  const kept =
    isMp4 && (isMpeg || audio.coding === CODINGS.aac.name)
      ? 'mp4'
      : isMpeg && !isRiff && !/\.mp[12]$/i.test(path)
        ? 'mp3'
        : isPlainWav && allowsWav
          ? 'wav'
          : undefined;
  const copy = `${name}.${kept ?? 'mp3'}`;
  const handle = await open(join(folder, copy), 'wx');
  try {
    if (kept)
      for (let at = 0; at < source.size; at += COPIED_BYTES)
        await handle.writeFile(await source.read(at, COPIED_BYTES));
    else for await (const bytes of asMp3(audio)) await handle.writeFile(bytes);
    await handle.sync();
  } finally {
    await handle.close();
  }
  return { src: copy, isSourceDamaged: audio.takeLoss?.() !== undefined };
}

async function* asMp3(audio: AudioFile): AsyncGenerator<Uint8Array> {
  const encoder = await (await import('wasm-media-encoders')).createMp3Encoder();
  encoder.configure(ENCODED);
  const converter = new PcmConverter(ENCODED, { speed: 1, pitchFollows: false });
  const { sampleRate, channels } = audio;
  for (let at = 0; ; at += sampleRate) {
    const samples = await audio.read(at, sampleRate);
    if (samples.length === 0) break;
    yield encoder.encode([await converter.push({ samples, sampleRate, channels })]);
  }
  yield encoder.encode([converter.flush()]);
  yield encoder.finalize();
}

/** Z39.86 §6 allows only the first three. A drawing that holds a script is left out too. A picture that is left out keeps its description. */
export async function copyPictures(
  elements: readonly TextElement[],
  files: BookFiles,
  folder: string,
  isEpub: boolean,
  tell: (message: CodedMessage) => void,
): Promise<Map<TextElement, string>> {
  const allowed = ['jpg', 'png', 'svg', ...(isEpub ? ['gif', 'webp'] : [])];
  const copies = new Map<string | TextElement, string | undefined>();
  const pictures = new Map<TextElement, string>();
  for (const element of elements.filter(({ image, drawing }) => image ?? drawing)) {
    const { image, drawing } = element;
    if (!copies.has(image ?? element)) {
      const bytes = image
        ? await files.read(image).catch(ignoreBookError)
        : drawing?.pictures.length === 0 && Buffer.from(drawing.svg);
      const kind = bytes ? kindOfPicture(Buffer.from(bytes.subarray(0, 2000)).toString('latin1')) : '';
      const hasScript = kind === 'svg' && bytes && SCRIPT_IN_SVG.test(Buffer.from(bytes).toString('latin1'));
      const copy = allowed.includes(kind) && !hasScript ? `picture${copies.size + 1}.${kind}` : undefined;
      if (copy && bytes) await writeFile(join(folder, copy), bytes, { flush: true });
      else
        tell(
          coded(
            'The picture {file} is left out. It is missing, or of a kind that the new book cannot hold.',
            { file: image ?? element.id ?? 'SVG' },
          ),
        );
      copies.set(image ?? element, copy);
    }
    const copy = copies.get(image ?? element);
    if (copy) pictures.set(element, copy);
  }
  return pictures;
}

function kindOfPicture(start: string): string {
  const signs = { jpg: /^\xff\xd8/, png: /^\x89PNG/, gif: /^GIF8/, webp: /^RIFF....WEBP/s, svg: /<svg[\s>]/ };
  return Object.entries(signs).find(([, sign]) => sign.test(start))?.[0] ?? '';
}
