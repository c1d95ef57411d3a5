import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { closeSync, existsSync, fstatSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { scratchFolder, writeFiles } from './folders.ts';
import { launchBrowser, test as windowTest } from './window.ts';

export const RECORDING_RATE = 48000;
/** In seconds. More than the buffers between a page and the loudspeaker hold. */
const ON_ITS_WAY = 0.3;
/** In seconds of recording. */
const LONGEST_LISTENING = 30;

export async function until(condition: () => unknown, what: string) {
  for (let tries = 0; !(await condition()); tries++) {
    if (tries > 1500) throw new Error(`Gave up waiting for ${what}.`);
    await sleep(20);
  }
}

/** What a loudspeaker plays. It is kept in a file, since a pipe falls behind while a test waits for a program. */
export class Recording {
  private readonly file: number;
  private readonly recorder: ChildProcess;
  private taken = 0;

  constructor(file: number, recorder: ChildProcess) {
    this.file = file;
    this.recorder = recorder;
  }

  /** Waits until the loudspeaker has played so much more, whether sound or silence. */
  async lasts(seconds: number) {
    const end = this.samples + seconds * RECORDING_RATE;
    await until(() => this.samples >= end, `${seconds} s of recording`);
  }

  /** Waits until the sound that has not been taken meets a condition. */
  async holds(condition: (sound: Float32Array) => unknown, what: string) {
    const limit = this.samples + LONGEST_LISTENING * RECORDING_RATE;
    while (!condition(this.untaken())) {
      if (this.samples > limit) throw new Error(`Gave up listening for ${what}.`);
      await this.lasts(0.1);
    }
  }

  /** Gives all that was played since the last call, with what was still on its way to the loudspeaker. */
  async take() {
    await this.lasts(ON_ITS_WAY);
    const sound = this.untaken();
    this.taken += sound.length;
    return sound;
  }

  stop() {
    this.recorder.kill();
    closeSync(this.file);
  }

  private get samples() {
    return Math.floor(fstatSync(this.file).size / Float32Array.BYTES_PER_ELEMENT);
  }

  private untaken() {
    const sound = new Float32Array(this.samples - this.taken);
    readSync(this.file, sound, { position: this.taken * Float32Array.BYTES_PER_ELEMENT });
    return sound;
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

  /** With `float32le`, a faint sound is never rounded to silence. */
  static async start(format = 's16le') {
    // Chromium plays at the server's default rate. If the sink had another, all would be resampled twice.
    const home = writeFiles(
      { 'pulse/daemon.conf': `default-sample-rate = ${RECORDING_RATE}\ndefault-sample-format = ${format}\n` },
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

  /** Resolves once sound is coming in. */
  async record(speaker = 'speaker') {
    const format = ['--format=float32le', `--rate=${RECORDING_RATE}`, '--channels=1', '--latency-msec=10'];
    const file = openSync(join(scratchFolder(), 'recording'), 'w+');
    const recorder = this.run('parec', [`--device=${speaker}.monitor`, ...format], file);
    const recording = new Recording(file, recorder);
    await recording.lasts(0.01);
    return recording;
  }

  run(program: string, args: string[], output: number | 'pipe' = 'pipe') {
    const child = spawn(program, args, { env: this.env, stdio: ['ignore', output, 'ignore'] });
    this.processes.push(child);
    return child;
  }

  stop() {
    for (const child of this.processes.reverse()) child.kill();
  }
}

/** The window tests, in a browser that is heard. */
export const test = windowTest.extend<{ recording: Recording }, { card: SoundCard }>({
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
