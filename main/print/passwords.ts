import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

const NAME = 'passwords of documents';

/** By the path of the file. They are kept only in memory, where the threads of jobs that start later have them too. */
function passwords(): Map<string, string> {
  return (getEnvironmentData(NAME) as Map<string, string> | undefined) ?? new Map();
}

export function rememberPassword(path: string, password: string): void {
  setEnvironmentData(NAME, passwords().set(path, password));
}

export function passwordOf(path: string): string {
  return passwords().get(path) ?? process.env.BELLIS_PDF_PASSWORD ?? '';
}
