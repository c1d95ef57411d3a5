import type { MenuModel, NativeShell } from '../../main/host/host-types.ts';
import type { App } from '../model/app.ts';
import { allCommands, MENUS } from './command-table.ts';

export function menuModels(): MenuModel[] {
  return MENUS.map((menu) => ({
    label: menu,
    items: allCommands()
      .filter((command) => command.menu === menu)
      .map(({ id, label, chord, startsGroup }) => ({ id, label, chord, startsGroup })),
  }));
}

export function runMenuItem(app: App, id: string): void {
  allCommands()
    .find((command) => command.id === id)
    ?.run(app);
}

export function connectNativeMenus(app: App, shell: NativeShell): void {
  shell.setMenus(menuModels());
  shell.onCommand((id) => runMenuItem(app, id));
}
