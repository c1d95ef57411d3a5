import type { Notice } from '../../player-core/playback/notice.ts';
import type { Unit } from '../../player-core/playback/player-command.ts';
import { playCue } from '../sound/short-sounds.ts';
import type { App } from './app.ts';
import { wordNotice } from './notice-wording.ts';
import type { OpenBook } from './open-book.ts';
import { spokenTime } from './spoken-time.ts';

/** Decides how each notice reaches the reader. Where the narrator answers a command, nothing speaks over it. */
export function handleNotice(notice: Notice, book: OpenBook, app: App): void {
  const { messages } = app;
  if (notice.kind === 'external-link') {
    askAboutLink(notice.url, app);
  } else if (notice.kind === 'arrived') {
    if (!book.isPlaying) void describeArrival(notice.by, book).then((text) => messages.announce(text));
  } else if (notice.kind === 'entered' || notice.kind === 'left') {
    playCue(notice.kind);
  } else {
    const text = wordNotice(notice, book.summary.navigation);
    if (notice.kind === 'problem' || notice.kind === 'failure') messages.warn(text);
    else if (book.isPlaying && ['escaped', 'cell', 'item'].includes(notice.kind)) messages.show(text);
    else messages.say(text);
  }
}

function askAboutLink(url: string, app: App): void {
  // Shown as the browser will read it, so that look-alike letters and hidden characters stand out.
  const address = URL.parse(url)?.href;
  if (!address) {
    app.messages.say('This link is not a valid address.');
    return;
  }
  const onYes = (): unknown => open(address, '_blank', 'noopener,noreferrer');
  app.showDialog({
    name: 'confirm',
    question: 'Open this link outside Bellis?',
    detail: address,
    yes: 'Open the link',
    no: 'Cancel',
    onYes,
  });
}

async function describeArrival(by: Unit | undefined, book: OpenBook): Promise<string> {
  const { status, heading, page } = book;
  if (by?.kind === 'heading' && heading?.label.text) return heading.label.text;
  if (by?.kind === 'page' && page) return `Page ${page.label.text}`;
  const words = by?.kind === 'time' || !status?.text ? '' : await book.text.wordsOf(status.text);
  return (
    words || [by ? '' : heading?.label.text, spokenTime(status?.elapsed ?? 0)].filter(Boolean).join(', ')
  );
}
