import { computeAccessibleName } from 'dom-accessibility-api';
import { messages, type Sayable } from '../../services/messages.ts';
import { books } from '../../session/books.ts';
import { characterName } from '../../session/names.ts';
import { isTextField } from '../../ui/fields.ts';
import { activeOptionOf, describeControl, describeState } from './describe-control.ts';
import type { SelfVoicing } from './self-voicing.ts';
import { t } from './strings.ts';

const GROUPS = 'dialog, fieldset, [role=tree], [role=menu], [role=menubar]';

/** Tells self-voicing of the focus, of changes to the focused control, and of typing. */
export function followInterface(selfVoicing: SelfVoicing): void {
  const hasRecordings = (): boolean => books.current?.summary.metadata.hasAudio ?? false;
  const on = <Type extends keyof WindowEventMap>(
    type: Type,
    describe: (event: WindowEventMap[Type], target: Element) => readonly Sayable[] | undefined,
  ): void => {
    const listener = (event: WindowEventMap[Type]): void => {
      if (messages.ownVoice && event.target instanceof Element)
        selfVoicing.say(describe(event, event.target) ?? []);
    };
    addEventListener(type, listener, { capture: true });
  };
  let previous: Element | undefined;

  on('focusin', (_, target) => {
    const entered = groupsAround(target).filter((group) => !previous || !group.contains(previous));
    const isBackFromDialog =
      Boolean(previous?.closest('dialog, [role=menubar]')) && target.closest('main') !== null;
    previous = target;
    // The command that moved the cursor speaks for itself, and so does a narrator who is heard again.
    if (target.hasAttribute('data-cursor') || (isBackFromDialog && books.current?.isPlaying))
      return undefined;
    const hints = entered.flatMap((group) => [
      ...group.querySelectorAll(':scope p.hint:not([id], fieldset *), :scope:is(fieldset) p.hint'),
    ]);
    return [
      ...entered.map((group) => computeAccessibleName(group)),
      ...describeControl(target, hasRecordings()),
      ...hints.map((hint) => hint.textContent ?? ''),
    ];
  });
  on('change', (_, target) =>
    isTextField(target) || target.matches('[type=range]') ? undefined : [describeState(target)],
  );
  on('toggle', (_, target) =>
    target.localName === 'details' && target.firstElementChild
      ? [describeState(target.firstElementChild)]
      : undefined,
  );
  on('beforeinput', (event, target) => (isTextField(target) ? [describeEdit(event, target)] : undefined));
  on('keyup', ({ key }, target) => {
    if (!isTextField(target) || !/^(ArrowLeft|ArrowRight|Home|End)$/.test(key)) return undefined;
    return [characterName(target.value.charAt(target.selectionStart ?? 0)) || t('end')];
  });

  const onChange = (changes: MutationRecord[]): void => {
    const control = document.activeElement;
    const changed = changes.find(({ target }) => target === control)?.attributeName;
    if (!control || !changed || !messages.ownVoice || control.hasAttribute('aria-keyshortcuts')) return;
    const option = changed === 'aria-activedescendant' ? activeOptionOf(control) : undefined;
    selfVoicing.say(
      option ? describeControl(option, hasRecordings()) : [describeState(control)].filter(Boolean),
    );
  };
  const attributeFilter = ['aria-activedescendant', 'aria-expanded', 'aria-valuetext'];
  new MutationObserver(onChange).observe(document.body, { subtree: true, attributeFilter });
}

/** Outermost first. */
function groupsAround(element: Element): Element[] {
  const group = element.parentElement?.closest(GROUPS);
  return group ? [...groupsAround(group), group] : [];
}

function describeEdit(
  { data, inputType }: InputEvent,
  field: HTMLInputElement | HTMLTextAreaElement,
): string {
  const [start, end] = [field.selectionStart ?? 0, field.selectionEnd ?? 0];
  const next = field.value.charAt(inputType.endsWith('Backward') ? start - 1 : start);
  const text = data ?? (inputType.startsWith('delete') ? field.value.slice(start, end) || next : ' ');
  const named = [...text].length === 1 ? characterName(text) : text;
  return inputType.startsWith('delete') && named ? t('{text} deleted', { text: named }) : named;
}
