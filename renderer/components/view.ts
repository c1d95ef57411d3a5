import { LitElement, type PropertyDeclarations } from 'lit';
import type { App } from '../model/app.ts';

/** A component that draws itself again whenever the app changes. */
export abstract class View extends LitElement {
  static override properties: PropertyDeclarations = { app: { attribute: false } };
  declare app: App;
  protected readonly restsWhenHidden: boolean = true;
  private unsubscribe: (() => void) | undefined;

  /** No shadow root, since ARIA references by id cannot cross one. */
  protected override createRenderRoot(): HTMLElement {
    return this;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.unsubscribe = this.app.subscribe(() => {
      // Nobody sees a hidden window follow the narrator, and drawing it would cost a laptop its battery.
      if (!(document.hidden && this.app.book?.isPlaying && this.hasUpdated && this.restsWhenHidden))
        this.requestUpdate();
    });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.unsubscribe?.();
  }
}
