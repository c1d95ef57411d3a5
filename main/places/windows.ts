import { promisify } from 'node:util';
import { loadOnce } from '../../player-core/load-once.ts';

/** What only Windows itself can say of drives and folders. Node has no calls for these. */

export interface WindowsDrive {
  readonly root: string;
  readonly label: string;
  readonly isRemovable: boolean;
}

/** The values of GetDriveTypeW. */
const REMOVABLE = 2;
const NETWORK = 4;
const OPTICAL = 5;
const HIDDEN_ATTRIBUTE = 2;
const NO_ATTRIBUTES = 0xffffffff;
const LONGEST_LABEL = 261;

/** The KNOWNFOLDERID of each, as it lies in memory. */
const KNOWN_FOLDERS = {
  downloads: '90e24d373f126545916439c4925e467b',
  documents: 'd09ad3fd8f23af46adb46c85480369c7',
  desktop: '3accbfb42cdb4c42b0297fe99a87c641',
};

/** It rejects on other systems, and where the optional package koffi is not installed. */
export const windowsCalls = loadOnce(async () => {
  const { default: koffi } = await import('koffi');
  const kernel = koffi.load('kernel32.dll');
  const volumeInformation = kernel.func(
    'int __stdcall GetVolumeInformationW(str16, void *, uint32_t, void *, void *, void *, void *, uint32_t)',
  );
  return {
    logicalDrives: kernel.func('uint32_t __stdcall GetLogicalDrives()'),
    driveType: kernel.func('uint32_t __stdcall GetDriveTypeW(str16)'),
    attributes: kernel.func('uint32_t __stdcall GetFileAttributesW(str16)'),
    // A disc may take seconds to spin up, so this call has a thread of its own.
    volumeInformation: promisify(volumeInformation.async) as (...args: unknown[]) => Promise<number>,
    knownFolder: koffi
      .load('shell32.dll')
      .func('int32_t __stdcall SHGetKnownFolderPath(void *, uint32_t, void *, _Out_ str16 *)'),
  };
});

/** A drive with no disc or card in it is left out. A network drive is not asked for its label, as it may never answer. */
export async function windowsDrives(): Promise<WindowsDrive[]> {
  const calls = await windowsCalls();
  const present: number = calls.logicalDrives();
  const roots = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'].flatMap((letter, bit) =>
    present & (1 << bit) ? `${letter}:\\` : [],
  );
  const drives = roots.map(async (root) => {
    const type: number = calls.driveType(root);
    const isRemovable = type === REMOVABLE || type === OPTICAL;
    const name = Buffer.alloc(2 * LONGEST_LABEL);
    const isReady =
      type === NETWORK ||
      (await calls.volumeInformation(root, name, LONGEST_LABEL, null, null, null, null, 0));
    const label = name.toString('utf16le').split('\0')[0] ?? '';
    return isReady || !isRemovable ? [{ root, label, isRemovable }] : [];
  });
  return (await Promise.all(drives)).flat();
}

/** OneDrive, or the user, may have moved such a folder out of the home folder. */
export async function windowsFolder(name: keyof typeof KNOWN_FOLDERS): Promise<string | undefined> {
  const path: (string | null)[] = [null];
  (await windowsCalls()).knownFolder(Buffer.from(KNOWN_FOLDERS[name], 'hex'), 0, null, path);
  return path[0] ?? undefined;
}

export async function isHiddenOnWindows(path: string): Promise<boolean> {
  const attributes: number = (await windowsCalls()).attributes(path);
  return attributes !== NO_ATTRIBUTES && (attributes & HIDDEN_ATTRIBUTE) !== 0;
}
