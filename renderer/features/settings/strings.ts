import { translator } from '../../base/translation.ts';

export const t = translator([
  'Built-in (eSpeak NG)',
  'Language',
  'Listening',
  'Settings',
  'Settings…',
  'Speech and language',
  'The best for each language',
  'Kind of built-in voice',
  'Pitch of the built-in voice',
  'Usual',
  'Male {number}',
  'Female {number}',
  'Crisp {number}',
  'Your pronunciations, one to a line: the word, an equals sign, and how to say it',
]);
