import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { REAL_VOICE, REAL_VOICE_DATA } from '../../scripts/get-voice.js';
import { linkFolder, writeFiles } from './folders.ts';

export { REAL_VOICE };

const FOLDER = join(REAL_VOICE_DATA, 'voices', REAL_VOICE);

export const REAL_MODEL = join(FOLDER, `${REAL_VOICE}.onnx`);
export const HAS_REAL_VOICE = existsSync(REAL_MODEL);
export const NO_REAL_VOICE = 'the real voice is not here, which `node scripts/get-voice.js` fetches';

export function dataWithPreferences(values: object) {
  const preferences = { version: 1, values: { hasStartedBefore: true, ...values } };
  return writeFiles({ 'preferences.json': JSON.stringify(preferences) });
}

/** A new data folder, in which the real voice is installed and chosen. */
export function dataWithRealVoice() {
  const data = dataWithPreferences({ naturalVoices: { en: REAL_VOICE } });
  mkdirSync(join(data, 'voices'));
  linkFolder(FOLDER, join(data, 'voices', REAL_VOICE));
  return data;
}
