import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startDesktop } from './desktop.ts';
import { writeFiles } from './folders.ts';
import { type SoundCard, until } from './sound-card.ts';

const SETTINGS = {
  general: { enableKeyEcho: false, sayAllOnLoad: false, enableBraille: false },
  profiles: { default: { profile: ['Default', 'default'] } },
  pronunciations: {},
  keybindings: {},
};

/** The real screen reader. What it says is read from its log. */
export async function startOrca(card: SoundCard) {
  await startDesktop(card);
  const folder = writeFiles({
    'user-settings.conf': JSON.stringify(SETTINGS),
    // Otherwise the log is written a block at a time.
    'orca-customizations.py': 'from orca import debug\ndebug.debugFile.reconfigure(line_buffering=True)\n',
    log: '',
  });
  const log = join(folder, 'log');
  const orca = card.run('orca', ['--user-prefs', folder, '--debug-file', log]);
  let taken = 0;
  const untaken = () =>
    readFileSync(log, 'utf8')
      .split('\n')
      .flatMap((line) => /SPEECH OUTPUT: '(.*\S)\s*'\s*(voice=\w+\s*)?\{/.exec(line)?.[1].trim() ?? [])
      .slice(taken);

  /** All that was said since the last call, once the expected words have come and Orca has fallen silent. */
  async function heard(expected = /^/) {
    await until(() => expected.test(untaken().join(' | ')), `Orca to say ${expected}`).catch((error) => {
      throw new Error(`${error.message} It said: ${untaken().join(' | ')}`);
    });
    for (let size = -1, rounds = 0; size !== statSync(log).size && rounds < 5; rounds++) {
      size = statSync(log).size;
      await sleep(500);
    }
    const said = untaken();
    taken += said.length;
    return said.join(' | ');
  }

  await heard(/Screen reader on/);
  return {
    heard,
    async stop() {
      orca.kill('SIGKILL');

      await once(orca, 'exit');
    },
  };
}

/** Does the default action of a heading through the system's accessibility interface, as Space does in browse mode. */
export function clickAsScreenReader({ env }: SoundCard, heading: string) {
  const script = `import pyatspi, sys
wanted = lambda node: node.getRole() == pyatspi.ROLE_HEADING and node.name == sys.argv[1]
pyatspi.findDescendant(pyatspi.Registry.getDesktop(0), wanted).queryAction().doAction(0)`;
  execFileSync('/usr/bin/python3', ['-c', script, heading], { env });
}
