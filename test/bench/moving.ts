import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { writeFiles } from '../support/folders.ts';
import { type BookName, TONES, toneOf } from './books.ts';
import { type Bench, median, ms, percentile, repeated, times } from './figures.ts';
import { DEEP } from './opening.ts';
import { onStage, type Stage, takeSeen, typePage } from './stage.ts';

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

async function settleIn({ page, shelve }: Stage, name: BookName) {
  await shelve(name, DEEP);
  await page.press('F5');
  await page.waitFor('[data-reading]');
  await sleep(8000);
}

/** Each page is in another audio file than the one before, and has another tone. */
function farJumps({ page, ear }: Stage, name: BookName) {
  let number = 0;
  return repeated(15, async () => {
    let phrase: number;
    do {
      number = ((number + 1237) % 4000) + 1;
      phrase = await typePage(page, number);
      await sleep(100);
    } while (toneOf(name, phrase) === ear.onsets.at(-1)?.tone);
    return ear.timeTo(toneOf(name, phrase), () => page.press('Enter'));
  });
}

export async function keys({ report, short }: Bench) {
  const least = await floor();
  for (const name of short ? (['huge'] as const) : (['huge', 'huge-zip', 'huge-vbr'] as const)) {
    await onStage(async (stage) => {
      const { page, ear } = stage;
      await settleIn(stage, name);
      if (name === 'huge') {
        await page.press('ArrowRight');
        await sleep(300);
        const following = () => TONES[(TONES.indexOf(ear.onsets.at(-1)?.tone ?? 0) + 1) % TONES.length];
        const next = median(
          await repeated(21, () => ear.timeTo(following(), () => page.press('ArrowRight'))),
        );
        report(
          'Key to sound, next phrase',
          `${ms(next)}; bare worklet ${ms(least)}; ${times(next / least)}`,
          next <= 1.5 * least,
        );
      }
      const jumps = await farJumps(stage, name);
      const slowest = percentile(jumps, 1);
      report(
        `Key to sound, far jump, ${name}`,
        `median ${ms(median(jumps))}, slowest ${ms(slowest)}; ${times(slowest / least)} the floor`,
        slowest <= 3 * least,
      );
    });
  }
}

/** Runs in the page: from the next Enter to the first result. */
function timeToResult() {
  return new Promise<number>((resolve) => {
    addEventListener(
      'keydown',
      ({ timeStamp }) => {
        const look = () =>
          document.querySelector('[role=option]')
            ? resolve(performance.now() - timeStamp)
            : requestAnimationFrame(look);
        look();
      },
      { once: true, capture: true },
    );
  });
}

export function searching({ report }: Bench) {
  return onStage(async (stage) => {
    const { page } = stage;
    await settleIn(stage, 'huge');
    await takeSeen(page, 'tasks');
    await page.press('Control+F');
    await page.fill('number 99998');
    const [time] = await Promise.all([
      page.evaluate(timeToResult),
      sleep(100).then(() => page.press('Enter')),
    ]);
    report('First search hit, at the end of the book', ms(time), time < 100);
    await page.fill('harbour');
    await page.press('Enter');
    await page.waitFor('[role=option]:nth-child(100)');
    await page.press('Escape');
    for (let turn = 0; turn < 100; turn++) await page.wheel(turn < 50 ? 400 : -400);
    const task = Math.max(0, ...(await takeSeen(page, 'tasks')));
    report('Longest task while searching and scrolling', task ? ms(task) : 'under 50 ms', task === 0);
  });
}
