import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { heading, phrase } from '../support/book-parts.ts';
import { startDesktop, untilActiveWindow } from '../support/desktop.ts';
import { ROOT, scratchFolder, writeFiles } from '../support/folders.ts';
import { RECORDING_RATE, test } from '../support/sound-card.ts';
import { toneBook } from '../support/tone-book.ts';
import { toneNames } from '../support/tones.ts';
import { expect } from '../support/window.ts';

test('npm start opens a real window that plays on a real key, and ends with it', async ({
  card,
  recording,
}) => {
  const book = await toneBook([phrase('a', { seconds: 60 }), heading(1, 'b'), 'c'], { seconds: 0.5 });
  const here = writeFiles(book.files, join(scratchFolder(), 'my book'));
  const env = { ...(await startDesktop(card)), BELLIS_SHELL: 'loopback', BELLIS_DATA_DIR: scratchFolder() };
  const app = spawn('npm', ['--prefix', ROOT, 'start', '--', 'my book'], {
    cwd: join(here, '..'),
    env,
    stdio: 'ignore',
  });
  const press = (key: string) => execFileSync('xdotool', ['key', key], { env });

  await untilActiveWindow(/Tones.*Paused/, env);
  press('ctrl+2');
  await recording.holds(
    (sound) => toneNames(sound, RECORDING_RATE, book.tones).length > 0,
    'the first phrase',
  );
  press('ctrl+6');
  await untilActiveWindow(/Finished/, env);
  press('ctrl+w');
  expect(await once(app, 'exit')).toEqual([0, null]);
  expect(toneNames(await recording.take(), RECORDING_RATE, book.tones)).toEqual(['a', 'b', 'c']);
});
