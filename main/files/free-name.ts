import { lstat } from 'node:fs/promises';

export function isTaken(path: string): Promise<boolean> {
  return lstat(path).then(
    () => true,
    () => false,
  );
}

/** The wanted path, or else the first of "path (2)", "path (3)" and so on that will do. By default one will do if nothing is there. */
export async function freeName(
  wanted: string,
  willDo: (path: string) => Promise<boolean> = async (path) => !(await isTaken(path)),
): Promise<string> {
  for (let number = 1; ; number++) {
    const path = number === 1 ? wanted : `${wanted} (${number})`;
    if (await willDo(path)) return path;
  }
}
