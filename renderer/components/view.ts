import { LitElement, type PropertyDeclarations } from 'lit';
import type { App } from '../model/app.ts';
import { nextTask } from '../next-task.ts';

/** A component that draws itself again whenever the app changes. */
export abstract class View extends LitElement {
  static override properties: PropertyDeclarations = { app: { attribute: false } };
  declare app: App;
  protected readonly restsWhenHidden: boolean = true;
  /** It is first drawn in a task of its own, so that showing a book does not hold up the page. */
  protected readonly startsLate: boolean = false;
  private unsubscribe: (() => void) | undefined;

  /** No shadow root, since ARIA references by id cannot cross one. */
  protected override createRenderRoot(): HTMLElement {
    return this;
  }

  protected override scheduleUpdate(): ReturnType<LitElement['scheduleUpdate']> {
    return this.startsLate && !this.hasUpdated
      ? nextTask().then(() => super.scheduleUpdate())
      : super.scheduleUpdate();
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
