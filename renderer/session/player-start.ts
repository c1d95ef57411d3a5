import type { PlayerSettings } from '../../player-core/playback/index.ts';
import type { BookRecord } from '../../player-core/store/index.ts';
import { readersLanguages } from '../services/preferences.ts';
import type { PlayerStart } from './player.worker.ts';

const sources: (() => Partial<PlayerSettings>)[] = [];

/** Lets a feature decide some settings of every Player. They follow the observable values that the source reads. */
export function addPlayerSettings(source: () => Partial<PlayerSettings>): void {
  sources.push(source);
}

export function playerSettings(): Partial<PlayerSettings> {
  return Object.assign({}, ...sources.map((source) => source()));
}

/** How a Player starts in a book of which this record is kept. */
export function playerStart({ speed = 1, switches, lastMark, use }: BookRecord): PlayerStart {
  return {
    settings: { ...playerSettings(), speed },
    switches,
    resume: lastMark,
    use,
    languages: readersLanguages(),
    page: location.href,
  };
}
