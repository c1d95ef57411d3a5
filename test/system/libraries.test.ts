import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { WebConnection } from '../../main/files/web-connection.ts';
import { accountOf } from '../../main/libraries/find-protocol.ts';
import { DaisyOnline } from '../../player-core/libraries/daisy-online.ts';
import { DaisyOnlineSession } from '../../player-core/libraries/daisy-online-session.ts';
import { bellisAsync } from '../support/command-line.ts';
import { HAS_SHARED, SHARED, scratchFolder, writeFiles } from '../support/folders.ts';
import { lendingLibrary, loopbackServer, PASSWORD } from '../support/lending-library.ts';
import { soundDaisy3 } from '../support/sound-books.ts';

const point = { ref: 'a b.smil#é', timeOffset: 1, charOffset: 2 };
const MARKS = {
  title: 'A <b>',
  uid: 'u',
  lastMark: point,
  marks: [
    { id: '1', start: point, label: 'x', note: 'y' },
    { id: '2', start: point, end: point },
  ],
};

/** The schema of the messages lies inside the WSDL, and takes prefixes from it. */
function schemaOf(version: number) {
  const folder = scratchFolder();
  cpSync(join(SHARED, 'online', `dodp-${version}`), folder, { recursive: true });
  // The types of version 2 have their import of the XML namespace commented out.
  const types = join(folder, `do-types-${version}0.xsd`);
  writeFileSync(types, readFileSync(types, 'utf8').replace(/<!-- (<xs:import[^>]*>)-->/, '$1'));
  const wsdl = readFileSync(join(folder, `do-wsdl-${version}0.wsdl`), 'utf8');
  const schema = /<xs:schema.*<\/xs:schema>/s.exec(wsdl)[0];
  const own = /<xs:schema[^>]*/.exec(schema)[0];
  const prefixes = [...new Set(wsdl.match(/xmlns:\w+="[^"]*"/g))].filter(
    (one) => !own.includes(one.split('"')[0]),
  );
  writeFileSync(join(folder, 'all.xsd'), schema.replace('<xs:schema', `<xs:schema ${prefixes.join(' ')}`));
  return join(folder, 'all.xsd');
}

test.skipIf(!HAS_SHARED).each([1, 2] as const)(
  'every request of version %i is valid by its schema (skipped without ../shared)',
  async (version) => {
    const library = await lendingLibrary(soundDaisy3(), version);
    const service = new DaisyOnline(
      new DaisyOnlineSession(new WebConnection(library.url), accountOf(library.url, 'r', PASSWORD), version),
    );
    await service.giveBack('b1');
    await service.issue('b1');
    await Promise.all([
      service.books(),
      service.search('harbour'),
      service.markAsRead(['a1']),
      service.marks('b1'),
      service.setMarks('b1', MARKS),
    ]);
    expect(new Set(library.requests.map((request) => /\w+/.exec(request)[0])).size).toBe(
      version === 1 ? 13 : 10,
    );
    const folder = writeFiles(
      Object.fromEntries(library.requests.map((request, index) => [`${index}.xml`, request])),
    );
    const { stderr } = spawnSync(
      'xmllint',
      ['--nonet', '--noout', '--schema', schemaOf(version), ...readdirSync(folder)],
      { cwd: folder, encoding: 'utf8' },
    );
    expect(stderr.match(/ validates$/gm)?.length, stderr).toBe(library.requests.length);
  },
);

test.skipIf(!HAS_SHARED)('every recorded answer and fault is read (skipped without ../shared)', async () => {
  const folder = join(SHARED, 'online', 'dodp-1', 'exchanges');
  const exchanges = readdirSync(folder).flatMap((name) => {
    const [, operation] = /^[\w.]+\.\d+_(\w+)\.txt$/.exec(name) ?? [];
    const [, status, body] =
      /^HTTP\/1.1 (\d+).*?\r?\n\r?\n(.*)/ms.exec(readFileSync(join(folder, name), 'utf8')) ?? [];
    return operation && operation !== 'logOff'
      ? { name, operation, status: Number(status), bytes: Buffer.from(body) }
      : [];
  });
  const usual = (operation: string) =>
    exchanges.find(({ name }) => name === `${operation}.1_${operation}.txt`);
  function serviceWith(exchange) {
    const send = async (url, { headers }) => {
      const operation = headers.soapaction.slice(2, -1);
      return { url, ...(operation === exchange.operation ? exchange : usual(operation)) };
    };
    const session = new DaisyOnlineSession({ send }, accountOf('http://127.0.0.1/', 'r', 'secret'), 1);
    return { session, service: new DaisyOnline(Object.assign(session, { offers: async () => true })) };
  }
  expect(exchanges.length).toBeGreaterThan(80);
  for (const exchange of exchanges) {
    const { name, operation } = exchange;
    const outcome = await serviceWith(exchange)
      .session.call(operation)
      .then(
        (answer) => answer.name,
        (error) => `fault ${error.kind}`,
      );
    const fault =
      /^faults\.(\w+)/.exec(name)?.[1] ??
      { 'false.1_logOn.txt': 'unauthorized', 'false.2_setReadingSystemAttributes.txt': '' }[name];
    expect(outcome, name).toEqual(
      fault === undefined ? expect.not.stringContaining('fault') : `fault ${fault}`,
    );
  }
  const recorded = (name: string) => serviceWith(exchanges.find((one) => one.name.startsWith(name))).service;
  expect((await recorded('getContentList.1').books()).map(({ title }) => title)).toEqual([
    'Title5',
    'Title4',
    'Title3',
    'Title2',
    'Title1',
  ]);
  expect((await recorded('getContentResources.1').issue('pub_1')).resources[0]).toMatchObject({
    path: '5.css',
    size: 2372,
  });
  expect(await recorded('getServiceAnnouncements.1').announcements()).toMatchObject([
    { id: 'ann_1', text: 'Welcome' },
  ]);
  expect(
    (await recorded('getQuestions.3').ask([{ question: 'search' }])).questions.map(({ id }) => id),
  ).toEqual(['q2-1', 'q2-3']);
  expect((await recorded('getBookmarks.3').marks('pub_1')).marks.length).toBeGreaterThan(3);
  await expect(recorded('false.3').issue('pub_1')).rejects.toThrow('will not lend');
});

test('calibre’s catalogue is listed, searched and borrowed from, with Digest authentication', async () => {
  const folder = writeFiles({ 'Harbour Lights.txt': 'Boats come in.', 'Meadow.txt': 'Larks sing.' });
  const [shelf, users] = [join(folder, 'shelf'), join(folder, 'users.db')];
  const calibre = {
    env: { ...process.env, CALIBRE_CONFIG_DIRECTORY: scratchFolder(), QT_QPA_PLATFORM: 'offscreen' },
    cwd: folder,
    stdio: 'ignore',
  } as const;
  execFileSync('calibredb', ['add', '--library-path', shelf, 'Harbour Lights.txt', 'Meadow.txt'], calibre);
  execFileSync(
    'calibre-server',
    ['--userdb', users, '--manage-users', '--', 'add', 'reader', 'secret'],
    calibre,
  );
  const { url, stop } = await loopbackServer(() => {});
  stop();
  const options = [
    '--listen-on',
    '127.0.0.1',
    '--port',
    new URL(url).port,
    '--disable-use-bonjour',
    '--enable-auth',
    '--userdb',
    users,
    '--max-opds-items',
    '1',
  ];
  const server = spawn('calibre-server', [...options, shelf], calibre);
  onTestFinished(() => void server.kill('SIGKILL'));
  await vi.waitFor(() => fetch(url), { timeout: 60_000, interval: 200 });

  const env = { BELLIS_DATA_DIR: scratchFolder() };
  const json = async (...args: string[]) =>
    JSON.parse((await bellisAsync(['library', ...args, '--json'], env)).stdout);
  expect(
    (await bellisAsync(['library', 'add', 'home', `${url}/opds`, '--user', 'reader'], env, 'secret')).status,
  ).toBe(0);
  expect((await json('list', 'home')).map(({ title }) => title).sort()).toEqual(['Harbour Lights', 'Meadow']);
  const [{ id }] = await json('search', 'home', 'harbour', 'lights');
  expect(readFileSync((await json('borrow', 'home', id)).path, 'utf8')).toBe('Boats come in.');
}, 120_000);
