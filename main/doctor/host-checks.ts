import { mkdir, mkdtemp, readFile, rm } from 'node:fs/promises';
import { arch, homedir, hostname, release, tmpdir, type } from 'node:os';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { version } from '../../package.json';
import { useAacDecoder } from '../../player-core/audio/decoders/aac.ts';
import { CodedError } from '../../player-core/book/coded-message.ts';
import {
  ABSENCES,
  checkDecoders,
  type DoctorCheck,
  hearVoice,
  runCheck,
} from '../../player-core/doctor/index.ts';
import { listVoices } from '../add-ons/voice-list.ts';
import { APP_ROOT, dataFolder, TONES } from '../app-paths.ts';
import { findAacDecoder } from '../audio/aac-decoders.ts';
import { ProfilePool } from '../check/profile-pool.ts';
import { writeDurably } from '../files/durable-write.ts';
import { FolderFiles } from '../files/folder-files.ts';
import { causeOf } from '../files/system-error.ts';
import { systemCertificates } from '../files/trusted-certificates.ts';
import { listVolumes } from '../places/volumes.ts';
import { windowsCalls } from '../places/windows.ts';
import { builtInVoices } from '../speech/built-in-voices.ts';
import { voiceProcess } from '../speech/piper/voice-process.ts';
import { withLock } from '../store/folder-lock.ts';

/** Tries the Node side, and gives its checks with those of the window. Nothing in them names the user or a file of theirs. */
export async function completeChecks(ofWindow: readonly DoctorCheck[]): Promise<DoctorCheck[]> {
  useAacDecoder(findAacDecoder);
  const checks = [
    {
      check: 'system',
      ok: true,
      detail: `Bellis ${version} on ${type()} ${release()}, ${arch()}, Node ${process.versions.node}.`,
    },
    ...ofWindow,
    await runCheck('store', tryStore),
    await runCheck('drives', tryDrives),
    await runCheck('certificates', tryCertificates),
    await runCheck('command-line-worker', tryWorker),
    ...(await checkDecoders(new FolderFiles(TONES), 'command-line-decoder')),
    await runCheck('command-line-voice', () => hearVoice(builtInVoices().builtIn)),
    await runCheck('natural-voices', tryVoiceProcess),
  ];
  return checks.map((check) => ({ ...check, detail: withoutPersonalData(check.detail) }));
}

async function tryVoiceProcess(): Promise<string> {
  const damaged = (await listVoices()).filter((voice) => voice.damaged).length;
  if (damaged > 0) throw new Error(`Damaged voices: ${damaged}. "bellis voices list" names them.`);
  return voiceProcess.call('checkRuntime').then(
    () => 'Their process and ONNX Runtime start.',
    () => ABSENCES.naturalVoices,
  );
}

/** It takes the lock and writes as a save does, in a folder of its own. */
async function tryStore(): Promise<string> {
  try {
    await mkdir(dataFolder(), { recursive: true });
    const folder = await mkdtemp(join(dataFolder(), 'doctor-'));
    const file = join(folder, 'trial');
    try {
      await withLock(join(dataFolder(), 'locks'), () => writeDurably(file, version));
      await readFile(file);
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  } catch (error) {
    throw new CodedError(causeOf(error));
  }
  return 'The data folder can be locked, written and read.';
}

async function tryDrives(): Promise<string> {
  if (process.platform === 'win32') await windowsCalls();
  const volumes = await listVolumes();
  return `Drives: ${volumes.length}. Removable: ${volumes.filter(({ isRemovable }) => isRemovable).length}.`;
}

async function tryCertificates(): Promise<string> {
  const { length } = await systemCertificates();
  return length > 0 ? `Authorities that the system trusts: ${length}.` : ABSENCES.certificates;
}

async function tryWorker(): Promise<string> {
  const pool = new ProfilePool();
  try {
    const profile = await pool.profilerFor(join(TONES, 'mp3.mp3'))?.profile('mp3.mp3', true);
    if (!profile || 'message' in profile) throw new Error(profile?.message);
    return 'A thread of the checker starts, and decodes.';
  } finally {
    await pool.close();
  }
}

/** An error of the system may quote a path, and one of the browser the address with its token. */
function withoutPersonalData(detail: string): string {
  const folders = { data: dataFolder(), bellis: APP_ROOT, temporary: tmpdir(), home: homedir() };
  let text = detail.replace(/http:\/\/127\.0\.0\.1:\d+\/\w+/g, '<window>');
  for (const [name, folder] of Object.entries(folders).filter(([, path]) => path.length > 3))
    text = text.replaceAll(pathToFileURL(folder).href, `<${name}>`).replaceAll(folder, `<${name}>`);
  // What is left of a path may still have the user's or the computer's name in it.
  const names = [basename(homedir()), hostname()].map((name) => name.toLowerCase());
  return text.replace(/(?<=[/\\])[^/\\\s']+/g, (part) =>
    names.includes(part.toLowerCase()) ? '<name>' : part,
  );
}
