import { setImmediate as turn } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { deflateRawSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { InflatingSource } from '../../main/files/inflating-source.ts';

async function readAndForget() {
  const plain = new Uint8Array(1e6).fill(7);
  const deflated = deflateRawSync(plain);
  const read = async (offset: number, length: number) => deflated.subarray(offset, offset + length);
  const source = new InflatingSource({ size: deflated.length, read }, plain.length, 'a.mp3');
  expect([...(await source.read(900_000, 2))]).toEqual([7, 7]);
  return new WeakRef(source);
}

test('an entry that was unpacked whole is let go with its book', async () => {
  setFlagsFromString('--expose-gc');
  const collectGarbage = runInNewContext('gc');
  const entry = await readAndForget();
  const isHeld = async () => {
    await turn();
    collectGarbage();
    return entry.deref() !== undefined;
  };
  await expect.poll(isHeld, { timeout: 30_000 }).toBe(false);
});
