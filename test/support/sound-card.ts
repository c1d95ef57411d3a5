import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { scratchFolder, writeFiles } from './folders.ts';
import { launchBrowser, test as windowTest } from './window.ts';

export const RECORDING_RATE = 48000;

export async function until(condition: () => unknown, what: string) {
  for (let tries = 0; !(await condition()); tries++) {
    if (tries > 1500) throw new Error(`Gave up waiting for ${what}.`);
    await sleep(20);
  }
}

/** A private PulseAudio server with one loudspeaker, which goes nowhere and can be recorded. */
export class SoundCard {
  readonly env: Record<string, string>;
  private readonly processes: ChildProcess[] = [];

  private constructor(home: string) {
    const own = {
      HOME: home,
      XDG_RUNTIME_DIR: home,
      XDG_CONFIG_HOME: home,
      PULSE_SERVER: `unix:${home}/socket`,
    };
    this.env = { ...(process.env as Record<string, string>), ...own };
  }

  static async start() {
    // Chromium plays at the server's default rate. If the sink had another, all would be resampled twice.
    const home = writeFiles(
      { 'pulse/daemon.conf': `default-sample-rate = ${RECORDING_RATE}\n` },
      scratchFolder(),
    );
    const card = new SoundCard(home);
    card.run('pulseaudio', [
      ...['-n', '--daemonize=no', '--exit-idle-time=-1', '--use-pid-file=no'],
      `--load=module-null-sink sink_name=speaker rate=${RECORDING_RATE} channels=2 norewinds=1`,
      `--load=module-null-sink sink_name=other rate=${RECORDING_RATE} channels=2 norewinds=1`,
      `--load=module-native-protocol-unix socket=${home}/socket`,
    ]);
    await until(() => existsSync(join(home, 'socket')), 'PulseAudio');
    return card;
  }

  /** Puts the server ahead of all other work, and gives whether the system allowed that. */
  runInRealTime() {
    return (
      spawnSync('chrt', ['--all-tasks', '--fifo', '--pid', '5', String(this.processes[0].pid)]).status === 0
    );
  }

  /** Resolves once sound is coming in. `take` gives all that came since it was last called. */
  async record(speaker = 'speaker') {
    const format = ['--format=float32le', `--rate=${RECORDING_RATE}`, '--channels=1', '--latency-msec=10'];
    const recorder = this.run('parec', [`--device=${speaker}.monitor`, ...format]);
    let chunks: Buffer[] = [];
    recorder.stdout.on('data', (chunk) => chunks.push(chunk));
    await until(() => chunks.length > 0, 'the recorder');
    return {
      async take() {
        await sleep(300);
        const bytes = Buffer.concat(chunks);
        const whole = bytes.length - (bytes.length % 4);
        chunks = [bytes.subarray(whole)];
        return new Float32Array(new Uint8Array(bytes.subarray(0, whole)).buffer);
      },
      stop: () => recorder.kill(),
    };
  }

  run(program: string, args: string[]) {
    const child = spawn(program, args, { env: this.env, stdio: ['ignore', 'pipe', 'ignore'] });
    this.processes.push(child);
    return child;
  }

  stop() {
    for (const child of this.processes.reverse()) child.kill();
  }
}

/** The window tests, in a browser that is heard. */
export const test = windowTest.extend<
  { recording: Awaited<ReturnType<SoundCard['record']>> },
  { card: SoundCard }
>({
  card: [
    async ({ playwright: _ }, use) => {
      const card = await SoundCard.start();
      await use(card);
      card.stop();
    },
    { scope: 'worker' },
  ],
  browser: [
    async ({ card }, use) => {
      const browser = await launchBrowser({ env: card.env, ignoreDefaultArgs: ['--mute-audio'] });
      await use(browser);
      await browser.close();
    },
    { scope: 'worker' },
  ],
  recording: async ({ card }, use) => {
    const recording = await card.record();
    await use(recording);
    recording.stop();
  },
});
