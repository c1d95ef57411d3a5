import { AudioLibrary } from '../audio/audio-library.ts';
import type { BookFiles } from '../book/book-files.ts';
import { messageOf } from '../book/coded-message.ts';
import type { Voice } from '../speech/voice.ts';

/** The parts of `bellis doctor` that the window and the Node side both run. Its report is for a bug report, and in English. */

export interface DoctorCheck {
  readonly check: string;
  /** False if the check failed. */
  readonly ok: boolean;
  /** There was nothing to try: this computer lacks the part, and Bellis reads books without it. */
  readonly absent?: true;
  readonly detail: string;
}

/** What a check says when it finds nothing to try. */
export const ABSENCES = {
  systemVoices: 'The system has no voice that works without a network. The built-in voice reads all text.',
  naturalVoices: 'ONNX Runtime does not start here, so natural voices cannot be used.',
  microphone: 'None is connected, so audio notes cannot be recorded.',
  certificates: 'None of the system’s can be read. Only the public authorities are trusted.',
};

// The rest of the core is given its clock. This must time out on the real one.
declare function setTimeout(work: () => void, milliseconds: number): unknown;
declare function clearTimeout(timer: unknown): void;

const LONGEST_CHECK_MS = 20_000;
/** Each file in assets/tones holds this pitch, for half a second. */
const TONE_HZ = 1000;

/** A check passes with the words that its work gives. It fails if that throws, or never ends. */
export async function runCheck(check: string, work: () => Promise<string>): Promise<DoctorCheck> {
  let timer: unknown;
  const tooLate = new Promise<never>((_, reject) => {
    timer = setTimeout(
      () => reject(new Error(`No answer in ${LONGEST_CHECK_MS / 1000} seconds.`)),
      LONGEST_CHECK_MS,
    );
  });
  try {
    return markedIfAbsent({ check, ok: true, detail: await Promise.race([work(), tooLate]) });
  } catch (error) {
    return { check, ok: false, detail: messageOf(error) };
  } finally {
    clearTimeout(timer);
  }
}

function markedIfAbsent(check: DoctorCheck): DoctorCheck {
  return Object.values(ABSENCES).includes(check.detail) ? { ...check, absent: true } : check;
}

/** One check for each sample of a coding, named after its file. */
export async function checkDecoders(tones: BookFiles, prefix: string): Promise<DoctorCheck[]> {
  const checks: DoctorCheck[] = [];
  for (const name of (await tones.list('')).map((file) => file.name).sort())
    checks.push(await runCheck(`${prefix}-${name.split('.')[0]}`, () => hearTone(tones, name)));
  return checks;
}

async function hearTone(tones: BookFiles, name: string): Promise<string> {
  const file = await new AudioLibrary(tones).open(name);
  const { sampleRate, channels } = file;
  const samples = await file.read(Math.round(0.2 * sampleRate), Math.round(0.2 * sampleRate));
  file.rest?.();
  const rises = samples.filter(
    (sample, i) => i % channels === 0 && sample >= 0 && (samples[i - channels] ?? 0) < 0,
  );
  const pitch = rises.length / 0.2;
  if (Math.abs(pitch - TONE_HZ) > 20) throw new Error(`A tone of ${TONE_HZ} Hz came out at ${pitch} Hz.`);
  return `The test tone is right, at ${sampleRate} samples a second.`;
}

export async function hearVoice(voice: Voice): Promise<string> {
  const { samples } = (await voice.render('Bellis', 'en')).pcm;
  if (!samples.some((sample) => Math.abs(sample) > 0.05)) throw new Error('It made no sound.');
  return 'It speaks.';
}

export function doctorReport(checks: readonly DoctorCheck[]): string {
  const lines = checks.map((check) => `${verdictOf(check)} ${check.check}: ${check.detail}`);
  return [...lines, outcomeOf(checks)].join('\n');
}

function verdictOf({ ok, absent }: DoctorCheck): string {
  if (!ok) return 'FAILED';
  return absent ? 'ABSENT' : 'OK';
}

function outcomeOf(checks: readonly DoctorCheck[]): string {
  const failed = checks.filter(({ ok }) => !ok);
  if (failed.length > 0) return `${failed.length} of ${checks.length} checks failed.`;
  const absent = checks.filter((check) => check.absent).map(({ check }) => check);
  return absent.length > 0 ? `Nothing failed. Absent: ${absent.join(', ')}.` : 'Everything works.';
}
