import { html, type TemplateResult } from 'lit';
import { fold } from '../../player-core/text/fold.ts';
import { type Command, labelOf } from '../commands/command.ts';
import { commandForKey, isAssignable, keysOf, withKey } from '../commands/key-map.ts';
import { isModifier, keyName, shownKey } from '../commands/key-names.ts';
import { allCommands } from '../commands/menus.ts';
import { t } from '../language/wording.ts';
import { listBox } from './list-box.ts';
import { ModalDialog } from './modal-dialog.ts';
import { searchField } from './search-field.ts';

/** Every command, to search, to run, and to give another key. */
export class KeysDialog extends ModalDialog {
  private query = '';
  private active = 0;
  /** The command that is waiting for its new key, and the clash that the reader has been warned of. */
  private changing: { readonly command: Command; warnedOf?: string } | undefined;

  protected get heading(): string {
    return t('Commands and keys');
  }

  private get matching(): Command[] {
    const words = fold(this.query).split(' ');
    return allCommands(this.app).filter((command) =>
      words.every((word) => fold(`${labelOf(command)} ${this.keysText(command)}`).includes(word)),
    );
  }

  protected override firstUpdated(): void {
    super.firstUpdated();
    this.addEventListener('keydown', (event) => this.onKey(event), { capture: true });
  }

  protected renderBody(): TemplateResult {
    const commands = this.matching.map((command) => ({
      label: labelOf(command),
      detail: command.id === this.changing?.command.id ? t('Press the new key') : this.keysText(command),
    }));
    const options = commands.length > 0 ? commands : [{ label: t('No command matches.') }];
    const onMove = (index: number): void => {
      this.active = index;
      this.requestUpdate();
    };
    const onInput = (query: string): void => {
      this.query = query;
      onMove(0);
      const [first] = this.matching;
      this.app.messages.announce(
        first ? `${labelOf(first)}, ${this.keysText(first)}` : t('No command matches.'),
      );
    };
    return html`
      ${searchField({ label: t('Search for a command'), onInput, onSubmit: () => this.run(this.active) })}
      <div class="fill">
        ${listBox({ label: t('Commands'), options, active: this.active, onMove, onClick: onMove, onChoose: (index) => this.run(index), yieldsFocus: true })}
      </div>
      ${this.renderProblem()}
      <p class="hint">${t('Enter runs the command, and F2 changes its key. Where there are two keys, the first gets past a screen reader.')}</p>
      <div class="dialog-buttons">
        <span class="hint" dir="ltr">Bellis ${this.app.about?.version}</span>
        <button type="button" @click=${this.startChange}>${t('Change the key')}</button>
        <button type="button" @click=${this.restore}>${t('Restore all keys')}</button>
        <button type="button" class="primary" @click=${() => this.run(this.active)}>${t('Run')}</button>
      </div>
    `;
  }

  private keysText(command: Command): string {
    const { chord, plainKey } = keysOf(command, this.app.preferences.keys);
    return [chord ?? [], plainKey ?? []].flat().map(shownKey).join('  ·  ');
  }

  private run(index: number): void {
    const command = this.matching[index];
    if (!command) return;
    this.close();
    command.run(this.app);
  }

  private restore(): void {
    this.app.prefer({ keys: {} });
    this.app.messages.say(t('All keys are as they were at first.'));
  }

  private startChange(): void {
    const command = this.matching[this.active];
    this.changing = command && { command };
    if (command)
      this.app.messages.say(
        t('Press the new key for {command}, or Esc to cancel.', { command: labelOf(command) }),
      );
  }

  private onKey(event: KeyboardEvent): void {
    const key = keyName(event);
    const { changing } = this;
    if (isModifier(event) || (!changing && key !== 'F2')) return;
    event.preventDefault();
    event.stopPropagation();
    if (!changing) this.startChange();
    else if (!event.repeat) this.attempt(async () => this.take(key, changing));
  }

  private take(key: string, changing: NonNullable<KeysDialog['changing']>): void {
    const { app } = this;
    const { command } = changing;
    const shown = shownKey(key);
    if (key === 'Esc') {
      this.changing = undefined;
      app.messages.say(t('The key is unchanged.'));
      return;
    }
    if (!isAssignable(key))
      throw new Error(
        t('{key} is needed for typing, or by the system. Use a function key, or a key with Ctrl or Alt.', {
          key: shown,
        }),
      );
    const holder = commandForKey(key, allCommands(app), app.preferences.keys)?.command;
    if (holder && holder.id !== command.id && changing.warnedOf !== key) {
      changing.warnedOf = key;
      throw new Error(
        t('{key} is the key for {command}. Press it again to take it, or press another.', {
          key: shown,
          command: labelOf(holder),
        }),
      );
    }
    this.changing = undefined;
    app.prefer({ keys: withKey(app.preferences.keys, command, key) });
    app.messages.say(t('{key} is now the key for {command}.', { key: shown, command: labelOf(command) }));
  }
}

customElements.define('bellis-keys-dialog', KeysDialog);
