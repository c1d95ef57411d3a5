import { translator } from '../base/translation.ts';

export const t = translator([]);
