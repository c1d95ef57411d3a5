import { lstat } from 'node:fs/promises';

export function isTaken(path: string): Promise<boolean> {
  return lstat(path).then(
    () => true,
    () => false,
  );
}

/** The wanted name, or else the first of "name (2)", "name (3)" and so on that will do. By default it is a path at which nothing is. */
export async function freeName(
  wanted: string,
  willDo: (path: string) => Promise<boolean> = async (path) => !(await isTaken(path)),
): Promise<string> {
  for (let number = 1; ; number++) {
    const path = number === 1 ? wanted : `${wanted} (${number})`;
    if (await willDo(path)) return path;
  }
}
