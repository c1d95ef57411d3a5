import { readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { noise, wav } from '../support/audio-files.ts';
import { heading, newFile, phrase } from '../support/book-parts.ts';
import { playsUpTo } from '../support/elapsed.ts';
import { scratchFolder, writeFiles } from '../support/folders.ts';
import { toneBook } from '../support/tone-book.ts';
import {
  chosenOption,
  expect,
  press,
  reading,
  status,
  statusLines,
  test,
  violations,
} from '../support/window.ts';
import { under } from '../support/zip.ts';

const titled = async (title: string) =>
  (await toneBook([heading(1, 'one'), phrase('two', { seconds: 60 })], { title, uid: title })).files;

function computer() {
  const env = { BELLIS_VOLUMES: scratchFolder(), BELLIS_DOCUMENTS: scratchFolder() };
  return {
    env,
    putIn(label: string, files) {
      renameSync(writeFiles(files), join(env.BELLIS_VOLUMES, label));
      return join(env.BELLIS_VOLUMES, label);
    },
    takeOut: (label: string) => rmSync(join(env.BELLIS_VOLUMES, label), { recursive: true }),
  };
}

test('a stick shows on the shelf when it is put in, is copied by one key, and is then not needed', async ({
  page,
  open,
}) => {
  const { env, putIn, takeOut } = computer();
  await open(undefined, env);
  await press(page, 'Control+Shift+O');
  await expect(page.getByRole('listbox')).toBeFocused();
  await press(page, 'Shift+F5');
  await expect(status(page)).toHaveText('No disc or stick with books is in the computer.');

  putIn('STICK', { ...under('a', await titled('Ants')), ...under('more/b', await titled('Bees')) });
  await expect(status(page)).toHaveText('STICK holds 2 books.');
  await expect(page.getByRole('option')).toHaveText([/Ants.*On STICK/s, /Bees.*On STICK/s]);
  expect(await violations(page)).toEqual([]);
  await press(page, 'Shift+F5');
  await expect(status(page)).toContainText('2 books copied to');
  expect(readdirSync(join(env.BELLIS_DOCUMENTS, 'Bellis books'))).toEqual(['Ants', 'Bees']);

  takeOut('STICK');
  await expect(status(page)).toHaveText('STICK has been taken out.');
  await expect(page.locator('.option-label')).toHaveText(['Ants', 'Bees']);
  await press(page, 'Enter');
  await expect(page).toHaveTitle(/Ants/);
});

test('a disc is the first place in the Open dialog, and its book goes on from the copy after a pause', async ({
  page,
  open,
}) => {
  const { env, putIn, takeOut } = computer();
  putIn('TALKING CD', await titled('Ants'));
  await open(undefined, env);
  await press(page, 'Control+o');
  await expect(chosenOption(page)).toHaveText(/TALKING CD\s+Disc or stick/);
  expect(await violations(page)).toEqual([]);
  await press(page, 'Enter');
  await expect(page).toHaveTitle(/Ants/);
  await press(page, 'Control+3', 'Control+d', 'Control+2');
  await expect(page).toHaveTitle(/Playing/);
  await press(page, 'Shift+F5');
  await expect
    .poll(() => readdirSync(env.BELLIS_DOCUMENTS, { recursive: true }))
    .toContain(join('Bellis books', 'Ants'));
  await expect(page).toHaveTitle(/Playing/);
  await press(page, 'Control+2');
  await expect(status(page)).toContainText('1 book copied to');

  takeOut('TALKING CD');
  await expect(reading(page)).toHaveId('two');
  await press(page, 'Control+Home', 'Control+2');
  await expect(reading(page)).toHaveId('one');
  await expect(reading(page)).toHaveId('two');
  await expect(page.getByRole('alert')).toHaveText('');
  await press(page, 'Control+b');
  await expect(page.getByRole('dialog').getByRole('option')).toHaveCount(1);
});

test('a book that was last opened on a stick opens from its copy once the stick is out', async ({
  page,
  open,
}) => {
  const { env, putIn, takeOut } = computer();
  const home = { ...env, BELLIS_DATA_DIR: scratchFolder() };
  const files = await titled('Ants');
  await open(writeFiles(files), home);
  await press(page, 'Control+d');
  await expect(status(page)).toHaveText('Bookmark added.');
  await open(putIn('STICK', files), home);
  await press(page, 'Control+3', 'Control+Shift+O');
  await expect(page.getByRole('option')).toHaveText([/Ants/]);
  takeOut('STICK');
  await press(page, 'Enter');
  await expect(reading(page)).toHaveId('two');
  await expect(page.locator('#one')).toHaveAttribute('data-bookmarked');
  await expect(page.getByRole('alert')).toHaveText('');
});

test('a stick that is pulled while its book plays does not stop the reading, if there is a copy', async ({
  page,
  open,
}) => {
  const { env, putIn, takeOut } = computer();
  const home = { ...env, BELLIS_DATA_DIR: scratchFolder() };
  const { files } = await toneBook([heading(1, 'one'), newFile, phrase('two', { seconds: 60 })], {
    seconds: 60,
  });
  await open(writeFiles(files), home);
  await expect(page).toHaveTitle(/Paused/);
  await open(putIn('STICK', files), home);
  await press(page, 'Control+2');
  await expect(page).toHaveTitle(/Playing/);
  takeOut('STICK');
  await press(page, 'Control+3');
  await expect(reading(page)).toHaveId('two');
  await expect(page).toHaveTitle(/Playing/);
  await playsUpTo(page, 62);
  await expect(page.getByRole('alert')).toHaveText('');
  await press(page, 'Control+2');
  await expect(statusLines(page).filter({ hasText: 'Reading goes on from another copy' })).toHaveCount(1);
});

const tracksFrom = (seed: number) =>
  Object.fromEntries([1, 2, 3].map((at) => [`${at}.wav`, wav([noise(40, 8000, seed + at)], 8000)]));
const chaptersOf = async (title: string) =>
  (
    await toneBook(
      [
        heading(1, 'one'),
        phrase('a', { seconds: 60 }),
        newFile,
        heading(1, 'two'),
        phrase('b', { seconds: 60 }),
      ],
      { title, uid: title },
    )
  ).files;

for (const [kind, filesOf] of [
  ['a folder of audio', async (which) => tracksFrom(which === 'first' ? 10 : 20)],
  ['a talking book', chaptersOf],
] as const) {
  test(`${kind} waits for its own stick, and never reads another of the same name`, async ({
    page,
    open,
  }) => {
    const { env, putIn } = computer();
    const stick = putIn('USB', under('Book', await filesOf('first')));
    await open(join(stick, 'Book'), env);
    const away = join(scratchFolder(), 'away');
    renameSync(stick, away);
    putIn('USB', under('Book', await filesOf('second')));
    await press(page, 'Control+6', 'Control+6', 'Control+2');
    await expect(page.locator('.waiting')).toContainText('is not there');
    rmSync(stick, { recursive: true });
    renameSync(away, stick);
    await expect(page.getByRole('button', { name: 'Pause' })).toBeVisible();
  });
}
