import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterEach, expect, test, vi } from 'vitest';
import {
  DIRECT,
  gnomeSettings,
  macSettings,
  type ProxySettings,
  proxiesInScriptAnswer,
  proxyInSettings,
  windowsSettings,
} from '../../main/files/proxy-settings.ts';
import { WebConnection } from '../../main/files/web-connection.ts';
import { loopbackServer } from '../support/lending-library.ts';

afterEach(() => void vi.unstubAllEnvs());

/** Sets the cookies that the query names, and answers with those that it was sent. */
const cookieServer = () =>
  loopbackServer((request, response) => {
    const lines = new URL(request.url, 'http://127.0.0.1').searchParams.getAll('set');
    response.writeHead(200, { 'set-cookie': lines }).end(request.headers.cookie ?? '');
  });

async function cookiesAt(connection: WebConnection, url: string, ...toSet: string[]) {
  const query = new URLSearchParams(toSet.map((line) => ['set', line]));
  return Buffer.from((await connection.send(`${url}?${query}`)).bytes).toString();
}

test('a cookie stays with its origin and its connection, whatever domain it names', async () => {
  const [home, otherPort] = [await cookieServer(), await cookieServer()];
  const connection = new WebConnection(home.url);
  await cookiesAt(connection, home.url, 'a=1', 'b=2; Domain=127.0.0.1', 'c=3; Domain=inner.example');
  expect(await cookiesAt(connection, home.url)).toBe('a=1; b=2; c=3');
  expect(await cookiesAt(connection, otherPort.url)).toBe('');
  expect(await cookiesAt(new WebConnection(home.url), home.url)).toBe('');
});

test('a cookie keeps to its path, and ends when it is told to', async () => {
  const { url } = await cookieServer();
  const connection = new WebConnection(url);
  const past = 'Expires=Thu, 01 Jan 1970 00:00:00 GMT';
  await cookiesAt(
    connection,
    url,
    's=wide',
    's=narrow; Path=/loans',
    `kept=1; Max-Age=0600; ${past}`,
    'gone=1',
  );
  await cookiesAt(connection, url, `gone=; ${past}`, '');
  expect(await cookiesAt(connection, `${url}/loans/1`)).toBe('s=narrow; s=wide; kept=1');
  expect(await cookiesAt(connection, `${url}/other`)).toBe('s=wide; kept=1');
});

test.each(['http', 'https'])('a proxy that wants a sign-in is named as the cause, for %s', async (scheme) => {
  const proxy = createServer((_request, response) => response.writeHead(407).end())
    .on('connect', (_request, socket) => socket.end('HTTP/1.1 407 Sign in\r\n\r\n'))
    .listen(0, '127.0.0.1');
  await once(proxy.unref(), 'listening');
  vi.stubEnv(`${scheme}_proxy`, `127.0.0.1:${(proxy.address() as AddressInfo).port}`);
  vi.stubEnv('no_proxy', 'none.invalid');
  const url = `${scheme}://library.invalid/`;
  await expect(new WebConnection(url).send(url)).rejects.toThrow(
    'The proxy of this network asks for a sign-in',
  );
});

const proxiesFor = (settings: ProxySettings, ...urls: string[]) =>
  urls.map((url) => proxyInSettings(settings, new URL(url)));

test('the answer of a proxy script keeps its order, and a kind that Bellis cannot use never becomes a direct connection', () => {
  expect(proxiesInScriptAnswer('PROXY a:1; HTTPS b:2;SOCKS5 c:3;DIRECT')).toEqual([
    'http://a:1',
    'https://b:2',
    'socks5://c:3',
    DIRECT,
  ]);
  expect(proxiesInScriptAnswer('SOCKS a:1')).toEqual([]);
});

test('the settings of Windows give a proxy for each scheme, with exceptions', () => {
  const settings = windowsSettings('http=a:1;https=b:2', '*.school.test;10.*;<local>');
  expect(proxiesFor(settings, 'http://x.test', 'https://x.test', 'https://notschool.test')).toEqual([
    'http://a:1',
    'http://b:2',
    'http://b:2',
  ]);
  expect(proxiesFor(settings, 'https://a.school.test', 'http://10.1.2.3', 'http://books')).toEqual([
    DIRECT,
    DIRECT,
    DIRECT,
  ]);
  expect(proxiesFor(windowsSettings('a:1', ''), 'https://books')).toEqual(['http://a:1']);
  expect(proxiesFor(windowsSettings('', ''), 'https://x.test')).toEqual([DIRECT]);
});

test('the settings of macOS give only the proxies that are on', () => {
  const settings = macSettings(`<dictionary> {
  ExceptionsList : <array> {
    0 : *.local
    1 : 10.1/16
  }
  HTTPEnable : 0
  HTTPPort : 1
  HTTPProxy : a
  HTTPSEnable : 1
  HTTPSPort : 2
  HTTPSProxy : b
}`);
  expect(proxiesFor(settings, 'https://x.test', 'https://10.2.0.1')).toEqual(['http://b:2', 'http://b:2']);
  expect(proxiesFor(settings, 'http://x.test', 'https://x.local', 'https://10.1.9.9')).toEqual([
    DIRECT,
    DIRECT,
    DIRECT,
  ]);
});

test('the settings of GNOME count only in its manual mode', () => {
  const output = (mode: string) => `org.gnome.system.proxy ignore-hosts ['school.test', 'fd00::/8']
org.gnome.system.proxy mode '${mode}'
org.gnome.system.proxy.http host 'a'
org.gnome.system.proxy.http port 1
org.gnome.system.proxy.https host ''
org.gnome.system.proxy.https port 0`;
  const urls = ['https://x.test', 'https://a.school.test', 'http://[fd00::1]'];
  expect(proxiesFor(gnomeSettings(output('manual')), ...urls)).toEqual(['http://a:1', DIRECT, DIRECT]);
  expect(proxiesFor(gnomeSettings(output('none')), ...urls)).toEqual([DIRECT, DIRECT, DIRECT]);
});
