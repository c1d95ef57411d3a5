const STEPS: Readonly<Record<string, readonly [direction: string, granularity: string]>> = {
  'Shift+Left': ['left', 'character'],
  'Shift+Right': ['right', 'character'],
  'Ctrl+Shift+Left': ['left', 'word'],
  'Ctrl+Shift+Right': ['right', 'word'],
  'Shift+Up': ['backward', 'line'],
  'Shift+Down': ['forward', 'line'],
  'Shift+Home': ['backward', 'lineboundary'],
  'Shift+End': ['forward', 'lineboundary'],
};

/**
 * Selects as in an editor, from the lit word or else the start of the phrase, and gives whether the key was used.
 * In a table or list Shift with an arrow moves the reading, so there only Ctrl+Shift starts a selection.
 */
export function selectByKey(key: string, phrase: Element | undefined, word: Range | undefined): boolean {
  const step = STEPS[key];
  const selection = getSelection();
  if (!step || !selection) return false;
  if (selection.isCollapsed) {
    if (!phrase || (!key.startsWith('Ctrl') && phrase.closest('table, li, dl'))) return false;
    selection.collapse(word?.startContainer ?? phrase, word?.startOffset ?? 0);
  }
  selection.modify('extend', ...step);
  // A caret that was left here would draw "Read from the cursor" back to it, long after.
  if (selection.isCollapsed) selection.removeAllRanges();
  return true;
}

/** Ends a selection that is in the pane, and gives whether there was one. */
export function dropSelection(pane: Element): boolean {
  const selection = getSelection();
  if (!selection || selection.isCollapsed || !selection.getRangeAt(0).intersectsNode(pane)) return false;
  selection.removeAllRanges();
  return true;
}
