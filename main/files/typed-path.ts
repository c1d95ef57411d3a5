import { homedir } from 'node:os';
import * as v from 'valibot';

export const pathSchema = v.pipe(v.string(), v.excludes('\0'));

/** A path that the reader has typed, which may start with `~` for the home folder. */
export const typedPathSchema = v.pipe(
  pathSchema,
  v.transform((path) => path.replace(/^~(?=$|[/\\])/, () => homedir())),
);
