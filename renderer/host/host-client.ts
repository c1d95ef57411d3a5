import type {
  FolderListing,
  HostError,
  Located,
  NativeShell,
  SpokenTitle,
  Start,
  StoreAnswer,
} from '../../main/host/host-types.ts';

/** Undefined in the loopback shell. Read once, before any book can put an element of that id on the page. */
export const nativeShell = (globalThis as { bellisShell?: NativeShell }).bellisShell;

export function fetchStart(): Promise<Start> {
  return ask('api/start');
}

export function listFolder(path: string): Promise<FolderListing> {
  return ask(`api/folder?${new URLSearchParams({ path })}`);
}

/** The URL is made absolute, because workers have another base. */
export async function locateBook(path: string): Promise<Located> {
  const book = await ask<Located>('api/books', { path });
  return 'url' in book ? { ...book, url: new URL(book.url, document.baseURI).href } : book;
}

export function labelUrl({ folder, src, begin, end }: SpokenTitle): string {
  return `api/label?${new URLSearchParams({ folder, src, begin: String(begin), end: String(end ?? '') })}`;
}

export async function askStore<Value>(
  what: string,
  listener: { warn(text: string): void },
  body?: unknown,
): Promise<Value> {
  const { value, warnings } = await ask<StoreAnswer<Value>>(`api/store/${what}`, body);
  for (const warning of warnings) listener.warn(warning);
  return value;
}

async function ask<Answer>(url: string, body?: unknown): Promise<Answer> {
  const json = JSON.stringify(body);
  // A small request can outlive the page, which is how the last mark is saved on closing.
  const init = body === undefined ? {} : { method: 'POST', body: json, keepalive: json.length < 10_000 };
  const response = await fetch(url, init).catch(() => {
    throw new Error('Bellis is no longer running behind this window. Start it again.');
  });
  if (!response.ok) throw new Error(((await response.json()) as HostError).message);
  return response.json();
}
