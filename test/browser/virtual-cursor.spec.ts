import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { group, heading, newFile, note, noteref, phrase, sidebar, table } from '../support/book-parts.ts';
import { chooseInMenu, closeDialogs, commandsThatAskForText, textFields } from '../support/command-tour.ts';
import { scratchFolder } from '../support/folders.ts';
import { watchWorkFromLoad } from '../support/page-idle.ts';
import { toneBook } from '../support/tone-book.ts';
import { tourShelf } from '../support/tour-book.ts';
import { VirtualCursorModel } from '../support/virtual-cursor.ts';
import { test as base, expect, reading } from '../support/window.ts';

/** `listen` opens a book under the model. Whatever is spoken over the narrator unasked fails the test. */
const test = base.extend({
  listen: async ({ page, open }, use, testInfo) => {
    let model: VirtualCursorModel | undefined;
    await watchWorkFromLoad(page);
    await use(async (book, env) => {
      await model?.stop();
      await open(book, env);
      model = await VirtualCursorModel.start(page);
      await model.fallSilent();
      return model;
    });
    await model.stop();
    if (process.env.BELLIS_TRANSCRIPT) console.log([testInfo.title, ...model.transcript].join('\n'));
    expect(model.unaskedOverNarrator).toEqual([]);
  },
});

const long = (name: string, words = name) => phrase(name, { words, seconds: 90 });
const brief = (name: string, words = name) => phrase(name, { words, seconds: 0.5 });

/** Presses a key that starts the narrator, which must not be spoken over by more than the name of the pane. */
async function play(model: VirtualCursorModel, key = 'Space') {
  expect(await model.press(key)).toMatch(/^(Text|Tones)?$/);
  await expect.poll(() => model.isNarratorReading).toBe(true);
}

test('a reader opens, plays, pauses, bookmarks, finds and resumes, and keeps the place', async ({
  page,
  listen,
}) => {
  const { first } = await tourShelf();
  const model = await listen(first);
  await model.press('Control+o', /Open a book dialog.*Recent folder/);
  await model.press('Enter', /first Talking book/);
  await model.press('ArrowDown', /walks Talking book/);
  await model.press('Enter', /Harbour/);

  await play(model);
  await expect(reading(page)).toHaveId('a');
  expect(await model.press('Space', /Boats/)).toBe('Boats come in.');
  await expect(page).toHaveTitle(/Paused/);
  await play(model);
  expect(await model.press('Control+d', /Bookmark/)).toBe('Bookmark added.');
  await expect(reading(page)).toHaveId('a');

  await model.press('Control+f', /Find dialog/);
  await model.type('quince');
  await model.press('Enter', /A quince ripens/);
  await model.press('Enter');
  await expect(reading(page)).toHaveId('c');
  await model.press('Space', /A quince ripens/);

  await model.press('Control+Shift+O', /Walks/);
  await model.press('F5');
  await expect(page).toHaveTitle(/Walks – Playing/);
  await model.fallSilent();
  await model.press('Space', /A quince ripens/);
  await expect(page).toHaveTitle(/Paused/);
  await expect(reading(page)).toHaveId('c');
  expect(model.utterances.filter(({ isOverNarrator, text }) => isOverNarrator && text.length > 60)).toEqual(
    [],
  );
});

test('Space pauses wherever the cursor was left, and Enter reads from it only while paused', async ({
  page,
  listen,
}) => {
  const model = await listen(
    await toneBook([heading(1, 'One'), brief('a'), long('b'), heading(1, 'Two'), long('c')], {
      seconds: 0.5,
    }),
  );
  await play(model);
  await expect(reading(page)).toHaveId('b');
  await model.pressUntil('h', /Two/);
  await model.press('Space');
  await expect(page).toHaveTitle(/Paused/);
  await expect(reading(page)).toHaveId('b');

  await model.pressUntil('ArrowDown', /^c$/);
  await play(model, 'Enter');
  await expect(reading(page)).toHaveId('c');

  // The phrase has had the focus all along, and the pause must still bring the cursor back to it.
  await model.pressUntil('Shift+h', /One/);
  await model.press('Control+2', /c$/);
  await play(model);
  await expect(reading(page)).toHaveId('c');

  // Outside the text, Space is the play key too.
  await model.pressUntil('Shift+h', /Tones|no more/);
  await model.press('Space');
  await expect(page).toHaveTitle(/Paused/);
  await expect(reading(page)).toHaveId('c');
});

test('the turn to a new part of a long text is silent, and Space still pauses there', async ({
  page,
  listen,
}) => {
  const filler = (name: string) => brief(name, `${name} ${'and so on '.repeat(900)}`);
  const chapter = (name: string, ...parts) =>
    group({ tag: 'level1', textOnly: true }, heading(1, name), ...parts);
  const parts = [
    chapter('One', filler('a'), filler('b')),
    newFile,
    chapter('Two', filler('c'), filler('d')),
    chapter('Three', long('e')),
  ];
  const model = await listen(await toneBook(parts, { seconds: 1 }));
  await play(model);
  await expect(reading(page)).toHaveId('e');
  await expect(page.locator('#a')).toHaveCount(0);
  await model.fallSilent();
  await model.press('Space', /\be$/);
  await expect(page).toHaveTitle(/Paused/);
  await expect(reading(page)).toHaveId('e');
});

test('going round the panes, or into a dialog and out, speaks one word of the text pane', async ({
  page,
  listen,
}) => {
  const model = await listen(await toneBook([brief('a'), long('b', 'Many words. '.repeat(40))]));
  await play(model);
  await expect(reading(page)).toHaveId('b');
  await model.pressUntil('F6', /^Text$/);
  await model.press('Control+,', /Settings dialog/);
  expect(await model.press('Escape', /./)).toBe('Text');
  await model.press('F10', /Book menuitem/);
  expect(await model.press('Escape', /./)).toBe('Text');
  expect(model.utterances.filter(({ isOverNarrator, text }) => isOverNarrator && /Many/.test(text))).toEqual(
    [],
  );
  await model.press('Space', /Many words/);
  await expect(reading(page)).toHaveId('b');
});

test('every way of moving says where it has come to, and Space goes on from there', async ({
  page,
  listen,
}) => {
  const model = await listen(await (await tourShelf()).book);
  await model.press('Control+3', /^Boats come in\.$/);
  await model.press('F2', /come|Boats/);
  await model.press('Control+u', /\w/);
  await model.press('Control+6', /^Meadow$/);
  await model.press('Control+9', /12/);
  await model.press('Control+i', /^Meadow\. Page 12\./);
  await model.press('Alt+ArrowLeft', /Meadow/);
  await model.press('Control+g', /Go to a page dialog/);
  await model.type('12');
  await model.press('Enter', /12/);
  await model.press('Control+Shift+G', /dialog/);
  await model.type('0:10');
  await model.press('Enter', /Boats come in/);
  await model.press('Control+Shift+L', /dialog/);
  await model.pressUntil('ArrowDown', /Meadow/);
  await model.press('Enter');
  await expect(reading(page)).toHaveId('b');
  await model.press('Space', /Larks/);
  await model.press('Control+5', /\w/);
  await model.press('F9', /Speed 1\.05/);
  await model.press('Control+F8', /Volume/);
  await model.pressUntil('Shift+h', /Harbour/);
  await model.press('Control+j', /Larks/);
  await play(model);
  await expect(reading(page)).toHaveId('b');
});

test('structures are skipped, left, walked through and followed by chord', async ({ page, listen }) => {
  const parts = [
    long('a'),
    sidebar(long('s1'), long('s2')),
    table(['h1', 'h2'], ['c1', 'c2']),
    noteref('ref', 'n'),
    long('z'),
    note('n', long('n1')),
  ];
  const model = await listen(await toneBook(parts, { seconds: 30 }));
  await model.press('Control+3', /s1/);
  await model.press('Control+8', /h1/);
  await model.press('Control+3', /h2/);
  await model.press('Control+8', /ref/);
  await model.press('Control+l');
  await expect(reading(page)).toHaveId('n1');
  await model.press('Control+k', /dialog/);
  await model.press('Space', /not checked/);
  await model.press('Escape');
  await expect(page.getByRole('dialog')).toHaveCount(0);
});

test('marks are made, listed, exported and undone', async ({ page, listen }) => {
  const model = await listen(await toneBook([long('a'), long('b'), long('c')]));
  await model.press('Control+Shift+D', /dialog/);
  await model.type('Remember this');
  await model.press('Enter', /Bookmark saved/);
  await model.press('Control+3', /^b$/);
  await model.press('Control+Shift+H', /\w/);
  await model.press('Control+3', /^c$/);
  await model.press('Control+Shift+H', /Highlight added/);
  await model.press('Control+s', /dialog/);
  const file = join(scratchFolder(), 'marks.md');
  await model.press('Control+a');
  await model.type(file);
  await model.press('Enter', /2 marks/);
  expect(readFileSync(file, 'utf8')).toContain('Remember this');
  await model.press('Control+z', /\w/);
  await model.press('Control+b', /Remember this/);
  await model.press('Enter');
  await expect(reading(page)).toHaveId('a');
});

test('the end of a check waits for a pause, and the sleep timer and the guide keep the place', async ({
  page,
  listen,
}) => {
  const model = await listen(await toneBook([brief('a'), long('b')]));
  await play(model);
  await expect(reading(page)).toHaveId('b');
  await model.press('Control+Shift+X', /Checking/);
  await expect(page.getByText(/Errors: \d/).first()).toBeVisible();
  await model.fallSilent();
  expect(model.utterances.filter(({ text }) => /Errors:/.test(text))).toEqual([]);
  await model.press('Control+2', /Errors: \d/);
  await model.press('Control+Shift+S', /dialog/);
  await model.press('Enter', /Sleep|sleep/);
  await model.press('F1', /This is the guide/);
  await model.press('F1', /\bb\b/);
  await play(model);
  await expect(reading(page)).toHaveId('b');
});

test('a book with no text is played and paused by Space', async ({ page, listen }) => {
  const model = await listen(await toneBook([heading(1, 'One'), long('a')], { audioOnly: true }));
  await play(model);
  await model.press('Space', /Paused/);
  await expect(page).toHaveTitle(/Paused/);
});

test('every dialog with a text field can be typed into, from wherever it is opened', async ({
  page,
  listen,
}) => {
  test.slow();
  const model = await listen(await (await tourShelf()).book);
  const asking = await commandsThatAskForText(page);
  expect(asking.length).toBeGreaterThan(10);
  const typeIntoDialog = async (what: string) => {
    const field = textFields(page).and(page.locator(':focus'));
    for (let presses = 0; presses < 30 && (await field.count()) === 0; presses++) await model.press('Tab');
    await model.type('hb 1');
    await expect(field, what).toHaveValue(/hb 1/);
    await closeDialogs(page);
  };
  for (const command of asking) {
    await model.press('Control+j');
    await model.press('ArrowDown');
    if (command.chord) await model.press(command.chord);
    else await chooseInMenu(page, command).then(() => model.fallSilent());
    await typeIntoDialog(command.label);
  }
  // All dialogs take the focus in the same way, so one of each kind stands for the rest here.
  for (const [origin, keys, chords] of [
    ['the contents', ['Control+j', 'Shift+F6'], ['Control+g', 'Control+Shift+D']],
    ['the controls', ['Control+j', 'F6'], ['Control+g', 'Control+Shift+D']],
    ['a menu', ['F10', 'ArrowDown'], ['Control+g', 'Control+Shift+D']],
    ['another dialog', ['Control+Shift+S'], ['Control+g', 'Control+Shift+D']],
    ['the bookshelf', ['Control+Shift+O'], ['Control+o', 'Shift+F1']],
  ] as const) {
    for (const chord of chords) {
      for (const key of [...keys, chord]) await model.press(key);
      await typeIntoDialog(`${chord} from ${origin}`);
    }
  }
});
