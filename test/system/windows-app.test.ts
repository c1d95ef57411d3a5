import { spawn } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { BELLIS } from '../support/command-line.ts';
import { electronStandIn } from '../support/electron-stand-in.ts';
import { ROOT, scratchFolder, writeFiles } from '../support/folders.ts';
import { loopbackServer } from '../support/lending-library.ts';
import { startSchoolNetwork } from '../support/school-network.ts';
import { startWine, windowsPath } from '../support/wine.ts';

vi.setConfig({ testTimeout: 600_000, hookTimeout: 600_000 });

const PASSWORD = 'pä ss&1';
const NODE = join(ROOT, 'node_modules', '.cache', 'node.exe');
const GUI_SUBSYSTEM = 2;
let wine: ReturnType<typeof startWine>;
let env: NodeJS.ProcessEnv;
let app: string;

beforeAll(() => {
  wine = startWine({});
  env = {
    PATH: process.env.PATH,
    HOME: scratchFolder(),
    LANG: 'C.UTF-8',
    WINEPREFIX: dirname(wine.onLinux('C:')),
    WINEDEBUG: '-all',
    BELLIS_KEYRING: 'off',
    NODE_OPTIONS: '--require ./no-keep-alive.cjs',
  };
  // Like Electron, this copy of Node is marked as a program with windows, which gets no console.
  const program = readFileSync(NODE);
  program.writeUInt16LE(GUI_SUBSYSTEM, program.readUInt32LE(0x3c) + 0x5c);
  app = writeFiles({
    'My programs/Bellis.exe': program,
    'My programs/bin/bellis.cmd': readFileSync(join(ROOT, 'assets', 'bellis.cmd')),
    // Wine 8 refuses the socket option for TCP keep-alive, and Node then cannot connect.
    'no-keep-alive.cjs': "require('node:net').Socket.prototype.setKeepAlive = function () { return this; };",
    library: electronStandIn(windowsPath),
    'password.txt': `${PASSWORD}\r\n`,
  });
});
afterAll(() => wine?.stop());

const textOf = (name: string) => readFileSync(join(app, name), 'utf8');

/** Under Wine, Node cannot use pipes as its standard streams. */
async function runInWine(...args: string[]) {
  const output = openSync(join(app, 'output.txt'), 'w');
  await once(spawn('wine', args, { cwd: app, env, stdio: ['ignore', output, output] }), 'exit');
  closeSync(output);
  return textOf('output.txt');
}

/** Writes a batch file that adds a library which takes only the right password. */
async function writeAddCommand(name: string, redirection: string) {
  const { url } = await loopbackServer((request, response) => {
    const isRight =
      request.headers.authorization === `Basic ${Buffer.from(`ann:${PASSWORD}`).toString('base64')}`;
    response.writeHead(isRight ? 200 : 401, { 'www-authenticate': 'Basic' }).end(isRight ? '<feed/>' : '');
  });
  const command = `@call "My programs\\bin\\bellis.cmd" library add ${name} ${url} --user ann ${redirection} >out.txt 2>said.txt\r\n`;
  writeFiles({ 'add.cmd': command, 'said.txt': '' }, app);
  return url;
}

test('the launcher puts two dashes before an address, and the password comes from standard input', async () => {
  const url = await writeAddCommand('town', '<password.txt');
  await runInWine('cmd', '/c', 'add.cmd');
  expect(textOf('said.txt')).toContain('Added town.');
  expect(JSON.parse(textOf('argv.json'))).toEqual(['--', 'library', 'add', 'town', url, '--user', 'ann']);
});

test('at a console the password is asked for, and not shown', async () => {
  await writeAddCommand('city', '');
  // `script` gives Wine a terminal, of which it makes a console. The terminal is raw, so that only the console can echo.
  const terminal = spawn(
    'script',
    ['--quiet', '--command', 'stty raw -echo; wine cmd /c add.cmd', '/dev/null'],
    {
      cwd: app,
      env,
    },
  );
  let shown = '';
  terminal.stdout.on('data', (chunk) => {
    shown += chunk;
  });
  const ended = once(terminal, 'close');
  await expect.poll(() => textOf('said.txt'), { timeout: 100_000 }).toContain('Password: ');
  terminal.stdin.write(`${PASSWORD}\r`);
  await ended;
  expect(textOf('said.txt')).toContain('Added city.');
  expect(shown).not.toContain('ss&1');
});

test('Node 20 takes its proxy and its authorities from the settings of Windows', async () => {
  const school = await startSchoolNetwork();
  const certificate = new X509Certificate(readFileSync(school.authority));
  const words = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
  const counted = (text: string) => Buffer.concat([words(text.length), Buffer.from(text)]);
  const setBytes = (key: string, name: string, ...parts: Buffer[]) =>
    runInWine(
      'reg',
      'add',
      key,
      '/v',
      name,
      '/t',
      'REG_BINARY',
      '/d',
      Buffer.concat(parts).toString('hex'),
      '/f',
    );
  /** The record has a version, a count of changes, flags, the proxy, its exceptions, and the address of a script. */
  const setProxy = (flags: number, proxy: string, script: string) =>
    setBytes(
      'HKCU\\Software\\Microsoft\\Windows\\CurrentVersion\\Internet Settings\\Connections',
      'DefaultConnectionSettings',
      ...[words(0x46, 0, flags), counted(proxy), counted(''), counted(script), Buffer.alloc(32)],
    );
  const setInStore = (store: string) =>
    setBytes(
      `HKLM\\Software\\Microsoft\\SystemCertificates\\${store}\\Certificates\\${certificate.fingerprint.replaceAll(':', '')}`,
      'Blob',
      ...[words(3, 1, 20), Buffer.from(certificate.fingerprint.replaceAll(':', ''), 'hex')],
      ...[words(32, 1, certificate.raw.length), certificate.raw],
    );
  const add = (name: string) =>
    runInWine(NODE, windowsPath(BELLIS), 'library', 'add', name, `https://library.invalid/${name}`);
  const proxy = `127.0.0.1:${school.proxyPort}`;

  await setProxy(3, proxy, '');
  expect(await add('unknown')).toContain('cannot be trusted');
  await setInStore('Root');
  expect(await add('typed')).toContain('Added typed.');

  const script = await loopbackServer((_request, response) =>
    response.end(`function FindProxyForURL(url, host) { return "PROXY ${proxy}"; }`),
  );
  // The typed proxy is no proxy at all, so only the script can lead to the library.
  await setProxy(7, new URL(script.url).host, `${script.url}/proxy.pac`);
  expect(await add('scripted')).toContain('Added scripted.');

  await setInStore('Disallowed');
  expect(await add('disallowed')).toContain('cannot be trusted');
  expect([...new Set(school.requests)]).toEqual(['/typed', '/scripted']);
});
