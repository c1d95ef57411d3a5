import { html, nothing, type TemplateResult } from 'lit';
import type { MenuItemModel, MenuModel } from '../../main/host-types.ts';
import { fold } from '../../player-core/text/index.ts';
import { commands } from '../services/commands.ts';
import { dialogs } from '../services/dialogs.ts';
import { focusPane } from '../services/panes.ts';
import { icon } from '../ui/icons.ts';
import { ariaKey, forwardsIsRight, IS_MAC, keyName, shownKey } from '../ui/key-names.ts';
import { indexAfterKey } from '../ui/list-box.ts';
import { View } from '../ui/view.ts';
import { t } from './strings.ts';

/** The menus. F10 or Alt goes to them, and Alt with a letter opens the next one that starts with it. */
class MenuBar extends View {
  private menu = 0;
  /** Undefined while the menu is closed. */
  private item: number | undefined;
  private cameFrom: HTMLElement | null = null;

  /** Alt is down, and no other key or button has been pressed with it. */
  private isAltAlone = false;
  private readonly leaving = new AbortController();

  protected override firstUpdated(): void {
    const { signal } = this.leaving;
    const forgetAlt = (): void => {
      this.isAltAlone = false;
    };
    addEventListener('keydown', (event) => this.onWindowKey(event), { signal });
    addEventListener('keyup', (event) => event.key === 'Alt' && this.isAltAlone && this.enterOrLeave(event), {
      signal,
    });
    for (const type of ['keydown', 'pointerdown'])
      addEventListener(type, forgetAlt, { signal, capture: true });
    addEventListener('blur', forgetAlt, { signal });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.leaving.abort();
  }

  protected override render(): TemplateResult {
    return html`
      <div role="menubar" aria-label=${t('Menus')} @keydown=${this.onKey} @focusin=${this.onEnter} @focusout=${this.onExit}>
        ${commands.menus().map((menu, index) => this.renderMenu(menu, index))}
      </div>
    `;
  }

  private renderMenu({ label, items }: MenuModel, index: number): TemplateResult {
    const isOpen = index === this.menu && this.item !== undefined;
    return html`
      <div role="none" class="menu">
        <div
          role="menuitem"
          class="menu-title"
          aria-haspopup="menu"
          aria-expanded=${isOpen}
          tabindex=${index === this.menu ? 0 : -1}
          ?data-pane-focus=${index === this.menu}
          @click=${() => this.moveTo(index, isOpen ? undefined : 0)}
          @pointerenter=${() => this.item !== undefined && !isOpen && this.moveTo(index, 0)}
        >${label}</div>
        ${isOpen ? html`<div role="menu" aria-label=${label}>${items.map(this.renderItem, this)}</div>` : nothing}
      </div>
    `;
  }

  private renderItem(
    { id, label, chord, checked, startsGroup }: MenuItemModel,
    index: number,
  ): TemplateResult {
    return html`
      ${startsGroup ? html`<hr />` : nothing}
      <div
        role=${checked === undefined ? 'menuitem' : 'menuitemcheckbox'}
        class="menu-item"
        tabindex="-1"
        aria-checked=${checked ?? nothing}
        aria-keyshortcuts=${chord ? ariaKey(chord) : nothing}
        @click=${() => this.choose(id)}
        @pointermove=${() => this.item !== index && this.moveTo(this.menu, index)}
      >
        ${checked ? icon('check') : nothing}
        <span>${label}</span>
        <span class="menu-key" aria-hidden="true">${shownKey(chord ?? '')}</span>
      </div>
    `;
  }

  private onWindowKey(event: KeyboardEvent): void {
    const name = keyName(event);
    if (event.defaultPrevented) return;
    if (name === 'F10') this.enterOrLeave(event);
    // On macOS the Option key types letters.
    if (IS_MAC || commands.forKey(name) || !dialogs.isEmpty) return;
    this.isAltAlone = name === 'Alt+Alt';
    if (/^Alt\+.$/u.test(name)) this.openByLetter(event);
  }

  private enterOrLeave(event: KeyboardEvent): void {
    event.preventDefault();
    this.isAltAlone = false;
    if (!dialogs.isEmpty) return;
    if (this.contains(document.activeElement)) this.leave();
    else void this.moveTo(0, undefined);
  }

  private openByLetter(event: KeyboardEvent): void {
    const menus = commands.menus();
    const first = this.contains(document.activeElement) && this.item !== undefined ? this.menu + 1 : 0;
    const found = menus
      .map((_, index) => (first + index) % menus.length)
      .find((index) => fold(menus[index]?.label ?? '').startsWith(fold(event.key)));
    if (found === undefined) return;
    event.preventDefault();
    void this.moveTo(found, 0);
  }

  private onKey(event: KeyboardEvent): void {
    const menus = commands.menus();
    const items = menus[this.menu]?.items ?? [];
    const { menu, item } = this;
    const name = forwardsIsRight(keyName(event));
    const labels = items.map(({ label }) => label);
    const moved = item === undefined ? undefined : indexAfterKey(event, item, labels);
    if (name === 'Left' || name === 'Right') {
      const next = (menu + (name === 'Left' ? menus.length - 1 : 1)) % menus.length;
      void this.moveTo(next, item === undefined ? undefined : 0);
    } else if (name === 'Esc') {
      if (item === undefined) this.leave();
      else void this.moveTo(menu, undefined);
    } else if (item === undefined) {
      if (/^.$/u.test(name)) this.openByLetter(event);
      if (!['Down', 'Up', 'Enter', 'Space'].includes(name)) return;
      void this.moveTo(menu, name === 'Up' ? items.length - 1 : 0);
    } else if (name === 'Enter' || name === 'Space') {
      this.choose(items[item]?.id ?? '');
    } else if (name === 'Up' || name === 'Down') {
      void this.moveTo(menu, (item + (name === 'Up' ? items.length - 1 : 1)) % items.length);
    } else if (moved !== undefined) {
      void this.moveTo(menu, moved);
    } else {
      return;
    }
    event.preventDefault();
  }

  private async moveTo(menu: number, item: number | undefined): Promise<void> {
    // The focus must not be on an item when its menu is taken away.
    if (menu !== this.menu || item === undefined || !this.contains(document.activeElement))
      this.querySelectorAll<HTMLElement>('.menu-title')[menu]?.focus();
    this.menu = menu;
    this.item = item;
    this.requestUpdate();
    await this.updateComplete;
    if (item !== undefined) this.querySelectorAll<HTMLElement>('.menu-item')[item]?.focus();
  }

  private choose(id: string): void {
    this.leave();
    void commands.run(id);
  }

  private leave(): void {
    if (this.cameFrom?.isConnected) this.cameFrom.focus({ preventScroll: true });
    if (this.contains(document.activeElement)) focusPane('reading');
  }

  private onEnter({ relatedTarget }: FocusEvent): void {
    if (!this.contains(relatedTarget as Node | null)) this.cameFrom = relatedTarget as HTMLElement | null;
  }

  private onExit({ relatedTarget }: FocusEvent): void {
    if (relatedTarget instanceof Node && this.contains(relatedTarget)) return;
    this.item = undefined;
    this.requestUpdate();
  }
}

customElements.define('bellis-menu-bar', MenuBar);
