import { linkSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { JobName } from '../../main/host-types.ts';
import { scratchFolder, writeFiles } from './folders.ts';
import { type jobsAt, manyAudiobooks, writeLongRecording } from './jobs.ts';
import { lendingLibrary, loopbackServer, PASSWORD, sendFile } from './lending-library.ts';
import { pdf, scanned, twoColumns } from './pdf.ts';
import { soundDaisy3 } from './sound-books.ts';
import { under } from './zip.ts';

/** A sound book that takes minutes to listen to or to copy, since it holds a few very long recordings more. */
function writeLongBook(folder: string) {
  const names = ['long1.wav', 'long2.wav', 'long3.wav', 'long4.wav'];
  const files = soundDaisy3();
  const items = names.map((name) => `<item id="${name}" href="${name}" media-type="audio/x-wav"/>`);
  const pars = names.map(
    (name) => `<par id="${name}"><audio src="${name}" clipBegin="0s" clipEnd="60:00:00"/></par>`,
  );
  files['book.opf'] = String(files['book.opf'])
    .replace('</manifest>', `${items.join('')}</manifest>`)
    .replace('>Sound<', '>Long<');
  files['s2.smil'] = String(files['s2.smil']).replace('</seq></body>', `${pars.join('')}</seq></body>`);
  mkdirSync(folder, { recursive: true });
  const recording = writeLongRecording(join(folder, names[0]), 4000);
  for (const name of names.slice(1)) linkSync(recording, join(folder, name));
  return join(writeFiles(files, folder), 'book.opf');
}

export const longBook = () => writeLongBook(scratchFolder());

/** A short book, and after it a long one. */
export function shortAndLongBook() {
  const folder = writeFiles(under('a', soundDaisy3()));
  return { folder, books: [join(folder, 'a', 'book.opf'), writeLongBook(join(folder, 'b'))] };
}

const NOTES = { unsure: 'Unsure', 'not-read': 'Not read', 'not-in-text': 'Not in the text' };

/** The library holds back the end of its last audio file, the first time that it is asked for it. */
async function loanOf(host: ReturnType<typeof jobsAt>) {
  const files = soundDaisy3();
  const library = await lendingLibrary(files);
  library.send = (request, response, content) => {
    if (content !== files['a2.wav']) return sendFile(request, response, content);
    library.send = sendFile;
    response.writeHead(200, { 'content-length': content.length }).write(content.subarray(0, 200_000));
  };
  await host.call('store/libraries/add', {
    name: 'town',
    url: library.url,
    user: 'reader',
    password: PASSWORD,
  });
  return { library: 'town', id: 'b1' };
}

/** A hub that sends the first tenth of any model, and then holds back the rest. */
async function stallingHub() {
  const { url } = await loopbackServer((_, response) =>
    response.writeHead(200, { 'content-length': 63_000_000 }).write(Buffer.alloc(6_300_000)),
  );
  return { HF_ENDPOINT: url };
}

interface LongJob {
  /** What the host must be started with. */
  environment?(): Promise<NodeJS.ProcessEnv>;
  /** The unfinished file that is kept on purpose, for the work to go on from. */
  keeps?: RegExp;
  input(host: ReturnType<typeof jobsAt>): unknown;
  /** The job is in the thick of its work, and has something to show if it is of a kind with partial results. */
  isMidway(job): boolean;
}

/** For every kind of job, work that goes on until it is stopped. */
export const LONG_JOBS: Record<JobName, LongJob> = {
  'check-folder': {
    input: () => ({ path: shortAndLongBook().folder }),
    isMidway: ({ share }) => share > 0.5,
  },
  'check-book': {
    input: () => ({ path: longBook(), depth: 'listening' }),
    isMidway: ({ share }) => share > 0,
  },
  copy: { input: () => ({ books: shortAndLongBook().books }), isMidway: ({ share }) => share > 0.5 },
  'add-folder': { input: () => ({ path: manyAudiobooks(1500) }), isMidway: ({ share }) => share > 0 },
  'add-recording': {
    input() {
      const folder = writeFiles({ 'story.txt': 'The boats came home at dusk.' });
      return {
        book: join(folder, 'story.txt'),
        audio: writeLongRecording(join(folder, 'story.wav'), 200),
        notes: NOTES,
      };
    },
    isMidway: ({ share }) => share > 0,
  },
  download: { input: loanOf, isMidway: ({ share }) => share > 0.85 },
  'add-voice': {
    environment: stallingHub,
    keeps: /add-on-downloads\/en_US-john-medium(@\d+)?\/.*\.onnx\.part$/,
    input: () => ({ id: 'en_US-john-medium' }),
    isMidway: ({ share }) => share > 0.09,
  },
  recognise: {
    input: async () => ({
      path: join(writeFiles({ 'a.pdf': pdf(Array(300).fill(await scanned(twoColumns()))) }), 'a.pdf'),
    }),
    isMidway: ({ share }) => share > 0,
  },
  'add-scan-language': {
    async environment() {
      const { url } = await loopbackServer((_, response) =>
        response.writeHead(200, { 'content-length': 707_406 }).write(Buffer.alloc(100_000)),
      );
      return { BELLIS_LANGUAGES_URL: url };
    },
    keeps: /add-on-downloads\/fra(@\d+)?\/.*\.part$/,
    input: () => ({ id: 'fra' }),
    isMidway: ({ share }) => share > 0.09,
  },
};
