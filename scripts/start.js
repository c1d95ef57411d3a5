import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ensureBuilt, ROOT } from './setup.js';

ensureBuilt();
// npm runs scripts in the project's root. Paths are meant from where the user typed the command.
process.chdir(process.env.INIT_CWD ?? process.cwd());
await import(pathToFileURL(join(ROOT, 'dist', 'main', 'bellis.js')).href);
