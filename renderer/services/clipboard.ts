import { nativeShell } from '../base/host-client.ts';

/** A page may copy only just after a key or a click of its own. A command from the menus of macOS is neither. */
export async function copyText(text: string): Promise<void> {
  await navigator.clipboard.writeText(text).catch((error: unknown) => {
    if (!nativeShell) throw error;
    return nativeShell.copy(text);
  });
}
