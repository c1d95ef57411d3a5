import { PIPER_REVISION, PIPER_VOICES } from './piper-voices.ts';
import { TESSERACT_LANGUAGES } from './tesseract-languages.ts';

export interface AddOnFile {
  readonly name: string;
  /** Each is tried if the server does not have the one before it. */
  readonly urls: readonly string[];
  /** The environment variable that can name another server for it. */
  readonly mirrorVariable: string;
  readonly size: number;
  readonly md5: string;
}

/** Large files that few readers need, and that are fetched only when one asks. */
export interface AddOn {
  readonly kind: 'voice' | 'scan-language';
  readonly id: string;
  /** Undefined where it is not known. */
  readonly licence: string | undefined;
  readonly files: readonly AddOnFile[];
}

/** The table of the add-ons of one kind. */
export function addOns(kind: AddOn['kind']): AddOn[] {
  return kind === 'voice' ? voices() : scanLanguages();
}

/** They come from where tesseract.js gets them. `BELLIS_LANGUAGES_URL` names a folder on another server that has the same files. */
function scanLanguages(): AddOn[] {
  const mirror = process.env.BELLIS_LANGUAGES_URL?.replace(/\/+$/, '');
  return TESSERACT_LANGUAGES.map(([id, size, md5]) => {
    const name = `${id}.traineddata.gz`;
    const folder = mirror || `https://cdn.jsdelivr.net/npm/@tesseract.js-data/${id}@1.0.0/4.0.0_best_int`;
    return {
      kind: 'scan-language',
      id,
      licence: 'Apache-2.0',
      files: [{ name, size, md5, urls: [`${folder}/${name}`], mirrorVariable: 'BELLIS_LANGUAGES_URL' }],
    };
  });
}

/** `HF_ENDPOINT` names a mirror of the hub, as it does for the hub's own programs. */
function voices(): AddOn[] {
  const hub = (process.env.HF_ENDPOINT || 'https://huggingface.co').replace(/\/+$/, '');
  return PIPER_VOICES.map(([id, modelBytes, modelMd5, configBytes, configMd5, licence]) => {
    const folder = `${id.split('_')[0]}/${id.replaceAll('-', '/')}`;
    const file = (name: string, size: number, md5: string): AddOnFile => ({
      name,
      size,
      md5,
      mirrorVariable: 'HF_ENDPOINT',
      // A mirror may hold only the latest revision.
      urls: [PIPER_REVISION, 'main'].map(
        (revision) => `${hub}/rhasspy/piper-voices/resolve/${revision}/${folder}/${name}`,
      ),
    });
    const files = [file(`${id}.onnx`, modelBytes, modelMd5), file(`${id}.onnx.json`, configBytes, configMd5)];
    return { kind: 'voice', id, licence, files };
  });
}

export function sizeOfAddOn({ files }: AddOn): number {
  return files.reduce((total, { size }) => total + size, 0);
}
