import { afterEach, expect, test, vi } from 'vitest';
import { Outbox } from '../../renderer/session/outbox.ts';

afterEach(() => void vi.useRealTimers());

test('a hidden page hears of the narrator’s progress seldom, and of all else at once and in order', async () => {
  vi.useFakeTimers();
  const posted = [];
  const port = {
    onmessage: undefined,
    postMessage: (message) => posted.push(message.status?.elapsed ?? message.kind ?? message),
  };
  const outbox = new Outbox(port as never, async () => {});
  const status = (kind: string, elapsed: number) =>
    outbox.add({ kind: 'status', status: { state: { kind }, elapsed } } as never);
  outbox.setSeen(false);
  for (let second = 0; second < 5; second++) {
    status('playing', second);
    await vi.advanceTimersByTimeAsync(1000);
  }
  port.onmessage({ data: 'echo' });
  status('playing', 5);
  status('paused', 6);
  status('playing', 7);
  status('playing', 8);
  outbox.add({ kind: 'notice' } as never);
  status('playing', 9);
  outbox.setSeen(true);
  status('playing', 10);
  await vi.advanceTimersByTimeAsync(0);
  expect(posted).toEqual([0, 3, 4, 'echo', 6, 7, 8, 'notice', 9, 10]);
});
