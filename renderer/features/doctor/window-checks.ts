import type { OpenedBook } from '../../../main/host-types.ts';
import { ABSENCES, type DoctorCheck, hearVoice, runCheck } from '../../../player-core/doctor/index.ts';
import { speaker } from '../../audio/speaker.ts';
import { voices } from '../../audio/voices.ts';
import { about, askHost, nativeShell } from '../../base/host-client.ts';
import { delay } from '../../base/waiting.ts';
import { WorkerHandle } from '../../base/worker-handle.ts';
import { releaseBook } from '../../session/book-session.ts';
import { BookWorkers, prepareWorkers } from '../../session/book-workers.ts';
import type { DoctorService } from './doctor.worker.ts';

/** Tries what the window needs. It makes no sound, asks for no permission, and leaves the open book alone. */
export async function checkWindow(): Promise<DoctorCheck[]> {
  const { welcomeBook = '', tones = '' } = about.value ?? {};
  let decoders: DoctorCheck[] = [];
  // The system may take seconds to list its voices, so it is asked before the other checks too.
  void runCheck('system-voices', describeSystemVoices);
  const checks = [
    await runCheck('shell', describeShell),
    await runCheck('workers', async () => {
      await withBook(welcomeBook, tryBookWorkers);
      decoders = await withBook(`${tones}/pcm.wav`, tryDecoders);
      return 'They start, and read the welcome book.';
    }),
    await runCheck('worklet', tryWorklet),
  ];
  return [
    ...checks,
    ...decoders,
    await runCheck('built-in-voice', () => hearVoice(voices.builtIn)),
    await runCheck('system-voices', describeSystemVoices),
    await runCheck('microphone', describeMicrophone),
  ];
}

async function describeShell(): Promise<string> {
  const programs = navigator.userAgent.match(/(Electron|Chrome|Edg|Firefox|Version)\/[\d.]+/g) ?? [];
  return `${nativeShell ? 'Electron' : 'A browser'}: ${programs.join(', ').replaceAll('/', ' ')}.`;
}

async function withBook<Result>(path: string, work: (book: OpenedBook) => Promise<Result>): Promise<Result> {
  const located = await askHost('POST books', { path });
  if ('choices' in located) throw new Error('A file of Bellis itself is missing.');
  return work({ ...located, url: new URL(located.url, document.baseURI).href }).finally(() =>
    releaseBook(located),
  );
}

async function tryBookWorkers(book: OpenedBook): Promise<void> {
  const workers = new BookWorkers();
  await workers.read(book).finally(() => workers.end());
  prepareWorkers();
}

function tryDecoders({ url }: OpenedBook): Promise<DoctorCheck[]> {
  const worker = new WorkerHandle<DoctorService>(
    new Worker(new URL('./doctor.worker.ts', import.meta.url), { type: 'module' }),
  );
  return worker.calls.checkDecoders(url).finally(() => worker.end());
}

async function tryWorklet(): Promise<string> {
  const { context } = await speaker.node;
  const from = context.currentTime;
  const runs = async (): Promise<void> => {
    for (let tries = 0; context.currentTime < from + 0.1; tries++) {
      if (tries === 100) throw new Error('It is loaded, but the sound device does not run.');
      await delay(50);
    }
  };
  await speaker.stayAwakeFor(runs());
  return `It runs at ${speaker.sampleRate} samples a second, with a delay of ${Math.round(speaker.latency * 1000)} ms.`;
}

async function describeSystemVoices(): Promise<string> {
  const count = await voices.system.count();
  return count > 0 ? `Voices that need no network: ${count}.` : ABSENCES.systemVoices;
}

async function describeMicrophone(): Promise<string> {
  const { state } = await navigator.permissions.query({ name: 'microphone' });
  if (state === 'denied')
    throw new Error('Bellis is not allowed to use it, so audio notes cannot be recorded.');
  const count = (await navigator.mediaDevices.enumerateDevices()).filter(
    ({ kind }) => kind === 'audioinput',
  ).length;
  if (count === 0) return ABSENCES.microphone;
  return `${state === 'granted' ? 'It is allowed.' : 'Bellis asks for it when you first record.'} One is connected.`;
}
