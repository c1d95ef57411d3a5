import { join } from 'node:path';
import { writeFiles } from '../support/folders.ts';
import { startOrca } from '../support/orca.ts';
import { pdf, scanned, TWO_COLUMNS_SAY, twoColumns } from '../support/pdf.ts';
import { openRealWindow } from '../support/real-window.ts';
import { test } from '../support/sound-card.ts';
import { expect, reading } from '../support/window.ts';

test('with Orca, a reader unlocks a scan, is told that it is recognised, hears it, and shows its page', async ({
  card,
  recording,
}) => {
  test.setTimeout(240_000);
  const orca = await startOrca(card);
  const book = join(
    writeFiles({ 'pond.pdf': pdf([await scanned(twoColumns())], { password: 'heron' }) }),
    'pond.pdf',
  );
  const { page, press, close } = await openRealWindow(card, book, ['--force-renderer-accessibility']);
  try {
    const transcript = [await orca.heard(page, /pond.pdf has a password/)];
    for (const key of [...'heron', 'Return']) press(key);
    await expect(reading(page)).toHaveText('Evening at the Pond', { timeout: 60_000 });
    transcript.push(await orca.heard(page, /is recognised from pictures of its pages/));
    press('ctrl+shift+v');
    transcript.push(await orca.heard(page, /Page 1 as it was printed, with the current sentence marked/));
    press('ctrl+2');
    await expect(reading(page)).toHaveText(TWO_COLUMNS_SAY[1], { timeout: 30_000 });
    await recording.take();
    await recording.holds((sound) => sound.some((sample) => Math.abs(sample) > 0.1), 'the voice');
    await expect(page.locator('.sentence-mark')).toHaveCount(4);
    expect(transcript.join()).not.toContain('Save password');
    if (process.env.BELLIS_TRANSCRIPT) console.log(transcript.join('\n'));
  } finally {
    await close();
    await orca.stop();
  }
});
