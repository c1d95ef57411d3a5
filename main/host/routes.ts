import { join, sep } from 'node:path';
import * as v from 'valibot';
import { version } from '../../package.json';
import { scanFrames } from '../../player-core/audio/frames/frame-scan.ts';
import { type CodedMessage, codedMessageOf } from '../../player-core/book/coded-message.ts';
import type { DoctorCheck } from '../../player-core/doctor/index.ts';
import {
  audioNoteSchema,
  bookRecordSchema,
  g726Schema,
  identitySchema,
} from '../../player-core/store/book-record.ts';
import { recordChangeSchema } from '../../player-core/store/record-change.ts';
import { dataFolder, GUIDE, TONES, WELCOME_BOOK } from '../app-paths.ts';
import { openIdentified } from '../files/identified-book.ts';
import { pathSchema as path, typedPathSchema as typedPath } from '../files/typed-path.ts';
import type { HostCalls, StoreAnswer } from '../host-types.ts';
import { JobList } from '../jobs/job-list.ts';
import { AudioNotes } from '../marks/audio-notes.ts';
import { findMarksBeside, readIncoming } from '../marks/import-marks.ts';
import { marksOfSimilarBooks } from '../marks/similar-books.ts';
import { copiesFolder, documentsFolder } from '../places/user-folders.ts';
import { listVolumes } from '../places/volumes.ts';
import { mathToWords } from '../speech/math-to-words.ts';
import { Store } from '../store/store.ts';
import { fileResponse, pictureResponse, wavResponse } from './file-response.ts';
import { listFolder, listPlaces } from './folder-listing.ts';
import { createJobRoutes } from './job-routes.ts';
import { createLibraryRoutes } from './library-routes.ts';
import { OpenBooks } from './open-books.ts';
import { type Route, withBody, withQuery } from './route.ts';
import { checkedBookSchema, saveMarks, saveReport } from './saved-files.ts';
import { booksOnMedium, coverOf, keepDropped, listShelf, otherCopyOf, spokenTitleOf } from './shelf.ts';
import { VOICE_ROUTES } from './voice-routes.ts';

/** Each call of the page has its route. The other routes serve files. */
type Routes = { readonly [Name in keyof HostCalls]: Route<HostCalls[Name]['gives']> } & Readonly<
  Record<string, Route<unknown>>
>;

const scanLanguages = (): Promise<typeof import('../add-ons/scan-language-list.ts')> =>
  import('../add-ons/scan-language-list.ts');
const nothing = v.object({});
const recordId = v.pipe(v.string(), v.regex(/^[\w-]+$/));
const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const seconds = v.pipe(v.string(), v.transform(Number), v.number(), v.finite(), v.minValue(0));
const doctorCheck = v.object({
  check: v.string(),
  ok: v.boolean(),
  absent: v.optional(v.literal(true)),
  detail: v.string(),
});
const scanRequest = v.object({
  offset: count,
  stream: v.pipe(v.number(), v.integer()),
  inStep: v.boolean(),
  frames: count,
  until: count,
  stride: v.pipe(count, v.minValue(1)),
});

/** A host that has this listener is there for `bellis doctor`, and its window does nothing else. */
export type DoctorListener = (checks: DoctorCheck[]) => void;

/** Everything under `api/`, by method and path. A Response is sent as it is, and any other answer as JSON. */
export function createRoutes(
  startBook: string | undefined,
  onDoctor?: DoctorListener,
  closing?: AbortSignal,
): Routes {
  const warnings: CodedMessage[] = [];
  const store = new Store(dataFolder(), (warning) => warnings.push(warning));
  void store.clearLeftovers();
  const notes = new AudioNotes(store, (error) => warnings.push(codedMessageOf(error)));
  /** What the store has had to say goes out with its next answer. */
  const told = async <Value>(work: Promise<Value>): Promise<StoreAnswer<Value>> => ({
    value: await work,
    warnings: warnings.splice(0),
  });
  const libraries = createLibraryRoutes(store, (warning) => warnings.push(warning), told);
  const jobs = new JobList({ store, libraries: libraries.load });
  const books = new OpenBooks(join(dataFolder(), 'cache'));
  closing?.addEventListener('abort', () => void jobs.shutDown());

  return {
    ...libraries.routes,
    ...createJobRoutes(jobs, told),
    ...VOICE_ROUTES,
    'GET scan-languages': withQuery(nothing, async () => (await scanLanguages()).listScanLanguages()),
    'POST scan-languages/remove': withBody(v.object({ id: v.string() }), async ({ id }) =>
      (await scanLanguages()).removeScanLanguage(id),
    ),
    'GET start': withQuery(nothing, async () => ({
      book: startBook,
      command: onDoctor && 'doctor',
      tones: TONES,
      welcomeBook: WELCOME_BOOK,
      guide: GUIDE,
      version,
      documents: join(await documentsFolder(), sep),
      copies: await copiesFolder(),
    })),
    'GET folder': withQuery(v.object({ path: v.optional(typedPath, '') }), (asked) => listFolder(asked.path)),
    'POST places': withBody(v.object({ recent: v.array(path) }), ({ recent }) => listPlaces(recent)),
    'GET media': withQuery(nothing, async () =>
      (await listVolumes()).filter(({ isRemovable }) => isRemovable),
    ),
    'GET media/books': withQuery(v.object({ path }), (asked) => booksOnMedium(asked.path, store)),
    'POST doctor': withBody(v.object({ checks: v.array(doctorCheck) }), async (asked) => {
      const checks = await (await import('../doctor/host-checks.ts')).completeChecks(asked.checks);
      onDoctor?.(checks);
      return checks;
    }),
    'POST math': withBody(v.object({ mathml: v.string(), language: v.string() }), ({ mathml, language }) =>
      mathToWords(mathml, language),
    ),
    'POST report': withBody(
      v.object({ path: typedPath, book: checkedBookSchema, replaces: v.boolean() }),
      saveReport,
    ),
    'GET label': withQuery(
      v.object({ folder: path, src: path, begin: seconds, end: seconds }),
      async (title) => wavResponse(await spokenTitleOf(title)),
    ),

    'POST books': withBody(v.object({ path: typedPath, password: v.optional(v.string()) }), (asked) =>
      books.open(asked.path, asked.password),
    ),
    'POST books/close': withBody(v.object({ id: v.string() }), ({ id }) => books.close(id)),
    'GET books/:id': withQuery(
      v.object({
        id: v.string(),
        path,
        list: v.optional(v.string()),
        cached: v.optional(v.string()),
        heard: v.optional(v.string()),
        scan: v.optional(v.pipe(v.string(), v.parseJson(), scanRequest)),
      }),
      async ({ id, path: file, list, cached, scan, heard }, { headers }) => {
        if (cached) {
          const kept = await (await books.filesOf(id, file)).recall(cached);
          return new Response((kept as Uint8Array<ArrayBuffer>) ?? 'null');
        }
        const isPicture = headers.get('Accept')?.startsWith('image/');
        const files = await books.filesToServe(id, file, heard ? 'now' : isPicture ? 'soon' : 'never');
        if (list) return files.list(file);
        if (scan) return scanFrames(await files.open(file), scan);
        if (isPicture) return pictureResponse(files, file);
        return fileResponse(files, file, headers.get('Range') ?? undefined);
      },
    ),
    'POST books/:id': withBody(
      v.object({ id: v.string(), name: v.string(), json: v.string(), madeFrom: v.optional(v.array(path)) }),
      async ({ id, name, json, madeFrom }) => (await books.filesOf(id, '')).keep(name, json, madeFrom),
    ),

    'GET store/preferences': withQuery(nothing, () => told(store.preferences())),
    'POST store/preferences': withBody(v.record(v.string(), v.unknown()), (values) =>
      told(store.setPreferences(values)),
    ),
    'POST store/record': withBody(
      v.object({ book: identitySchema, changes: v.array(recordChangeSchema) }),
      async ({ book, changes }) => {
        await notes.saveAudioOf(changes);
        return told(changes.length > 0 ? store.change(book, changes) : store.record(book));
      },
    ),
    'POST store/record/by-id': withBody(
      v.object({ id: recordId, changes: v.array(recordChangeSchema) }),
      async ({ id, changes }) => {
        await notes.saveAudioOf(changes);
        return told(store.changeById(id, changes).then((record) => record ?? null));
      },
    ),

    'POST store/marks/similar': withBody(v.object({ book: identitySchema }), ({ book }) =>
      told(marksOfSimilarBooks(book, store)),
    ),
    'POST store/marks/import': withBody(
      v.object({ book: path, path: typedPath, g726: g726Schema }),
      async (asked) =>
        told(readIncoming(asked.path, await openIdentified(asked.book), store, notes, asked.g726)),
    ),
    'POST store/marks/export': withBody(
      v.object({ book: path, path: typedPath, record: bookRecordSchema, replaces: v.boolean() }),
      (asked) => told(saveMarks(asked, notes)),
    ),
    'POST store/marks/found': withBody(v.object({ book: path }), ({ book }) =>
      told(findMarksBeside(book, store)),
    ),
    'POST store/marks/recording': withQuery(nothing, async (_, request) => {
      const bytes = new Uint8Array(await request.arrayBuffer());
      return told(notes.keep(bytes, { src: 'The recording', begin: 0, end: null }));
    }),
    'GET store/marks/audio': withQuery(
      v.object({ note: v.pipe(v.string(), v.parseJson(), audioNoteSchema) }),
      async ({ note }) => wavResponse(await notes.toWav(note)),
    ),

    'GET store/shelf/list': withQuery(nothing, () => told(listShelf(store))),
    'POST store/shelf/other-copy': withBody(v.object({ id: recordId, path }), (asked) =>
      told(otherCopyOf(store, asked.id, asked.path)),
    ),
    'GET store/shelf/cover': withQuery(v.object({ book: path, path }), (asked) =>
      coverOf(asked.book, asked.path),
    ),
    'POST store/shelf/dropped': withQuery(v.object({ drop: v.string(), path }), (asked, request) =>
      told(keepDropped(asked.drop, asked.path, request)),
    ),
  };
}
