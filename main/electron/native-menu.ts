import type { MenuItemConstructorOptions } from 'electron';
import type { MenuItemModel, MenuModel } from '../host-types.ts';

/**
 * The menus of macOS. Elsewhere the page has its own. The page handles every key, so accelerators are there to be seen.
 * macOS passes a key to the menu only if the page has not called preventDefault on it.
 */
export function menuTemplate(
  menus: readonly MenuModel[],
  run: (id: string) => void,
): MenuItemConstructorOptions[] {
  const itemsOf = ({
    id,
    label,
    chord,
    checked,
    startsGroup,
  }: MenuItemModel): MenuItemConstructorOptions[] => [
    ...(startsGroup ? [{ type: 'separator' } as const] : []),
    {
      label: label.replaceAll('&', '&&'),
      type: checked === undefined ? 'normal' : 'checkbox',
      checked,
      // A reader may choose a key of any script, and an accelerator must be ASCII.
      accelerator: chord && /^[!-~]+$/.test(chord) ? chord.replace('Ctrl', 'CommandOrControl') : undefined,
      click: () => run(id),
    },
  ];
  const own = menus.map(({ label, items }) => ({ label, submenu: items.flatMap(itemsOf) }));
  return [{ role: 'appMenu' }, { role: 'editMenu' }, ...own, { role: 'windowMenu' }];
}
