export type KeyPress = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>;

export const IS_MAC = /Mac/.test(globalThis.navigator?.platform ?? '');

const RENAMED: Readonly<Record<string, string>> = { ' ': 'Space', Escape: 'Esc', '+': '=' };

/** The name that the command table uses, such as `Ctrl+Shift+5`. On macOS, Ctrl stands for Cmd. */
export function keyName(press: KeyPress, isMac: boolean = IS_MAC): string {
  const modifiers = [
    (isMac ? press.metaKey : press.ctrlKey) && 'Ctrl',
    (isMac ? press.ctrlKey : press.metaKey) && 'Meta',
    press.altKey && 'Alt',
    // Layouts differ in which of these two need Shift.
    press.shiftKey && (/^Digit/.test(press.code) || !/^[+=]$/.test(press.key)) && 'Shift',
  ];
  return [...modifiers.filter(Boolean), baseName(press)].join('+');
}

/** Digits go by their place, since some layouts need Shift for them. So do letters of other scripts. */
function baseName({ key, code }: KeyPress): string {
  if (/^Digit\d$/.test(code)) return code.slice(-1);
  if (/^[a-z]$/i.test(key)) return key.toUpperCase();
  if (/^Key[A-Z]$/.test(code) && /^\p{L}/u.test(key)) return code.slice(-1);
  return RENAMED[key] ?? key.replace(/^Arrow/, '');
}

/** As the reader's keyboard has it. */
export function shownKey(name: string): string {
  return IS_MAC ? name.replace('Ctrl', 'Cmd') : name;
}

/** As `aria-keyshortcuts` wants it. */
export function ariaKey(name: string): string {
  return name.replace('Ctrl', IS_MAC ? 'Meta' : 'Control');
}

export function isModifier({ key }: KeyPress): boolean {
  return ['Control', 'Shift', 'Alt', 'AltGraph', 'Meta', 'CapsLock'].includes(key);
}

/** Swaps Left and Right where the window is mirrored, for controls in which they mean back and forward. */
export function forwardsIsRight(name: string): string {
  return document.dir === 'rtl' ? ({ Left: 'Right', Right: 'Left' }[name] ?? name) : name;
}
