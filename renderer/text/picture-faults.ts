import type { HostError } from '../../main/host-types.ts';
import { retell } from '../language/retell.ts';
import type { App } from '../model/app.ts';

/** A browser keeps quiet about why a picture of the book failed, so the host is asked. */
export function explainPictureFaults(app: App): void {
  const explain = async ({ target }: Event): Promise<void> => {
    if (!(target instanceof HTMLImageElement) || !app.book || !target.src.startsWith(app.book.location.url))
      return;
    const response = await fetch(target.src, { headers: { Accept: 'image/*' } }).catch(() => undefined);
    if (!response || response.ok) return;
    const { kind, message }: HostError = await response.json();
    if (kind === 'damaged' || kind === 'unsupported') app.messages.warn(retell(message));
  };
  addEventListener('error', explain, { capture: true });
}
