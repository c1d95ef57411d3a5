import type { Direction, Unit } from '../../player-core/playback/player-command.ts';
import type { App } from '../model/app.ts';
import { focusPane, toggleContents } from './panes.ts';

export const MENUS = ['Book', 'Listen', 'Go', 'View', 'Help'] as const;

export interface Command {
  readonly id: string;
  readonly label: string;
  readonly menu: (typeof MENUS)[number];
  readonly startsGroup?: boolean;
  /** Gets through a screen reader's browse mode, and works wherever the focus is. */
  readonly chord?: string;
  /** Works unless the focused control has its own use for it. */
  readonly plainKey?: string;
  /** Holding the key down repeats it. */
  readonly repeats?: boolean;
  run(app: App): void;
}

const VOLUME_STEP = 0.1;

function move(unit: Unit, direction: Direction): Pick<Command, 'menu' | 'repeats' | 'run'> {
  return { menu: 'Go', repeats: true, run: (app) => app.book?.move(unit, direction) };
}

function changeVolume(app: App, step: number): void {
  app.setVolume(app.volume + step);
  app.messages.say(`Volume ${Math.round(app.volume * 100)}%`);
}

/** The one table behind the keys, the menus, the buttons and the help. */
export const COMMANDS = [
  { id: 'open', label: 'Open a book…', menu: 'Book', chord: 'Ctrl+O', run: (app) => app.showDialog('open') },
  {
    id: 'play',
    label: 'Play or pause',
    menu: 'Listen',
    chord: 'Ctrl+2',
    plainKey: 'Space',
    run: (app) => app.book?.send({ kind: 'play-or-pause' }),
  },
  {
    id: 'louder',
    label: 'Louder',
    menu: 'Listen',
    startsGroup: true,
    chord: 'F8',
    plainKey: 'Ctrl+Up',
    repeats: true,
    run: (app) => changeVolume(app, VOLUME_STEP),
  },
  {
    id: 'quieter',
    label: 'Quieter',
    menu: 'Listen',
    chord: 'Shift+F8',
    plainKey: 'Ctrl+Down',
    repeats: true,
    run: (app) => changeVolume(app, -VOLUME_STEP),
  },
  {
    id: 'previous-phrase',
    label: 'Previous phrase',
    chord: 'Ctrl+1',
    plainKey: 'Left',
    ...move({ kind: 'phrase' }, -1),
  },
  {
    id: 'next-phrase',
    label: 'Next phrase',
    chord: 'Ctrl+3',
    plainKey: 'Right',
    ...move({ kind: 'phrase' }, 1),
  },
  {
    id: 'previous-unit',
    label: 'Previous heading',
    chord: 'Ctrl+4',
    plainKey: 'Up',
    ...move({ kind: 'heading' }, -1),
  },
  {
    id: 'next-unit',
    label: 'Next heading',
    chord: 'Ctrl+6',
    plainKey: 'Down',
    ...move({ kind: 'heading' }, 1),
  },
  {
    id: 'previous-page',
    label: 'Previous page',
    chord: 'Ctrl+7',
    plainKey: 'Ctrl+Left',
    ...move({ kind: 'page' }, -1),
  },
  {
    id: 'next-page',
    label: 'Next page',
    chord: 'Ctrl+9',
    plainKey: 'Ctrl+Right',
    ...move({ kind: 'page' }, 1),
  },
  { id: 'contents', label: 'Show or hide the contents', menu: 'View', chord: 'Ctrl+E', run: toggleContents },
  { id: 'next-pane', label: 'Next pane', menu: 'View', chord: 'F6', run: () => focusPane(1) },
  { id: 'previous-pane', label: 'Previous pane', menu: 'View', chord: 'Shift+F6', run: () => focusPane(-1) },
  { id: 'keys', label: 'Keys…', menu: 'Help', chord: 'F1', run: (app) => app.showDialog('keys') },
  {
    id: 'welcome',
    label: 'Open the welcome book',
    menu: 'Help',
    run: (app) => void (app.about && app.openOrWarn(app.about.welcomeBook)),
  },
] as const satisfies readonly Command[];

export type CommandId = (typeof COMMANDS)[number]['id'];

export function allCommands(): readonly Command[] {
  return COMMANDS;
}

export function commandById(id: CommandId): Command {
  return allCommands().find((command) => command.id === id) as Command;
}
