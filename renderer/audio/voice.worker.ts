import { EspeakVoice } from '../../player-core/speech/index.ts';
import { serveToPage } from '../base/worker-handle.ts';

serveToPage(new EspeakVoice());

// When eSpeak's data cannot be fetched, its loader throws where nobody can catch it, and then waits for ever.
addEventListener('unhandledrejection', (event) => {
  event.preventDefault();
  close();
});
