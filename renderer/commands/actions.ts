import type { Direction, PlayerCommand } from '../../player-core/playback/player-command.ts';
import type { NamedSkippable } from '../../player-core/playback/resource-labels.ts';
import { t } from '../language/wording.ts';
import type { App } from '../model/app.ts';
import { capitalised, skippableName, speedName, unitName } from '../model/names.ts';
import type { OpenBook } from '../model/open-book.ts';
import { TEXT_SIZES } from '../model/preferences.ts';
import { confirmSwitch } from './command.ts';
import { contentsAreShown, focusNamedPane, isNarrow, toggleContents } from './panes.ts';

/** What the commands do that take more than one line. */

const VOLUME_STEP = 0.1;

export function changeVolume(app: App, direction: Direction): void {
  const volume = Math.round((app.preferences.volume + direction * VOLUME_STEP) * 100) / 100;
  app.prefer({ volume: Math.max(0, Math.min(1, volume)) });
  app.messages.say(t('Volume {percent}%', { percent: Math.round(app.preferences.volume * 100) }));
}

export async function changeSpeed(book: OpenBook, app: App, command: PlayerCommand): Promise<void> {
  await book.send(command);
  app.messages.say(t('Speed {speed}', { speed: speedName(book.speed) }));
}

export function chooseUnit(book: OpenBook, app: App, direction: Direction): void {
  const { units } = book;
  book.unit = units.at((units.indexOf(book.unit) + direction) % units.length) ?? book.unit;
  app.messages.say(capitalised(unitName(book.unit, book.summary.navigation)));
}

export async function toggleSkippable(book: OpenBook, app: App, skippable: NamedSkippable): Promise<void> {
  const on = !book.isOn(skippable);
  await book.send({ kind: 'switch', id: skippable.id, on });
  const wording = on ? '{name}: read.' : '{name}: skipped.';
  const recording = skippable.label?.audio;
  app.messages.say(
    t(wording, { name: skippableName(skippable) }),
    recording && [recording, t(wording, { name: '' })],
  );
}

/** The picture of the current phrase, or else the first one on the screen. */
export function enlargePicture(book: OpenBook, app: App): void {
  const reading = document.querySelector('[data-reading]');
  const own = reading?.closest('img') ?? (reading?.closest('figure') ?? reading)?.querySelector('img');
  const isOnScreen = (image: Element): boolean => {
    const { top, bottom } = image.getBoundingClientRect();
    return bottom > 0 && top < innerHeight;
  };
  const image = own ?? [...document.querySelectorAll<HTMLImageElement>('.book-text img')].find(isOnScreen);
  const timed = own ? undefined : book.status?.image;
  if (timed) app.showDialog({ name: 'picture', url: book.urlOf(timed), description: '' });
  else if (image) app.showDialog({ name: 'picture', url: image.src, description: image.alt });
  else app.messages.say(t('There is no picture here.'));
}

export async function addNote(book: OpenBook, app: App): Promise<void> {
  await book.send({ kind: 'pause' });
  app.showDialog({ name: 'edit-mark', mark: await book.marks.bookmarkHere() });
}

/** The narrator confirms play. A pause is confirmed by the phrase that the cursor lands on, or else in a word. */
export async function playOrPause(app: App): Promise<void> {
  const { book } = app;
  if (!book) return app.resumeLast();
  await book.send({ kind: 'play-or-pause' });
  if (book.status?.state.kind !== 'paused') return;
  const hasMoved = await book.textPane?.placeCursor();
  if (!hasMoved && !book.isPlaying) app.messages.announce(t('Paused'), []);
}

export async function returnToPhrase(book: OpenBook, app: App): Promise<void> {
  if (app.dialog) app.showDialog(undefined);
  if (isNarrow() && contentsAreShown(app)) toggleContents(app);
  // The dialog gives the focus back as it goes.
  await new Promise((resolve) => setTimeout(resolve));
  const hasMoved = await book.textPane?.placeCursor(true);
  if (!book.textPane || !book.status?.text) focusNamedPane('reading');
  if (!book.status?.text) return book.send({ kind: 'where-am-i' });
  const words = await book.text.wordsOf(book.status.text);
  if (book.isPlaying) return;
  if (hasMoved) app.selfVoicing.say([words]);
  else app.messages.announce(words);
}

export function readFromCursor(book: OpenBook): void {
  if (book.textPane) book.textPane.readFromCursor();
  else void book.send({ kind: 'play' });
}

export async function copyPhrase({ status, text }: OpenBook, app: App): Promise<void> {
  const words = status?.text && (await text.wordsOf(status.text));
  if (words) await navigator.clipboard.writeText(words);
  app.messages.say(t(words ? 'Copied.' : 'There is no text here.'));
}

/** Zero goes back to the normal size. */
export function changeTextSize(app: App, direction: Direction | 0): void {
  const now = app.preferences.textSize;
  const next =
    direction > 0 ? TEXT_SIZES.find((size) => size > now) : TEXT_SIZES.findLast((size) => size < now);
  app.prefer({ textSize: direction === 0 ? 100 : (next ?? now) });
  app.messages.say(t('Text size {percent}%', { percent: app.preferences.textSize }));
}

/** Its own voice says the last word when it is turned off. */
export function toggleSelfVoicing(app: App): void {
  const selfVoicing = !app.preferences.selfVoicing;
  if (selfVoicing) app.prefer({ selfVoicing });
  confirmSwitch(app, 'Speak menus and messages', selfVoicing);
  if (!selfVoicing) app.prefer({ selfVoicing });
}

export function toggleKeyDescriber(app: App): void {
  app.describesKeys = !app.describesKeys;
  if (app.describesKeys) app.messages.say(t('Press any key to hear what it does. Esc ends this.'));
  else confirmSwitch(app, 'Describe keys', false);
}
