import { Cookie, CookieJar } from 'tough-cookie';

/** One jar of RFC 6265 for each origin. A single jar would share cookies between ports, schemes and subdomains. */
export class CookieJars {
  private readonly jars = new Map<string, CookieJar>();

  /** The value of the Cookie header for an address, if it has any cookies. */
  headerFor(url: URL): string | undefined {
    return this.jars.get(url.origin)?.getCookieStringSync(url.href) || undefined;
  }

  /** Takes the Set-Cookie headers of a response from this address. */
  keep(url: URL, lines: string | readonly string[] = []): void {
    const jar = this.jars.get(url.origin) ?? new CookieJar();
    this.jars.set(url.origin, jar);
    for (const line of [lines].flat()) {
      const cookie = Cookie.parse(line, { loose: true });
      if (!cookie) continue;
      // The origin decides where a cookie goes. A service behind a gateway may name a domain that is not its public one.
      cookie.domain = null;
      jar.setCookieSync(cookie, url.href, { ignoreError: true });
    }
  }
}
