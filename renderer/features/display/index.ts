import './views.css';
import { effect } from '@preact/signals-core';
import type { Direction } from '../../../player-core/playback/index.ts';
import { commandButton } from '../../services/command-button.ts';
import { dialogs } from '../../services/dialogs.ts';
import { messages } from '../../services/messages.ts';
import { readingView } from '../../services/panes.ts';
import { addFeature, type toggles } from '../feature.ts';
import { applyDisplay, display, TEXT_SIZES } from './display.ts';
import { DisplayDialog } from './display-dialog.ts';
import { t, type Wording } from './strings.ts';

/** A direction of zero goes back to the normal size. */
function changeTextSize(direction: Direction | 0): void {
  const { textSize } = display;
  const now = textSize.value;
  const next =
    direction > 0 ? TEXT_SIZES.find((size) => size > now) : TEXT_SIZES.findLast((size) => size < now);
  textSize.set(direction === 0 ? 100 : (next ?? now));
  messages.say(t('Text size {percent}%', { percent: textSize.value }));
}

function togglesView(name: 'phrase' | 'compact', label: Wording): ReturnType<typeof toggles<Wording>> {
  return {
    label,
    isChecked: () => readingView.value === name,
    run() {
      readingView.set(readingView.value === name ? 'text' : name);
      messages.confirmSwitch(t(label), readingView.value === name);
    },
  };
}

// biome-ignore format: one command to a line
addFeature({
  t,
  start() {
    effect(applyDisplay);
    for (const query of ['(prefers-color-scheme: dark)', '(forced-colors: active)'])
      matchMedia(query).addEventListener('change', applyDisplay);
  },
  commands: [
    { id: 'display', label: 'Text and colours…', menu: 'View', group: 2, chord: 'Ctrl+Shift+B', run: () => dialogs.open(new DisplayDialog()) },
    { id: 'larger', label: 'Larger text', menu: 'View', group: 2, chord: 'Ctrl+=', repeats: true, run: () => changeTextSize(1) },
    { id: 'smaller', label: 'Smaller text', menu: 'View', group: 2, chord: 'Ctrl+-', repeats: true, run: () => changeTextSize(-1) },
    { id: 'normal-size', label: 'Normal text size', menu: 'View', group: 2, chord: 'Ctrl+0', run: () => changeTextSize(0) },
    { id: 'phrase-view', menu: 'View', group: 2, chord: 'Ctrl+Shift+F', ...togglesView('phrase', 'Show only the current phrase') },
    { id: 'compact-view', menu: 'View', group: 2, chord: 'Ctrl+Shift+E', ...togglesView('compact', 'Compact view') },
  ],
  bookPanes: { header: () => commandButton('display', { icon: 'letters', name: t('Text and colours') }) },
});
