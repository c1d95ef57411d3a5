import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { unrecorded } from '../support/book-parts.ts';
import { writeFiles } from '../support/folders.ts';
import { loopbackServer } from '../support/lending-library.ts';
import { dataWithPreferences } from '../support/real-voice.ts';
import { TINY_VOICE, withTinyVoice, writeTinyVoice } from '../support/tiny-voice.ts';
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

const TEXT = Array.from(
  { length: 60 },
  (_, at) => `The boats came home on day ${at}, and all were glad.`,
).join('\n\n');
const textBook = () => join(writeFiles({ 'boats.txt': TEXT }), 'boats.txt');
const offer = (page: Page) => page.locator('.voice-offer');
const preferencesOf = (env) =>
  JSON.parse(readFileSync(join(env.BELLIS_DATA_DIR, 'preferences.json'), 'utf8')).values;

/** What the natural voice is asked to say, by the page or by its workers. */
function overhear(page: Page) {
  const said: string[] = [];
  page.on(
    'request',
    (request) => request.url().endsWith('voices/plan') && said.push(request.postDataJSON().text.trim()),
  );
  return said;
}

const litWord = (page: Page) => page.evaluate(() => [...(CSS.highlights.get('word') ?? [])].join());

test('a text is offered a natural voice once, with its size, and nothing is fetched until the reader asks', async ({
  page,
  open,
}) => {
  const asked: string[] = [];
  const hub = await loopbackServer((request, response) => {
    asked.push(request.url);
    response.writeHead(200, { 'content-length': 63_000_000 }).write(Buffer.alloc(1000));
  });
  const env = { BELLIS_DATA_DIR: dataWithPreferences({}), HF_ENDPOINT: hub.url };
  await open(textBook(), env);
  await expect(status(page)).toHaveText(
    'A natural voice for English can read this book. It is a free download of 64 megabytes. To take it, press Ctrl+F7 and then Enter.',
  );
  expect(await violations(page)).toEqual([]);
  await press(page, 'Control+2', 'Control+F7');
  await expect(chosenOption(page)).toHaveText(
    /English \(United States\): LJ Speech\s+64 megabytes\. Public domain\./,
  );
  expect([asked, await violations(page)]).toEqual([[], []]);

  await press(page, 'Enter');
  await expect(chosenOption(page)).toContainText('Being downloaded');
  await expect.poll(() => asked.join()).toMatch(/en_US-ljspeech-medium\.onnx$/);
  await press(page, 'Escape');
  await expect(reading(page)).toContainText('day 1');
  await press(page, 'Control+Shift+J', 'Delete');
  await expect(status(page)).toHaveText('Downloading the voice LJ Speech: cancelled.');
  await press(page, 'Control+F7');
  await expect(chosenOption(page)).toContainText('Partly downloaded');

  await open(textBook(), env);
  await press(page, 'Control+2');
  await expect(reading(page)).toContainText(/day [2-9]/);
  await expect(offer(page)).toHaveCount(0);
  hub.stop();
});

test('a narrated book brings the offer only when it comes to a part with no narrator, and a click declines it', async ({
  page,
  open,
}) => {
  const env = { BELLIS_DATA_DIR: dataWithPreferences({}) };
  await open(await toneBook(['a', unrecorded('b', TEXT)], { seconds: 0.5 }), env);
  await press(page, 'Control+i');
  await expect(statusLines(page)).toHaveCount(1);
  await expect(offer(page)).toHaveCount(0);
  await press(page, 'Control+2');
  await offer(page).getByRole('button', { name: 'No, thank you' }).click();
  await expect(offer(page)).toHaveCount(0);
  await expect.poll(() => preferencesOf(env).offeredVoices).toEqual(['en']);
});

test('a voice is added from its files, takes over the reading, is heard, is put aside and is removed', async ({
  page,
  open,
}) => {
  const env = { BELLIS_DATA_DIR: dataWithPreferences({ pronunciations: 'boats = ships' }) };
  const said = overhear(page);
  await open(textBook(), env);
  await press(page, 'Control+2', 'Control+,');
  await page.getByRole('button', { name: 'Natural voices…' }).click();
  await page.getByRole('button', { name: 'Add from files…' }).click();
  await page.getByLabel('File whose name ends in .onnx').fill(writeTinyVoice());
  await press(page, 'Enter');
  await expect.poll(() => said.join()).toContain('The ships came home');

  await page.getByRole('option', { name: /Tiny/ }).click();
  await expect(chosenOption(page)).toContainText('In use');
  await press(page, 'Space');
  await expect.poll(() => said).toContain('This is how I sound when I read a book to you.');
  await expect(page).toHaveTitle(/Paused/);
  await press(page, 'Enter');
  await expect(chosenOption(page)).toContainText('On this computer');
  await press(page, 'Enter');
  await expect.poll(() => preferencesOf(env).naturalVoices).toEqual({ en: TINY_VOICE });
  await press(page, 'Delete');
  await page
    .getByRole('dialog', { name: 'Remove the voice Tiny?' })
    .getByRole('button', { name: 'Remove' })
    .click();
  await expect(status(page)).toHaveText('The voice Tiny is removed.');
  await expect(page.getByRole('option', { name: /Tiny/ })).toHaveCount(0);
  await expect.poll(() => preferencesOf(env).naturalVoices).toEqual({});
});

test('a voice that is installed is offered with no download, lights its words, and leaves menus to the instant voice', async ({
  page,
  open,
}) => {
  const said = overhear(page);
  await open(textBook(), withTinyVoice({ selfVoicing: true }));
  await offer(page).getByRole('button', { name: 'Use it' }).click();
  await expect(status(page)).toHaveText('The voice Tiny now reads text in English.');
  await press(page, 'Control+2');
  await expect.poll(() => litWord(page), { intervals: [30] }).toBe('home');
  await press(page, 'Control+,');
  expect(new Set(said.map((text) => text.slice(0, 9)))).toEqual(new Set(['The boats']));
  await page.getByLabel('Use the natural voice for menus and spelling too').check();
  await press(page, 'Escape', 'Control+d');
  await expect.poll(() => said.join()).toContain('Bookmark added');
});

for (const [fault, spoil, cause] of [
  [
    'damaged',
    (env) => writeFileSync(join(env.BELLIS_DATA_DIR, 'voices', TINY_VOICE, `${TINY_VOICE}.onnx`), 'x'),
    'its files are damaged',
  ],
  ['gone', (env) => rmSync(join(env.BELLIS_DATA_DIR, 'voices'), { recursive: true }), 'it is not installed'],
] as const) {
  test(`a voice that is ${fault} is told of, and the built-in voice reads until it is added again`, async ({
    page,
    open,
  }) => {
    const env = withTinyVoice();
    spoil(env);
    await open(textBook(), env);
    await press(page, 'Control+2');
    await expect(page.locator('.warnings p')).toHaveText(
      new RegExp(`cannot speak: ${cause}.*The built-in voice reads in its place\\.$`),
    );
    await expect(reading(page)).toContainText('day 1');
    const said = overhear(page);
    await press(page, 'Control+F7');
    if (fault === 'damaged') await expect(chosenOption(page)).toHaveText(/Tiny.*Damaged/s);
    await page.getByRole('button', { name: 'Add from files…' }).click();
    await page.getByLabel('File whose name ends in .onnx').fill(writeTinyVoice());
    await press(page, 'Enter');
    await expect.poll(() => said.join()).toContain('The boats');
    await expect(page.locator('.warnings p')).toHaveCount(0);
  });
}

test('the voice is loaded at the start only if the last book had no narrator', async ({ page, open }) => {
  const env = withTinyVoice();
  let loads = 0;
  page.on('request', (request) => request.url().endsWith('voices/load') && loads++);
  for (const [book, language, loadsAtStart] of [
    [textBook(), 'en', 1],
    [await toneBook(['a']), '', 0],
  ] as const) {
    await open(book, env);
    await expect.poll(() => preferencesOf(env).lastUnnarratedLanguage).toBe(language);
    await page.goto('about:blank');
    loads = 0;
    await open(undefined, env);
    expect(loads).toBe(loadsAtStart);
  }
});
