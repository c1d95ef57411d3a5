import { translator } from '../base/translation.ts';

const strings = {};

export const t = translator(strings);
