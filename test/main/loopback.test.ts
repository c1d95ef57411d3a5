import { once } from 'node:events';
import { get } from 'node:http';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { bellis, serve } from '../support/command-line.ts';
import { linkFolder, writeFiles } from '../support/folders.ts';

const outer = writeFiles({
  'secret.txt': 'secret',
  'book/a.opf': '0123456789',
  'book/p.svg': '<svg/>',
  'book/p.html': '<p>',
});
linkFolder(outer, join(outer, 'book', 'linked'));
const { url, server } = await serve();
afterAll(() => server.kill());

const opened = await (
  await fetch(`${url}api/books`, { method: 'POST', body: JSON.stringify({ path: join(outer, 'book') }) })
).json();
const file = (path: string, headers = {}) =>
  fetch(`${url}${opened.url}?${new URLSearchParams({ path })}`, { headers });

async function statusOf(address: string, headers: Record<string, string> = {}) {
  const [response] = await once(get(address, { headers }), 'response');
  response.resume();
  return response.statusCode;
}

test('a request needs the token, and our own Host and Origin', async () => {
  const { origin, port } = new URL(url);
  expect(await statusOf(url)).toBe(200);
  expect(await statusOf(url, { Origin: origin })).toBe(200);
  expect(await statusOf(`${origin}/api/start`)).toBe(403);
  expect(await statusOf(`${origin}/${'0'.repeat(48)}/`)).toBe(403);
  expect(await statusOf(url, { Host: `example.org:${port}` })).toBe(403);
  expect(await statusOf(url, { Origin: 'https://example.org' })).toBe(403);
});

test('the files of a book are served by ranges', async () => {
  const part = await file('a.opf', { Range: 'bytes=7-20' });
  expect([part.status, part.headers.get('Content-Range'), await part.text()]).toEqual([
    206,
    'bytes 7-9/10',
    '789',
  ]);
  expect((await file('a.opf', { Range: 'bytes=10-' })).status).toBe(416);
  expect((await file('none.mp3')).status).toBe(404);
});

test.each(['../secret.txt', join(outer, 'secret.txt'), 'linked/secret.txt'])(
  '%s does not lead out of the book',
  async (path) => {
    expect(await (await file(path)).json()).toMatchObject({
      message: expect.stringContaining('outside the folder'),
    });
  },
);

test('a file of a book is never served as a page that can run', async () => {
  expect((await file('p.html')).headers.get('Content-Type')).toBe('application/octet-stream');
  expect((await file('p.svg')).headers.get('Content-Security-Policy')).toMatch(
    /^sandbox; default-src 'none'/,
  );
});

test('a port that is taken gets a plain message', () => {
  const { port } = new URL(url);
  expect(bellis(['serve', '--port', port])).toMatchObject({
    status: 2,
    stderr: `Bellis cannot listen on port ${port}: another program is using it.\n`,
  });
});
