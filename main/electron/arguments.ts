import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isOnWeb } from '../files/locate-book.ts';

/** Switches that are meant for Chromium or come from the system, and that Electron leaves among the arguments. */
const NOT_OURS =
  /^(--(no-sandbox|ozone-platform|disable-|enable-|force-|inspect|remote-debugging|updated|original-process)|-psn_)/;

/**
 * Run from a checkout, the first plain argument is the app itself. On Windows, Electron ends in silence if anything
 * follows an address, unless `--` comes before (shell/app/command_line_args.cc). So assets/bellis.cmd puts that first.
 */
export function ownArguments(argv: readonly string[], isFromCheckout: boolean): string[] {
  const own = argv.filter((argument) => !NOT_OURS.test(argument)).slice(isFromCheckout ? 2 : 1);
  return own[0] === '--' ? own.slice(1) : own;
}

/** A book is a path or an address on the web. A Linux desktop passes a file as a URL. */
export function bookAmong(args: readonly string[]): string | undefined {
  const named = args.find((argument) => !argument.startsWith('-'));
  if (!named || isOnWeb(named)) return named;
  try {
    return fileURLToPath(named);
  } catch {
    // What is no URL of a local file is taken for a path. The window says so if nothing is there.
    return resolve(named);
  }
}
