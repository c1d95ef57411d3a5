import { isClockValue, parseClockValue } from '../../book/clock-value.ts';
import type { Seconds } from '../../book/position.ts';
import { plainText } from '../../book/text-document.ts';
import type { Profiles } from '../audio/audio-profile.ts';
import type { Inspection } from '../inspection.ts';
import { type LocatedXml, named, type Tag } from '../located-xml.ts';
import { clipsIn, exactTime, timesOf } from '../written-clips.ts';
import type { EpubPackage } from './package-checks.ts';

const TOLERANCE: Seconds = 1;

/** EPUB 3.3 §9.2: for each element, the names of its children in a row, and the attributes that it must have. */
const ELEMENTS: ReadonlyMap<
  string,
  { readonly children: RegExp; readonly demand: string; readonly needs?: string }
> = new Map([
  ['smil', { children: /^(head )?body $/, demand: 'a body, after at most a head' }],
  ['body', { children: /^((seq|par) )+$/, demand: 'one or more of seq and par' }],
  ['seq', { children: /^((seq|par) )+$/, demand: 'one or more of seq and par', needs: 'epub:textref' }],
  ['par', { children: /^(text |text audio |audio text )$/, demand: 'one text, and at most one audio' }],
  ['text', { children: /^$/, demand: 'nothing', needs: 'src' }],
  ['audio', { children: /^$/, demand: 'nothing', needs: 'src' }],
]);

/** The core media types of audio (§3.2), by the format and coding of the file. */
const AUDIO_TYPES: ReadonlyMap<string, RegExp> = new Map([
  ['mp3 MPEG audio', /^audio\/mpeg$/],
  ['mp4 AAC', /^audio\/mp4\b/],
  ['ogg Opus', /^audio\/(ogg\s*;\s*codecs\s*=\s*"?opus"?|opus)$/],
]);

export async function checkOverlays(
  inspection: Inspection,
  epub: EpubPackage,
  profiles: Profiles,
): Promise<void> {
  const { document, items } = epub;
  const documentsOf = new Map<Tag, string[]>();
  for (const [path, item] of items) {
    const { 'media-overlay': id } = item.attributes;
    const overlay = document.ids.get(id ?? '');
    if (overlay?.attributes['media-type'] === 'application/smil+xml')
      documentsOf.set(overlay, [...(documentsOf.get(overlay) ?? []), path]);
    else if (id !== undefined)
      inspection.report(
        'epub-overlay-link',
        item,
        `media-overlay names "${id}", which is no overlay of the manifest.`,
      );
  }
  let total = 0;
  for (const [path, item] of items) {
    if (item.attributes['media-type'] !== 'application/smil+xml') continue;
    const overlay = await inspection.load(path);
    if (overlay) {
      checkStructure(inspection, overlay);
      checkTextReferences(inspection, overlay, documentsOf.get(item) ?? []);
      checkAudio(inspection, overlay, epub, profiles);
    }
    const clips = overlay && clipsIn(inspection, overlay);
    const length = clips?.reduce(
      (sum, { src, begin, end }) =>
        sum + Math.max(0, (end ?? profiles.get(src)?.duration ?? Number.NaN) - begin),
      0,
    );
    // Text with no audio is left to a synthetic voice, whose time nobody can add up.
    const isTimed = clips?.length === named(overlay, 'par').length;
    total += checkDuration(
      inspection,
      document,
      `#${item.attributes.id}`,
      path,
      isTimed ? length : undefined,
    );
  }
  if (documentsOf.size > 0) checkDuration(inspection, document, undefined, 'the whole book', total);
}

function checkStructure(inspection: Inspection, { root, all }: LocatedXml): void {
  const report = (tag: Tag, fault: string): void => inspection.report('epub-overlay', tag, fault);
  if (root.local !== 'smil' || !Object.values(root.attributes).includes('http://www.w3.org/ns/SMIL'))
    report(root, 'The root is not the smil element of SMIL 3.');
  if (root.attributes.version !== '3.0') report(root, 'The version must be 3.0.');
  for (const tag of all) {
    const { children, demand, needs } = ELEMENTS.get(tag.local) ?? {};
    if (children && !children.test(tag.elements.map(({ local }) => `${local} `).join('')))
      report(tag, `A ${tag.local} must hold ${demand}.`);
    if (needs && !tag.attributes[needs]) report(tag, `This ${tag.local} has no ${needs}.`);
    for (const time of tag.local === 'audio' ? timesOf(tag) : [])
      if (time !== undefined && (!isClockValue(time) || time.includes('npt')))
        report(tag, `"${time}" is not a clock value.`);
  }
}

function checkTextReferences(
  inspection: Inspection,
  overlay: LocatedXml,
  documents: readonly string[],
): void {
  const orders = new Map(
    documents.map((path) => [
      path,
      new Map(inspection.documents.get(path)?.all.map((tag, index) => [tag, index])),
    ]),
  );
  const reached = new Map<string, number>();
  for (const tag of named(overlay, 'text', 'seq', 'body')) {
    const uri = tag.local === 'text' ? tag.attributes.src : tag.attributes['epub:textref'];
    if (!uri) continue;
    const { path, id, target } = inspection.follow(tag, uri);
    if (!documents.includes(path))
      inspection.report(
        'epub-overlay-link',
        tag,
        `This reads ${path}, whose manifest item does not name this overlay.`,
      );
    else if (id && !target && inspection.documents.has(path))
      inspection.report('epub-overlay-link', tag, `This reads "${id}", which is not in ${path}.`);
    const order = target && tag.local === 'text' ? orders.get(path)?.get(target) : undefined;
    if (order === undefined) continue;
    if (order < (reached.get(path) ?? 0))
      inspection.report('epub-overlay-order', tag, `"${id}" is read after text that follows it.`);
    reached.set(path, order);
  }
  for (const path of documents)
    if (!named(overlay, 'text').some((tag) => inspection.follow(tag, tag.attributes.src).path === path))
      inspection.report(
        'epub-overlay-link',
        overlay.root,
        `${path} names this overlay, which reads none of it.`,
      );
}

function checkAudio(
  inspection: Inspection,
  overlay: LocatedXml,
  { items }: EpubPackage,
  profiles: Profiles,
): void {
  const firstUses = new Map(
    clipsIn(inspection, overlay)
      .toReversed()
      .map(({ src, tag }) => [src, tag]),
  );
  for (const [path, tag] of firstUses) {
    const [item, profile] = [items.get(path), profiles.get(path)];
    if (!item) inspection.report('epub-manifest', tag, `${path} is used here, but is not in the manifest.`);
    if (!item || !profile) continue;
    const { 'media-type': stated = '' } = item.attributes;
    const wanted = AUDIO_TYPES.get(`${profile.format} ${profile.coding}`);
    if (!wanted)
      inspection.report(
        'epub-overlay-audio',
        item,
        `${path} holds ${profile.coding} (${profile.format}), which not every reading system plays.`,
      );
    else if (!wanted.test(stated))
      inspection.report(
        'epub-overlay-audio',
        item,
        `${path} holds ${profile.coding}, but its media-type is ${stated}.`,
      );
  }
}

/** Gives the stated duration, or NaN. */
function checkDuration(
  inspection: Inspection,
  document: LocatedXml,
  refines: string | undefined,
  name: string,
  actual = Number.NaN,
): Seconds {
  const meta = named(document, 'meta').find(
    ({ attributes }) => attributes.property === 'media:duration' && attributes.refines === refines,
  );
  const stated = meta && isClockValue(plainText(meta)) ? parseClockValue(plainText(meta)) : undefined;
  if (!meta || stated === undefined) {
    inspection.report(
      'epub-duration',
      meta ?? named(document, 'metadata')[0] ?? document.root,
      `No media:duration gives the length of ${name}.`,
    );
    return Number.NaN;
  }
  if (Math.abs(stated - actual) > TOLERANCE)
    inspection.report(
      refines === undefined ? 'epub-duration-sum' : 'epub-duration-clips',
      meta,
      `The duration of ${name} is given as ${exactTime(stated)}, but its parts come to ${exactTime(actual)}.`,
    );
  return stated;
}
