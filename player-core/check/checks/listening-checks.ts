import { roundToMicroseconds } from '../../book/clock-value.ts';
import type { Seconds } from '../../book/position.ts';
import type { Profiles } from '../audio/audio-profile.ts';
import { between, NEVER_SPEECH, STEP, secondsAbove, speechLevel } from '../audio/levels.ts';
import type { Fileset, Inspection } from '../inspection.ts';
import type { Tag } from '../located-xml.ts';
import { around } from '../located-xml.ts';
import type { WrittenClip } from '../written-clips.ts';
import { clipsIn, exactTime, spotOf } from '../written-clips.ts';

/** The thresholds are set so that the sample books with sound narration give few findings or none. */
const LONG_SILENCE: Seconds = 6;
const SHORTEST_SILENT_PHRASE: Seconds = 0.5;
const LEAST_UNCOVERED_SPEECH: Seconds = 1;
/** In dB below the speech level of the file. */
const PAUSE_BELOW = 20;
const CUT_BELOW = 6;
const CUT_REACH: Seconds = 0.06;
/** Clips shorter than this are words, between which a narrator makes no pause. */
const SHORTEST_CUT_CLIP: Seconds = 1.5;
const LOUDNESS_JUMP = 6;
const SHORTEST_COMPARED_FILE: Seconds = 3;
/** Steps at full scale within one second. */
const CLIPPED_STEPS = 5;
const LEAD_IN: Seconds = 1.5;
/** No level is above zero, so this can mark the steps that a clip plays. */
const COVERED = 1;

/** A clip of the narration, with the levels of its whole file. */
export interface HeardClip extends WrittenClip {
  readonly end: Seconds;
  readonly levels: Int8Array;
  readonly speech: number;
}

export function narrationOf(
  inspection: Inspection,
  { spine }: Pick<Fileset, 'spine'>,
  profiles: Profiles,
): HeardClip[] {
  const speechLevels = new Map(
    [...profiles].map(([path, { levels }]) => [path, (levels && speechLevel(levels)) ?? 0]),
  );
  return spine
    .flatMap((path) => inspection.documents.get(path) ?? [])
    .flatMap((smil) => clipsIn(inspection, smil))
    .flatMap((clip) => {
      const { levels, duration = 0 } = profiles.get(clip.src) ?? {};
      const end = Math.min(clip.end ?? duration, duration);
      return levels && end > clip.begin
        ? [{ ...clip, end, levels, speech: speechLevels.get(clip.src) ?? 0 }]
        : [];
    });
}

export function checkByListening(
  inspection: Inspection,
  narration: readonly HeardClip[],
  profiles: Profiles,
): void {
  checkSilences(inspection, narration);
  checkCuts(inspection, narration);
  checkLoudness(inspection, narration);
  checkCoverage(inspection, narration);
  for (const clip of narration) checkClipping(inspection, clip, profiles.get(clip.src)?.clipped ?? []);
}

function pauseLevel({ speech }: HeardClip): number {
  return speech === 0 ? NEVER_SPEECH : Math.max(NEVER_SPEECH, speech - PAUSE_BELOW);
}

/** A silence may run on from one clip into the next, as it does for the listener. */
function checkSilences(inspection: Inspection, narration: readonly HeardClip[]): void {
  let silence: { clip: HeardClip; start: Seconds; length: Seconds } | undefined;
  const end = (): void => {
    const { clip, start = 0, length = 0 } = silence ?? {};
    if (clip && length > LONG_SILENCE) {
      const spot = spotOf(clip, start - clip.begin - LEAD_IN, {
        src: clip.src,
        begin: start,
        end: start + length,
      });
      inspection.report(
        'long-silence',
        clip.tag,
        `There is silence for ${length.toFixed(1)} s, from ${exactTime(start)} in ${clip.src}.`,
        spot,
      );
    }
    silence = undefined;
  };
  for (const clip of narration) {
    const levels = between(clip.levels, clip.begin, clip.end);
    const threshold = pauseLevel(clip);
    for (let step = 0; step < levels.length; step++) {
      if ((levels[step] ?? 0) > threshold) {
        if (silence) end();
      } else {
        silence ??= { clip, start: clip.begin + step * STEP, length: 0 };
        silence.length += STEP;
      }
    }
  }
  end();
  for (const clips of phrasesOf(narration).values()) {
    const [first] = clips;
    const isSilent = clips.every(
      (clip) => secondsAbove(between(clip.levels, clip.begin, clip.end), pauseLevel(clip)) === 0,
    );
    if (first && isSilent && lengthOf(clips) >= SHORTEST_SILENT_PHRASE)
      inspection.report(
        'silent-phrase',
        first.tag,
        `This phrase has no sound, from ${exactTime(first.begin)} in ${first.src}.`,
        spotOf(first),
      );
  }
}

/** The clips of each par. */
export function phrasesOf(narration: readonly HeardClip[]): Map<Tag, HeardClip[]> {
  const phrases = new Map<Tag, HeardClip[]>();
  for (const clip of narration) {
    const par = around(clip.tag).find(({ local }) => local === 'par') ?? clip.tag;
    if (!phrases.has(par)) phrases.set(par, []);
    phrases.get(par)?.push(clip);
  }
  return phrases;
}

export function lengthOf(clips: readonly HeardClip[]): Seconds {
  return clips.reduce((total, { begin, end }) => total + end - begin, 0);
}

function checkCuts(inspection: Inspection, narration: readonly HeardClip[]): void {
  const touch = (one: HeardClip | undefined, next: HeardClip | undefined): boolean =>
    one?.src === next?.src && Math.abs((one?.end ?? 0) - (next?.begin ?? 0)) < STEP;
  for (const [index, clip] of narration.entries()) {
    const { src, begin, end, levels, speech } = clip;
    const [before, after] = [narration[index - 1], narration[index + 1]];
    const isBetweenWords =
      before && touch(before, clip) && Math.min(lengthOf([before]), lengthOf([clip])) < SHORTEST_CUT_CLIP;
    for (const time of [...(isBetweenWords ? [] : [begin]), ...(touch(clip, after) ? [] : [end])]) {
      const near = between(levels, time - CUT_REACH, time + CUT_REACH);
      if (near.length < (2 * CUT_REACH) / STEP - 1 || near.some((level) => level < speech - CUT_BELOW))
        continue;
      const spot = spotOf(clip, time - begin - LEAD_IN, {
        src,
        begin: time - CUT_REACH,
        end: time + CUT_REACH,
      });
      inspection.report(
        'cut-in-speech',
        clip.tag,
        `This clip ${time === begin ? 'starts' : 'ends'} in the middle of speech, at ${exactTime(time)} in ${src}.`,
        spot,
      );
    }
  }
}

function checkLoudness(inspection: Inspection, narration: readonly HeardClip[]): void {
  const compared = narration.filter(
    ({ levels, speech }) => speech !== 0 && levels.length * STEP >= SHORTEST_COMPARED_FILE,
  );
  const told = new Set<string>();
  for (const [index, clip] of compared.entries()) {
    const before = compared[index - 1] ?? clip;
    const jump = Math.round(clip.speech - before.speech);
    const pair = [before.src, clip.src].sort().join('\n');
    if (Math.abs(jump) < LOUDNESS_JUMP || told.has(pair)) continue;
    told.add(pair);
    const spot = spotOf(before, before.end - before.begin - 2 * LEAD_IN);
    inspection.report(
      'loudness-jump',
      clip.tag,
      `${clip.src} is ${Math.abs(jump)} dB ${jump > 0 ? 'louder' : 'softer'} than ${before.src} before it.`,
      spot,
    );
  }
}

/** Labels and resources cover speech too. A file that the narration does not use may hold any number of spare ones. */
function checkCoverage(inspection: Inspection, narration: readonly HeardClip[]): void {
  const rests = new Map(narration.map((clip) => [clip.src, clip] as const));
  const uncovered = new Map([...rests].map(([src, { levels }]) => [src, levels.slice()]));
  for (const { src, begin, end } of [...inspection.documents.values()].flatMap((document) =>
    clipsIn(inspection, document),
  )) {
    const levels = uncovered.get(src);
    if (levels) between(levels, begin, end).fill(COVERED);
  }
  for (const [src, levels] of uncovered) {
    const threshold = pauseLevel(rests.get(src) as HeardClip);
    for (let start = 0; start < levels.length; start++) {
      if (levels[start] === COVERED) continue;
      const next = levels.indexOf(COVERED, start);
      const stop = next < 0 ? levels.length : next;
      const audio = { src, begin: roundToMicroseconds(start * STEP), end: roundToMicroseconds(stop * STEP) };
      if (secondsAbove(levels.subarray(start, stop), threshold) >= LEAST_UNCOVERED_SPEECH)
        inspection.report(
          'speech-uncovered',
          { file: src },
          `No clip plays the speech from ${exactTime(audio.begin)} to ${exactTime(audio.end)} in ${src}.`,
          { audio },
        );
      start = stop;
    }
  }
}

function checkClipping(inspection: Inspection, clip: HeardClip, clipped: readonly number[]): void {
  const times = clipped.map((step) => step * STEP).filter((time) => time >= clip.begin && time < clip.end);
  const time = times.find((first, index) => (times[index + CLIPPED_STEPS - 1] ?? Infinity) - first < 1);
  if (time === undefined) return;
  const spot = spotOf(clip, time - clip.begin - LEAD_IN, { src: clip.src, begin: time, end: time + 1 });
  inspection.report('clipping', clip.tag, `The sound is clipped at ${exactTime(time)} in ${clip.src}.`, spot);
}
