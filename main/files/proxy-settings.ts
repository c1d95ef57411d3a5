import { BlockList, isIP } from 'node:net';

/** Stands in a list of proxies for a connection without one. */
export const DIRECT = '';

/** The proxies that are typed into a system's settings. Each is an address, or absent. */
export interface ProxySettings {
  readonly http?: string;
  readonly https?: string;
  readonly socks?: string;
  /** The hosts that are reached directly: names with wildcards, ranges of addresses, or `<local>`. */
  readonly exceptions: readonly string[];
}

const NO_PROXIES: ProxySettings = { exceptions: [] };

/** The keywords of a proxy script's answer. Plain SOCKS is version 4, which undici does not speak. */
const SCHEMES: Readonly<Record<string, string>> = { PROXY: 'http', HTTPS: 'https', SOCKS5: 'socks5' };

/** Settings and variables often give a proxy as a bare host and port. */
export function withScheme(proxy: string): string {
  return proxy === DIRECT || proxy.includes('://') ? proxy : `http://${proxy}`;
}

/** The proxies of an answer such as "PROXY a:3128; DIRECT", which is how Chromium gives them, in the order to try. */
export function proxiesInScriptAnswer(answer: string): string[] {
  return answer.split(';').flatMap((entry) => {
    const [keyword = '', host] = entry.trim().split(/\s+/);
    if (keyword === 'DIRECT') return [DIRECT];
    return SCHEMES[keyword] && host ? [`${SCHEMES[keyword]}://${host}`] : [];
  });
}

export function proxyInSettings(settings: ProxySettings, url: URL): string {
  if (settings.exceptions.some((exception) => isExcepted(url, exception))) return DIRECT;
  return (url.protocol === 'https:' ? settings.https : settings.http) ?? settings.socks ?? DIRECT;
}

function isExcepted({ hostname, host }: URL, exception: string): boolean {
  const bareHost = hostname.replace(/^\[|\]$/g, '');
  if (exception === '<local>') return !/[.:]/.test(hostname);
  if (/\/\d+$/.test(exception)) return isInRange(bareHost, exception);
  const wildcards = exception.replace(/^\w+:\/\//, '').replace(/^\./, '*.');
  const pattern = new RegExp(`^${wildcards.replace(/[^\w*]/g, '\\$&').replace(/\*+/g, '.*')}$`, 'i');
  return [hostname, bareHost, host].some((name) => pattern.test(name));
}

function isInRange(address: string, range: string): boolean {
  const [start = '', bits] = range.split('/');
  const family = isIP(address) === 6 ? 'ipv6' : 'ipv4';
  // macOS leaves out the zeros at the end, as in 169.254/16.
  const network = family === 'ipv4' ? `${start}.0.0.0`.split('.').slice(0, 4).join('.') : start;
  const list = new BlockList();
  try {
    list.addSubnet(network, Number(bits), family);
  } catch {
    return false;
  }
  return list.check(address, family);
}

/** Reads the two lists of Windows. The first is one proxy for all, or such as "http=a:80;https=b:80". */
export function windowsSettings(proxies: string, exceptions: string): ProxySettings {
  const entries = proxies.split(/[;\s]+/).filter(Boolean);
  const proxyFor = (scheme: string): string | undefined => {
    const own = entries.find((entry) => entry.toLowerCase().startsWith(`${scheme}=`));
    const proxy = own?.slice(scheme.length + 1) ?? entries.find((entry) => !entry.includes('='));
    return proxy && withScheme(proxy);
  };
  return {
    http: proxyFor('http'),
    https: proxyFor('https'),
    exceptions: exceptions.split(/[;,\s]+/).filter(Boolean),
  };
}

/** Reads the output of `scutil --proxy`. What is indented deeper is for single interfaces. */
export function macSettings(output: string): ProxySettings {
  const field = (name: string): string | undefined =>
    new RegExp(`^ {2}${name} : (.*)`, 'm').exec(output)?.[1];
  const proxy = (kind: string, scheme: string): string | undefined =>
    field(`${kind}Enable`) === '1'
      ? addressOf(scheme, field(`${kind}Proxy`), field(`${kind}Port`))
      : undefined;
  const list = /^ {2}ExceptionsList : <array> \{([^}]*)/m.exec(output)?.[1] ?? '';
  const exceptions: string[] = list.match(/(?<=\d : )\S+/g) ?? [];
  if (field('ExcludeSimpleHostnames') === '1') exceptions.push('<local>');
  return {
    http: proxy('HTTP', 'http'),
    https: proxy('HTTPS', 'http'),
    socks: proxy('SOCKS', 'socks5'),
    exceptions,
  };
}

/** Reads the output of `gsettings list-recursively org.gnome.system.proxy`. */
export function gnomeSettings(output: string): ProxySettings {
  const field = (name: string): string | undefined =>
    new RegExp(`^org\\.gnome\\.system\\.proxy[. ]${name} (.*)`, 'm').exec(output)?.[1]?.replaceAll("'", '');
  if (field('mode') !== 'manual') return NO_PROXIES;
  const proxy = (kind: string, scheme: string): string | undefined =>
    addressOf(scheme, field(`${kind} host`), field(`${kind} port`));
  const http = proxy('http', 'http');
  const ignored =
    field('ignore-hosts')
      ?.replace('@as', '')
      .match(/[^[\],\s]+/g) ?? [];
  // To GNOME, a name stands for itself and its subdomains, with or without a wildcard.
  const names = ignored.map((name) => name.replace(/^\*?\./, ''));
  return {
    http,
    https: proxy('https', 'http') ?? http,
    socks: proxy('socks', 'socks5'),
    exceptions: names.flatMap((name) => [name, `*.${name}`]),
  };
}

function addressOf(scheme: string, host: string | undefined, port: string | undefined): string | undefined {
  if (!host || !Number(port)) return undefined;
  return `${scheme}://${isIP(host) === 6 ? `[${host}]` : host.replace(/^\w+:\/\//, '')}:${port}`;
}
