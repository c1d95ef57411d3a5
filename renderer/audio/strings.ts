import { translator } from '../base/translation.ts';

export const t = translator([
  'A voice of Windows reads at most three times as fast. The built-in voice, in Settings, goes faster.',
  'That recording cannot be played.',
  'The sound may break up while the computer is busy, because Bellis cannot give it a larger buffer: {cause}',
  'The voice {name} does not work. Press play to go on with another.',
]);
