import { html, nothing, type TemplateResult } from 'lit';
import { type IconName, icon } from '../ui/icons.ts';
import { ariaKey, shownKey } from '../ui/key-names.ts';
import { commands } from './commands.ts';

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

export function commandButton(id: string, look: ButtonLook): TemplateResult | typeof nothing {
  const command = commands.byId(id);
  if (!command) return nothing;
  const name = look.name ?? command.label;
  const { chord } = commands.keysOf(command);
  return html`
    <button
      type="button"
      class="command command-${id}"
      aria-label=${name}
      aria-keyshortcuts=${chord ? ariaKey(chord) : nothing}
      aria-expanded=${look.expanded ?? nothing}
      aria-pressed=${command.isChecked?.() ?? nothing}
      ?data-pane-focus=${look.isPaneFocus}
      @click=${() => commands.run(id)}
    >
      <span class="command-face" title=${chord ? `${name} (${shownKey(chord)})` : name}>
        ${icon(look.icon)}${look.showsName ? html`<span class="command-name">${name}</span>` : nothing}
      </span>
    </button>
  `;
}
