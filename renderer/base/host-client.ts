import { signal } from '@preact/signals-core';
import type { HostCalls, HostError, NativeShell, SpokenTitle, Start } from '../../main/host-types.ts';
import { CodedError, coded, unpackError } from '../../player-core/book/index.ts';
import type { AudioNote } from '../../player-core/store/index.ts';

export type Takes<Name extends keyof HostCalls> = HostCalls[Name]['takes'];
export type Gives<Name extends keyof HostCalls> = HostCalls[Name]['gives'];

/** Undefined in the loopback shell. It is read once, before any book can put an element of that id on the page. */
export const nativeShell = (globalThis as { bellisShell?: NativeShell }).bellisShell;

/** What the host said of itself when the window started. */
export const about = signal<Start | undefined>(undefined);

/** The host found the request itself at fault, so sending it again cannot help. */
export class RefusedRequest extends CodedError {}

/** The host has ended. One that is started again has another address, so this page cannot reach that either. */
export class HostGone extends CodedError {
  constructor() {
    super(coded('Bellis is no longer running behind this window. Start it again.'));
  }
}

/** A browser lets requests outlive their page only up to 64 KB in all. */
const LONGEST_LASTING_BODY = 15_000;

/** The values go in the body, unless that is a file or the method has none. */
export async function askHost<Name extends keyof HostCalls>(
  name: Name,
  values: Takes<Name>,
  file?: Blob | Uint8Array,
): Promise<Gives<Name>> {
  const [method, path = ''] = name.split(' ');
  const json = method === 'POST' && !file ? JSON.stringify(values) : undefined;
  const response = await requestHost(json ? `api/${path}` : urlOf(path, values as Record<string, string>), {
    method,
    body: json ?? (file as BodyInit | undefined),
    // This is how the last changes are saved as a browser window closes. Electron waits for them instead.
    keepalive: !nativeShell && json !== undefined && json.length < LONGEST_LASTING_BODY,
  });
  return response.json();
}

/** Rejects with the host's own error where the answer is no success. */
export async function requestHost(url: string, request: RequestInit): Promise<Response> {
  const response = await fetch(url, request).catch(hostGone);
  if (response.ok) return response;
  // Whatever has the port by now does not answer in JSON.
  const error: HostError = await response.json().catch(hostGone);
  throw error.kind === 'bad-request' ? new RefusedRequest(error.coded) : unpackError(error);
}

function hostGone(): never {
  throw new HostGone();
}

export function labelUrl({ folder, src, begin, end }: SpokenTitle): string {
  return urlOf('label', { folder, src, begin: String(begin), end: String(end ?? 0) });
}

export function libraryLabelUrl(name: string, token: string): string {
  return urlOf('library-label', { name, token });
}

export function coverUrl(book: string, path: string): string {
  return urlOf('store/shelf/cover', { book, path });
}

export function audioNoteUrl(note: AudioNote): string {
  return urlOf('store/marks/audio', { note: JSON.stringify(note) });
}

function urlOf(path: string, query: Record<string, string>): string {
  return `api/${path}?${new URLSearchParams(query)}`;
}
