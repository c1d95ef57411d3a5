import type { AacDecoder } from '../../player-core/audio/mp4/aac-decoder.ts';

/**
 * FAAD2 is under GPL-2.0 and eSpeak NG under GPL-3.0, so no build may bundle both. The command line uses
 * FAAD2 where the user has installed it.
 */
export async function findFaad(): Promise<AacDecoder | string> {
  const faad = await import('@audio/decode-aac').catch(() => undefined);
  if (!faad)
    return 'it is AAC, which the window plays, and the command line decodes only once the npm package @audio/decode-aac is installed beside Bellis';
  return async ({ description }, packets) => {
    const decoder = await faad.decoder({ asc: description });
    try {
      return decoder.decode([...packets]);
    } finally {
      decoder.free();
    }
  };
}
