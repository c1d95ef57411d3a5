import { EspeakVoice } from '../../player-core/speech/index.ts';
import { dieOnLostError, serveToPage } from '../base/worker-handle.ts';

serveToPage(new EspeakVoice());
dieOnLostError();
