import { expect, test } from 'vitest';
import { menuTemplate } from '../../main/electron/native-menu.ts';

const MENUS = [{ label: 'Listen', items: [{ id: 'play', label: 'Play & pause', chord: 'Ctrl+2' }] }];

test('a native menu item shows its chord, and runs its command', () => {
  const ran: string[] = [];
  const [item] = menuTemplate(MENUS, (id) => ran.push(id))[2].submenu;
  expect(item).toMatchObject({
    label: 'Play && pause',
    accelerator: 'CommandOrControl+2',
  });
  item.click();
  expect(ran).toEqual(['play']);
});

test('macOS gets the menus that make Quit, Copy and Paste work', () => {
  expect(menuTemplate(MENUS, () => {}).map(({ role }) => role)).toEqual([
    'appMenu',
    'editMenu',
    undefined,
    'windowMenu',
  ]);
});
