import { fstatSync, read } from 'node:fs';
import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { promisify } from 'node:util';
import { openConsole, type WindowsConsole } from './windows-console.ts';

const STANDARD_INPUT = 0;

/**
 * On Windows, Electron makes `process.stdin` a stream that has already ended, and forbids replacing it (lib/common/init.ts).
 * This starts that same stream afresh, on the pipe or file that the program was given, or else on its console.
 */
export async function restoreStandardInput(stdin: Readable): Promise<void> {
  if (isRedirected()) return restart(stdin, readRedirected);
  const keyboard: WindowsConsole | undefined = await openConsole().catch(() => undefined);
  if (!keyboard) return;
  restart(stdin, keyboard.readLine);
  // The console edits the line itself. All that a password prompt needs of raw mode is that nothing is shown.
  Object.assign(stdin, { isTTY: true, setRawMode: (isRaw: boolean) => keyboard.setEcho(!isRaw) });
}

/** `next` gives null at the end. A read cannot be called off, so none is begun until a reader is waiting for it. */
function restart(stream: Readable, next: () => Promise<Buffer | null>): void {
  async function fill(): Promise<void> {
    await nextTurn();
    const isPaused = stream.isPaused() && stream.listenerCount('readable') === 0;
    if (isPaused) await new Promise((resolve) => stream.once('resume', resolve));
    stream.push(await next().catch(() => null));
  }
  Reflect.apply(Readable, stream, [{ highWaterMark: 0, read: () => void fill() }]);
}

function isRedirected(): boolean {
  try {
    return !fstatSync(STANDARD_INPUT).isCharacterDevice();
  } catch {
    return false;
  }
}

async function readRedirected(): Promise<Buffer | null> {
  const buffer = Buffer.alloc(4096);
  const { bytesRead } = await promisify(read)(STANDARD_INPUT, buffer, 0, buffer.length, null);
  return bytesRead > 0 ? buffer.subarray(0, bytesRead) : null;
}
