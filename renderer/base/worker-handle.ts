import { expose, releaseProxy, type TransferHandler, transferHandlers, wrap } from 'comlink';
import { CodedError, coded, type PackedError, packError, unpackError } from '../../player-core/book/index.ts';
import { Cancelled } from './waiting.ts';

/** The methods of a service in another thread. */
export type RemoteCalls<Service> = {
  readonly [Name in keyof Service]: Service[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

type Method = (...args: unknown[]) => Promise<unknown>;

// Comlink's own handler keeps only the words of an error, so a BookError would arrive without its kind or code.
const thrown = transferHandlers.get('throw') as TransferHandler<{ value: unknown }, unknown>;
transferHandlers.set('throw', {
  canHandle: thrown.canHandle,
  serialize: ({ value }: { value: unknown }) => [packError(value), []],
  deserialize(packed: PackedError): never {
    throw unpackError(packed);
  },
});

/**
 * Offers a service to the page, from inside a worker. The worker holds a lock for as long as it lives,
 * because a browser sends no event when a worker closes itself or is killed.
 */
export function serveToPage(service: object): void {
  const lifeLock = crypto.randomUUID();
  void navigator.locks.request(lifeLock, () => {
    postMessage({ lifeLock });
    return new Promise(() => {});
  });
  expose(service);
}

/** For a worker with the built-in voice. When its data cannot be fetched, its loader throws where nobody can catch it, and then waits for ever. */
export function dieOnLostError(): void {
  addEventListener('unhandledrejection', (event) => {
    event.preventDefault();
    close();
  });
}

/** Makes an object on which every method call goes to one function. */
export function forwardingCalls<Service>(
  call: (name: keyof Service, args: unknown[]) => Promise<unknown>,
): RemoteCalls<Service> {
  const methodOf = (name: string | symbol): Method | undefined =>
    name === 'then' ? undefined : (...args) => call(name as keyof Service, args);
  return new Proxy({}, { get: (_, name) => methodOf(name) }) as RemoteCalls<Service>;
}

/** The page's hold on a worker. When the worker ends or dies, every call to it rejects, so that none waits for ever. */
export class WorkerHandle<Service> {
  readonly calls: RemoteCalls<Service>;
  onDeath: ((error: Error) => void) | undefined;
  private readonly ending = new AbortController();
  private readonly waiting = new Set<(error: unknown) => void>();

  constructor(private readonly worker: Worker) {
    const { signal } = this.ending;
    this.calls = this.callsOn(worker);
    const onError = (event: Event): void => {
      event.preventDefault();
      this.die();
    };
    const onMessage = ({ data }: MessageEvent<{ lifeLock?: string }>): void => {
      if (data.lifeLock) navigator.locks.request(data.lifeLock, { signal }, () => this.die()).catch(() => {});
    };
    worker.addEventListener('error', onError, { signal });
    worker.addEventListener('message', onMessage, { signal });
  }

  get isAlive(): boolean {
    return !this.ending.signal.aborted;
  }

  /** The calls of a service that the worker offers on a port. */
  callsOn<Offered>(endpoint: Worker | MessagePort): RemoteCalls<Offered> {
    const { signal } = this.ending;
    const remote = wrap(endpoint);
    const methods = remote as unknown as Record<keyof Offered, Method>;
    // Until then Comlink holds the endpoint and its unanswered calls, and through them the whole of a closed book.
    signal.addEventListener('abort', () => remote[releaseProxy]());
    return forwardingCalls<Offered>((name, args) =>
      signal.aborted ? Promise.reject(signal.reason) : this.whileAlive(methods[name](...args)),
    );
  }

  /** Gives the result of work that needs the worker, or rejects once the worker has gone. */
  whileAlive<Result>(work: Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.isAlive) this.waiting.add(reject);
      else reject(this.ending.signal.reason);
      work.then(resolve, reject).finally(() => this.waiting.delete(reject));
    });
  }

  end(reason: Error = new Cancelled()): void {
    this.ending.abort(reason);
    this.worker.terminate();
    for (const reject of this.waiting) reject(reason);
    this.waiting.clear();
  }

  private die(): void {
    if (!this.isAlive) return;
    const error = new CodedError(
      coded('A part of Bellis stopped working. Your place is kept, and your next command starts it again.'),
    );
    this.end(error);
    this.onDeath?.(error);
  }
}
