import type { SpeechPlan, VoiceEngine } from '../../player-core/speech/index.ts';
import { requestHost } from '../base/host-client.ts';

/** The natural voices run in the host. A worker calls it too, so that a busy page holds up no sound. `page` is the page's address. */
export function hostVoiceEngine(page: string): VoiceEngine {
  const post = (path: string, body: BodyInit): Promise<Response> =>
    requestHost(new URL(`api/voices/${path}`, page).href, { method: 'POST', body });
  return {
    async load(voice) {
      await (await post('load', JSON.stringify({ voice }))).arrayBuffer();
    },
    async plan(voice, text) {
      const response = await post('plan', JSON.stringify({ voice, text }));
      const plan: Omit<SpeechPlan, 'features'> = JSON.parse(response.headers.get('Speech-Plan') ?? '');
      return { ...plan, features: new Float32Array(await response.arrayBuffer()) };
    },
    async render(voice, features) {
      const response = await post(
        `render?${new URLSearchParams({ voice })}`,
        features as Float32Array<ArrayBuffer>,
      );
      return new Float32Array(await response.arrayBuffer());
    },
  };
}
