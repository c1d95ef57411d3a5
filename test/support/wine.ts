import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, openSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { BELLIS } from './command-line.ts';
import { ROOT, scratchFolder, writeFiles } from './folders.ts';

const NODE = join(ROOT, 'node_modules', '.cache', 'node.exe');

export const windowsPath = (path: string) => `Z:${path.replaceAll('/', '\\')}`;

interface Drive {
  folder: string;
  label: string;
  type: 'cdrom' | 'floppy' | 'hd';
}

/** Windows Node under Wine, with drives of its own. Wine's type `floppy` is what Windows calls removable. */
export function startWine(drives: Record<string, Drive>) {
  if (!existsSync(NODE)) throw new Error('Run node scripts/get-windows-node.js first.');
  const prefix = join(scratchFolder(), 'prefix');
  const env = {
    PATH: process.env.PATH,
    HOME: scratchFolder(),
    LANG: 'C.UTF-8',
    WINEPREFIX: prefix,
    WINEDEBUG: '-all',
    WINEDLLOVERRIDES: 'mscoree,mshtml=',
  };
  const wine = (...args: string[]) => execFileSync('wine', args, { env, stdio: 'ignore' });
  const stop = () => spawnSync('wineserver', ['--kill'], { env, stdio: 'ignore' });
  wine('winecfg', '-v', 'win10');
  // Wine lists no drives if its mount manager takes more than ten seconds to start, as it may on a busy machine.
  wine('reg', 'add', 'HKLM\\System\\CurrentControlSet\\Control', '/v', 'ServicesPipeTimeout', '/d', '600000');
  for (const [letter, { folder, label, type }] of Object.entries(drives)) {
    symlinkSync(writeFiles({ '.windows-label': label }, folder), join(prefix, 'dosdevices', `${letter}:`));
    wine('reg', 'add', 'HKLM\\Software\\Wine\\Drives', '/v', `${letter}:`, '/d', type, '/f');
  }
  // Wine reads its drives when it starts, and would otherwise stop and start again between commands.
  stop();
  spawnSync('wineserver', ['--wait'], { env, stdio: 'ignore' });
  spawnSync('wineserver', ['--persistent'], { env, stdio: 'ignore' });

  /** Under Wine, Node cannot use pipes as its standard streams. */
  function start(args: string[]) {
    const folder = writeFiles({ in: '', out: '', err: '' });
    const stdio = ['in', 'out', 'err'].map((name) => openSync(join(folder, name), 'r+'));
    const child = spawn('wine', [NODE, windowsPath(BELLIS), ...args], { env, stdio });
    return { child, read: (name: string) => readFileSync(join(folder, name), 'utf8') };
  }

  return {
    stop,
    /** Where a path on drive C lies on Linux. */
    onLinux: (path: string) => join(prefix, 'drive_c', ...path.split('\\').slice(1)),
    async bellis(...args: string[]) {
      const { child, read } = start(args);
      const [status] = await once(child, 'exit');
      return { status, stdout: read('out'), stderr: read('err') };
    },
    async serve() {
      const { child, read } = start(['serve']);
      while (!read('out').includes('\n')) {
        if (child.exitCode !== null) throw new Error(read('err'));
        await sleep(100);
      }
      return read('out').trim();
    },
  };
}
