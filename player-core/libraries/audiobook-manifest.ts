import * as v from 'valibot';
import { PROTECTED } from '../book/book-error.ts';
import { CodedError } from '../book/coded-message.ts';
import { fileNameOf } from '../book/file-name.ts';
import { AUDIO_FILE, baseNameOf } from '../formats/recordings/audio-names.ts';
import { addressOf, decodePath, type Reply, type Resource, unreadableReply } from './library-service.ts';
import { endingOf } from './opds-formats.ts';

const optionalText = v.fallback(v.optional(v.string()), undefined);

/** Readium has `href`, `type` and `title`, where W3C Audiobooks has `url`, `encodingFormat` and `name`, or only an address. */
const trackSchema = v.pipe(
  v.unknown(),
  v.transform((track) => (typeof track === 'string' ? { url: track } : track)),
  v.object({
    href: optionalText,
    url: optionalText,
    type: optionalText,
    encodingFormat: optionalText,
    title: optionalText,
    name: optionalText,
    properties: v.optional(v.object({ encrypted: v.optional(v.unknown()) })),
  }),
);

const manifestSchema = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ readingOrder: v.optional(v.array(trackSchema)), spine: v.optional(v.array(trackSchema)) }),
);

type Track = v.InferOutput<typeof trackSchema>;

/**
 * The files of an audiobook that a catalogue gives as a manifest. The manifest is kept with them, for its title and chapters,
 * if it can tell them apart by their names. Otherwise the files are numbered in its order.
 */
export function resourcesOfManifest({ bytes, url }: Reply): Resource[] {
  const { success, output: manifest } = v.safeParse(manifestSchema, new TextDecoder().decode(bytes));
  if (!success) throw unreadableReply();
  const tracks = new Map<string, Track>();
  for (const track of manifest.readingOrder ?? manifest.spine ?? []) {
    if (track.properties?.encrypted) throw new CodedError(PROTECTED);
    const file = (track.href ?? track.url)?.replace(/#.*/, '');
    if (!file) throw unreadableReply();
    const address = addressOf(file, url);
    if (!tracks.has(address)) tracks.set(address, track);
  }
  if (tracks.size === 0) throw unreadableReply();

  const named = [...tracks.keys()].map((address) => resource(address, nameIn(address)));
  const names = named.map(({ path }) => path.toLowerCase());
  const areNamesFit =
    new Set(names).size === names.length &&
    names.every((name) => AUDIO_FILE.test(name) && name === fileNameOf(name));
  if (areNamesFit) return [resource(url, 'manifest.json'), ...named];
  return [...tracks].map(([address, track], index) => resource(address, numberedName(address, track, index)));
}

function resource(url: string, path: string): Resource {
  return { url, path, size: undefined };
}

function nameIn(address: string): string {
  return decodePath(baseNameOf(address.replace(/\?.*/, '')));
}

function numberedName(address: string, { type, encodingFormat, title, name }: Track, index: number): string {
  const own = nameIn(address);
  const ending = AUDIO_FILE.test(own) ? own.split('.').at(-1) : endingOf(type ?? encodingFormat);
  const number = String(index + 1).padStart(3, '0');
  // A file that is an m4b would count as a whole book of its own.
  const endingOfPart = ending === 'm4b' ? 'm4a' : (ending ?? 'mp3');
  return `${fileNameOf(`${number} ${title ?? name ?? ''}`)}.${endingOfPart}`;
}
