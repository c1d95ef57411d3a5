import type { Notice } from '../../player-core/playback/notice.ts';
import type { Unit } from '../../player-core/playback/player-command.ts';
import { language, t } from '../language/wording.ts';
import { playCue } from '../sound/short-sounds.ts';
import type { Sayable } from '../speech/self-voicing.ts';
import type { App } from './app.ts';
import { pageName } from './names.ts';
import { whereaboutsLabels, wordNotice } from './notice-wording.ts';
import type { OpenBook } from './open-book.ts';
import { spokenTime } from './spoken-time.ts';

/** Decides how each notice reaches the reader. Where the narrator answers a command, nothing speaks over it. */
export function handleNotice(notice: Notice, book: OpenBook, app: App): void {
  const { messages } = app;
  if (['arrived', 'start-of-book', 'escaped', 'cell', 'item', 'word', 'character'].includes(notice.kind))
    book.textPane?.follow();
  if (notice.kind === 'end-of-book' || notice.kind === 'halted') app.sleepTimer.noteHalt();
  switch (notice.kind) {
    case 'external-link':
      askAboutLink(notice.url, app);
      return;
    case 'arrived':
      if (!book.isPlaying) void tellOfArrival(notice.by, book, app);
      return;
    case 'halted':
      return;
    case 'entered':
    case 'left':
      app.speaker.wake();
      playCue(notice.kind);
      return;
  }
  const text = wordNotice(notice, book.summary.navigation);
  if (notice.kind === 'problem' || notice.kind === 'failure') messages.warn(text);
  else if (book.isPlaying && ['escaped', 'cell', 'item'].includes(notice.kind)) messages.show(text);
  else messages.say(text, voicingOf(notice, text, book));
  if (!book.isPlaying && ['start-of-book', 'end-of-book', 'escaped', 'item'].includes(notice.kind))
    void book.textPane?.placeCursor();
}

/** Z39.86 §8.4.4: what the producer has recorded comes before the synthetic voice. */
function voicingOf(notice: Notice, text: string, book: OpenBook): Sayable[] {
  switch (notice.kind) {
    case 'whereabouts':
      return whereaboutsLabels(notice).map((label) => label.audio ?? label.text);
    case 'escaped': {
      const recording = notice.structure.label?.audio;
      return recording ? [t('Out of: {name}.', { name: '' }), recording] : [text];
    }
    case 'cell':
      // The Player reads the cell itself.
      return notice.isRead ? [] : [text];
    case 'word':
      return [{ words: text, language: book.summary.metadata.language ?? language() }];
    default:
      return [text];
  }
}

/** A screen reader speaks the phrase that its cursor lands on, so nothing more is announced then. */
async function tellOfArrival(by: Unit | undefined, book: OpenBook, app: App): Promise<void> {
  const { status, heading, page } = book;
  const label = by?.kind === 'heading' ? heading?.label : by?.kind === 'page' ? page?.label : undefined;
  const text = await describeArrival(by, book);
  const isRecorded = book.summary.metadata.hasAudio && !app.preferences.syntheticVoice && by?.kind !== 'time';
  const recording = isRecorded && status ? (label?.audio ?? { ref: status.state.at.ref }) : undefined;
  const isStale = (): boolean => book.isPlaying || book.status?.state.at.ref !== status?.state.at.ref;
  if (isStale()) return;
  app.selfVoicing.say([recording ?? text]);
  const hasMoved = await book.textPane?.placeCursor();
  if (!isStale() && (!hasMoved || by?.kind === 'time')) app.messages.announce(text, []);
}

function askAboutLink(url: string, app: App): void {
  // Shown as the browser will read it, so that look-alike letters and hidden characters stand out.
  const address = URL.parse(url)?.href;
  if (!address) {
    app.messages.say(t('This link is not a valid address.'));
    return;
  }
  const onYes = (): unknown => open(address, '_blank', 'noopener,noreferrer');
  app.showDialog({
    name: 'confirm',
    question: t('Open this link outside Bellis?'),
    detail: address,
    yes: t('Open the link'),
    no: t('Cancel'),
    onYes,
  });
}

async function describeArrival(by: Unit | undefined, book: OpenBook): Promise<string> {
  const { status, heading, page } = book;
  if (by?.kind === 'heading' && heading?.label.text) return heading.label.text;
  if (by?.kind === 'page' && page) return pageName(page.label.text);
  const words = by?.kind === 'time' || !status?.text ? '' : await book.text.wordsOf(status.text);
  return (
    words || [by ? '' : heading?.label.text, spokenTime(status?.elapsed ?? 0)].filter(Boolean).join(', ')
  );
}
