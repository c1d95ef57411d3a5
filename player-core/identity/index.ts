// What the window may use of this folder.
export { identify } from './identify.ts';
export { SoundPrints } from './sound-prints.ts';
