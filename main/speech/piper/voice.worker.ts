import { setPriority } from 'node:os';
import { SerialQueue } from '../../../player-core/serial-queue.ts';
import { causeOf } from '../../files/system-error.ts';
import { PiperService } from './piper-service.ts';
import type { VoiceReply, VoiceRequest } from './voice-process.ts';

/** Below the threads that feed the loudspeaker, and above the jobs. */
const PRIORITY = 5;

/** What a utility process of Electron has in place of `process.send`. */
interface ParentPort {
  on(event: 'message', listener: (event: { data: VoiceRequest }) => void): void;
  postMessage(reply: VoiceReply): void;
}

const { parentPort } = process as { parentPort?: ParentPort };
const service = new PiperService();
const calls = new SerialQueue();

async function answer({ method, args }: VoiceRequest): Promise<void> {
  const reply: VoiceReply = await (Reflect.apply(service[method], service, args) as Promise<unknown>).then(
    (result) => ({ result }),
    (error: unknown) => ({ cause: causeOf(error) }),
  );
  if (parentPort) parentPort.postMessage(reply);
  else process.send?.(reply);
}

try {
  setPriority(PRIORITY);
} catch {
  // The voice is the same at any priority.
}
// A terminal sends Ctrl+C here too. The parent decides what it means, and this process ends with the parent.
process.on('SIGINT', () => {});
process.on('disconnect', () => process.exit());
process.on('message', (request: VoiceRequest) => void calls.run(() => answer(request)));
parentPort?.on('message', ({ data }) => void calls.run(() => answer(data)));
