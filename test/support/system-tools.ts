import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { SHARED } from './folders.ts';

export const ffmpeg = (...args: string[]) =>
  execFileSync('ffmpeg', ['-v', 'error', ...args], { maxBuffer: 2 ** 30 });

/** Interleaved samples. */
export const decodeWithFfmpeg = (...input: string[]) =>
  new Float32Array(new Uint8Array(ffmpeg(...input, '-f', 'f32le', '-')).buffer);

const DTDS: Record<string, string> = {
  opf: 'oebpkg12.dtd',
  ncx: 'ncx-2005-1.dtd',
  smil: 'dtbsmil-2005-2.dtd',
  xml: 'dtbook-2005-3.dtd',
  res: 'resource-2005-1.dtd',
  dinf: 'distInfo-2005-1.dtd',
  bmk: 'bookmark-2005-1.dtd',
};

/** What xmllint has against the file. It is empty for a valid one, and undefined for a file that is not XML. */
export function dtdFaults(file: string) {
  const dtd = DTDS[file.split('.').at(-1) as string];
  if (!dtd) return undefined;
  const { status, stderr } = spawnSync('xmllint', [
    '--nonet',
    '--noout',
    '--dtdvalid',
    join(SHARED, 'dtd', dtd),
    file,
  ]);
  return status === 0 ? '' : `${status}: ${stderr}`;
}
