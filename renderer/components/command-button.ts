import { html, nothing, type TemplateResult } from 'lit';
import { labelOf } from '../commands/command.ts';
import { type CommandId, commandById } from '../commands/command-table.ts';
import { keysOf } from '../commands/key-map.ts';
import { ariaKey, shownKey } from '../commands/key-names.ts';
import type { App } from '../model/app.ts';
import { type IconName, icon } from './icons.ts';

export interface ButtonLook {
  readonly icon: IconName;
  /** In place of the command's label. */
  readonly name?: string;
  /** The name is written beside the icon. */
  readonly showsName?: boolean;
  readonly expanded?: boolean;
  /** F6 lands here. */
  readonly isPaneFocus?: boolean;
}

export function commandButton(app: App, id: CommandId, look: ButtonLook): TemplateResult {
  const command = commandById(id);
  const name = look.name ?? labelOf(command);
  const { chord } = keysOf(command, app.preferences.keys);
  return html`
    <button
      type="button"
      class="command command-${id}"
      aria-label=${name}
      aria-keyshortcuts=${chord ? ariaKey(chord) : nothing}
      aria-expanded=${look.expanded ?? nothing}
      aria-pressed=${command.isChecked?.(app) ?? nothing}
      ?data-pane-focus=${look.isPaneFocus}
      @click=${() => command.run(app)}
    >
      <span class="command-face" title=${chord ? `${name} (${shownKey(chord)})` : name}>
        ${icon(look.icon)}${look.showsName ? html`<span class="command-name">${name}</span>` : nothing}
      </span>
    </button>
  `;
}
