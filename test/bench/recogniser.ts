import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../support/folders.ts';

const PYTHON = process.env.BELLIS_JUDGE_PYTHON ?? 'python3';
/** The converted model and the transcripts are kept from one run to the next. */
const CACHE = join(tmpdir(), 'bellis-judge');

/** The base model takes a third of the time, and is good enough only in English. */
const modelFor = (language: string) => `openai/whisper-${language === 'en' ? 'base' : 'small'}`;

function runRecogniser(language: string, files: string[]) {
  const model = modelFor(language);
  mkdirSync(join(CACHE, model), { recursive: true });
  const script = join(ROOT, 'test', 'bench', 'transcribe.py');
  return spawnSync(PYTHON, [script, model, join(CACHE, model, 'model'), language, ...files], {
    encoding: 'utf8',
  });
}

const obstacles = new Map<string, string | undefined>();

/** Why the recogniser cannot be used, if Python, its packages or the model are missing. */
export function recogniserObstacle(language: string): string | undefined {
  const model = modelFor(language);
  if (!obstacles.has(model)) {
    const { status, error, stderr } = runRecogniser(language, []);
    obstacles.set(model, status === 0 ? undefined : (error?.message ?? stderr.trim().split('\n').at(-1)));
  }
  return obstacles.get(model);
}

/** What the recogniser hears in each WAV file. */
export function transcribe(sounds: Uint8Array[], language: string): string[] {
  const names = sounds.map((sound) =>
    join(CACHE, modelFor(language), createHash('sha256').update(language).update(sound).digest('hex')),
  );
  const wanted = new Set<string>();
  for (const [index, name] of names.entries()) {
    if (existsSync(`${name}.txt`)) continue;
    writeFileSync(`${name}.wav`, sounds[index]);
    wanted.add(`${name}.wav`);
  }
  const run = wanted.size > 0 ? runRecogniser(language, [...wanted]) : undefined;
  for (const file of wanted) rmSync(file);
  if (run && run.status !== 0) throw new Error(`The recogniser failed: ${run.stderr}`);
  return names.map((name) => readFileSync(`${name}.txt`, 'utf8'));
}
