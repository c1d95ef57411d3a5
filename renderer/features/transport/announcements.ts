import type { Notice, PlayerState, PlayerStatus, Unit } from '../../../player-core/playback/index.ts';
import { playCue } from '../../audio/short-sounds.ts';
import { VOICE_TROUBLE } from '../../audio/voices.ts';
import { language, spokenTime } from '../../base/translation.ts';
import { delay } from '../../base/waiting.ts';
import { messages, type Sayable } from '../../services/messages.ts';
import type { BookSession } from '../../session/book-session.ts';
import { pageName } from '../../session/names.ts';
import { whereaboutsLabels, wordNotice, wordWait } from './notice-wording.ts';
import { t } from './strings.ts';

const READING_FAILURE = 'reading failure';
const BOOK_PROBLEM = 'book problem';
const LOOK_FOR_FILE_MS = 2000;

function causeInFile(file: string): string {
  return `the file ${file}`;
}

/** The files that the reading has moved on in, which must therefore be there. */
function filesHeard(before: PlayerStatus | undefined, { state, files }: PlayerStatus): readonly string[] {
  const hasPlayedOn =
    before?.state.kind === 'playing' &&
    state.kind === 'playing' &&
    state.at.timeOffset > before.state.at.timeOffset;
  return hasPlayedOn ? files.filter((file) => before.files.includes(file)) : [];
}

/** A file that is there and still cannot be read keeps its warning until it is heard. */
async function endWarningWhenBack(file: string, wasMissing: boolean, session: BookSession): Promise<void> {
  const cause = causeInFile(file);
  if (!wasMissing && (await session.player.canReach(file))) return;
  do await delay(LOOK_FOR_FILE_MS);
  while (!session.hasEnded && messages.hasWarning(cause) && !(await session.player.canReach(file)));
  if (!session.hasEnded) messages.endWarnings(cause);
}

function warnOfProblem(
  text: string,
  problem: Extract<Notice, { kind: 'problem' }>,
  session: BookSession,
): void {
  const { file, wasMissing = false } = problem;
  const isNew = file !== undefined && !messages.hasWarning(causeInFile(file));
  messages.warn(text, BOOK_PROBLEM, file && causeInFile(file));
  // A worker that fails is told of by the session.
  if (isNew) endWarningWhenBack(file, wasMissing, session).catch(() => {});
}

/** Tells the reader what the Player of a book has to say, and what it is waiting for. */
export function announceEvents(session: BookSession): void {
  let lastStatus: PlayerStatus | undefined;
  let lastState: PlayerState['kind'] | undefined;
  session.onEnd(() => {
    messages.endWarnings(READING_FAILURE);
    messages.endWarnings(BOOK_PROBLEM);
  });
  session.listen((event) => {
    if (event.kind === 'notice') return announceNotice(event.notice, session);
    for (const file of filesHeard(lastStatus, event.status)) messages.endWarnings(causeInFile(file));
    lastStatus = event.status;
    const { state } = event.status;
    const wait = state.kind === lastState ? undefined : wordWait(state, session.summary.metadata);
    // The Player itself plays a recorded request for a disc.
    const isRecorded = state.kind === 'needs-media' && state.unit?.message?.audio;
    // A failure that stopped the reading is told again if it still holds.
    if (state.kind === 'playing' && lastState !== 'playing') messages.endWarnings(READING_FAILURE);
    if (wait) messages.announce(wait, isRecorded ? [] : [wait]);
    lastState = state.kind;
  });
}

let turnOfLastPlace: number | undefined;

/** Quick keys may all be pressed before the first is answered. Each place then still takes over from the last. */
function outdateLastPlace(): void {
  if (turnOfLastPlace === messages.turn) messages.beginTurn();
  turnOfLastPlace = messages.turn;
}

/** Decides how each notice reaches the reader. Where the narrator answers a command, nothing speaks over it. */
function announceNotice(notice: Notice, session: BookSession): void {
  if (['arrived', 'start-of-book', 'escaped', 'cell', 'item', 'word', 'character'].includes(notice.kind))
    session.textPane?.follow();
  switch (notice.kind) {
    case 'arrived':
      if (session.isPlaying) return;
      if (notice.text) {
        outdateLastPlace();
        messages.say(notice.text, [
          { words: notice.text, language: session.summary.metadata.language ?? language() },
        ]);
      } else announceArrival(notice.by, session).catch(messages.warnOf);
      return;
    case 'external-link':
    case 'halted':
      return;
    case 'entered':
    case 'left':
      playCue(notice.kind);
      return;
  }
  const text = wordNotice(notice, session.summary.navigation);
  const narratedFor = 'narratedFor' in notice ? notice.narratedFor : undefined;
  if (['cell', 'item', 'word', 'character'].includes(notice.kind)) outdateLastPlace();
  if (narratedFor && notice.kind === 'word') messages.show(text);
  else if (narratedFor) void sayAfterNarrator(text, narratedFor, session);
  else if (notice.kind === 'problem' && notice.isRemark) messages.sayNews(text);
  else if (notice.kind === 'problem') warnOfProblem(text, notice, session);
  else if (notice.kind === 'voice-slow' || notice.kind === 'voice-failed')
    messages.warn(text, BOOK_PROBLEM, VOICE_TROUBLE);
  else if (notice.kind === 'failure') messages.warn(text, READING_FAILURE);
  else if (session.isPlaying && ['escaped', 'cell', 'item'].includes(notice.kind)) messages.show(text);
  else messages.say(text, voicingOf(notice, text, session));
  if (!session.isPlaying && ['start-of-book', 'end-of-book', 'escaped', 'item'].includes(notice.kind))
    void session.textPane?.placeCursor();
}

async function sayAfterNarrator(text: string, seconds: number, session: BookSession): Promise<void> {
  const before = session.status.value?.state.at;
  await delay(1000 * seconds);
  const { at } = session.status.value?.state ?? {};
  if (!session.isPlaying && at?.ref === before?.ref && at?.timeOffset === before?.timeOffset)
    messages.say(text, [text]);
}

/** Z39.86 §8.4.4: what the producer has recorded comes before the synthetic voice. */
function voicingOf(notice: Notice, text: string, session: BookSession): Sayable[] {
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
      return [{ words: text, language: session.summary.metadata.language ?? language() }];
    default:
      return [text];
  }
}

/** A screen reader speaks the phrase that its cursor lands on, so nothing more is announced then. */
async function announceArrival(by: Unit | undefined, session: BookSession): Promise<void> {
  const { heading, page } = session;
  const status = session.status.value;
  const label = by?.kind === 'heading' ? heading?.label : by?.kind === 'page' ? page?.label : undefined;
  const text = await describeArrival(by, session);
  const isRecorded =
    session.summary.metadata.hasAudio && !status?.settings.syntheticVoice && by?.kind !== 'time';
  const recording = isRecorded && status ? (label?.audio ?? { ref: status.state.at.ref }) : undefined;
  const isStale = (): boolean =>
    session.isPlaying || session.status.value?.state.at.ref !== status?.state.at.ref;
  if (isStale()) return;
  outdateLastPlace();
  messages.voice([recording ?? text]);
  const hasMoved = await session.textPane?.placeCursor();
  if (!isStale() && (!hasMoved || by?.kind === 'time')) messages.announce(text, []);
}

async function describeArrival(by: Unit | undefined, session: BookSession): Promise<string> {
  const { heading, page } = session;
  const status = session.status.value;
  if (by?.kind === 'heading' && heading?.label.text) return heading.label.text;
  if (by?.kind === 'page' && page) return pageName(page.label.text);
  const words = by?.kind === 'time' || !status?.text ? '' : await session.text.wordsOf(status.text);
  return (
    words || [by ? '' : heading?.label.text, spokenTime(status?.elapsed ?? 0)].filter(Boolean).join(', ')
  );
}
