import { AudioLibrary } from '../../player-core/audio/audio-library.ts';
import { formatClock } from '../../player-core/book/clock-value.ts';
import { TimeMap } from '../../player-core/playback/time-map.ts';
import { loadBook, tellOfMissingParts } from './load-book.ts';
import { print, printJson } from './terminal.ts';

interface Info {
  readonly format: string;
  readonly uid: string;
  readonly title: string;
  readonly authors: readonly string[];
  readonly language: string | null;
  readonly duration: number;
  readonly headings: readonly { level: number; label: string; ref: string }[];
  readonly pages: readonly { label: string; ref: string }[];
  readonly skippables: readonly { id: string; kind: string | null; on: boolean }[];
}

export async function infoCommand(path: string, options: { json?: boolean }): Promise<void> {
  const { timeline } = await loadBook(path);
  await tellOfMissingParts(timeline);
  const { metadata, navigation, skippables, files } = timeline.book;
  /** An EPUB's navigation leads into its text. Scripts want the phrase, as `timeline` names it. */
  const phraseRef = async (ref: string): Promise<string> =>
    timeline.book.sectionsOfTexts || timeline.book.spine.includes(ref)
      ? ((await timeline.placeOf(ref))?.phrase.ref ?? ref)
      : ref;
  const info: Info = {
    format: metadata.format,
    uid: metadata.uid,
    title: metadata.title.text,
    authors: metadata.authors,
    language: metadata.language ?? null,
    duration: await new TimeMap(timeline, new AudioLibrary(files)).measure(),
    headings: await Promise.all(
      navigation.headings.map(async ({ level, label, ref }) => ({
        level,
        label: label.text,
        ref: await phraseRef(ref),
      })),
    ),
    pages: await Promise.all(
      navigation.pages.map(async ({ label, ref }) => ({ label: label.text, ref: await phraseRef(ref) })),
    ),
    skippables: skippables.map(({ id, kind, onByDefault }) => ({ id, kind: kind ?? null, on: onByDefault })),
  };
  if (options.json) printJson(info);
  else print(describe(info));
}

function describe(info: Info): string {
  const { pages } = info;
  const facts = {
    Title: info.title,
    Authors: info.authors.join('; '),
    Language: info.language,
    Format: info.format,
    Identifier: info.uid,
    Duration: info.duration > 0 ? formatClock(info.duration) : 'no recorded audio',
    Pages: pages.length > 0 && `${pages.length}, from ${pages[0]?.label} to ${pages.at(-1)?.label}`,
    Skippable: info.skippables.map(({ id, on }) => `${id} (${on ? 'on' : 'off'})`).join(', '),
  };
  return [
    ...Object.entries(facts).map(([name, value]) => `${`${name}:`.padEnd(12)}${value || 'none'}`),
    ...(info.headings.length > 0 ? ['', 'Headings:'] : []),
    ...info.headings.map(({ level, label, ref }) => `${'  '.repeat(level)}${label}  (${ref})`),
  ].join('\n');
}
