import { formatClock, parseClockValue, roundToMicroseconds } from '../book/clock-value.ts';
import type { Seconds } from '../book/position.ts';
import type { Clip } from '../book/section.ts';
import type { Spot } from './check-result.ts';
import type { Inspection } from './inspection.ts';
import type { LocatedXml, Tag } from './located-xml.ts';
import { around, named, within } from './located-xml.ts';

/** An `audio` element whose times can be read. */
export interface WrittenClip extends Clip {
  readonly tag: Tag;
}

export function clipsIn(inspection: Inspection, document: LocatedXml): WrittenClip[] {
  return named(document, 'audio').flatMap((tag) => {
    const [begin, end] = timesOf(tag);
    const from = begin === undefined ? 0 : parseClockValue(begin);
    const to = end === undefined ? null : parseClockValue(end);
    if (!tag.attributes.src || from === undefined || to === undefined) return [];
    return [{ tag, src: inspection.follow(tag, tag.attributes.src).path, begin: from, end: to }];
  });
}

export function timesOf({ attributes }: Tag): [string | undefined, string | undefined] {
  return [attributes.clipBegin ?? attributes['clip-begin'], attributes.clipEnd ?? attributes['clip-end']];
}

/** Where a clip is heard. A clip with no id of its own is reached through the clips before it in its container. */
export function spotOf(clip: WrittenClip, seconds = 0, audio: Clip = clip): Spot {
  const holder = around(clip.tag).find(({ attributes }) => attributes.id);
  const isInSmil = around(clip.tag).at(-1)?.local === 'smil';
  const stretch = { src: audio.src, begin: audio.begin, end: audio.end };
  if (!holder || !isInSmil) return { audio: stretch };
  const clips = within(holder).filter(({ local }) => local === 'audio');
  const before = clips.slice(0, clips.indexOf(clip.tag)).reduce((total, tag) => {
    const [begin = 0, end = 0] = timesOf(tag).map(parseClockValue);
    return total + Math.max(0, end - begin);
  }, 0);
  return {
    ref: `${holder.file}#${holder.attributes.id}`,
    timeOffset: roundToMicroseconds(before + Math.max(0, seconds)),
    audio: stretch,
  };
}

/** To a hundredth of a second, as an audio editor shows it. */
export function exactTime(time: Seconds): string {
  const hundredths = Math.round(time * 100);
  return `${formatClock(hundredths / 100)}.${String(hundredths % 100).padStart(2, '0')}`;
}
