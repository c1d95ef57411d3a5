import { lstat } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import * as v from 'valibot';
import { CodedError, type CodedMessage, coded } from '../../player-core/book/coded-message.ts';
import { COMPARISONS, DOUBTS, LOSS_KINDS, PLAYS, SEVERITIES } from '../../player-core/check/check-result.ts';
import { type CheckedBook, isReport, writeReport } from '../../player-core/check/html-report.ts';
import { RULES, type RuleId } from '../../player-core/check/rules.ts';
import type { BookRecord } from '../../player-core/store/book-record.ts';
import { stampOfToday } from '../check/report-stamp.ts';
import { writeExport } from '../files/durable-write.ts';
import { FolderFiles } from '../files/folder-files.ts';
import { openIdentified } from '../files/identified-book.ts';
import type { ExportedMarks, SavedFile } from '../host-types.ts';
import type { AudioNotes } from '../marks/audio-notes.ts';
import { exportMarks, exportPath } from '../marks/export-marks.ts';
import { documentsFolder } from '../places/user-folders.ts';

/**
 * The files that the page may have written outside the data folder. The page sends data and never bytes,
 * the name must be of the file's own kind, and no link is followed. So a page that has been subverted can
 * neither plant a program nor overwrite a file of another kind.
 */

interface Destination {
  readonly path: string;
  /** The reader has agreed to replace a file that is in the way. */
  readonly replaces: boolean;
}

const REPORT_START_BYTES = 1024;

const codedMessageSchema: v.GenericSchema<unknown, CodedMessage> = v.object({
  code: v.string(),
  values: v.optional(
    v.record(v.string(), v.union([v.string(), v.number(), v.lazy(() => codedMessageSchema)])),
  ),
});

export const checkedBookSchema: v.GenericSchema<unknown, CheckedBook> = v.object({
  book: v.string(),
  title: v.string(),
  overview: v.optional(
    v.object({
      uid: v.string(),
      format: v.string(),
      plays: v.picklist(PLAYS),
      seconds: v.number(),
      isLengthKnown: v.boolean(),
      missing: v.number(),
      losses: v.array(
        v.object({ kind: v.picklist(LOSS_KINDS), seconds: v.number(), isMeasured: v.boolean() }),
      ),
      lostParts: v.number(),
      doubts: v.array(v.picklist(DOUBTS)),
      obstacle: v.nullable(codedMessageSchema),
    }),
  ),
  failure: v.optional(codedMessageSchema),
  narration: v.optional(v.picklist(COMPARISONS), 'not-asked'),
  findings: v.array(
    v.looseObject({
      severity: v.picklist(SEVERITIES),
      rule: v.picklist(Object.keys(RULES) as RuleId[]),
      file: v.string(),
      line: v.nullable(v.number()),
      message: v.string(),
      clause: v.string(),
      count: v.number(),
      ref: v.optional(v.string()),
      timeOffset: v.optional(v.number()),
      heading: v.nullish(v.string(), null),
      page: v.nullish(v.string(), null),
      time: v.nullish(v.number(), null),
    }),
  ),
  loudness: v.array(v.object({ time: v.number(), level: v.nullable(v.number()), src: v.string() })),
});

export async function saveReport(asked: Destination & { readonly book: CheckedBook }): Promise<SavedFile> {
  const path = await inDocuments(asked.path);
  if (!/\.html?$/i.test(path)) throw refusal(path, coded('its name must end in .html'));
  if (await isFileInTheWay(path)) {
    const earlier = await new FolderFiles(dirname(path)).open(basename(path));
    if (!isReport(new TextDecoder().decode(await earlier.read(0, REPORT_START_BYTES))))
      throw refusal(path, coded('a file of that name is there, and it is not a report'));
    if (!asked.replaces) return { taken: path };
  }
  await writeExport(path, writeReport([asked.book], stampOfToday()));
  return { path };
}

/** The page sends its own record, which has the marks that could not be saved. */
export async function saveMarks(
  asked: Destination & { readonly book: string; readonly record: BookRecord },
  notes: AudioNotes,
): Promise<SavedFile<ExportedMarks>> {
  const path = await exportPath(await inDocuments(asked.path), asked.record);
  if (!/\.(bmk|md|markdown)$/i.test(path)) throw refusal(path, coded('its name must end in .bmk or .md'));
  if ((await isFileInTheWay(path)) && !asked.replaces) return { taken: path };
  return exportMarks(path, asked.record, (await openIdentified(asked.book)).finder, notes);
}

/** A window has no working folder that its reader knows of, so a bare name means a file among their documents. */
async function inDocuments(path: string): Promise<string> {
  return resolve(await documentsFolder(), path);
}

async function isFileInTheWay(path: string): Promise<boolean> {
  const stats = await lstat(path).catch(() => undefined);
  if (stats && !stats.isFile()) throw refusal(path, coded('it is not a file'));
  return stats !== undefined;
}

function refusal(file: string, cause: CodedMessage): CodedError {
  return new CodedError(coded('{file} cannot be written: {cause}.', { file, cause }));
}
