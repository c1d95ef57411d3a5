import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Switches that are meant for Chromium or come from the system, and that Electron leaves among the arguments. */
const NOT_OURS =
  /^(--(no-sandbox|ozone-platform|disable-|enable-|force-|inspect|remote-debugging|updated|original-process)|-psn_)/;

/** Run from a checkout, the first plain argument is the app itself. */
export function ownArguments(argv: readonly string[], isFromCheckout: boolean): string[] {
  return argv.filter((argument) => !NOT_OURS.test(argument)).slice(isFromCheckout ? 2 : 1);
}

/** A Linux desktop passes a file as a URL. */
export function bookAmong(args: readonly string[]): string | undefined {
  const named = args.find((argument) => !argument.startsWith('-'));
  return named && (named.startsWith('file://') ? fileURLToPath(named) : resolve(named));
}
