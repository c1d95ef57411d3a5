import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { writeFiles } from '../support/folders.ts';
import { type BookName, PHRASES_OF_A_PAGE, SHAPES, TONES, toneOf } from './books.ts';
import { type Bench, median, ms, now, percentile, repeated, times } from './figures.ts';
import {
  dataAfterReading,
  onStage,
  openAndPlay,
  type Stage,
  toneAtLastMark,
  typePage,
  typeTime,
} from './stage.ts';

const WORKLET = `registerProcessor('tone', class extends AudioWorkletProcessor {
  hertz = 0;
  constructor() { super(); this.port.onmessage = ({ data }) => { this.hertz = data; }; }
  process(_, [[out]]) { out.forEach((_, i) => { out[i] = 0.4 * Math.sin(2 * Math.PI * this.hertz * (currentFrame + i) / sampleRate); }); return true; }
});`;
const BARE_PAGE = `<script type="module">
  const context = new AudioContext();
  await context.audioWorklet.addModule('data:text/javascript,' + encodeURIComponent(${JSON.stringify(WORKLET)}));
  const node = new AudioWorkletNode(context, 'tone');
  node.connect(context.destination);
  let presses = 0;
  onkeydown = () => node.port.postMessage([${TONES}][presses++ % ${TONES.length}]);
</script>`;

/** The least that any page can take from a key to a sound. */
function floor() {
  return onStage(async ({ page, ear }) => {
    await page.goto(`${pathToFileURL(writeFiles({ 'bare.html': BARE_PAGE }))}/bare.html`);
    await sleep(1000);
    return median(
      await repeated(21, (index) => ear.timeTo(TONES[index % TONES.length], () => page.press('ArrowRight'))),
    );
  });
}

/** Each jump is in another audio file than the one before, and has another tone. They go to a page and to a time in turn. */
function farJumps({ page, ear }: Stage, name: BookName, count: number) {
  const pages = SHAPES[name].phrases / PHRASES_OF_A_PAGE;
  let number = 0;
  return repeated(count, async (jump) => {
    const phrase = () => (number - 1) * PHRASES_OF_A_PAGE + 1;
    do number = ((number + Math.round(0.309 * pages)) % pages) + 1;
    while ([0, 1].some((back) => toneOf(name, phrase() + 7 - back) === ear.onsets.at(-1)?.tone));
    await (name === 'm4b' || jump % 2 ? typeTime(page, name, phrase()) : typePage(page, number));
    await sleep(100);
    return ear.timeTo(toneOf(name, phrase()), () => page.press('Enter'));
  });
}

/** The jumps start 0.4 s after the first sound. */
export async function jumping({ report, short, books }: Bench) {
  const least = await floor();
  for (const name of books) {
    const data = await dataAfterReading(name);
    await onStage(async (stage) => {
      const { page, ear } = stage;
      await stage.showShelf(data, name);
      await ear.timeTo(toneAtLastMark(name), () => openAndPlay(page, name));
      const jumps = await farJumps(stage, name, short ? 21 : 100);
      const slow = percentile(jumps, 0.95);
      report(
        `Far jump, ${name}`,
        `${ms(slow)} at the 95th percentile, median ${ms(median(jumps))}, slowest ${ms(percentile(jumps, 1))}; bare worklet ${ms(least)}; ${times(slow / least)}`,
        slow <= 3 * least,
      );
      if (name !== 'huge') return;
      await page.press('ArrowRight');
      await sleep(300);
      const following = () => TONES[(TONES.indexOf(ear.onsets.at(-1)?.tone ?? 0) + 1) % TONES.length];
      const next = median(
        await repeated(short ? 7 : 21, () => ear.timeTo(following(), () => page.press('ArrowRight'))),
      );
      report(
        'Next phrase',
        `${ms(next)}; bare worklet ${ms(least)}; ${times(next / least)}`,
        next <= 1.5 * least,
      );
    });
  }
}

/** Runs in the page. Resolves at the frame that first shows a result with the words. */
function resultShown(words: string) {
  return new Promise<void>((resolve) => {
    const look = () =>
      document.querySelector('dialog [role=option]')?.textContent.includes(words)
        ? resolve()
        : requestAnimationFrame(look);
    look();
  });
}

/** Each hit is near the end of the book. An M4B has only its chapters' names to search. */
export async function searching({ report, books }: Bench) {
  for (const name of books) {
    const data = await dataAfterReading(name);
    await onStage(async ({ page, showShelf }) => {
      await showShelf(data, name);
      await openAndPlay(page, name);
      const opened = now();
      await page.press('Control+F');
      const find = async (index: number) => {
        const words = name === 'm4b' ? `Chapter ${29_500 - 500 * index}` : `number ${99_998 - index}`;
        await page.fill(words);
        const start = now();
        await Promise.all([page.evaluate(resultShown, words), page.press('Enter')]);
        return now() - start;
      };
      await find(0);
      const first = now() - opened;
      const later = percentile(await repeated(3, (index) => find(index + 1)), 1);
      report(
        `Search, ${name}`,
        `first hit ${ms(first)} after the book is open; slowest of the next three ${ms(later)}`,
        first <= 1000 && later <= 100,
      );
    });
  }
}
