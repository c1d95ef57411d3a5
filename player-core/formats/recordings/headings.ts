import { coded } from '../../book/coded-message.ts';
import { type Heading, madeUpLabel } from '../../book/navigation.ts';
import { plainText } from '../../book/text-document.ts';
import { AUDIO_BOOK_FILE, withoutExtension } from './audio-names.ts';
import { chapterId, type Recording } from './recording.ts';

export function nameOf({ path }: Recording): string {
  return withoutExtension(path).replaceAll('/', ', ');
}

/**
 * Each file is a heading, with its chapters under it. Where the files are only parts that the chapters run through, the
 * chapters stand alone. `hasContents` is for a book with its own table of them, in which a file may have none.
 */
export function headingsOf(recordings: readonly Recording[], hasContents: boolean): Heading[] {
  const isSingle = recordings.length === 1;
  // Many books give every track the title of the whole, and then the names of the files say more.
  const titlesDiffer = isSingle || new Set(recordings.map(({ title }) => title)).size > 1;
  const isPart = ({ path, numberedChapters = [] }: Recording): boolean =>
    isSingle || AUDIO_BOOK_FILE.test(path) || numberedChapters.length === 0;
  let count = 0;
  let lastLevel = 0;
  const headings = recordings.flatMap((recording): Heading[] => {
    const { path, title, chapters } = recording;
    const standAlone =
      (hasContents && recording.fingerprint !== undefined) || (chapters.length > 0 && isPart(recording));
    const inside = chapters.map((chapter) => {
      count += 1;
      const text = plainText(chapter.title.trim());
      return {
        level: (chapter.level ?? 1) + Number(!standAlone),
        label: text
          ? { text, coded: chapter.codedTitle }
          : madeUpLabel(coded('Chapter {number}', { number: count })),
        ref: `${path}#${chapterId(recording, chapter)}`,
      };
    });
    return standAlone
      ? inside
      : [{ level: 1, label: { text: (titlesDiffer && title) || nameOf(recording) }, ref: path }, ...inside];
  });
  return headings.map((heading) => {
    lastLevel = Math.min(heading.level, lastLevel + 1);
    return { ...heading, level: lastLevel };
  });
}
