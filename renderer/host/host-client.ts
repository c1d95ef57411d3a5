import type {
  FolderListing,
  HostError,
  Located,
  NativeShell,
  SavedReport,
  SpokenTitle,
  Start,
  StoreAnswer,
} from '../../main/host-types.ts';
import type { AudioNote } from '../../player-core/store/book-record.ts';
import { retell } from '../language/retell.ts';
import { t } from '../language/wording.ts';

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

export function askMathInWords(mathml: string, language: string): Promise<string> {
  return ask('api/math', { mathml, language });
}

export function sendReport(path: string, report: string, replaces: boolean): Promise<SavedReport> {
  return ask('api/report', { path, report, replaces });
}

export function labelUrl({ folder, src, begin, end }: SpokenTitle): string {
  return `api/label?${new URLSearchParams({ folder, src, begin: String(begin), end: String(end ?? '') })}`;
}

export function coverUrl(book: string, path: string): string {
  return `api/store/shelf/cover?${new URLSearchParams({ book, path })}`;
}

export function audioNoteUrl(note: AudioNote): string {
  return `api/store/marks/audio?${new URLSearchParams({ note: JSON.stringify(note) })}`;
}

interface Warned {
  warn(text: string): void;
}

export async function askStore<Value>(what: string, listener: Warned, body?: unknown): Promise<Value> {
  return unwrap(await ask<StoreAnswer<Value>>(`api/store/${what}`, body), listener);
}

export async function sendToStore<Value>(
  what: string,
  listener: Warned,
  content: Blob | Uint8Array,
): Promise<Value> {
  return unwrap(
    await request<StoreAnswer<Value>>(`api/store/${what}`, { method: 'POST', body: content as BodyInit }),
    listener,
  );
}

function unwrap<Value>({ value, warnings }: StoreAnswer<Value>, listener: Warned): Value {
  for (const warning of warnings) listener.warn(retell(warning));
  return value;
}

function ask<Answer>(url: string, body?: unknown): Promise<Answer> {
  const json = JSON.stringify(body);
  // A small request can outlive the page, which is how the last mark is saved on closing. Electron waits instead.
  return request(
    url,
    body === undefined ? {} : { method: 'POST', body: json, keepalive: !nativeShell && json.length < 15_000 },
  );
}

async function request<Answer>(url: string, init: RequestInit): Promise<Answer> {
  const response = await fetch(url, init).catch(() => {
    throw new Error(t('Bellis is no longer running behind this window. Start it again.'));
  });
  if (!response.ok) throw new Error(((await response.json()) as HostError).message);
  return response.json();
}
