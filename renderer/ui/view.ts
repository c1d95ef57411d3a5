import { effect, signal } from '@preact/signals-core';
import { LitElement } from 'lit';
import { nextTask } from '../base/waiting.ts';

/** While this is true, no view is drawn again. Each catches up when it is over. */
export const viewsRest = signal(false);

const connectedViews = new Set<View>();

/** Resolves once every view shows what it has been told so far, so that the focus can be put in what is new. */
export async function viewsDrawn(): Promise<void> {
  const pending = [...connectedViews].filter((view) => view.isUpdatePending);
  if (pending.length === 0) return;
  await Promise.allSettled(pending.map((view) => view.updateComplete));
  await viewsDrawn();
}

/** A component that draws itself again whenever an observable value that it has read changes. */
export abstract class View extends LitElement {
  /** Whether the first drawing has a task of its own, so that showing a book does not hold up the page. */
  protected readonly startsLate: boolean = false;
  private stopWatching: (() => void) | undefined;

  /** There is no shadow root, since ARIA references by id cannot cross one. */
  protected override createRenderRoot(): HTMLElement {
    return this;
  }

  protected override scheduleUpdate(): ReturnType<LitElement['scheduleUpdate']> {
    return this.startsLate && !this.hasUpdated
      ? nextTask().then(() => super.scheduleUpdate())
      : super.scheduleUpdate();
  }

  /** The first run of the effect draws, and so learns what the view reads. A later run only asks Lit for an update. */
  protected override performUpdate(): void {
    if (!this.isUpdatePending) return;
    let hasDrawn = false;
    this.stopWatching?.();
    this.stopWatching = effect(() => {
      if (!hasDrawn) {
        hasDrawn = true;
        super.performUpdate();
      } else if (!viewsRest.value) {
        this.requestUpdate();
      }
    });
    if (!this.isConnected) this.stopWatching();
  }

  override connectedCallback(): void {
    super.connectedCallback();
    connectedViews.add(this);
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    connectedViews.delete(this);
    this.stopWatching?.();
  }
}
