import { once } from 'node:events';
import type { SoundCard } from './sound-card.ts';

/** Adds a screen and a window manager to the sound card's environment. They end with the card. */
export async function startDesktop(card: SoundCard) {
  if (!card.env.BELLIS_TEST_DESKTOP) {
    const screen = card.run('Xvfb', [
      '-displayfd',
      '1',
      '-screen',
      '0',
      '1280x900x24',
      '-nolisten',
      'tcp',
      '-noreset',
    ]);
    const [display] = await once(screen.stdout, 'data');
    Object.assign(card.env, {
      DISPLAY: `:${String(display).trim()}`,
      WAYLAND_DISPLAY: '',
      BELLIS_TEST_DESKTOP: '1',
    });
    card.run('openbox', []);
  }
  return card.env;
}
