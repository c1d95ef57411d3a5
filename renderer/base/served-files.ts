import type { HostError } from '../../main/host-types.ts';
import {
  type BookCache,
  BookError,
  type BookFiles,
  type ByteSource,
  checkDocumentSize,
  type ListedFile,
} from '../../player-core/book/index.ts';

/** The first request for a file learns its size, and brings this much of it too. */
const FIRST_BYTES = 64 * 1024;
const LONG_BODY = 1024 * 1024;
const PAST_THE_END = 416;
/** By then the sound that the work was done for is under way. */
const KEEP_AFTER_MS = 500;

interface Served {
  readonly bytes: Uint8Array;
  /** Of the whole file. */
  readonly size: number;
  readonly stamp: string | undefined;
  readonly isArriving: boolean;
}

export function fileUrl(bookUrl: string, path: string): string {
  return `${bookUrl}?${new URLSearchParams({ path })}`;
}

/** The files of a book, as the host serves them. */
export class ServedFiles implements BookFiles {
  readonly cache: BookCache = {
    recall: <Value>(name: string) =>
      this.ask<Value | null>('', { cached: name }).then(
        (value) => value ?? undefined,
        () => undefined,
      ),
    keep: (name, value, madeFrom) => {
      const body = (): string => JSON.stringify({ name, json: JSON.stringify(value), madeFrom });
      setTimeout(() => fetch(this.url, { method: 'POST', body: body() }).catch(() => {}), KEEP_AFTER_MS);
    },
  };

  /** Of a loan that is still arriving, a file that `isHeard` is fetched first, and is read as far as it has come. */
  constructor(
    private readonly url: string,
    private readonly isHeard = false,
  ) {}

  async read(path: string): Promise<Uint8Array> {
    return (await this.get(path, {})).bytes;
  }

  list(folder: string): Promise<readonly ListedFile[]> {
    return this.ask(folder, { list: '1' });
  }

  async open(path: string): Promise<ByteSource> {
    const { bytes: first, size, stamp, isArriving } = await this.getRange(path, 0, FIRST_BYTES);
    return {
      size,
      stamp,
      isArriving,
      cache: this.cache,
      scanFrames: (request) => this.ask(path, { scan: JSON.stringify(request) }),
      read: async (offset, length) => {
        const end = Math.min(offset + length, size);
        if (end <= first.length || end <= offset) return first.subarray(offset, end);
        return (await this.getRange(path, offset, end - offset)).bytes;
      },
    };
  }

  private getRange(path: string, offset: number, length: number): Promise<Served> {
    return this.get(path, { Range: `bytes=${offset}-${offset + length - 1}` });
  }

  private async ask<Answer>(path: string, question: Record<string, string>): Promise<Answer> {
    const { bytes } = await this.get(path, {}, `&${new URLSearchParams(question)}`);
    return JSON.parse(new TextDecoder().decode(bytes));
  }

  private async get(path: string, headers: Record<string, string>, query = ''): Promise<Served> {
    const lost = (): never => {
      throw BookError.unreadable(path, 'the connection to Bellis was lost');
    };
    const response = await fetch(fileUrl(this.url, path) + query + (this.isHeard ? '&heard=1' : ''), {
      headers,
    }).catch(lost);
    if (!response.ok && response.status !== PAST_THE_END) {
      const { kind, coded: message }: HostError = await response.json().catch(lost);
      const isOfBook = kind !== 'failure' && kind !== 'bad-request';
      throw isOfBook ? new BookError(kind, path, message) : BookError.unreadable(path, message);
    }
    checkDocumentSize(Number(response.headers.get('Content-Length')), path);
    const size = Number(response.headers.get('Content-Range')?.split('/')[1] ?? 0);
    return {
      bytes: await bodyOf(response).catch(lost),
      size,
      stamp: response.headers.get('ETag') ?? undefined,
      isArriving: response.headers.has('Bellis-Arriving'),
    };
  }
}

/** `arrayBuffer` would hold a long body twice over, and fresh memory is the dearest part of fetching it. */
async function bodyOf(response: Response): Promise<Uint8Array> {
  const length = Number(response.headers.get('Content-Length'));
  if (length < LONG_BODY || !response.body) return new Uint8Array(await response.arrayBuffer());
  const reader = response.body.getReader({ mode: 'byob' });
  let [buffer, filled] = [new ArrayBuffer(length), 0];
  while (filled < length) {
    const { value, done } = await reader.read(new Uint8Array(buffer, filled));
    if (done) throw new Error('The answer was cut short.');
    buffer = value.buffer;
    filled += value.length;
  }
  return new Uint8Array(buffer);
}
