import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { REAL_VOICE, REAL_VOICE_DATA } from '../../scripts/get-voice.js';
import { linkFolder, writeFiles } from './folders.ts';
import { loopbackServer, sendFile } from './lending-library.ts';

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

/** A mirror of the hub that has the real voice. Its first answer with the model is cut off, and the next waits for `goesOn`. */
export async function hubWithRealVoice(goesOn: Promise<unknown> = Promise.resolve()) {
  const ranges: string[] = [];
  const { url, stop } = await loopbackServer(async (request, response) => {
    const isModel = request.url.endsWith('.onnx');
    if (isModel) ranges.push(request.headers.range ?? 'all');
    if (ranges.length > 1) await goesOn;
    const cutAfter = isModel && ranges.length === 1 ? 20_000_000 : Infinity;
    sendFile(request, response, readFileSync(join(FOLDER, basename(request.url))), { cutAfter });
  });
  return { env: { BELLIS_DATA_DIR: dataWithPreferences({}), HF_ENDPOINT: url }, ranges, stop };
}
