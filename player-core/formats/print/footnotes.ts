import { noteReference } from '../documents/runs.ts';
import {
  type Block,
  type Group,
  group,
  type Paragraph,
  type PrintRun,
  paragraphsIn,
  SPACE,
} from './blocks.ts';
import type { Line } from './lines.ts';
import { paragraphsOf, type Setting } from './paragraphs.ts';
import type { Box } from './printed-page.ts';

const MARK = /^(?:\d{1,3}|[*∗†‡§¶]{1,3}|[a-z])\)?$/;
const PLAIN_MARK = /^(\d{1,3}(?=[.)]? ?[\p{L}"“‘(])|[*∗†‡§¶]{1,3})/u;

/** What a page has that tells of footnotes. */
export interface NoteSigns {
  readonly rules: readonly Box[];
  /** The raised marks in the text. Undefined for a scan, in which they cannot be told. */
  readonly marks: ReadonlySet<string> | undefined;
  readonly pageHeight: number;
}

export function raisedMarksIn(lines: readonly Line[]): Set<string> {
  return new Set(
    lines.flatMap((line) =>
      line.words.slice(1).flatMap((word) => (isRaised(word, line) ? word.text.split(',') : [])),
    ),
  );
}

function isRaised({ printed }: Line['words'][number], { size, baseline }: Line): boolean {
  return printed.size < 0.9 * size && baseline - printed.baseline > 0.15 * size;
}

/** The mark of a note, if the line starts with one. */
function markOf(line: Line, { marks }: NoteSigns): string | undefined {
  const [first] = line.words;
  if (first && isRaised(first, line) && MARK.test(first.text)) return first.text;
  const [mark] = PLAIN_MARK.exec(line.text) ?? [];
  return mark && (!marks || marks.has(mark) || /\D/.test(mark)) ? mark : undefined;
}

/** The index at which the footnotes at the bottom of a column start, or its length. They are small, and marked or ruled off. */
export function startOfNotes(lines: readonly Line[], bodySize: number, signs: NoteSigns): number {
  let small = lines.length;
  while (small > 0 && (lines[small - 1]?.size ?? 0) < 0.95 * bodySize) small -= 1;
  if ((lines.at(-1)?.bottom ?? 0) < 0.3 * signs.pageHeight) return lines.length;
  for (let at = Math.max(0, Math.min(small, lines.length - 8)); at < lines.length; at++) {
    const [before, line] = [lines[at - 1], lines[at] as Line];
    const isAbove = ({ top, left, right }: Box): boolean => {
      const isAtEdge =
        Math.abs(left - line.left) < 2.5 * line.size || Math.abs(right - line.right) < 2.5 * line.size;
      const isShort = right - left > 2.5 * line.size && right - left < 17 * bodySize;
      return (
        isAtEdge &&
        isShort &&
        top < line.top + 1 &&
        top > Math.max((before?.bottom ?? 0) + 1, line.top - 2 * line.size)
      );
    };
    const isRuledOff = signs.rules.some(isAbove);
    const mark = markOf(line, signs);
    const hasRoom = !before || line.baseline - before.baseline > 1.3 * line.size;
    // In a scan the marks are often misread, so small type after a gap at the foot of the page is enough.
    const isAtFoot =
      !signs.marks &&
      at === small &&
      line.top > 0.6 * signs.pageHeight &&
      before !== undefined &&
      line.baseline - before.baseline > 1.8 * line.size;
    if (
      at >= small
        ? isRuledOff || isAtFoot || (mark && hasRoom && at > 0) || (mark && signs.marks?.has(mark))
        : isRuledOff && mark
    )
      return at;
  }
  return lines.length;
}

/** Lines before the first mark are the rest of a note from the page before. */
export function notesOf(lines: readonly Line[], signs: NoteSigns, setting: Setting, count: number): Group[] {
  const starts = [...lines.keys()].filter((at) => at === 0 || markOf(lines[at] as Line, signs));
  return starts.map((start, at) => {
    const own = lines.slice(start, starts[at + 1]);
    const mark = markOf(own[0] as Line, signs) ?? '';
    const paragraphs = paragraphsOf(own, { ...setting, bodySize: own[0]?.size ?? 0 }).map(
      (paragraph, index): Paragraph => ({
        ...paragraph,
        level: undefined,
        item: undefined,
        mayGoOn: !mark,
        // A short note often has no stop.
        isOpen: paragraph.isOpen && paragraph.runs.length > 20,
        runs:
          index === 0 && paragraph.runs[0]?.isRaised && paragraph.runs[1]?.text !== ' '
            ? paragraph.runs.toSpliced(1, 0, SPACE)
            : paragraph.runs,
      }),
    );
    return noteOf(paragraphs, setting.page, count + at, mark);
  });
}

export function noteOf(blocks: readonly Block[], page: number, index: number, mark: string): Group {
  return group('div', blocks, { id: `note-${page + 1}-${index + 1}`, role: 'doc-footnote', mark });
}

/** Makes a reference of the first raised mark in the text that each note has. */
export function withNoteReferences(blocks: readonly Block[], notes: readonly Group[]): Block[] {
  const waiting = new Map(
    notes.flatMap((note) => (note.attributes.mark ? [[note.attributes.mark, note] as const] : [])),
  );
  if (waiting.size === 0) return [...blocks];
  // A power, as in "x²", follows a single letter or a digit. It is taken only if the note has no other reference.
  const follows = (runs: readonly PrintRun[], at: number): boolean =>
    /\p{L}{2}|[^\p{L}\p{N}]$/u.test(runs[at - 1]?.text ?? '');
  const chosen = new Map<PrintRun, Group>();
  for (const isStrict of [true, false]) {
    for (const { runs } of paragraphsIn(blocks)) {
      for (const [at, run] of runs.entries()) {
        const isMark = run.isRaised || /^[*∗†‡]+$/.test(run.text);
        const note =
          isMark && at > 0 && (!isStrict || follows(runs, at))
            ? waiting.get(run.text.replace(/,$/, ''))
            : undefined;
        if (note) chosen.set(run, note);
        if (note) waiting.delete(note.attributes.mark ?? '');
      }
    }
  }
  const linked = (run: PrintRun): PrintRun => {
    const note = chosen.get(run);
    return note
      ? {
          box: run.box,
          page: run.page,
          text: '',
          isRaised: true,
          note,
          element: noteReference(run.text, note.attributes.id ?? ''),
        }
      : run;
  };
  const visit = (block: Block): Block =>
    block.kind === 'group'
      ? { ...block, blocks: block.blocks.map(visit) }
      : { ...block, runs: block.runs.map(linked) };
  return blocks.map(visit);
}
