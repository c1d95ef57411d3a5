import { expose } from 'comlink';
import { EspeakVoice } from '../../player-core/speech/espeak-voice.ts';

expose(new EspeakVoice());
