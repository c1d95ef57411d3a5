import * as v from 'valibot';
import { CodedError, coded } from '../../../player-core/book/coded-message.ts';

const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const scale = v.pipe(v.number(), v.minValue(0), v.maxValue(10));

/** The `.onnx.json` file that comes with a model. The usual values are Piper's own. */
const configSchema = v.object({
  audio: v.object({ sample_rate: v.pipe(count, v.minValue(8000), v.maxValue(96000)) }),
  espeak: v.optional(v.object({ voice: v.string() }), { voice: '' }),
  language: v.optional(v.object({ code: v.string() })),
  inference: v.optional(
    v.object({
      noise_scale: v.optional(scale, 0.667),
      length_scale: v.optional(scale, 1),
      noise_w: v.optional(scale, 0.8),
    }),
    {},
  ),
  phoneme_type: v.optional(v.string(), 'espeak'),
  phoneme_id_map: v.record(v.string(), v.array(count)),
  /** Runs of symbols that the voice has learnt as one. */
  vowel_clusters: v.nullish(v.array(v.array(v.string())), []),
  default_speaker_id: v.nullish(count, 0),
});

export type PiperConfig = v.InferOutput<typeof configSchema>;

/** Its errors are causes, to follow a colon. */
export function readPiperConfig(bytes: Uint8Array): PiperConfig {
  // Notepad may have saved it in UTF-16, and the decoder drops a byte order mark.
  const encoding = { 255: 'utf-16le', 254: 'utf-16be' }[bytes[0] ?? 0] ?? 'utf-8';
  const json = new TextDecoder(encoding).decode(bytes);
  const { success, output } = v.safeParse(v.pipe(v.string(), v.parseJson(), configSchema), json);
  if (!success) throw new CodedError(coded('its file of settings is damaged, or is not one of Piper’s'));
  // Some early files have the name of Python's constant.
  const phonemes = output.phoneme_type.toLowerCase().replace('phonemetype.', '');
  if (phonemes !== 'espeak' && phonemes !== 'text')
    throw new CodedError(
      coded('it needs the pronunciation “{name}”, which Bellis does not have', { name: phonemes }),
    );
  return { ...output, phoneme_type: phonemes };
}
