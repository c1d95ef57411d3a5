import type { FolderListing, HostError, NativeShell, OpenedBook, Start } from '../../main/host/host-types.ts';

/** Undefined in the loopback shell. Read once, before any book can put an element of that id on the page. */
export const nativeShell = (globalThis as { bellisShell?: NativeShell }).bellisShell;

export function fetchStart(): Promise<Start> {
  return ask('api/start');
}

export function listFolder(path: string): Promise<FolderListing> {
  return ask(`api/folder?${new URLSearchParams({ path })}`);
}

/** The URL is made absolute, because workers have another base. */
export async function locateBook(path: string): Promise<OpenedBook> {
  const book = await ask<OpenedBook>('api/books', { path });
  return { ...book, url: new URL(book.url, document.baseURI).href };
}

async function ask<Answer>(url: string, body?: unknown): Promise<Answer> {
  const init = body === undefined ? {} : { method: 'POST', body: JSON.stringify(body) };
  const response = await fetch(url, init).catch(() => {
    throw new Error('Bellis is no longer running behind this window. Start it again.');
  });
  if (!response.ok) throw new Error(((await response.json()) as HostError).message);
  return response.json();
}
