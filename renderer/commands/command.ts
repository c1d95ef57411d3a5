import type { PlayerCommand } from '../../player-core/playback/player-command.ts';
import type { App } from '../model/app.ts';
import type { DialogRequest } from '../model/dialog-request.ts';
import type { OpenBook } from '../model/open-book.ts';
import type { Toggle } from '../model/preferences.ts';

export interface Command {
  readonly id: string;
  readonly label: string;
  /** A line comes before it in its menu. */
  readonly startsGroup?: boolean;
  /** Gets through a screen reader's browse mode, and works wherever the focus is. */
  readonly chord?: string;
  /** Works unless the focused control has its own use for it. */
  readonly plainKey?: string;
  /** Holding the key down repeats it. */
  readonly repeats?: boolean;
  /** For a command that turns something on and off. */
  isChecked?(app: App): boolean;
  run(app: App): void;
}

type Run = Command['run'];

export function withBook(run: (book: OpenBook, app: App) => unknown): Run {
  return (app) => void (app.book ? run(app.book, app) : app.messages.say('No book is open.'));
}

export function sends(command: PlayerCommand): Run {
  return withBook((book) => book.send(command));
}

export function shows(dialog: DialogRequest): Run {
  return (app) => app.showDialog({ ...dialog });
}

export function showsForBook(dialog: DialogRequest): Run {
  return withBook((_, app) => app.showDialog({ ...dialog }));
}

export function toggles(name: Toggle, label: string): Pick<Command, 'label' | 'isChecked' | 'run'> {
  return {
    label,
    isChecked: (app) => app.preferences[name],
    run(app) {
      app.prefer({ [name]: !app.preferences[name] });
      app.messages.say(`${label}: ${app.preferences[name] ? 'on' : 'off'}.`);
    },
  };
}
