import type { CodedMessage } from '../../player-core/book/coded-message.ts';

/** One call of the page to its host. */
export interface Call<Takes, Gives> {
  readonly takes: Takes;
  readonly gives: Gives;
}

export type StoreCall<Takes, Value> = Call<Takes, StoreAnswer<Value>>;
export type NoValues = Record<string, never>;

/** Every answer under `api/store/`. */
export interface StoreAnswer<Value> {
  readonly value: Value;
  readonly warnings: readonly CodedMessage[];
}
