import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type BookName, benchBook, SHAPES, toneOf } from './books.ts';
import { peerImport } from './commands.ts';
import { type Bench, median, ms, now, repeated, times } from './figures.ts';
import { onStage, takeSeen } from './stage.ts';

/** Near the end of its audio file, and of the book. */
export const DEEP = 89_953;

/** From the key that resumes a book on the shelf, in a window that has not opened one before. */
async function open(name: BookName, phrase: number, runs: number) {
  const results = await repeated(runs, () =>
    onStage(async ({ page, ear, shelve }) => {
      await shelve(name, phrase);
      await takeSeen(page, 'tasks');
      const start = now();
      const sound = await ear.timeTo(toneOf(name, phrase), () => page.press('F5'));
      await page.waitFor('[data-reading]');
      await sleep(1000);
      const [first] = await takeSeen(page, 'highlights');
      return { sound, text: first.time - start, task: Math.max(0, ...(await takeSeen(page, 'tasks'))) };
    }),
  );
  return {
    sound: median(results.map(({ sound }) => sound)),
    text: median(results.map(({ text }) => text)),
    task: Math.max(...results.map(({ task }) => task)),
  };
}

async function openInMpv() {
  const { perAudio, seconds } = SHAPES.huge;
  const file = join(await benchBook('huge'), `a${Math.floor(DEEP / perAudio)}.mp3`);
  const options = [
    '--no-config',
    '--no-video',
    '--ao=pulse',
    `--start=${(DEEP % perAudio) * seconds + 1}`,
    '--length=0.2',
    file,
  ];
  return onStage(async ({ card, ear }) =>
    median(await repeated(5, () => ear.timeTo(toneOf('huge', DEEP), () => card.run('mpv', options)))),
  );
}

export async function firstSound({ report, short }: Bench) {
  const runs = short ? 1 : 5;
  const [tiny, huge, mpv] = [await open('tiny', 3, runs), await open('huge', DEEP, runs), await openInMpv()];
  report(
    'Open to sound, against ten phrases',
    `${ms(huge.sound)}; ten phrases ${ms(tiny.sound)}; ${times(huge.sound / tiny.sound)}`,
    huge.sound <= 1.5 * tiny.sound,
  );
  report('Open to sound, against mpv', `${ms(huge.sound)}; mpv ${ms(mpv)}`, huge.sound < mpv);
  const peer = short ? Number.NaN : (await peerImport('huge')).time;
  report(
    'Open to highlighted text',
    `${ms(huge.text)}; ${times(peer / huge.text)} faster than the peer`,
    peer >= 100 * huge.text,
  );
  report('Longest task while opening', huge.task ? ms(huge.task) : 'under 50 ms', huge.task === 0);
}

export async function otherShapes({ report }: Bench) {
  for (const name of ['huge-one-smil', 'huge-zip', 'huge-vbr'] as const) {
    const { sound, text } = await open(name, DEEP, 1);
    report(`Open, ${name}`, `sound ${ms(sound)}, text ${ms(text)}`);
  }
}
