import { effect } from '@preact/signals-core';
import { until } from '../../base/waiting.ts';
import { messages } from '../../services/messages.ts';
import { onOrOff, preferenceCheckbox } from '../../services/preferences.ts';
import { books } from '../../session/books.ts';
import { addFeature } from '../feature.ts';
import { followInterface } from './follow-interface.ts';
import { SelfVoicing } from './self-voicing.ts';
import { t } from './strings.ts';

const isOn = onOrOff('selfVoicing');
const hasStartedBefore = onOrOff('hasStartedBefore');
const selfVoicing = new SelfVoicing();

/** Its own voice says the last word when it is turned off. */
function toggle(): void {
  const turnsOn = !isOn.value;
  if (turnsOn) isOn.set(true);
  messages.confirmSwitch(t('Speak menus and messages'), turnsOn);
  if (!turnsOn) isOn.set(false);
}

/** The greeting is spoken too, unless the reader came to hear a book of their own. */
async function greet(): Promise<void> {
  await until(() => !books.isStarting.value);
  const text = t('To make Bellis speak its menus and messages, press F7.');
  messages.say(text);
  if (books.current?.isBuiltIn) selfVoicing.say([text]);
  hasStartedBefore.set(true);
}

addFeature({
  t,
  start() {
    effect(() => {
      messages.ownVoice = isOn.value ? (parts, kind) => selfVoicing.say(parts, kind) : undefined;
    });
    followInterface(selfVoicing);
    if (!hasStartedBefore.value) void greet();
  },
  commands: [
    {
      id: 'self-voicing',
      label: 'Speak menus and messages',
      menu: 'Listen',
      group: 4,
      chord: 'F7',
      isChecked: () => isOn.value,
      run: toggle,
    },
  ],
  panes: { 'speech-settings': () => preferenceCheckbox(isOn, t('Speak menus and messages')) },
});
