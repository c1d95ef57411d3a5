import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer as createHttpServer } from 'node:http';
import { createServer as createHttpsServer } from 'node:https';
import { type AddressInfo, connect, type Server } from 'node:net';
import { join } from 'node:path';
import { scratchFolder } from './folders.ts';

async function portOf(server: Server) {
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return (server.address() as AddressInfo).port;
}

/**
 * A proxy that inspects https, all on 127.0.0.1. Every tunnel ends at its own server, which shows an empty catalogue
 * under a certificate for `library.invalid` and 127.0.0.1. OpenSSL makes the authority that signs it.
 */
export async function startSchoolNetwork() {
  const folder = scratchFolder();
  const file = (name: string) => join(folder, name);
  const newCertificate = (options: string) =>
    execFileSync('openssl', `req -x509 -newkey rsa:2048 -nodes -days 2 ${options}`.split(' '), {
      cwd: folder,
      stdio: 'ignore',
    });
  newCertificate('-subj /CN=School -keyout ca.key -out ca.pem');
  newCertificate(
    '-subj /CN=library.invalid -keyout key.pem -out cert.pem -CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE -addext subjectAltName=DNS:library.invalid,IP:127.0.0.1',
  );
  const identity = { key: readFileSync(file('key.pem')), cert: readFileSync(file('cert.pem')) };
  const requests: string[] = [];
  const tunnels: string[] = [];
  const serverPort = await portOf(
    createHttpsServer(identity, (request, response) => {
      requests.push(request.url);
      response.end('<feed/>');
    }),
  );
  const proxy = createHttpServer().on('connect', (request, socket) => {
    tunnels.push(request.url);
    const inner = connect(serverPort, '127.0.0.1').on('error', () => socket.destroy());
    socket.on('error', () => inner.destroy()).write('HTTP/1.1 200 OK\r\n\r\n');
    socket.pipe(inner).pipe(socket);
  });
  return { authority: file('ca.pem'), serverPort, proxyPort: await portOf(proxy), requests, tunnels };
}
