import { isClockValue, parseClockValue } from '../../book/clock-value.ts';
import type { Seconds } from '../../book/position.ts';
import type { Profiles } from '../audio/audio-profile.ts';
import type { Fileset, Inspection } from '../inspection.ts';
import type { LocatedXml, Tag } from '../located-xml.ts';
import { named } from '../located-xml.ts';
import { allMetadata, metadataOf } from '../metadata.ts';
import type { RuleId } from '../rules.ts';
import { clipsIn, exactTime, spotOf, timesOf } from '../written-clips.ts';

/** Encoders and editors disagree by up to three MP3 frames on where a file ends. */
const END_TOLERANCE: Seconds = 0.15;
const OVERLAP_TOLERANCE: Seconds = 0.05;
/** Totals are often rounded to whole seconds. */
const TOTAL_TOLERANCE: Seconds = 1;

export function checkTiming(inspection: Inspection, fileset: Fileset, profiles: Profiles): void {
  const { edition, main, spine, type } = fileset;
  const lengths = new Map<string, Seconds>();
  for (const document of inspection.documents.values()) {
    checkClocks(inspection, document);
    lengths.set(document.file, checkClips(inspection, document, profiles));
  }
  const compare = (
    rule: RuleId,
    tag: Tag,
    name: string,
    value: string | undefined,
    actual: Seconds,
  ): void => {
    const stated = parseClockValue(value);
    if (stated !== undefined && Math.abs(stated - actual) > TOTAL_TOLERANCE)
      inspection.report(
        rule,
        tag,
        `${name} is ${exactTime(stated)}, but the clips come to ${exactTime(actual)}.`,
      );
  };
  const compareMetadata = (
    rule: RuleId,
    document: LocatedXml | undefined,
    name: string,
    actual: Seconds,
  ): void => {
    for (const { tag, value } of metadataOf(document, name)) compare(rule, tag, name, value, actual);
  };

  const prefix = edition === '2.02' ? 'ncc' : 'dtb';
  // After a file of unknown length this is not a number, and nothing compares as different from it.
  let elapsed = fileset.isPartial ? Number.NaN : 0;
  for (const path of spine) {
    const smil = inspection.documents.get(path);
    const length = lengths.get(path) ?? Number.NaN;
    const [outer, ...others] = named(smil, 'body')[0]?.elements ?? [];
    compareMetadata('elapsed-time', smil, `${prefix}:totalElapsedTime`, elapsed);
    compareMetadata('duration', smil, 'ncc:timeInThisSmil', length);
    if (outer && others.length === 0 && type !== 'textNCX')
      compare('duration', outer, 'dur', outer.attributes.dur, length);
    elapsed += length;
  }
  compareMetadata('total-time', main, `${prefix}:totalTime`, elapsed);
}

function checkClocks(inspection: Inspection, document: LocatedXml): void {
  const check = (tag: Tag, value: string | undefined): void => {
    if (value !== undefined && !isClockValue(value))
      inspection.report('clock', tag, `"${value}" is not a clock value.`);
  };
  for (const tag of named(document, 'audio')) for (const time of timesOf(tag)) check(tag, time);
  for (const tag of named(document, 'seq', 'par')) check(tag, tag.attributes.dur);
  for (const { name, value, tag } of allMetadata(document)) {
    if (value && /^(dtb|ncc):(total(Elapsed)?Time|timeInThisSmil)$/i.test(name)) check(tag, value);
  }
}

/** Gives the length of all the clips. */
export function checkClips(inspection: Inspection, document: LocatedXml, profiles: Profiles): Seconds {
  const clips = clipsIn(inspection, document);
  let total = clips.length < named(document, 'audio').length || document.fault ? Number.NaN : 0;
  for (const [index, clip] of clips.entries()) {
    const { src, begin, end, tag } = clip;
    const { duration = Number.NaN } = profiles.get(src) ?? {};
    const before = document.root.local === 'smil' ? clips[index - 1] : undefined;
    const repeated = before?.src === src && before.begin < begin ? (before.end ?? duration) - begin : 0;
    if (end !== null && end <= begin)
      inspection.report(
        'clip-order',
        tag,
        `This clip of ${src} begins at ${exactTime(begin)} and ends at ${exactTime(end)}.`,
        spotOf(clip, 0, { src, begin: end, end: begin }),
      );
    if ((end ?? begin) > duration + END_TOLERANCE)
      inspection.report(
        'clip-length',
        tag,
        `This clip runs to ${exactTime(end ?? begin)}, but ${src} ends at ${exactTime(duration)}.`,
        spotOf(clip),
      );
    if (repeated > OVERLAP_TOLERANCE)
      inspection.report(
        'clip-overlap',
        tag,
        `This clip repeats the last ${repeated.toFixed(2)} s of the one before.`,
        spotOf(clip, 0, { src, begin, end: begin + repeated }),
      );
    total += Math.max(0, (end ?? duration) - begin);
  }
  return total;
}
