// What the window may use of this folder.
export { type Waveform, waveformAt } from './audio/waveform.ts';
export {
  type CheckFinding,
  type CheckResult,
  countOf,
  flagsAmong,
  grouped,
  placeText,
  SEVERITIES,
  type Spot,
} from './check-result.ts';
export { floodText } from './html-report.ts';
export { readLocated } from './located-xml.ts';
export { allMetadata } from './metadata.ts';
export { firstToMend, howItPlays, secondsMissing } from './overview.ts';
export { factsOf, type PhraseFacts } from './phrase-facts.ts';
export { type Action, verdictOf } from './verdict.ts';
export { exactTime } from './written-clips.ts';
