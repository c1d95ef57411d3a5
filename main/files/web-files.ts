import { EventEmitter, once } from 'node:events';
import { unescape as decodeLeniently } from 'node:querystring';
import { BookError } from '../../player-core/book/book-error.ts';
import type { BookFiles, ByteSource, ListedFile } from '../../player-core/book/book-files.ts';
import { coded } from '../../player-core/book/coded-message.ts';
import { AUDIO_FILE } from '../../player-core/formats/recordings/audio-names.ts';
import { loadOnce } from '../../player-core/load-once.ts';
import { WebConnection } from './web-connection.ts';

const READ_MS = 60_000;
const MOST_AT_ONCE = 2 ** 22;
/** A server that cannot send ranges has its file held in memory as it comes. */
const LARGEST_HELD = 2 ** 29;

/** The folder of the book holds its whole address, in a form that survives being joined as a path. */
export function locateOnWeb(
  given: string,
): Record<'folder' | 'home' | 'mainFile', string> & { files: BookFiles } {
  const url = URL.parse(
    decodeLeniently(/web:([^/\\]*)/.exec(/^http/i.test(given) ? '' : given)?.[1] ?? '') || given,
  );
  const name = decodeLeniently(url?.pathname.split('/').at(-1) ?? '').replace(/[/\\]/g, ' ');
  if (!url || url.password || !AUDIO_FILE.test(name))
    throw new BookError(
      'not-a-book',
      name,
      coded(
        'From the web, Bellis plays the address of one audio file, such as an MP3, with no password in it. For a catalogue, add a library.',
      ),
    );
  const folder = `web:${encodeURIComponent(url.href)}`;
  return { folder, home: folder, mainFile: name, files: new WebFile(url.href, name) };
}

/** One audio file at an http(s) address, which plays before it has all come (the progressive download of J.124). */
class WebFile implements BookFiles {
  private readonly connection: WebConnection;
  private readonly source = loadOnce(() => this.connect());

  constructor(
    private readonly url: string,
    private readonly name: string,
  ) {
    this.connection = new WebConnection(url);
  }

  async read(path: string): Promise<Uint8Array> {
    const source = await this.open(path);
    return source.read(0, source.size);
  }

  open(path: string): Promise<ByteSource> {
    return path === this.name ? this.source() : Promise.reject(BookError.missing(path));
  }

  async list(folder: string): Promise<ListedFile[]> {
    return folder === '' ? [{ name: this.name, isFolder: false }] : [];
  }

  private async connect(): Promise<ByteSource> {
    const { statusCode, headers, body } = await this.connection
      .open(this.url, { range: 'bytes=0-0' }, new AbortController().signal)
      .catch(() => this.fail());
    const size = Number(
      statusCode === 206 ? String(headers['content-range']).split('/')[1] : headers['content-length'],
    );
    if (statusCode === 200 && size <= LARGEST_HELD) return this.held(body, size);
    await body.dump();
    if (statusCode === 404) throw BookError.unreadable(this.name, 'there is no such file');
    if (statusCode !== 206 || !size) this.fail();
    return {
      size,
      read: (offset, length) =>
        this.range(offset, Math.min(offset + length, size)).catch(() =>
          this.range(offset, Math.min(offset + length, size)),
        ),
    };
  }

  private async range(start: number, end: number): Promise<Uint8Array> {
    const parts: Buffer[] = [];
    for (let at = start; at < end; at += parts.at(-1)?.length ?? 0) {
      const range = `bytes=${at}-${Math.min(end, at + MOST_AT_ONCE) - 1}`;
      const response = await this.connection
        .open(this.url, { range }, AbortSignal.timeout(READ_MS))
        .catch(() => this.fail());
      const bytes = await this.connection.read(response).catch(() => this.fail());
      if (!String(response.headers['content-range']).startsWith(`bytes ${at}-`) || bytes.length === 0)
        this.fail();
      parts.push(bytes);
    }
    return Buffer.concat(parts, Math.max(0, end - start));
  }

  private held(body: AsyncIterable<Buffer>, size: number): ByteSource {
    const [bytes, arrivals] = [Buffer.allocUnsafe(size), new EventEmitter().setMaxListeners(0)];
    let [have, hasEnded] = [0, false];
    const receive = async (): Promise<void> => {
      for await (const chunk of body) {
        have += chunk.copy(bytes, have);
        arrivals.emit('more');
      }
    };
    const end = (): void => {
      hasEnded = true;
      arrivals.emit('more');
    };
    receive().then(end, end);
    return {
      size,
      read: async (offset, length) => {
        const wanted = Math.min(offset + length, size);
        while (have < wanted && !hasEnded) await once(arrivals, 'more');
        return have < wanted ? this.fail() : bytes.subarray(offset, wanted);
      },
    };
  }

  private fail(): never {
    throw BookError.unreadable(
      this.name,
      coded('{host} does not send it; check your connection and the address', {
        host: new URL(this.url).host,
      }),
    );
  }
}
