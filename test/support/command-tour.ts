import type { Page } from '@playwright/test';
import { pageIdle } from './page-idle.ts';

export interface MenuCommand {
  readonly menu: string;
  readonly label: string;
  /** As `aria-keyshortcuts` has it, which is also how Playwright names a key. */
  readonly chord?: string;
}

/** Every command that the menus have now. They are drawn from the registry, so a new command is among them. */
export async function commandsInMenus(page: Page): Promise<MenuCommand[]> {
  const found: MenuCommand[] = [];
  await page.keyboard.press('F10');
  await page.keyboard.press('ArrowDown');
  for (const menu of await page.locator('.menu-title').allTextContents()) {
    const items = page.getByRole('menu', { name: menu, exact: true }).locator('.menu-item');
    await items.first().and(page.locator(':focus')).waitFor();
    const rows = await items.evaluateAll((all) =>
      all.map((item) => ({
        label: item.querySelector('span').textContent,
        chord: item.getAttribute('aria-keyshortcuts') ?? undefined,
      })),
    );
    found.push(...rows.map((row) => ({ menu, ...row })));
    await page.keyboard.press('ArrowRight');
  }
  await page.keyboard.press('F10');
  return found;
}

/** Chooses a command in its menu, and leaves the mouse where it is. */
export async function chooseInMenu(page: Page, { menu, label }: MenuCommand) {
  await page.evaluate(
    async ({ menu, label }) => {
      const named = (selector: string, name: string) =>
        [...document.querySelectorAll<HTMLElement>(selector)].find(({ textContent }) => textContent === name);
      named('.menu-title', menu).click();
      await document.querySelector('bellis-menu-bar').updateComplete;
      named('.menu-item > span', label).click();
    },
    { menu, label },
  );
}

/** The fields of the top dialog that take typed words. */
export const textFields = (page: Page) =>
  page.locator('dialog :is(textarea, input:is(:not([type]), [type=text], [type=search], [type=url]))');

/** Closes every dialog, and discards what was typed into it. */
export async function closeDialogs(page: Page) {
  const closeTop = () => {
    const buttons = [...document.querySelectorAll<HTMLElement>('dialog button')];
    const button = buttons.find(({ textContent }) => textContent === 'Discard') ?? buttons.at(-1);
    button?.click();
    return button !== undefined;
  };
  while (await page.evaluate(closeTop)) await pageIdle(page);
}

/** The commands that open a dialog with a text field, once the open book has a mark and has been checked. */
export async function commandsThatAskForText(page: Page): Promise<MenuCommand[]> {
  const all = await commandsInMenus(page);
  await pageIdle(page);
  for (const wanted of [/^Add a bookmark$/, /^Check without listening$/]) {
    await chooseInMenu(
      page,
      all.find(({ label }) => wanted.test(label)),
    );
    await pageIdle(page);
  }
  const found: MenuCommand[] = [];
  for (const command of all.filter(({ label }) => label.endsWith('…'))) {
    await chooseInMenu(page, command);
    await pageIdle(page);
    if ((await textFields(page).count()) > 0) found.push(command);
    await closeDialogs(page);
  }
  return found;
}
