import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { LRUCache } from 'lru-cache';
import {
  DIRECT,
  gnomeSettings,
  macSettings,
  proxiesInScriptAnswer,
  proxyInSettings,
} from './proxy-settings.ts';
import { windowsProxies } from './windows-proxy.ts';

const LONGEST_COMMAND_MS = 5000;
/** A book has hundreds of files at one origin, and a laptop may move to another network meanwhile. */
const ANSWER_LIFE_MS = 10_000;

/** Gives the proxies for an address as a proxy script would, such as "PROXY a:3128; DIRECT". */
type ProxyResolver = (url: string) => Promise<string>;

let shellResolver: ProxyResolver | undefined;

const answers = new LRUCache<string, Promise<string[]>>({
  max: 100,
  ttl: ANSWER_LIFE_MS,
  memoMethod: (origin) => askSystem(new URL(origin)).catch(() => [DIRECT]),
});

/** Electron lends Chromium's resolver, which knows every system's settings, proxy scripts and their discovery. */
export function useProxyResolver(resolver: ProxyResolver): void {
  shellResolver = resolver;
}

/** The proxies that the system names for an address, in the order to try. Only the origin is told, since a path may hold a key. */
export function systemProxies(url: URL): Promise<string[]> {
  return answers.memo(url.origin);
}

async function askSystem(url: URL): Promise<string[]> {
  if (shellResolver) return proxiesInScriptAnswer(await shellResolver(url.href));
  if (process.platform === 'win32') return windowsProxies(url);
  const settings =
    process.platform === 'darwin'
      ? macSettings(await outputOf('/usr/sbin/scutil', '--proxy'))
      : gnomeSettings(await outputOf('gsettings', 'list-recursively', 'org.gnome.system.proxy'));
  return [proxyInSettings(settings, url)];
}

async function outputOf(program: string, ...args: string[]): Promise<string> {
  const { stdout } = await promisify(execFile)(program, args, { timeout: LONGEST_COMMAND_MS });
  return stdout;
}
