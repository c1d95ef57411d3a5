import { promisify } from 'node:util';

const GENERIC_READ_WRITE = 0xc0000000;
const FILE_SHARE_READ_WRITE = 3;
const OPEN_EXISTING = 3;
/** ENABLE_PROCESSED_INPUT and ENABLE_LINE_INPUT: the console handles Ctrl+C and Backspace, and gives whole lines. */
const LINE_MODE = 3;
const ENABLE_ECHO_INPUT = 4;
const LONGEST_LINE = 4096;

export interface WindowsConsole {
  /** Gives a line in UTF-8, with its end, or null if there will be no more. */
  readLine(): Promise<Buffer | null>;
  setEcho(isShown: boolean): void;
}

/** The keyboard of the console that started this program, if one did. Electron joins that console only for output. */
export async function openConsole(): Promise<WindowsConsole | undefined> {
  const { default: koffi } = await import('koffi');
  const kernel = koffi.load('kernel32.dll');
  const createFile = kernel.func(
    'intptr_t __stdcall CreateFileW(str16, uint32_t, uint32_t, void *, uint32_t, uint32_t, void *)',
  );
  const getMode = kernel.func('int __stdcall GetConsoleMode(intptr_t, _Out_ uint32_t *)');
  const setMode = kernel.func('int __stdcall SetConsoleMode(intptr_t, uint32_t)');
  const readConsole = promisify(
    kernel.func('int __stdcall ReadConsoleW(intptr_t, void *, uint32_t, _Out_ uint32_t *, void *)').async,
  ) as (...args: unknown[]) => Promise<number>;

  const handle: unknown = createFile(
    'CONIN$',
    GENERIC_READ_WRITE,
    FILE_SHARE_READ_WRITE,
    null,
    OPEN_EXISTING,
    0,
    null,
  );
  const modeAtStart: [number] = [0];
  if (!getMode(handle, modeAtStart)) return undefined;
  return {
    async readLine() {
      const characters = Buffer.alloc(2 * LONGEST_LINE);
      const count: [number] = [0];
      await readConsole(handle, characters, LONGEST_LINE, count, null);
      const line = characters.toString('utf16le', 0, 2 * count[0]);
      return line === '' ? null : Buffer.from(line.replace('\r\n', '\n'));
    },
    setEcho(isShown) {
      const mode = modeAtStart[0] | LINE_MODE;
      setMode(handle, isShown ? mode | ENABLE_ECHO_INPUT : mode & ~ENABLE_ECHO_INPUT);
    },
  };
}
