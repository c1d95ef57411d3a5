import { join } from 'node:path';
import { writeFiles } from '../support/folders.ts';
import { startOrca } from '../support/orca.ts';
import { HAS_REAL_VOICE, hubWithRealVoice, NO_REAL_VOICE } from '../support/real-voice.ts';
import { openRealWindow } from '../support/real-window.ts';
import { RECORDING_RATE, test } from '../support/sound-card.ts';
import { expect, reading } from '../support/window.ts';

const TEXT = Array.from({ length: 200 }, (_, at) => `On day ${at + 1} the boats came home at dusk.`).join(
  '\n\n',
);

/** The middle pitch of a voice, in hertz. eSpeak is a man, and the real voice a woman. */
function pitchOf(sound: Float32Array) {
  const length = RECORDING_RATE / 25;
  const pitches: number[] = [];
  for (let start = 0; start + 2 * length < sound.length; start += length) {
    const likeness = (lag: number) => {
      let sum = 0;
      for (let at = start; at < start + length; at += 4) sum += sound[at] * sound[at + lag];
      return sum;
    };
    let best = { lag: 0, likeness: 0 };
    for (let lag = RECORDING_RATE / 400; lag < RECORDING_RATE / 70; lag += 2)
      if (likeness(lag) > best.likeness) best = { lag, likeness: likeness(lag) };
    if (likeness(0) > 0.5 && best.likeness > 0.7 * likeness(0)) pitches.push(RECORDING_RATE / best.lag);
  }
  return pitches.length < 15 ? undefined : pitches.sort((one, other) => one - other)[pitches.length >> 1];
}

test('with Orca, a reader of a first text takes the offer, hears eSpeak while the voice comes, and then hears the voice', async ({
  card,
  recording,
}) => {
  test.skip(!HAS_REAL_VOICE, NO_REAL_VOICE);
  test.setTimeout(240_000);
  let goOn = () => {};
  const hub = await hubWithRealVoice(new Promise<void>((resolve) => (goOn = resolve)));
  const orca = await startOrca(card);
  const book = join(writeFiles({ 'boats.txt': TEXT }), 'boats.txt');
  const { page, press, close } = await openRealWindow(
    card,
    book,
    ['--force-renderer-accessibility'],
    hub.env,
  );
  /** Orca speaks through the same loudspeaker, so only what comes once the book has read on is taken. */
  async function pitchOfBook() {
    await expect(reading(page)).not.toHaveText(await reading(page).textContent());
    await recording.take();
    await recording.holds(pitchOf, 'a voice');
    return pitchOf(await recording.take());
  }
  try {
    const transcript = [await orca.heard(page, /natural voice for English.*64 megabytes.*Ctrl\+F7/)];
    press('ctrl+F7');
    transcript.push(
      await orca.heard(page, /English \(United States\): LJ Speech.*64 megabytes.*Public domain/),
    );
    press('Return');
    await orca.untilSaid(/Downloading the voice LJ Speech/);
    press('Escape');
    await expect(page.locator('dialog')).toHaveCount(0);
    press('ctrl+2');
    expect(await pitchOfBook()).toBeLessThan(140);

    goOn();
    await expect(page.getByText('The voice LJ Speech now reads text in English.')).toBeVisible({
      timeout: 60_000,
    });
    await expect.poll(pitchOfBook, { timeout: 60_000 }).toBeGreaterThan(170);
    press('ctrl+2');
    transcript.push(await orca.heard(page, /The voice LJ Speech now reads text in English/));
    if (process.env.BELLIS_TRANSCRIPT) console.log(transcript.join('\n'));
  } finally {
    await close();
    await orca.stop();
    hub.stop();
  }
});
