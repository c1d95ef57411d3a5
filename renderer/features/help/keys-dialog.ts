import { html, type TemplateResult } from 'lit';
import { fold } from '../../../player-core/text/index.ts';
import { about } from '../../base/host-client.ts';
import { type Command, commands } from '../../services/commands.ts';
import { Dialog } from '../../services/dialogs.ts';
import { messages } from '../../services/messages.ts';
import { searchField } from '../../ui/fields.ts';
import { isModifier, keyName, shownKey } from '../../ui/key-names.ts';
import { listBox } from '../../ui/list-box.ts';
import { t } from './strings.ts';

/** Every command, to search, to run, and to give another key. */
export class KeysDialog extends Dialog {
  readonly name = 'keys';
  private query = '';
  private active = 0;
  /** The command that is waiting for its new key, and the clash that the reader has been warned of. */
  private changing: { readonly command: Command; warnedOf?: string } | undefined;

  protected get heading(): string {
    return t('Commands and keys');
  }

  private get matching(): Command[] {
    const words = fold(this.query).split(' ');
    return commands.all.filter((command) =>
      words.every((word) => fold(`${command.label} ${this.keysText(command)}`).includes(word)),
    );
  }

  protected override firstUpdated(): void {
    super.firstUpdated();
    this.addEventListener('keydown', (event) => this.onKey(event), { capture: true });
  }

  protected renderBody(): TemplateResult {
    const options = this.matching.map((command) => ({
      label: command.label,
      detail: command.id === this.changing?.command.id ? t('Press the new key') : this.keysText(command),
    }));
    const onMove = (index: number): void => {
      this.active = index;
      this.requestUpdate();
    };
    const onInput = (query: string): void => {
      this.query = query;
      onMove(0);
      const [first] = this.matching;
      messages.announce(first ? `${first.label}, ${this.keysText(first)}` : t('No command matches.'));
    };
    return html`
      ${searchField({ label: t('Search for a command'), onInput, onSubmit: () => this.run(this.active) })}
      <div class="fill">
        ${listBox({ label: t('Commands'), options, whenEmpty: t('No command matches.'), active: this.active, onMove, onClick: onMove, onChoose: (index) => this.run(index), yieldsFocus: true })}
      </div>
      ${this.renderProblem()}
      <p class="hint">${t('Enter runs the command, and F2 changes its key. If your screen reader keeps one key, use another.')}</p>
      <div class="dialog-buttons">
        <span class="hint" dir="ltr">Bellis ${about.value?.version}</span>
        <button type="button" @click=${this.startChange}>${t('Change the key')}</button>
        <button type="button" @click=${this.restore}>${t('Restore all keys')}</button>
        <button type="button" class="primary" @click=${() => this.run(this.active)}>${t('Run')}</button>
      </div>
    `;
  }

  private keysText(command: Command): string {
    const { chord, secondChord, plainKey } = commands.keysOf(command);
    return [chord ?? [], secondChord ?? [], plainKey ?? []].flat().map(shownKey).join('  ·  ');
  }

  private run(index: number): void {
    const command = this.matching[index];
    if (!command) return;
    this.close();
    void commands.run(command.id);
  }

  private restore(): void {
    commands.restoreKeys();
    messages.say(t('All keys are as they were at first.'));
  }

  private startChange(): void {
    const command = this.matching[this.active];
    this.changing = command && { command };
    this.requestUpdate();
    if (command)
      messages.say(t('Press the new key for {command}, or Esc to cancel.', { command: command.label }));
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
    const { command } = changing;
    const shown = shownKey(key);
    if (key === 'Esc') {
      this.changing = undefined;
      messages.say(t('The key is unchanged.'));
      return;
    }
    if (!commands.isAssignable(key))
      throw new Error(
        t('{key} is needed for typing, or by the system. Use a function key, or a key with Ctrl or Alt.', {
          key: shown,
        }),
      );
    const holder = commands.forKey(key);
    if (holder && holder.id !== command.id && changing.warnedOf !== key) {
      changing.warnedOf = key;
      throw new Error(
        t('{key} is the key for {command}. Press it again to take it, or press another.', {
          key: shown,
          command: holder.label,
        }),
      );
    }
    this.changing = undefined;
    commands.assignKey(command, key);
    messages.say(t('{key} is now the key for {command}.', { key: shown, command: command.label }));
  }
}

customElements.define('bellis-keys-dialog', KeysDialog);
