import type { NamedSkippable } from '../../player-core/playback/namer.ts';
import type { Direction, PlayerCommand } from '../../player-core/playback/player-command.ts';
import type { App } from '../model/app.ts';
import { capitalised, skippableName, speedName, unitName } from '../model/names.ts';
import type { OpenBook } from '../model/open-book.ts';

/** What the commands do that take more than one line. */

const VOLUME_STEP = 0.1;

export function changeVolume(app: App, direction: Direction): void {
  const volume = Math.round((app.preferences.volume + direction * VOLUME_STEP) * 100) / 100;
  app.prefer({ volume: Math.max(0, Math.min(1, volume)) });
  app.messages.say(`Volume ${Math.round(app.preferences.volume * 100)}%`);
}

export async function changeSpeed(book: OpenBook, app: App, command: PlayerCommand): Promise<void> {
  await book.send(command);
  app.messages.say(`Speed ${speedName(book.speed)}`);
}

export function chooseUnit(book: OpenBook, app: App, direction: Direction): void {
  const { units } = book;
  book.unit = units.at((units.indexOf(book.unit) + direction) % units.length) ?? book.unit;
  app.messages.say(capitalised(unitName(book.unit, book.summary.navigation)));
}

export async function toggleSkippable(book: OpenBook, app: App, skippable: NamedSkippable): Promise<void> {
  const on = !book.isOn(skippable);
  await book.send({ kind: 'switch', id: skippable.id, on });
  app.messages.say(`${skippableName(skippable)}: ${on ? 'read' : 'skipped'}.`);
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
  else app.messages.say('There is no picture here.');
}

export async function addNote(book: OpenBook, app: App): Promise<void> {
  await book.send({ kind: 'pause' });
  app.showDialog({ name: 'edit-mark', mark: await book.marks.bookmarkHere() });
}
