import { promisify } from 'node:util';
import { loadOnce } from '../../player-core/load-once.ts';
import { DIRECT, proxyInSettings, windowsSettings, withScheme } from './proxy-settings.ts';

const WINHTTP_ACCESS_TYPE_NO_PROXY = 1;
const WINHTTP_AUTOPROXY_CONFIG_URL = 2;

const winHttp = loadOnce(async () => {
  const { default: koffi } = await import('koffi');
  const library = koffi.load('winhttp.dll');
  const globalFree = koffi.load('kernel32.dll').func('void * __stdcall GlobalFree(void *)');
  /** A string that WinHTTP allocates, and that is freed once it has been read. */
  const text = koffi.disposable('WinHttpText', 'str16', globalFree);
  koffi.struct('UserProxyConfig', { detects: 'int', script: text, proxies: text, exceptions: text });
  koffi.struct('ProxyInfo', { access: 'uint32_t', proxies: text, exceptions: text });
  koffi.struct('AutoProxyOptions', {
    flags: 'uint32_t',
    detection: 'uint32_t',
    script: 'str16',
    reservedPointer: 'void *',
    reserved: 'uint32_t',
    logsOn: 'int',
  });
  const open = library.func('void * __stdcall WinHttpOpen(str16, uint32_t, str16, str16, uint32_t)');
  const proxyForUrl = library.func(
    'int __stdcall WinHttpGetProxyForUrl(void *, str16, AutoProxyOptions *, _Out_ ProxyInfo *)',
  );
  return {
    session: open('Bellis', WINHTTP_ACCESS_TYPE_NO_PROXY, null, null, 0) as unknown,
    userConfig: library.func('int __stdcall WinHttpGetIEProxyConfigForCurrentUser(_Out_ UserProxyConfig *)'),
    // This call may have to fetch the script, so it has a thread of its own.
    proxyForUrl: promisify(proxyForUrl.async) as (...args: unknown[]) => Promise<number>,
  };
});

/** The proxies that the settings of Windows give for an address: by their script if that can be run, else as they are typed. */
export async function windowsProxies(url: URL): Promise<string[]> {
  const { session, userConfig, proxyForUrl } = await winHttp();
  const config: Partial<Record<'script' | 'proxies' | 'exceptions', string | null>> = {};
  if (!userConfig(config)) return [DIRECT];
  if (config.script) {
    const options = { flags: WINHTTP_AUTOPROXY_CONFIG_URL, script: config.script };
    const answer: { proxies?: string | null } = {};
    if (await proxyForUrl(session, url.href, options, answer))
      return answer.proxies?.match(/[^;\s]+/g)?.map(withScheme) ?? [DIRECT];
  }
  return [proxyInSettings(windowsSettings(config.proxies ?? '', config.exceptions ?? ''), url)];
}
