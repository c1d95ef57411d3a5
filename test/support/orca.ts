import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { startDesktop } from './desktop.ts';
import { writeFiles } from './folders.ts';
import { pageIdle } from './page-idle.ts';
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
  const logFile = openSync(log, 'r');
  const spoken: string[] = [];
  let unfinishedLine = '';
  let lastMarker = 0;
  let markers = 0;

  /** The log grows by megabytes, so each line is read only once. */
  function readOn() {
    const lines = (unfinishedLine + readFileSync(logFile, 'utf8')).split('\n');
    unfinishedLine = lines.pop();
    for (const line of lines) {
      const words = /SPEECH OUTPUT: '(.*\S)\s*'\s*(voice=\w+\s*)?\{/.exec(line)?.[1].trim();
      if (words) spoken.push(words);
      lastMarker = Number(/OBJECT EVENT: .*marker-(\d+)\)/.exec(line)?.[1] ?? lastMarker);
    }
    return spoken.join(' | ');
  }

  async function untilSaid(expected: RegExp) {
    await until(() => expected.test(readOn()), `Orca to say ${expected}`).catch((error) => {
      throw new Error(`${error.message} It said: ${readOn()}`);
    });
  }

  /** Orca takes events in order. Once it has taken one that it says nothing of, it has taken all before it. */
  async function catchUp(page: Page) {
    await pageIdle(page);
    markers += 1;
    await page
      .locator('.messages')
      .evaluate((area, marker) => area.setAttribute('aria-description', `marker-${marker}`), markers);
    await until(() => {
      readOn();
      return lastMarker === markers;
    }, 'Orca to catch up with the page');
  }

  await untilSaid(/Screen reader on/);
  spoken.length = 0;
  return {
    /** All that was said since the last call, once the expected words have come and Orca has no more to say. */
    async heard(page: Page, expected = /^/) {
      await untilSaid(expected);
      await catchUp(page);
      for (let count = -1; count !== spoken.length; await catchUp(page)) count = spoken.length;
      return spoken.splice(0).join(' | ');
    },
    untilSaid,
    async stop() {
      orca.kill('SIGKILL');
      await once(orca, 'exit');
      closeSync(logFile);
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
