import type { Seconds } from '../../book/position.ts';
import type { Timeline } from '../../playback/timeline.ts';
import type { Profiles } from '../audio/audio-profile.ts';
import type { Inspection } from '../inspection.ts';
import { exactTime } from '../written-clips.ts';

/** Some tools mark the very end of the audio as a last chapter. */
const END_TOLERANCE: Seconds = 1;

/** The chapters of an audiobook that start after their audio ends. A file that is known to be cut explains its own. */
export async function checkChapterTimes(
  inspection: Inspection,
  timeline: Timeline,
  profiles: Profiles,
): Promise<void> {
  for (const { label, ref } of timeline.book.navigation.headings) {
    const [clip] = (await timeline.placeOf(ref))?.phrase.clips ?? [];
    const profile = clip && profiles.get(clip.src);
    if (!profile || clip.begin <= profile.duration + END_TOLERANCE) continue;
    const isExplained = profile.damage.some(
      ({ kind, time, seconds }) => kind === 'cut' && clip.begin <= time + (seconds ?? Infinity),
    );
    if (isExplained) continue;
    inspection.report(
      'chapter-time',
      { file: clip.src },
      `The chapter "${label.text}" starts at ${exactTime(clip.begin)}, but ${clip.src} ends at ${exactTime(profile.duration)}.`,
      { ref },
    );
  }
}
