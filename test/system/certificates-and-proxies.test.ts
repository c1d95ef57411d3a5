import { execFile, execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { beforeEach, expect, test } from 'vitest';
import { bellisAsync, environment } from '../support/command-line.ts';
import { electronStandIn } from '../support/electron-stand-in.ts';
import { writeFiles } from '../support/folders.ts';
import { loopbackServer } from '../support/lending-library.ts';
import { startSchoolNetwork } from '../support/school-network.ts';

const school = await startSchoolNetwork();
const DIRECT = `https://127.0.0.1:${school.serverPort}/opds`;
const BEHIND_PROXY = 'https://library.invalid/opds';
const PROXY = `127.0.0.1:${school.proxyPort}`;
const TRUSTED = { SSL_CERT_FILE: school.authority };
const UNSET = Object.fromEntries(
  'http_proxy HTTP_PROXY https_proxy HTTPS_PROXY no_proxy NO_PROXY NODE_EXTRA_CA_CERTS SSL_CERT_FILE SSL_CERT_DIR'
    .split(' ')
    .map((name) => [name, undefined]),
);

const add = (url: string, env = {}) => bellisAsync(['library', 'add', 'town', url], { ...UNSET, ...env });
const ADDED = { status: 0, stderr: 'Added town.\n' };
const REFUSED = { status: 2, stderr: expect.stringContaining('cannot be trusted') };

beforeEach(() => {
  school.requests.length = 0;
  school.tunnels.length = 0;
});

test('an authority that nobody trusts is refused, directly and through a proxy, and nothing is sent', async () => {
  expect(await add(DIRECT)).toMatchObject(REFUSED);
  expect(await add(BEHIND_PROXY, { https_proxy: PROXY })).toMatchObject(REFUSED);
  expect(school.requests).toEqual([]);
});

test('the certificate of a trusted authority is refused for another name', async () => {
  expect(await add('https://other.invalid/', { ...TRUSTED, https_proxy: PROXY })).toMatchObject(REFUSED);
  expect(school.requests).toEqual([]);
});

test('an authority in the bundle of the system is trusted', async () => {
  // Only this one process reads another file in place of the bundle.
  const preload = `
    const files = require('node:fs/promises');
    const { readFile } = files;
    files.readFile = (path, ...rest) =>
      readFile(path === '/etc/ssl/certs/ca-certificates.crt' ? ${JSON.stringify(school.authority)} : path, ...rest);
    require('node:module').syncBuiltinESMExports();`;
  const NODE_OPTIONS = `--require ${join(writeFiles({ 'preload.cjs': preload }), 'preload.cjs')}`;
  expect(await add(DIRECT, { NODE_OPTIONS })).toMatchObject(ADDED);
});

test('an authority that the environment names is trusted, even after a damaged one', async () => {
  const pem = readFileSync(school.authority, 'utf8');
  const hash = execFileSync('openssl', ['x509', '-hash', '-noout', '-in', school.authority], {
    encoding: 'utf8',
  });
  const folder = writeFiles({
    [`${hash.trim()}.0`]: pem,
    mixed: `-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----\n${pem}`,
  });
  expect(await add(DIRECT, { NODE_EXTRA_CA_CERTS: school.authority })).toMatchObject(ADDED);
  expect(await add(DIRECT, { SSL_CERT_DIR: folder })).toMatchObject(ADDED);
  expect(await add(DIRECT, { SSL_CERT_FILE: join(folder, 'mixed') })).toMatchObject(ADDED);
});

test('the proxy in the settings of GNOME is used, but not for this computer itself', async () => {
  const keyfile = `[system/proxy]\nmode='manual'\nignore-hosts=@as []\n[system/proxy/https]\nhost='127.0.0.1'\nport=${school.proxyPort}\n`;
  const XDG_CONFIG_HOME = writeFiles({ 'glib-2.0/settings/keyfile': keyfile });
  const env = { ...TRUSTED, GSETTINGS_BACKEND: 'keyfile', XDG_CONFIG_HOME };
  expect(await add(DIRECT, env)).toMatchObject(ADDED);
  expect(school.tunnels).toEqual([]);
  expect(await add(BEHIND_PROXY, env)).toMatchObject(ADDED);
  expect(school.tunnels).toContain('library.invalid:443');
});

test('the Electron shell takes its proxies from the session, and goes past one that is down', async () => {
  const down = await loopbackServer(() => {});
  down.stop();
  const STAND_IN_PROXIES = `PROXY ${new URL(down.url).host};PROXY ${PROXY}`;
  const { stderr } = await promisify(execFile)(
    process.execPath,
    ['--', 'library', 'add', 'town', BEHIND_PROXY],
    {
      cwd: writeFiles({ library: electronStandIn() }),
      env: environment({ ...UNSET, ...TRUSTED, STAND_IN_PROXIES }),
    },
  );
  expect([stderr, school.tunnels[0]]).toEqual([ADDED.stderr, 'library.invalid:443']);
});
