import * as v from 'valibot';
import type { VoiceEngine } from '../../player-core/speech/voice.ts';
import type { VoiceCalls } from '../host-types.ts';
import { BadRequest, type Route, withBody, withQuery } from './route.ts';

type VoiceRoutes = { readonly [Call in keyof VoiceCalls]: Route<VoiceCalls[Call]['gives']> } & Readonly<
  Record<string, Route<unknown>>
>;

/** In characters. A clause is far shorter, unless it is mostly white space. */
const LONGEST_TEXT = 10_000;

const byVoice = v.object({ voice: v.string() });
const engine = async (): Promise<VoiceEngine> =>
  (await import('../speech/installed-voices.ts')).installedVoices;
const bodyOf = (floats: Float32Array): BodyInit =>
  new Uint8Array(floats.buffer as ArrayBuffer, floats.byteOffset, floats.byteLength);

/** What they need is loaded at the first call, so that the start costs nothing more. */
export const VOICE_ROUTES: VoiceRoutes = {
  'GET voices': withQuery(v.object({}), async () => ({
    voices: await (await import('../add-ons/voice-list.ts')).listVoices(),
    unfinished: await (await import('../add-ons/fetch-add-on.ts')).unfinishedDownloads(),
  })),
  'POST voices/remove': withBody(byVoice, async ({ voice }) =>
    (await import('../add-ons/voice-list.ts')).removeVoice(voice),
  ),
  'POST voices/load': withBody(byVoice, async ({ voice }) => (await engine()).load(voice)),
  'POST voices/plan': withBody(
    v.object({ voice: v.string(), text: v.pipe(v.string(), v.maxLength(LONGEST_TEXT)) }),
    async ({ voice, text }) => {
      const { features, ...rest } = await (await engine()).plan(voice, text);
      return new Response(bodyOf(features), { headers: { 'Speech-Plan': JSON.stringify(rest) } });
    },
  ),
  'POST voices/render': withQuery(byVoice, async ({ voice }, request) => {
    const bytes = await request.arrayBuffer();
    if (bytes.byteLength % Float32Array.BYTES_PER_ELEMENT !== 0)
      throw new BadRequest('its body is not floats');
    return new Response(bodyOf(await (await engine()).render(voice, new Float32Array(bytes))));
  }),
};
