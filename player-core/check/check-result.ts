import type { Seconds } from '../book/position.ts';
import { splitReference } from '../book/reference.ts';
import type { Clip } from '../book/section.ts';
import { withoutControls } from '../book/text-document.ts';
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

export interface CheckFinding extends Spot {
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

export interface Overview {
  readonly uid: string;
  readonly format: string;
  readonly plays: 'yes' | 'partly' | 'no';
  /** The audio that the book should have, and how much of that cannot be played. */
  readonly seconds: Seconds;
  readonly missing: Seconds;
}

export interface CheckResult {
  /** Absent if the book cannot be opened. */
  readonly overview?: Overview | undefined;
  readonly title: string;
  readonly findings: readonly CheckFinding[];
  /** Empty without listening. */
  readonly loudness: readonly Loudness[];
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

/** The places that a tester has flagged in the copy of a book at a path. They are kept among its bookmarks. */
export function flagsAmong(marks: readonly Mark[], path: string): CheckFinding[] {
  return marks
    .filter(({ flag, copy = path }) => flag && copy === path)
    .map(({ start: { ref, timeOffset }, label, note }) =>
      findingOf(
        'flag',
        splitReference(ref).path,
        null,
        `Flagged at ${ref}: ${[label, note].filter(Boolean).join('. ') || 'no note.'}`,
        { ref, timeOffset },
      ),
    );
}
