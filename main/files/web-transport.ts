import { type Dispatcher, EnvHttpProxyAgent, request } from 'undici';
import { CodedError, coded } from '../../player-core/book/coded-message.ts';
import { DIRECT, withScheme } from './proxy-settings.ts';
import { codeOf } from './system-error.ts';
import { systemProxies } from './system-proxy.ts';
import { trustedContext } from './trusted-certificates.ts';

const SILENCE_MS = 30_000;
/** After these nothing has been sent, so even a POST may take another way. */
const NOT_CONNECTED = /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|E(HOST|NET)UNREACH|UND_ERR_CONNECT_TIMEOUT)$/;

type RequestOptions = Pick<Dispatcher.RequestOptions, 'method' | 'body' | 'headers' | 'signal'>;

export const isLoopback = ({ hostname }: URL): boolean =>
  /^(localhost|127\.\d+\.\d+\.\d+|\[::1\])$/.test(hostname);

/** undici has no code for status 407 from a proxy, and names it only in its messages. */
export function isProxyLoginWanted(error: unknown): boolean {
  return error instanceof Error && /^Proxy .*\(407\)/.test(error.message);
}

/** Carries single requests, through this computer's proxy and with its trusted certificates. */
export class WebTransport {
  private readonly agents = new Map<string, Dispatcher>();

  async request(url: URL, options: RequestOptions): Promise<Dispatcher.ResponseData> {
    let failure: unknown = new CodedError(
      coded('The proxy of this network is of a kind that Bellis cannot use, so {host} cannot be reached.', {
        host: url.host,
      }),
    );
    for (const proxy of await proxiesFor(url)) {
      try {
        const dispatcher = await this.agentFor(url, proxy);
        return await request(url, {
          ...options,
          dispatcher,
          headersTimeout: SILENCE_MS,
          bodyTimeout: SILENCE_MS,
        });
      } catch (error) {
        if (!NOT_CONNECTED.test(codeOf(error))) throw error;
        failure = error;
      }
    }
    throw failure;
  }

  private async agentFor({ protocol }: URL, proxy: string): Promise<Dispatcher> {
    const usesTls = protocol === 'https:' || proxy.startsWith('https:');
    const connect = { secureContext: usesTls ? await trustedContext() : undefined, timeout: SILENCE_MS };
    const key = `${protocol} ${proxy}`;
    // This agent goes past the proxy for the hosts in NO_PROXY.
    const agent =
      this.agents.get(key) ??
      new EnvHttpProxyAgent({
        httpProxy: proxy,
        httpsProxy: proxy,
        proxyTunnel: false,
        connect,
        requestTls: connect,
        proxyTls: connect,
      });
    this.agents.set(key, agent);
    return agent;
  }
}

/** A proxy in the environment comes before the system's. As in browsers, the system's is not for this computer itself. */
async function proxiesFor(url: URL): Promise<string[]> {
  const { http_proxy, HTTP_PROXY, https_proxy, HTTPS_PROXY } = process.env;
  const forHttps = url.protocol === 'https:' ? (https_proxy ?? HTTPS_PROXY) : undefined;
  const named = forHttps || (http_proxy ?? HTTP_PROXY);
  if (named) return [withScheme(named)];
  return isLoopback(url) ? [DIRECT] : systemProxies(url);
}
