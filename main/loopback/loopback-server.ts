import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { wordMessage } from '../../player-core/book/coded-message.ts';
import { causeOf } from '../files/system-error.ts';
import type { Host } from '../host/host.ts';
import { Presence } from './presence.ts';

export interface LoopbackServer {
  readonly url: string;
  /** Resolves once a page has been open, and none is any longer. */
  readonly deserted: Promise<void>;
  close(): void;
}

/**
 * Mounts the host on 127.0.0.1, under a random first path segment. A token in the path reaches every
 * request of the page and its workers, and unlike a cookie is not sent to other ports.
 */
export async function serveOnLoopback(host: Host, port: number): Promise<LoopbackServer> {
  const token = randomBytes(24).toString('hex');
  const presence = new Presence();
  const server = createServer();
  server.listen(port, '127.0.0.1');
  await once(server, 'listening').catch((error: unknown) => {
    throw new Error(`Bellis cannot listen on port ${port}: ${wordMessage(causeOf(error))}.`);
  });
  const authority = `127.0.0.1:${(server.address() as AddressInfo).port}`;

  const guarded: Host = (request) => {
    const url = new URL(request.url);
    const [, given = '', ...rest] = url.pathname.split('/');
    const origin = request.headers.get('Origin');
    const isOwn = request.headers.get('Host') === authority && (origin === null || origin === url.origin);
    if (!isOwn || !isSame(given, token))
      return new Response('Open the address that Bellis printed.', { status: 403 });
    if (rest.length === 0) return Response.redirect(`${url.origin}/${token}/`);
    url.pathname = `/${rest.join('/')}`;
    if (url.pathname === '/presence') return presence.attend();
    return host(new Request(url, request));
  };
  server.on('request', getRequestListener(guarded, { overrideGlobalObjects: true }));

  return {
    url: `http://${authority}/${token}/`,
    deserted: presence.deserted,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}

function isSame(given: string, token: string): boolean {
  const bytes = Buffer.from(given);
  return bytes.length === token.length && timingSafeEqual(bytes, Buffer.from(token));
}
