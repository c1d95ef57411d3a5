/**
 * Gets Orca into focus mode in a dialog that was opened by a chord whose Ctrl or Alt was let go before its letter.
 *
 * Orca takes the release of the bare letter for one of its own browsing keys (`consumesKeyboardEvent` in its
 * scripts/web/script.py). It then stays in browse mode wherever the focus goes (`useFocusMode`), and keeps the letters
 * that the reader types. Only another key, a mouse button or a change of window makes it forget. The page can tell that
 * this has happened, since Orca keeps the release from it, and a change of window is the one cure that a page has.
 * So a dialog waits for the release of its chord, and if that does not come, for a change of window.
 */
import { PASSING_WINDOW } from '../../main/host-types.ts';
import { Deferred, delay } from '../base/waiting.ts';
import { dialogs } from '../services/dialogs.ts';
import { messages } from '../services/messages.ts';
import { t } from './strings.ts';

const IS_LINUX = /Linux/.test(globalThis.navigator?.platform ?? '');
/** A hand lets go of the letter within this time of letting go of Ctrl. */
const RELEASE_MS = 250;
/** A letter that is still held has repeated by then. With sticky keys there is no release of Ctrl to count from. */
const HOLD_MS = 1000;
/** The longest wait for the desktop to move the focus from one window to another. */
const WINDOW_CHANGE_MS = 1000;

interface Chord {
  readonly code: string;
  readonly outcome: Deferred<'released' | 'kept-by-orca'>;
  cure?: Promise<void>;
}

export function keepOrcaInFocusMode(): void {
  if (!IS_LINUX) return;
  /** The last chord, until its letter is released or the reader does anything else. */
  let unreleased: Chord | undefined;
  const forget = (): void => {
    unreleased?.outcome.resolve('released');
    unreleased = undefined;
  };
  const giveUpAfter = (ms: number, { outcome }: Chord): void => {
    const timer = setTimeout(() => outcome.resolve('kept-by-orca'), ms);
    void outcome.promise.then(() => clearTimeout(timer));
  };
  const onKeyDown = ({ ctrlKey, altKey, key, code, repeat }: KeyboardEvent): void => {
    forget();
    if (repeat || !(ctrlKey || altKey) || key.length > 1) return;
    unreleased = { code, outcome: new Deferred() };
    giveUpAfter(HOLD_MS, unreleased);
  };
  const onKeyUp = ({ code, key }: KeyboardEvent): void => {
    if (code === unreleased?.code) forget();
    else if (unreleased && ['Control', 'Alt'].includes(key)) giveUpAfter(RELEASE_MS, unreleased);
  };
  addEventListener('keydown', onKeyDown, { capture: true });
  addEventListener('keyup', onKeyUp, { capture: true });
  addEventListener('pointerdown', forget, { capture: true });
  addEventListener('blur', forget);
  dialogs.waitToShow = () => {
    if (!unreleased) return undefined;
    unreleased.cure ??= unreleased.outcome.promise.then((outcome) =>
      outcome === 'kept-by-orca' ? leaveWindowBriefly() : undefined,
    );
    return unreleased.cure;
  };
}

async function leaveWindowBriefly(): Promise<void> {
  const passing = open('', PASSING_WINDOW, 'popup,width=1,height=1');
  if (!passing)
    return messages.announce(t('If Orca is in browse mode, press the Orca key and A before you type.'), []);
  passing.document.title = 'Bellis';
  await windowEvent('blur');
  passing.close();
  await windowEvent('focus');
}

async function windowEvent(type: 'blur' | 'focus'): Promise<void> {
  const happening = new Promise((resolve) => addEventListener(type, resolve, { once: true }));
  await Promise.race([happening, delay(WINDOW_CHANGE_MS)]);
}
