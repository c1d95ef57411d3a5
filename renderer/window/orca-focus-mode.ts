/**
 * Gets Orca into focus mode in a dialog that was opened by a chord whose Ctrl or Alt was let go before its letter.
 *
 * Orca takes the release of the bare letter for one of its own browsing keys (`consumesKeyboardEvent` in its
 * scripts/web/script.py). It then stays in browse mode wherever the focus goes (`useFocusMode`), and keeps the letters
 * that the reader types. Only another key, a mouse button or a change of window makes it forget. The page can tell that
 * this has happened, since Orca keeps the release from it, and a change of window is the one cure that a page has.
 */
import { computeAccessibleName } from 'dom-accessibility-api';
import { PASSING_WINDOW } from '../../main/host-types.ts';
import { delay } from '../base/waiting.ts';
import { commands } from '../services/commands.ts';
import { messages } from '../services/messages.ts';
import { isTextField } from '../ui/fields.ts';
import { keyName } from '../ui/key-names.ts';
import { viewsDrawn } from '../ui/view.ts';
import { t } from './strings.ts';

const IS_LINUX = /Linux/.test(globalThis.navigator?.platform ?? '');
/** A hand lets go of a whole chord within this time. */
const RELEASE_MS = 250;
/** The longest wait for the desktop to move the focus from one window to another. */
const WINDOW_CHANGE_MS = 1000;
/** Orca overlooks a focus that has moved on by the time that it gets to the event. */
const ORCA_LAG_MS = 2000;

interface Chord {
  readonly name: string;
  readonly code: string;
}

export function keepOrcaInFocusMode(): void {
  if (!IS_LINUX) return;
  /** The last chord, until its letter is released or anything else happens. */
  let unreleased: Chord | undefined;
  const forget = (): void => {
    unreleased = undefined;
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const isChord = (event.ctrlKey || event.altKey) && event.key.length === 1;
    unreleased = isChord ? { name: keyName(event), code: event.code } : undefined;
  };
  const onKeyUp = async ({ code, key }: KeyboardEvent): Promise<void> => {
    const chord = unreleased;
    if (code === chord?.code) return forget();
    if (!chord || !['Control', 'Alt'].includes(key)) return;
    await delay(RELEASE_MS);
    await commands.whenDone(commands.forKey(chord.name)?.id ?? '');
    await viewsDrawn();
    const control = document.activeElement;
    if (unreleased !== chord || !control?.closest('dialog')) return;
    forget();
    if (!(await leaveWindowBriefly()))
      messages.announce(t('If Orca is in browse mode, press the Orca key and A before you type.'), []);
    else if (isTextField(control) && control === document.activeElement) await focusAfresh(control);
  };
  addEventListener('keydown', onKeyDown, { capture: true });
  addEventListener('keyup', onKeyUp, { capture: true });
  addEventListener('pointerdown', forget, { capture: true });
  addEventListener('blur', forget);
}

/** Gives false if the shell allows no other window. */
async function leaveWindowBriefly(): Promise<boolean> {
  const passing = open('', PASSING_WINDOW, 'popup,width=1,height=1');
  if (!passing) return false;
  passing.document.title = 'Bellis';
  const hasLeft = new Promise((resolve) => addEventListener('blur', resolve, { once: true }));
  await Promise.race([hasLeft, delay(WINDOW_CHANGE_MS)]);
  passing.close();
  return true;
}

/**
 * Orca chooses its mode only when its focus changes, and it has already followed the focus into a text field.
 * So an unseen field of the same name holds the focus for a moment.
 */
async function focusAfresh(field: HTMLElement): Promise<void> {
  const standIn = Object.assign(document.createElement('input'), {
    className: 'unseen',
    ariaLabel: computeAccessibleName(field),
  });
  const giveBack = (): void => {
    if (document.activeElement === standIn) {
      // Orca would follow the caret that is left where the stand-in was.
      getSelection()?.removeAllRanges();
      field.focus({ preventScroll: true });
    }
    standIn.remove();
  };
  // The reader need not wait. The browser types a key into whatever has the focus once its event is over.
  standIn.addEventListener('keydown', (event) => {
    event.stopPropagation();
    giveBack();
    if (!field.dispatchEvent(new KeyboardEvent('keydown', event))) event.preventDefault();
  });
  field.after(standIn);
  standIn.focus({ preventScroll: true });
  await delay(ORCA_LAG_MS);
  giveBack();
}
