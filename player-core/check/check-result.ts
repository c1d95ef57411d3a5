import { formatClock } from '../book/clock-value.ts';
import type { CodedMessage } from '../book/coded-message.ts';
import type { Seconds } from '../book/position.ts';
import { splitReference } from '../book/reference.ts';
import type { Clip } from '../book/section.ts';
import { withoutControls } from '../book/text-document.ts';
import type { ListedMark } from '../marks/mark-list.ts';
import type { Mark } from '../store/book-record.ts';
import type { Rule, RuleId } from './rules.ts';
import { RULES } from './rules.ts';

/** Where a finding can be heard. */
export interface Spot {
  readonly ref?: string | undefined;
  readonly timeOffset?: Seconds | undefined;
  /** The stretch of audio that it is about. With no `ref`, no phrase plays it. */
  readonly audio?: Clip | undefined;
}

/** Where a finding is, as a reader knows the book. Each is null where the book has none there, or the finding has no place. */
export interface Whereabouts {
  readonly heading: string | null;
  readonly page: string | null;
  /** From the start of the book. */
  readonly time: Seconds | null;
}

export interface CheckFinding extends Spot, Whereabouts {
  readonly severity: Rule['severity'];
  readonly rule: RuleId;
  readonly file: string;
  /** Null where it is about a file as a whole. */
  readonly line: number | null;
  readonly message: string;
  readonly clause: string;
  /** More than 1 for the last of a flood, which stands for the rest. */
  readonly count: number;
}

/** The level of speech in a stretch of the book, in dB of full scale. Null stands for silence. */
export interface Loudness {
  readonly time: Seconds;
  readonly level: number | null;
  readonly src: string;
}

export const LOSS_KINDS = ['absent', 'cut', 'damaged', 'undecodable', 'silent'] as const;
export type LossKind = (typeof LOSS_KINDS)[number];

/** All the audio of a book that is lost in one way. */
export interface Loss {
  readonly kind: LossKind;
  readonly seconds: Seconds;
  /** False where more is lost than `seconds`, and nothing shows how much. */
  readonly isMeasured: boolean;
}

/** Why a check cannot tell whether more is lost than it found. */
export const DOUBTS = ['not-listened', 'no-decoder', 'other-unit', 'late-chapter', 'track-gap'] as const;
export type Doubt = (typeof DOUBTS)[number];

export const PLAYS = ['yes', 'partly', 'no', 'unknown'] as const;

export interface Overview {
  readonly uid: string;
  readonly format: string;
  readonly plays: (typeof PLAYS)[number];
  /** The audio that the book should have. It has more if `isLengthKnown` is false. */
  readonly seconds: Seconds;
  readonly isLengthKnown: boolean;
  /** The audio that was found to be lost. `secondsMissing` says whether that is all. */
  readonly missing: Seconds;
  readonly losses: readonly Loss[];
  /** How many sections, and texts that are not narrated, cannot be read. */
  readonly lostParts: number;
  readonly doubts: readonly Doubt[];
  /** Why none of the book can be presented, if that is so. */
  readonly obstacle: CodedMessage | null;
}

/** Whether the narration was compared with the text. */
export const COMPARISONS = ['not-asked', 'not-possible', 'in-part', 'compared'] as const;
export type Comparison = (typeof COMPARISONS)[number];

export interface CheckResult {
  /** Absent if the book cannot be opened. */
  readonly overview?: Overview | undefined;
  /** Why it cannot be opened. */
  readonly failure?: CodedMessage | undefined;
  /** There is no book to judge, since the path leads to nothing, or to a folder with nothing like a book. */
  readonly isAbsent?: boolean | undefined;
  readonly title: string;
  readonly findings: readonly CheckFinding[];
  /** Empty without listening. */
  readonly loudness: readonly Loudness[];
  readonly narration: Comparison;
}

export const SEVERITIES = ['error', 'warning', 'note'] as const;

export function findingOf(
  rule: RuleId,
  file: string,
  line: number | null,
  fault: string,
  spot: Spot = {},
): CheckFinding {
  const { severity, clause, mend } = RULES[rule];
  return {
    severity,
    rule,
    file: withoutControls(file),
    line,
    message: withoutControls(`${fault} ${mend}`.trim()),
    clause,
    count: 1,
    ...spot,
    ...whereabouts({}),
  };
}

export function whereabouts({
  heading,
  page,
  time,
}: Pick<ListedMark, 'heading' | 'page' | 'time'>): Whereabouts {
  return {
    heading: heading ? withoutControls(heading) : null,
    page: page ? withoutControls(page) : null,
    time: time === undefined ? null : Math.round(time * 100) / 100,
  };
}

export function countOf(findings: readonly CheckFinding[], severity?: Rule['severity']): number {
  return findings.reduce(
    (total, one) => total + (one.severity === (severity ?? one.severity) ? one.count : 0),
    0,
  );
}

/** By rule, errors first. */
export function grouped(findings: readonly CheckFinding[]): [RuleId, CheckFinding[]][] {
  return SEVERITIES.flatMap((severity) =>
    (Object.keys(RULES) as RuleId[])
      .map((id): [RuleId, CheckFinding[]] => [
        id,
        findings.filter((one) => one.rule === id && one.severity === severity),
      ])
      .filter(([, { length }]) => length > 0),
  );
}

export function placeText({ file, line }: CheckFinding): string {
  return line === null ? file : `${file}:${line}`;
}

/** Such as `Chapter 2, page 14, 1:02:03`. It is empty for a finding with no place. */
export function whereaboutsText({ heading, page, time }: Whereabouts): string {
  return [heading, page && `page ${page}`, time !== null && formatClock(time)].filter(Boolean).join(', ');
}

/**
 * The places that a tester has flagged in the copy of a book at a path. They are kept among its bookmarks.
 * Listed marks give their flags a heading, page and time.
 */
export function flagsAmong(marks: readonly (Mark | ListedMark)[], path: string): CheckFinding[] {
  return marks.flatMap((given) => {
    const { flag, copy = path, start, label, note } = isListed(given) ? given.mark : given;
    if (!flag || copy !== path) return [];
    const { ref, timeOffset } = start;
    const message = `Flagged at ${ref}: ${[label, note].filter(Boolean).join('. ') || 'no note.'}`;
    const finding = findingOf('flag', splitReference(ref).path, null, message, { ref, timeOffset });
    return { ...finding, ...whereabouts(isListed(given) ? given : {}) };
  });
}

function isListed(mark: Mark | ListedMark): mark is ListedMark {
  return !('start' in mark);
}

/** Some of the book is neither played nor shown, and how much is not known. */
export function hasPartLeftOut({ findings }: CheckResult): boolean {
  return findings.some(({ rule }) => rule === 'left-out');
}
