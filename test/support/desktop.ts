import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { writeFiles } from './folders.ts';
import { type SoundCard, until } from './sound-card.ts';

/** Adds a screen, a window manager, a session bus and speech to the sound card's environment. They end with the card. */
export async function startDesktop(card: SoundCard) {
  const { env } = card;
  if (env.BELLIS_TEST_DESKTOP) return env;
  const screen = card.run('Xvfb', '-displayfd 1 -screen 0 1280x900x24 -nolisten tcp -noreset'.split(' '));
  const [display] = await once(screen.stdout, 'data');
  const [bus, speech] = [join(env.HOME, 'bus'), join(env.HOME, 'speech')];
  Object.assign(env, {
    DISPLAY: `:${String(display).trim()}`,
    WAYLAND_DISPLAY: '',
    DBUS_SESSION_BUS_ADDRESS: `unix:path=${bus}`,
    SPEECHD_ADDRESS: `unix_socket:${speech}`,
    GSETTINGS_BACKEND: 'memory',
    LANG: 'C.UTF-8',
    BELLIS_TEST_DESKTOP: '1',
  });
  // Speech goes to a loudspeaker of its own, so that a recording holds only what Bellis plays.
  const settings = writeFiles({
    'speechd.conf': `AudioOutputMethod "pulse"\nAudioPulseDevice "other"\nAddModule "espeak-ng" "sd_espeak-ng" "/etc/speech-dispatcher/modules/espeak-ng.conf"\n`,
  });
  card.run('dbus-daemon', ['--session', '--nofork', `--address=${env.DBUS_SESSION_BUS_ADDRESS}`]);
  card.run('speech-dispatcher', [
    '--run-single',
    '--timeout=0',
    `--config-dir=${settings}`,
    `--socket-path=${speech}`,
  ]);
  await until(() => existsSync(bus) && existsSync(speech), 'the session bus and Speech Dispatcher');
  card.run('/usr/libexec/at-spi-bus-launcher', ['--launch-immediately']);
  card.run('openbox', []);
  await until(() => spawnSync('xdotool', ['get_num_desktops'], { env }).status === 0, 'the window manager');
  return env;
}

/** Waits until the window that gets the keys has such a title. */
export function untilActiveWindow(title: RegExp, env: NodeJS.ProcessEnv) {
  const active = () =>
    spawnSync('xdotool', ['getactivewindow', 'getwindowname'], { env, encoding: 'utf8' }).stdout;
  return until(() => title.test(active()), `a window called ${title}`);
}
