import type { Seconds } from '../book/position.ts';
import { splitReference } from '../book/reference.ts';
import { withoutControls } from '../book/text-document.ts';
import type { Mark, Point } from '../store/book-record.ts';
import { type BookmarkSet, xmlSafe } from './bookmark-set.ts';
import { isAnchored } from './mark-finder.ts';

const PROLOG = `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE bookmarkSet PUBLIC "-//NISO//DTD bookmark 2005-1//EN" "http://www.daisy.org/z3986/2005/bookmark-2005-1.dtd">
<bookmarkSet xmlns="http://www.daisy.org/z3986/2005/bookmark/">`;

/** Z39.86 §9. The marks must already be in document order. */
export function writeBmk({ title, uid, lastMark, marks, tracks = [] }: BookmarkSet): string {
  const points = [lastMark ?? [], ...marks.map(({ start, end }) => [start, end ?? []])].flat(2);
  const content = [
    // The DTD has no place for these, and other players pass over a processing instruction.
    ...tracks.map(
      ({ path, fingerprint }) => `<?bellis-track ${fingerprint} ${encodeURIComponent(xmlSafe(path))}?>`,
    ),
    ...(points.some(isAnchored) ? points.map(anchorLine) : []),
    `<title>${leaf('text', withoutControls(title))}</title>`,
    leaf('uid', uid),
    ...(lastMark ? branch('lastmark', '', pointLines(lastMark)) : []),
    ...marks.flatMap(markLines),
  ];
  return [PROLOG, ...indented(content), '</bookmarkSet>', ''].join('\n');
}

/** One line for each point of the file, in their order, so that Bellis finds the points again in a book that has been edited. */
function anchorLine({ ref, words, sound }: Point): string {
  return `<?bellis-point ${encodeURIComponent(JSON.stringify({ ref, words, sound }))}?>`;
}

function markLines({ start, end, label, language, note, audio }: Mark): string[] {
  const clip =
    audio &&
    attribute('src', uri(audio.src)) +
      attribute('clipBegin', clock(audio.begin)) +
      attribute('clipEnd', audio.end === null ? undefined : clock(audio.end));
  const noteContent = [...(note ? [leaf('text', note)] : []), ...(clip ? [`<audio${clip}/>`] : [])];
  const noteLines = noteContent.length > 0 ? branch('note', '', noteContent) : [];
  if (end) {
    const ends = [
      ...branch('hiliteStart', '', pointLines(start)),
      ...branch('hiliteEnd', '', pointLines(end)),
    ];
    return branch('hilite', attribute('label', label), [...ends, ...noteLines]);
  }
  const lang = attribute('xml:lang', /^[A-Za-z0-9-]+$/.test(language ?? '') ? language : undefined);
  return branch('bookmark', attribute('label', label) + lang, [...pointLines(start), ...noteLines]);
}

function pointLines({ ncxRef = '', ref, timeOffset, charOffset }: Point): string[] {
  const hasTime = timeOffset !== undefined || charOffset === undefined;
  return [
    leaf('ncxRef', uri(ncxRef)),
    leaf('URI', uri(ref)),
    ...(hasTime ? [leaf('timeOffset', clock(timeOffset ?? 0))] : []),
    ...(charOffset === undefined ? [] : [leaf('charOffset', String(charOffset))]),
  ];
}

/** A full clock value (§7.7), to the millisecond or finer. */
function clock(time: Seconds): string {
  const [whole = '0', fraction = ''] = time.toFixed(6).split('.');
  const twoDigits = (value: number): string => String(Math.floor(value) % 60).padStart(2, '0');
  const seconds = Number(whole);
  return `${Math.floor(seconds / 3600)}:${twoDigits(seconds / 60)}:${twoDigits(seconds)}.${fraction.replace(/0{1,3}$/, '')}`;
}

function uri(ref: string): string {
  const { path, id } = splitReference(xmlSafe(ref));
  return encodeURI(path).replace(/[#?]/g, encodeURIComponent) + (id ? `#${encodeURI(id)}` : '');
}

function escaped(text: string): string {
  const named: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
  return xmlSafe(text).replace(
    /[&<>"\t\r\n]/g,
    (character) => named[character] ?? `&#${character.charCodeAt(0)};`,
  );
}

function attribute(name: string, value: string | undefined): string {
  return value === undefined ? '' : ` ${name}="${escaped(value)}"`;
}

function leaf(name: string, text: string): string {
  return `<${name}>${escaped(text)}</${name}>`;
}

function branch(name: string, attributes: string, lines: readonly string[]): string[] {
  return [`<${name}${attributes}>`, ...indented(lines), `</${name}>`];
}

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}
