import { stat } from 'node:fs/promises';
import * as v from 'valibot';
import { BookError } from '../../player-core/book/book-error.ts';
import { folderAt } from '../files/folder-at.ts';
import { causeOf } from '../files/system-error.ts';
import { pathSchema, typedPathSchema } from '../files/typed-path.ts';
import type { InputOf, JobName, ResultOf } from '../host-types.ts';
import type { JobContext, JobServices } from './job.ts';

/** What a job mostly waits for. Work in the processor's lane runs off the thread that serves the audio. */
export type Lane = 'processor' | 'disk' | 'network';

export interface JobKind<Name extends JobName> {
  readonly input: v.GenericSchema<unknown, InputOf<Name>>;
  readonly lane: Lane;
  /** Rejects at once for a slip such as a mistyped path, while the reader is still there to correct it. */
  admit?(input: InputOf<Name>, services: JobServices): Promise<void>;
  run(input: InputOf<Name>, job: JobContext, services: JobServices): Promise<ResultOf<Name>>;
}

const folder = v.object({ path: typedPathSchema });
const checks = (): Promise<typeof import('./kinds/check.ts')> => import('./kinds/check.ts');

/** Every kind of job. Each is loaded when it is first run. */
export const JOB_KINDS: { readonly [Name in JobName]: JobKind<Name> } = {
  'check-folder': {
    input: folder,
    lane: 'processor',
    admit: ({ path }) => mustExist(path),
    run: async (...args) => (await checks()).checkFolder(...args),
  },
  'check-book': {
    input: v.object({ path: pathSchema, depth: v.picklist(['rules', 'listening', 'narration']) }),
    lane: 'processor',
    run: async (...args) => (await checks()).checkOpenBook(...args),
  },
  copy: {
    input: v.object({ books: v.array(pathSchema) }),
    lane: 'disk',
    admit: async (input) => (await import('./kinds/copy.ts')).mustNotBeLoan(input),
    run: async (...args) => (await import('./kinds/copy.ts')).copyOrFail(...args),
  },
  'add-folder': {
    input: folder,
    lane: 'processor',
    admit: ({ path }) => mustExist(path),
    run: async (...args) => (await import('./kinds/add-folder.ts')).addFolder(...args),
  },
  'add-recording': {
    input: v.object({
      book: pathSchema,
      audio: typedPathSchema,
      notes: v.object({ unsure: v.string(), 'not-read': v.string(), 'not-in-text': v.string() }),
    }),
    lane: 'processor',
    admit: ({ audio }) => mustExist(audio),
    run: async (...args) => (await import('./kinds/add-recording.ts')).addRecordingToShelf(...args),
  },
  download: {
    input: v.object({ library: v.string(), id: v.string() }),
    lane: 'network',
    run: async (loan, job, { libraries }) =>
      (await import('./kinds/download.ts')).downloadLoan(await libraries(), loan, job, { isForWindow: true }),
  },
  'add-voice': {
    input: v.union([v.object({ id: v.string() }), folder]),
    lane: 'network',
    admit: async (input) => (await import('./kinds/add-voice.ts')).admitVoice(input),
    run: async (input, job) => (await import('./kinds/add-voice.ts')).addVoice(input, job),
  },
  recognise: {
    input: v.object({ path: pathSchema }),
    lane: 'processor',
    run: async (input, job) => (await import('./kinds/recognise.ts')).recognise(input, job),
  },
  'add-scan-language': {
    input: v.union([v.object({ id: v.string() }), folder]),
    lane: 'network',
    admit: async (input) =>
      void (await (await import('./kinds/add-scan-language.ts')).admitScanLanguage(input)),
    run: async (input, job) => (await import('./kinds/add-scan-language.ts')).addScanLanguage(input, job),
  },
};

/** A path may lead into an archive, where the system knows nothing of it. */
async function mustExist(path: string): Promise<void> {
  await stat(path).catch(async (error: unknown) => {
    const isInArchive = path !== '' && (await folderAt(path).catch(() => undefined));
    if (!isInArchive) throw BookError.unreadable(path, causeOf(error));
  });
}
