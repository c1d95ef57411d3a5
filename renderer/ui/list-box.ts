import type { Signal } from '@preact/signals-core';
import { html, nothing, type TemplateResult } from 'lit';
import { ref } from 'lit/directives/ref.js';
import { repeat } from 'lit/directives/repeat.js';
import { type IconName, icon } from './icons.ts';
import { keyName } from './key-names.ts';

export interface ListOption {
  readonly label: string;
  readonly detail?: string | undefined;
  /** For the eye alone, in place of `detail`, which is then only spoken. A screen reader would say each change of it. */
  readonly gauge?: TemplateResult | undefined;
  /** Smaller lines under the label. */
  readonly lines?: readonly string[];
  readonly icon?: IconName;
  /** For self-voicing, in place of the label. */
  readonly recording?: string | undefined;
  /** The URL of a picture, in place of the icon. */
  readonly picture?: string | undefined;
}

export interface ListBox {
  readonly label: string;
  readonly options: readonly ListOption[];
  /** The one row of a list with no options. A list that can be empty needs it, since Orca fails on an empty one and says nothing. */
  readonly whenEmpty?: string;
  readonly active: number;
  /** Options from this index on are not drawn yet, unless the reader has come to them. */
  readonly drawnTo?: number;
  onMove(index: number): void;
  onChoose(index: number): void;
  /** In place of `onChoose`, for a list whose buttons work on the option that is clicked. */
  onClick?(index: number): void;
  /** Something else in the dialog takes the focus first. */
  readonly yieldsFocus?: boolean;
  /** It is a pane of the window, not a part of a dialog. */
  readonly isPaneFocus?: boolean;
  /** Space plays the recording of the active option. */
  onHear?(): void;
}

const PAGE_STEP = 10;
/** A long list draws only this many options around the active one. */
const MOST_DRAWN = 400;

/** The parts of a list whose active option is an observable value. */
export function movedBy(active: Signal<number>): Pick<ListBox, 'active' | 'onMove'> {
  const onMove = (index: number): void => {
    active.value = index;
  };
  return { active: active.value, onMove };
}

/** A list that keeps the focus itself, so its options can change under the reader without losing it. */
export function listBox({
  label,
  options: given,
  whenEmpty,
  active,
  drawnTo = Infinity,
  onMove,
  onChoose,
  onHear,
  onClick = onChoose,
  isPaneFocus,
  yieldsFocus,
}: ListBox): TemplateResult {
  const options = given.length === 0 && whenEmpty !== undefined ? [{ label: whenEmpty }] : given;
  const onKey = (event: KeyboardEvent): void => {
    const labels = options.map((option) => option.label);
    const moved = indexAfterKey(event, active, labels);
    if (moved !== undefined) onMove(moved);
    else if (keyName(event) === 'Enter') onChoose(active);
    else if (keyName(event) === 'Space' && onHear) onHear();
    else return;
    event.preventDefault();
  };
  const first = Math.max(0, Math.min(active - MOST_DRAWN / 2, options.length - MOST_DRAWN));
  const end = Math.min(first + MOST_DRAWN, Math.max(drawnTo, active + 1));
  // The id takes in the labels, so that a new option at the same index is spoken as new.
  const idOf = (index: number): string =>
    `bellis-option-${index}-${label}-${options[index]?.label.slice(0, 40)}`.replace(/\s/g, '-');
  // A new option also gets a new element, since Orca says nothing when the one with the focus only changes its words.
  const keyOf = (option: ListOption, offset: number): string => `${first + offset} ${option.label}`;
  const renderOption = (option: ListOption, index: number): TemplateResult => html`
    <div
      role="option"
      id=${idOf(index)}
      aria-selected=${index === active}
      data-recording=${option.recording ?? nothing}
      aria-posinset=${index + 1}
      aria-setsize=${options.length}
      ${ref(index === active ? reveal : undefined)}
      @click=${() => onClick(index)}
      @dblclick=${() => onClick !== onChoose && onChoose(index)}
    >
      ${option.picture ? html`<img src=${option.picture} alt="" loading="lazy" />` : option.icon && icon(option.icon)}
      <span class="option-words">
        <span class="option-label" dir="auto">${option.label}</span>
        ${option.lines?.map((line) => html`<span class="option-line" dir="auto">${line}</span>`)}
      </span>
      ${option.detail ? html`<span class=${option.gauge ? 'unseen' : 'option-detail'}>${option.detail}</span>` : nothing}
      ${option.gauge ? html`<span class="option-detail" aria-hidden="true">${option.gauge}</span>` : nothing}
    </div>
  `;
  return html`
    <div
      role="listbox"
      tabindex="0"
      ?autofocus=${!isPaneFocus && !yieldsFocus}
      ?data-pane-focus=${isPaneFocus}
      aria-label=${label}
      aria-activedescendant=${options[active] ? idOf(active) : nothing}
      @keydown=${onKey}
    >
      ${repeat(options.slice(first, end), keyOf, (option, index) => renderOption(option, first + index))}
    </div>
  `;
}

/** Where a key moves the focus in a vertical list, or undefined if the list has no use for the key. */
export function indexAfterKey(
  event: KeyboardEvent,
  index: number,
  labels: readonly string[],
): number | undefined {
  if (event.ctrlKey || event.metaKey || event.altKey) return undefined;
  const last = labels.length - 1;
  const moves: Readonly<Record<string, number>> = {
    ArrowUp: index - 1,
    ArrowDown: index + 1,
    PageUp: index - PAGE_STEP,
    PageDown: index + PAGE_STEP,
    Home: 0,
    End: last,
  };
  const moved = moves[event.key];
  if (moved !== undefined) return Math.max(0, Math.min(last, moved));
  if (!/^[\p{L}\p{N}]$/u.test(event.key)) return undefined;

  const matches = (label: string): boolean => label.toLowerCase().startsWith(event.key.toLowerCase());
  const later = labels.findIndex((label, at) => at > index && matches(label));
  const found = later < 0 ? labels.findIndex(matches) : later;
  return found < 0 ? index : found;
}

function reveal(option: Element | undefined): void {
  if (option) requestAnimationFrame(() => option.scrollIntoView({ block: 'nearest' }));
}
