import { PIPER_REVISION, PIPER_VOICES } from './piper-voices.ts';

export interface AddOnFile {
  readonly name: string;
  /** Each is tried if the server does not have the one before it. */
  readonly urls: readonly string[];
  readonly size: number;
  readonly md5: string;
}

/** Large files that few readers need, and that are fetched only when one asks. */
export interface AddOn {
  readonly kind: 'voice';
  readonly id: string;
  /** Undefined where it is not known. */
  readonly licence: string | undefined;
  readonly files: readonly AddOnFile[];
}

/** The table of all add-ons. `HF_ENDPOINT` names a mirror of the hub, as it does for the hub's own programs. */
export function addOns(): AddOn[] {
  const hub = (process.env.HF_ENDPOINT || 'https://huggingface.co').replace(/\/+$/, '');
  return PIPER_VOICES.map(([id, modelBytes, modelMd5, configBytes, configMd5, licence]) => {
    const folder = `${id.split('_')[0]}/${id.replaceAll('-', '/')}`;
    const file = (name: string, size: number, md5: string): AddOnFile => ({
      name,
      size,
      md5,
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
