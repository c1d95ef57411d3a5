import type { MenuModel, NativeShell } from '../../main/host/host-types.ts';
import type { App } from '../model/app.ts';
import { skippableName } from '../model/names.ts';
import { toggleSkippable } from './actions.ts';
import type { Command } from './command.ts';
import { COMMANDS, MENUS } from './command-table.ts';

/** One command for each switch of the open book, unless the producer hid it. */
function switchCommands({ book }: App): Command[] {
  const shown = book?.skippables.filter(({ hidden }) => !hidden) ?? [];
  return shown.map((skippable) => ({
    id: `switch:${skippable.id}`,
    label: `Read: ${skippableName(skippable)}`,
    isChecked: () => book?.isOn(skippable) ?? false,
    run: (app) => void (book && toggleSkippable(book, app, skippable)),
  }));
}

export function menuModels(app: App): MenuModel[] {
  return Object.entries<readonly Command[]>(MENUS).map(([menu, commands]) => ({
    label: menu,
    items: [...commands, ...(menu === 'Listen' ? switchCommands(app) : [])].map(
      ({ id, label, chord, startsGroup, isChecked }) => ({
        id,
        label,
        chord,
        startsGroup,
        checked: isChecked?.(app),
      }),
    ),
  }));
}

export function runMenuItem(app: App, id: string): void {
  [...COMMANDS, ...switchCommands(app)].find((command) => command.id === id)?.run(app);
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
