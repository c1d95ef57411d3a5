import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Arch } from 'electron-builder';
import { ROOT } from './setup.js';

/**
 * electron-builder calls this for each app. It packs what is installed, and npm installs the keyring's binary only for
 * this machine. An app for another machine would have no keyring, and would keep passwords in files.
 * @param {{ electronPlatformName: string, arch: Arch }} context
 */
export default function requireKeyring({ electronPlatformName: system, arch }) {
  const wanted = `keyring-${system}-${Arch[arch]}`;
  if (readdirSync(join(ROOT, 'node_modules', '@napi-rs')).some((name) => name.startsWith(wanted))) return;
  throw new Error(
    `@napi-rs/${wanted} is not installed. Build this app on the kind of machine that it is for.`,
  );
}
