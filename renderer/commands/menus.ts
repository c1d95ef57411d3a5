import type { MenuModel, NativeShell } from '../../main/host-types.ts';
import { t } from '../language/wording.ts';
import type { App } from '../model/app.ts';
import { skippableName } from '../model/names.ts';
import { toggleSkippable } from './actions.ts';
import { type Command, labelOf } from './command.ts';
import { COMMANDS, MENUS } from './command-table.ts';
import { keysOf } from './key-map.ts';

/** One command for each switch of the open book, unless the producer hid it. */
function switchCommands({ book }: App): Command[] {
  const shown = book?.skippables.filter(({ hidden }) => !hidden) ?? [];
  return shown.map((skippable) => ({
    id: `switch:${skippable.id}`,
    label: 'Read: {name}',
    values: { name: skippableName(skippable) },
    isChecked: () => book?.isOn(skippable) ?? false,
    run: (app) => void (book && toggleSkippable(book, app, skippable)),
  }));
}

export function allCommands(app: App): Command[] {
  return [...COMMANDS, ...switchCommands(app)];
}

export function menuModels(app: App): MenuModel[] {
  return Object.entries<readonly Command[]>(MENUS).map(([menu, commands]) => ({
    label: t(menu as keyof typeof MENUS),
    items: [...commands, ...(menu === 'Listen' ? switchCommands(app) : [])].map((command) => ({
      id: command.id,
      label: labelOf(command),
      chord: keysOf(command, app.preferences.keys).chord,
      startsGroup: command.startsGroup,
      checked: command.isChecked?.(app),
    })),
  }));
}

export function runMenuItem(app: App, id: string): void {
  allCommands(app)
    .find((command) => command.id === id)
    ?.run(app);
}

export function connectNativeMenus(app: App, shell: NativeShell): void {
  let shown = '';
  app.subscribe(() => {
    const menus = menuModels(app);
    if (JSON.stringify(menus) !== shown) shell.setMenus(menus);
    shown = JSON.stringify(menus);
  });
  shell.onCommand((id) => runMenuItem(app, id));
}
