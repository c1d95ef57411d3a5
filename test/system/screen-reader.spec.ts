import { join } from 'node:path';
import type { Route } from '@playwright/test';
import { group, heading, page as pageNumber, phrase } from '../support/book-parts.ts';
import { chooseInMenu, closeDialogs, commandsThatAskForText, textFields } from '../support/command-tour.ts';
import { writeFiles } from '../support/folders.ts';
import { clickAsScreenReader, startOrca } from '../support/orca.ts';
import { openRealWindow } from '../support/real-window.ts';
import { RECORDING_RATE, test } from '../support/sound-card.ts';
import { toneBook } from '../support/tone-book.ts';
import { toneNames } from '../support/tones.ts';
import { tourShelf } from '../support/tour-book.ts';
import { expect, reading } from '../support/window.ts';

test('with Orca, a reader opens a book, listens, moves, marks, searches and never loses the place', async ({
  card,
  recording,
}) => {
  test.setTimeout(240_000);
  const { book, first } = await tourShelf();
  const orca = await startOrca(card);
  const { page, press, xdotool, close } = await openRealWindow(card, first, [
    '--force-renderer-accessibility',
  ]);
  const transcript: string[] = [];
  const after = async (key: string, expected?: RegExp) => {
    press(key);
    const said = await orca.heard(page, expected);
    transcript.push(`[${key}] ${said}`);
    return said;
  };
  // If a field goes while Orca is still handling what was typed into it, Orca says nothing of the next focus.
  const type = async (text: string) => {
    xdotool('type', text);
    await orca.heard(page);
  };
  const tones = async () => toneNames(await recording.take(), RECORDING_RATE, book.tones);
  try {
    await orca.heard(page, /\bx\b/);
    await after('ctrl+o', /Recent folder/);
    await after('Return', /first Talking book/);
    await after('Down', /walks Talking book/);
    await after('Return', /Harbour/);

    press('ctrl+2');
    await expect(reading(page)).toHaveId('a');
    expect(await orca.heard(page)).toBe('');
    expect(await after('ctrl+2', /Boats come in/)).toMatch(/^Boats come in[^|]*$/);
    expect(await tones()).toEqual(['Harbour', 'a']);
    await after('Down', /Gulls follow them/);

    expect((await after('ctrl+6', /Meadow heading level 1/)).match(/Meadow/g)).toHaveLength(1);
    await after('ctrl+g', /Go to a page dialog.*Page entry/);
    await type('12');
    await after('Return', /page break 12/);
    await after('ctrl+i', /^Meadow\. Page 12\. .* read, .* left\.$/);
    expect(await after('ctrl+d', /Bookmark/)).toBe('Bookmark added.');
    await after('h', /Summit heading/);
    await after('ctrl+j', /page break 12/);
    await after('F6', /Play push button/);
    await after('ctrl+j', /page break 12/);
    expect(await tones()).toEqual([]);

    await after('ctrl+f', /Find dialog/);
    await type('QUINCE');
    await after('Return', /1 result.*A quince ripens.*Meadow, page 12/);
    await after('Return');
    await expect(reading(page)).toHaveId('c');
    await after('ctrl+2', /A quince ripens/);
    expect(await tones()).toEqual(['c']);

    await after('ctrl+comma', /Settings dialog.*pitch follow the speed check box not checked/);
    await after('Escape', /A quince ripens/);
    await after('shift+h', /Meadow heading/);
    await after('ctrl+Return');
    await expect(reading(page)).toHaveId('b');
    expect(await tones()).toEqual(['Meadow', 'b']);

    // Chromium makes the same click for a screen reader on every system. It must pause, and not lead back to Meadow.
    clickAsScreenReader(card, 'Meadow');
    await orca.heard(page, /Larks sing/);
    await expect(page).toHaveTitle(/Paused/);
    await expect(reading(page)).toHaveId('b');

    await after('ctrl+shift+o', /Walks/);
    press('F5');
    await expect(page).toHaveTitle(/Walks – Playing/);
    expect((await orca.heard(page)).length).toBeLessThan(80);
    await after('ctrl+2', /Larks sing/);
    expect(await tones()).toEqual(['b']);
  } finally {
    if (process.env.BELLIS_TRANSCRIPT) console.log(transcript.join('\n'));
    await close();
    await orca.stop();
  }
});

test('with Orca, the book and the place are heard first, and headings, tables and links are found in every part', async ({
  card,
}) => {
  const chapter = (name: string) =>
    `<section><h1>${name}</h1><h2>Inside ${name}</h2><table><tr><th>Of ${name}</th><th>Size</th></tr><tr><td>One</td><td>Two</td></tr></table>
    <p><a href="#top">Link of ${name}</a></p>${`<p>${'Some words. '.repeat(100)}</p>`.repeat(20)}</section>`;
  const html = `<html lang="en"><title>Rivers</title><body id="top">${chapter('Nile')}${chapter('Volga')}</body></html>`;
  const orca = await startOrca(card);
  const book = join(writeFiles({ 'a.html': html }), 'a.html');
  const { page, press, close } = await openRealWindow(card, book, ['--force-renderer-accessibility']);
  const after = (key: string, expected?: RegExp) => {
    press(key);
    return orca.heard(page, expected);
  };
  try {
    expect(await orca.heard(page, /Nile heading/)).not.toMatch(/Listen|Marks/);
    // The very first start has a greeting in place of the title.
    await page.reload();
    const start = await orca.heard(page, /Nile heading/);
    if (process.env.BELLIS_TRANSCRIPT) console.log(start);
    expect(start).toContain('Rivers');
    await after('h', /Inside Nile/);
    await after('t', /Of Nile/);
    await after('k', /Link of Nile/);

    await page.getByRole('treeitem', { name: /^Volga/ }).focus();
    await page.getByRole('treeitem', { name: /^Volga/ }).click();
    await expect(page).toHaveTitle(/Playing/);
    await after('ctrl+2', /Paused/);
    await after('ctrl+j', /Volga/);
    await after('shift+h');
    await after('h', /Volga/);
    await after('t', /Of Volga/);
    await after('k', /Link of Volga/);
  } finally {
    await close();
    await orca.stop();
  }
});

test('with Orca, every dialog with a text field can be typed into, even if Ctrl is let go before the letter', async ({
  card,
}) => {
  test.setTimeout(300_000);
  const orca = await startOrca(card);
  const book = writeFiles((await tourShelf()).book.files);
  const { page, press, xdotool, close } = await openRealWindow(card, book, [
    '--force-renderer-accessibility',
  ]);
  const heard = async (what: string, expected?: RegExp) => {
    const said = await orca.heard(page, expected);
    if (process.env.BELLIS_TRANSCRIPT) console.log(`[${what}] ${said}`);
  };
  const after = (key: string) => {
    press(key);
    return heard(key);
  };
  const openByChord = (chord: string) => {
    xdotool(
      'key',
      chord
        .replace('Control', 'ctrl')
        .replace(',', 'comma')
        .replace(/\b[A-Z]$/, (letter) => letter.toLowerCase()),
    );
    return heard(chord, /dialog/);
  };
  const typeIntoDialog = async (what: string) => {
    const field = textFields(page).and(page.locator(':focus'));
    for (let presses = 0; presses < 30 && (await field.count()) === 0; presses++) await after('Tab');
    // Browse mode would keep each of these, to go to a heading, a button and a heading of level 1.
    xdotool('type', 'hb 1');
    await expect(field, what).toHaveValue(/hb 1/);
    await heard('typing');
    await closeDialogs(page);
    await heard('closed', /\w/);
  };
  try {
    await heard('start', /Harbour heading/);
    const asking = await commandsThatAskForText(page);
    expect(asking.length).toBeGreaterThan(10);
    await heard('the tour of the menus');
    for (const command of asking) {
      await after('ctrl+j');
      await after('Down');
      if (command.chord) await openByChord(command.chord);
      else {
        await after('F10');
        await chooseInMenu(page, command);
        await heard(command.label, /dialog/);
      }
      await typeIntoDialog(command.label);
    }
    for (const [origin, keys, chord] of [
      ['the contents', ['ctrl+j', 'shift+F6'], 'Control+G'],
      ['the controls', ['ctrl+j', 'F6'], 'Control+G'],
      ['a menu', ['F10', 'Down'], 'Control+G'],
      ['another dialog', ['ctrl+k'], 'Control+G'],
      ['the bookshelf', ['ctrl+shift+o'], 'Control+O'],
    ] as const) {
      for (const key of keys) await after(key);
      await openByChord(chord);
      await typeIntoDialog(`${chord} from ${origin}`);
    }
  } finally {
    await close();
    await orca.stop();
  }
});

test('with Orca, a dialog that has a choice starts on its own first control, and closes to the text after a move in a list', async ({
  card,
}) => {
  const orca = await startOrca(card);
  const book = writeFiles((await tourShelf()).book.files);
  const { page, press, close } = await openRealWindow(card, book, ['--force-renderer-accessibility']);
  try {
    await orca.heard(page, /Harbour heading/);
    for (const [chord, first] of [
      ['ctrl+shift+l', /Harbour Level 1/],
      ['ctrl+s', /File entry/],
      ['ctrl+comma', /pitch follow the speed check box/],
    ] as const) {
      press(chord);
      expect(await orca.heard(page, first)).not.toContain('combo box');
      press('Escape');
      await orca.heard(page, /Harbour heading/);
    }
    for (const chord of ['ctrl+shift+l', 'ctrl+o', 'ctrl+shift+b']) {
      press(chord);
      await orca.heard(page, /dialog/);
      press('Down');
      await orca.heard(page, /\w/);
      press('Escape');
      await orca.heard(page, /Harbour heading.*Browse mode/);
    }
  } finally {
    await close();
    await orca.stop();
  }
});

test('with Orca, a page in another part of the text is spoken when it is gone to', async ({ card }) => {
  const chapter = (name: string, page: string) =>
    group(
      { tag: 'level1', textOnly: true },
      heading(1, name),
      phrase(`${name}-a`, { words: 'and so on '.repeat(2200) }),
      pageNumber(page),
      `${name}-b`,
    );
  const { files } = await toneBook([chapter('One', '17'), chapter('Two', '28'), chapter('Three', '39')]);
  const orca = await startOrca(card);
  const { page, press, xdotool, close } = await openRealWindow(card, writeFiles(files), [
    '--force-renderer-accessibility',
  ]);
  try {
    await orca.heard(page, /One heading/);
    for (const label of ['39', '17', '28']) {
      press('ctrl+g');
      await orca.heard(page, /Focus mode/);
      xdotool('type', label);
      await orca.heard(page);
      press('Return');
      expect(await orca.heard(page, new RegExp(label))).toContain('Browse mode');
    }
  } finally {
    await close();
    await orca.stop();
  }
});

test('with Orca, the Open dialog says its name while its places are slow to come', async ({ card }) => {
  const orca = await startOrca(card);
  const book = writeFiles((await tourShelf()).book.files);
  const { page, press, close } = await openRealWindow(card, book, ['--force-renderer-accessibility']);
  try {
    await orca.heard(page, /Harbour heading/);
    const held: Route[] = [];
    await page.route('**/api/places', (route) => void held.push(route));
    press('ctrl+o');
    await orca.untilSaid(/Open a book dialog.*Looking for places/);
    await held[0].continue();
    await orca.heard(page, /Recent folder/);
  } finally {
    await close();
    await orca.stop();
  }
});
