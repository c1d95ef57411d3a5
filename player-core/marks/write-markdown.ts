import { formatClock } from '../book/clock-value.ts';
import { withoutControls } from '../book/text-document.ts';
import type { ListedMark } from './mark-list.ts';

/** Highlights and notes under their headings. The `src` of an audio note is a path from the file. */
export function writeMarkdown(
  title: string,
  authors: readonly string[],
  marks: readonly ListedMark[],
): string {
  const blocks = [`# ${inline(title)}`, inline(authors.join(', '))];
  let lastHeading: string | undefined;
  for (const { mark, standing, heading = '', page, time, quote } of marks) {
    const under = standing === 'lost' ? 'No longer in the book' : heading;
    if (under && under !== lastHeading) blocks.push(`## ${inline(under)}`);
    lastHeading = under;
    const where = [
      page && `page ${page}`,
      time !== undefined && formatClock(time),
      standing !== 'found' && !quote && mark.start.ref,
    ];
    const name = mark.label ?? (mark.end ? 'Highlight' : 'Bookmark');
    blocks.push(
      `### ${inline([name, ...where].filter(Boolean).join(', '))}`,
      quote ? `> ${inline(quote)}` : '',
      (mark.note ?? '')
        .split(/\n\s*\n/)
        .map(paragraph)
        .join('\n\n'),
      mark.audio && !mark.audio.missing
        ? `[Audio note](${encodeURIComponent(mark.audio.src).replace(/[()]/g, '\\$&')})`
        : '',
    );
  }
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}

function paragraph(text: string): string {
  return text.split('\n').map(inline).join('\\\n');
}

/** Text stays text: nothing in it can become a link, a tag, a list or a heading. */
function inline(text: string): string {
  return withoutControls(text)
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/[\\`*_[\]<>#|~&$]/g, '\\$&')
    .replace(/^[-+=]/, '\\$&')
    .replace(/^(\d+)([.)])/, '$1\\$2');
}
