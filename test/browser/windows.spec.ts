import { phrase, unrecorded } from '../support/book-parts.ts';
import { toneBook } from '../support/tone-book.ts';
import { expect, press, reading, status, statusLines, test, violations } from '../support/window.ts';

const book = await toneBook([phrase('a', { seconds: 60 })]);

test('each speed key changes the step of a voice of Windows, up to its limit, which is said', async ({
  page,
  open,
}) => {
  await page.addInitScript(() => {
    Object.defineProperty(navigator, 'platform', { value: 'Win32' });
    const voice = { name: 'Zira', voiceURI: 'Zira', lang: 'en-US', localService: true, default: true };
    globalThis.SpeechSynthesisUtterance = class {};
    // This is what Chromium's tts_win.cc hands to the voice.
    const speak = ({ rate }) => Object.assign(globalThis, { step: Math.trunc(10 * Math.log10(rate)) });
    Object.assign(speechSynthesis, { getVoices: () => [voice], speak });
  });
  await open(await toneBook([unrecorded('a', 'Some words.')]));
  const step = () => expect.poll(() => page.evaluate(() => globalThis.step));
  await press(page, 'Control+2');
  await step().toBe(0);
  // A step is a tenth of the way to three times the speed, on a scale of ratios.
  for (const [presses, wanted] of [
    [2, 1],
    [3, 2],
    [15, 6],
    [20, 10],
  ]) {
    await press(page, ...Array(presses).fill('F9'));
    await step().toBe(wanted);
  }
  await press(page, 'F9');
  // The limit is said only when the voice starts again, and by then the answer to the key may have had its time.
  await expect(statusLines(page).filter({ hasText: 'Speed' })).toHaveText(['Speed 3.05']);
  await expect(statusLines(page).filter({ hasText: 'at most three times as fast' })).toBeVisible();
  await press(page, 'Control+F9', ...Array(10).fill('Shift+F9'));
  await step().toBe(-6);
});

test('Alt goes to the menus, and Alt with a letter reaches every menu of that letter', async ({
  page,
  open,
}) => {
  await open(book);
  const opened = page.locator('[role=menubar] [aria-expanded=true]');
  await expect(reading(page)).toBeFocused();
  await press(page, 'Alt');
  await expect(page.getByRole('menuitem', { name: 'Book', exact: true })).toBeFocused();
  await press(page, 'Alt');
  await expect(reading(page)).toBeFocused();
  await press(page, 'Alt+m');
  await expect(opened).toHaveText('Move');
  await press(page, 'Alt+m');
  await expect(opened).toHaveText('Marks');
});

test('the Help menu tests the computer without stopping the book, and copies the report', async ({
  page,
  open,
  context,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write', 'microphone']);
  await open(book);
  await page.evaluate(() => {
    navigator.mediaDevices.enumerateDevices = async () => [{ kind: 'audioinput' }];
  });
  await press(page, 'Control+2', 'Alt+h', 't', 'Enter');
  await expect(page.getByRole('option', { name: /^decoder-mp3/ })).toContainText('Works', {
    timeout: 60_000,
  });
  await expect(page).toHaveTitle(/Playing/);
  expect(await violations(page)).toEqual([]);
  await press(page, 'Enter');
  await expect(status(page)).toHaveText('The report is copied.');
  expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(
    /^OK system: .*^OK microphone: It is allowed/ms,
  );
});
