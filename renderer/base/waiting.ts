import { effect } from '@preact/signals-core';

/** Lets the page answer a key, or draw a frame, in the middle of long work. Unlike a timer, it is not slowed in a hidden window. */
export function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}

export function delay(milliseconds = 0): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** A promise that is settled from outside. */
export class Deferred<Value = void> {
  resolve: (value: Value) => void = () => {};
  reject: (error: Error) => void = () => {};
  readonly promise = new Promise<Value>((resolve, reject) => {
    this.resolve = resolve;
    this.reject = reject;
  });
}

/** Resolves once a condition on observable values holds. */
export function until(holds: () => boolean): Promise<void> {
  const held = new Deferred();
  const stop = effect(() => {
    if (holds()) held.resolve();
  });
  return held.promise.then(stop);
}

/** Work was called off because what it belonged to has ended. The reader need not hear of it. */
export class Cancelled extends Error {}

/** Resolves just before the page is next drawn. */
export function nextFrame(): Promise<void> {
  return new Promise((resolve) => requestAnimationFrame(() => resolve()));
}
