/** The part of the console that the decoder libraries write to. The core's own code has no console. */
interface ErrorConsole {
  error: (...words: unknown[]) => void;
}

/**
 * Runs one call of a decoder library with its complaints about damaged sound kept off the console, which the
 * libraries have no option for. Bellis tells of damage in its own words. Only the synchronous part of the call is covered.
 */
export function quietly<Result>(decode: () => Result): Result {
  const { console } = globalThis as unknown as { console: ErrorConsole };
  const { error } = console;
  console.error = () => {};
  try {
    return decode();
  } finally {
    console.error = error;
  }
}
