import type { PlayerCommand } from '../../player-core/playback/player-command.ts';
import type { Wording } from '../language/wording.ts';
import { t } from '../language/wording.ts';
import type { App } from '../model/app.ts';
import type { DialogRequest } from '../model/dialog-request.ts';
import type { OpenBook } from '../model/open-book.ts';
import type { Preferences, Toggle } from '../model/preferences.ts';

export interface Command {
  readonly id: string;
  readonly label: Wording;
  /** For the blanks of the label. */
  readonly values?: Readonly<Record<string, string>>;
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

export function labelOf({ label, values }: Command): string {
  return t(label, values);
}

export function withBook(run: (book: OpenBook, app: App) => unknown): Run {
  return (app) => void (app.book ? run(app.book, app) : app.messages.say(t('No book is open.')));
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

export function toggles(name: Toggle, label: Wording): Pick<Command, 'label' | 'isChecked' | 'run'> {
  return {
    label,
    isChecked: (app) => app.preferences[name],
    run(app) {
      app.prefer({ [name]: !app.preferences[name] });
      confirmSwitch(app, label, app.preferences[name]);
    },
  };
}

export function togglesView(
  view: Preferences['view'],
  label: Wording,
): Pick<Command, 'label' | 'isChecked' | 'run'> {
  return {
    label,
    isChecked: (app) => app.preferences.view === view,
    run(app) {
      app.prefer({ view: app.preferences.view === view ? 'text' : view });
      confirmSwitch(app, label, app.preferences.view === view);
    },
  };
}

export function confirmSwitch(app: App, label: Wording, isOn: boolean): void {
  app.messages.say(t(isOn ? '{name}: on.' : '{name}: off.', { name: t(label) }));
}
