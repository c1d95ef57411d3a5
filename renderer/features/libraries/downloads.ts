import { signal } from '@preact/signals-core';
import { html, nothing, type TemplateResult } from 'lit';
import { delay } from '../../base/waiting.ts';
import { dialogs } from '../../services/dialogs.ts';
import { messages } from '../../services/messages.ts';
import { shelfLoans } from '../../services/shelf-loans.ts';
import { askStore } from '../../services/store-client.ts';
import { books } from '../../session/books.ts';
import { t } from './strings.ts';

const PROGRESS_EVERY_MS = 500;
const percent = signal<number | undefined>(undefined);

/** The book opens as soon as it can be played, unless the reader has gone on to something else by then. */
export async function download(
  name: string,
  { id, title }: { id: string; title: string },
  loadLibraries: () => Promise<void>,
): Promise<void> {
  const before = books.current;
  messages.say(t('Fetching {title}…', { title }));
  const borrowing = askStore('POST store/libraries/borrow', { name, id });
  const following = followDownloads(borrowing);
  const path = await borrowing.finally(loadLibraries);
  if (books.current === before && dialogs.isEmpty) await books.open(path);
  await following;
  await loadLibraries();
  if (shelfLoans.value.some((loan) => loan.path === path && loan.isWhole))
    messages.sayNews(t('{title} is all on the computer, and plays with no network.', { title }));
}

async function followDownloads(borrowing: Promise<unknown>): Promise<void> {
  let isAsking = true;
  void borrowing
    .catch(() => {})
    .then(() => {
      isAsking = false;
    });
  for (let isBusy = true; isBusy; ) {
    await delay(PROGRESS_EVERY_MS);
    const wasAsking = isAsking;
    const shares = await askStore('GET store/libraries/progress', {}).catch(() => []);
    percent.value = shares.length > 0 ? Math.floor(100 * Math.min(...shares)) : undefined;
    isBusy = wasAsking || shares.length > 0;
  }
}

const downloadWording = (): string | undefined =>
  percent.value === undefined ? undefined : t('Downloading… {percent}%', { percent: percent.value });

export function renderDownloads(): TemplateResult | typeof nothing {
  return percent.value === undefined ? nothing : html`<p class="toast">${downloadWording()}</p>`;
}
