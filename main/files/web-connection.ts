import { createHash, randomBytes } from 'node:crypto';
import { unescape as decodeLeniently } from 'node:querystring';
import type { Dispatcher } from 'undici';
import { version } from '../../package.json';
import { CodedError, type CodedMessage, coded } from '../../player-core/book/coded-message.ts';
import type { Connection, Reply } from '../../player-core/libraries/library-service.ts';
import { CookieJars } from './cookie-jars.ts';
import { codeOf } from './system-error.ts';
import { isLoopback, isProxyLoginWanted, WebTransport } from './web-transport.ts';

export { isLoopback };

const WHOLE_REPLY_MS = 60_000;
const LARGEST_REPLY = 16 * 2 ** 20;
const MOST_REDIRECTS = 10;

type Headers = Readonly<Record<string, string>>;
type Login = { readonly user: string; readonly password: string };

/** The network failed, so trying again may help. */
export class NetworkFailure extends CodedError {
  constructor(host: string, error: unknown) {
    super(failureMessage(host, error));
  }
}

function failureMessage(host: string, error: unknown): CodedMessage {
  if (error instanceof CodedError) return error.coded;
  if (isProxyLoginWanted(error))
    return coded(
      'The proxy of this network asks for a sign-in, so {host} cannot be reached. Ask whoever runs the network.',
      { host },
    );
  if (/CERT|SELF_SIGNED|UNABLE_TO_VERIFY|TLS/.test(codeOf(error)))
    return coded('The certificate of {host} cannot be trusted, so nothing was sent. Tell the library.', {
      host,
    });
  return coded('{host} does not answer. Check your connection, and try again.', { host });
}

/** All that Bellis sends to one library or server. A cookie goes only to the origin that set it, and the password only to the library's own. */
export class WebConnection implements Connection {
  private readonly home: URL;
  private readonly cookies = new CookieJars();
  private readonly transport = new WebTransport();
  private challenge: string | undefined;
  private uses = 0;

  /** `login` answers a request for Basic or Digest authentication. */
  constructor(
    url: string,
    private readonly login?: Login,
  ) {
    this.home = new URL(url);
  }

  async send(url: string, post?: { body: string; headers: Headers }): Promise<Reply> {
    const headers = post?.headers ?? { accept: 'application/opds+json, application/atom+xml, */*;q=0.5' };
    const response = await this.open(url, headers, AbortSignal.timeout(WHOLE_REPLY_MS), post?.body);
    const bytes = await this.read(response);
    if (response.statusCode === 401 && !post && !this.challenge) {
      // An authentication document of OPDS may stand in for the header.
      const hasBasic = /opds-spec\.org\\?\/auth\\?\/basic/.test(bytes.toString());
      if (!hasBasic && /oauth|bearer/i.test(`${response.headers['www-authenticate']} ${bytes}`))
        throw new CodedError(
          coded(
            'This library needs a sign-in on the web or a key, which Bellis does not have. Download the book from its web site, and open it here.',
          ),
        );
      this.challenge = hasBasic ? 'Basic' : undefined;
      if (hasBasic) return this.send(url);
    }
    return { status: response.statusCode, url: response.url, bytes };
  }

  async read({ body, url }: Dispatcher.ResponseData & { url: string }): Promise<Buffer> {
    const chunks: Buffer[] = [];
    let size = 0;
    try {
      for await (const chunk of body) {
        size += chunk.length;
        if (size > LARGEST_REPLY) break;
        chunks.push(chunk);
      }
    } catch (error) {
      throw new NetworkFailure(new URL(url).host, error);
    }
    if (size > LARGEST_REPLY) throw tooLarge();
    return Buffer.concat(chunks);
  }

  /** Follows redirects itself, so that each step gets only what is its own. */
  async open(
    address: string,
    headers: Headers,
    signal: AbortSignal,
    body?: string,
  ): Promise<Dispatcher.ResponseData & { url: string }> {
    let url = new URL(address);
    let given = loginIn(url);
    let hasAnswered = false;
    for (let step = 0; step <= MOST_REDIRECTS; step++) {
      const isAllowed =
        /^https?:$/.test(url.protocol) &&
        (isLoopback(this.home) || !isLoopback(url)) &&
        (body === undefined || this.isHome(url));
      if (!isAllowed)
        throw new CodedError(
          coded(
            'The library sends Bellis on to {address}, where it will not go. If the library has moved, add it again there.',
            { address: `${url.protocol}//${url.host}` },
          ),
        );
      url.username = '';
      url.password = '';
      const method = body === undefined ? 'GET' : 'POST';
      const cookie = this.cookies.headerFor(url);
      const authorization = given ? basic(given) : this.authorizationFor(url, method);
      const { host } = url;
      const response = await this.transport
        .request(url, {
          method,
          body,
          signal,
          headers: { ...headers, cookie, authorization, 'user-agent': `Bellis/${version}` },
        })
        .catch((error: unknown) => {
          throw new NetworkFailure(host, error);
        });
      this.cookies.keep(url, response.headers['set-cookie']);
      const {
        statusCode,
        headers: { location },
      } = response;
      const challenge: string | undefined =
        statusCode === 401 && !given && !hasAnswered && this.login && this.isHome(url)
          ? bestChallenge(response.headers['www-authenticate'])
          : undefined;
      if (!challenge && !(statusCode >= 301 && statusCode <= 308 && location))
        return { ...response, url: url.href };
      await response.body.dump();
      hasAnswered = challenge !== undefined;
      this.challenge = challenge ?? this.challenge;
      const next = challenge ? url : (URL.parse(String(location), url.href) ?? new URL('invalid:'));
      given = loginIn(next) ?? (next.origin === url.origin ? given : undefined);
      url = next;
    }
    throw new NetworkFailure(url.host, undefined);
  }

  /** A library may move from http to https under the same name. */
  private isHome(url: URL): boolean {
    const { origin, hostname, port } = this.home;
    return url.origin === origin || (port === '' && url.origin === `https://${hostname}`);
  }

  /** RFC 7617 and RFC 7616. */
  private authorizationFor(url: URL, method: string): string | undefined {
    const { challenge, login } = this;
    if (!challenge || !login || !this.isHome(url)) return undefined;
    if (/^basic/i.test(challenge)) return basic(login);
    const field = (name: string): string | undefined =>
      new RegExp(`[\\s,]${name}=(?:"([^"]*)"|([^\\s,]*))`, 'i').exec(challenge)?.slice(1).join('');
    const [realm = '', nonce = '', opaque, algorithm = 'MD5'] = ['realm', 'nonce', 'opaque', 'algorithm'].map(
      field,
    );
    const hash = (...parts: string[]): string =>
      createHash(/^sha-512/i.test(algorithm) ? 'sha512-256' : /^sha/i.test(algorithm) ? 'sha256' : 'md5')
        .update(parts.join(':'))
        .digest('hex');
    const [uri, cnonce, nc] = [
      url.pathname + url.search,
      randomBytes(12).toString('hex'),
      (++this.uses).toString(16).padStart(8, '0'),
    ];
    const secret = hash(login.user, realm, login.password);
    const counted = field('qop') ? [nc, cnonce, 'auth'] : [];
    const response = hash(
      /-sess$/i.test(algorithm) ? hash(secret, nonce, cnonce) : secret,
      nonce,
      ...counted,
      hash(method, uri),
    );
    const quoted = Object.entries({
      username: Buffer.from(login.user).toString('latin1'),
      realm,
      nonce,
      uri,
      response,
      opaque,
      cnonce: counted[1],
    }).flatMap(([name, value]) =>
      value === undefined ? [] : `${name}="${value.replace(/["\\]/g, '\\$&')}"`,
    );
    return `Digest ${[...quoted, `algorithm=${algorithm}`, ...(counted.length > 0 ? ['qop=auth', `nc=${nc}`] : [])].join(', ')}`;
  }
}

export const tooLarge = (): CodedError =>
  new CodedError(coded('The library sends far more than Bellis can take. Tell the library.'));

const basic = ({ user, password }: Login): string =>
  `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;

/** DAISY Online puts the password of a resource in its address. */
function loginIn({ username, password }: URL): Login | undefined {
  return username ? { user: decodeLeniently(username), password: decodeLeniently(password) } : undefined;
}

function bestChallenge(header: string | string[] | undefined): string | undefined {
  const all = [header ?? []].flat().join(', ');
  return /\bDigest\s.*?(?=,\s*(?:Digest|Basic)\s|$)/i.exec(all)?.[0] ?? /\bBasic\b/i.exec(all)?.[0];
}
