import { type IAudioMetadata, parseFromTokenizer, selectCover } from 'music-metadata';
import { AbstractRandomAccessTokenizer, EndOfStreamError, type INormalizedReadChunkOptions } from 'strtok3';
import { ascii, joinBytes } from '../../audio/bytes.ts';
import { id3Length } from '../../audio/frames/frame-walker.ts';
import { type ByteSource, sourceOf } from '../../book/book-files.ts';
import { checkDocumentSize } from '../../book/limits.ts';
import { plainText } from '../../book/text-document.ts';
import type { Recording } from './recording.ts';
import { chaptersInTags } from './tagged-chapters.ts';

/** Lets music-metadata read a file by ranges. */
class SourceTokenizer extends AbstractRandomAccessTokenizer {
  override readonly fileInfo: { size: number; path: string; mimeType?: string };

  constructor(
    private readonly source: ByteSource,
    { path, mimeType }: { path: string; mimeType: string | undefined },
  ) {
    super();
    this.fileInfo = { size: source.size, path, ...(mimeType && { mimeType }) };
  }

  protected override async readAt(
    target: Uint8Array,
    { position, length, mayBeLess }: INormalizedReadChunkOptions,
  ): Promise<number> {
    const bytes = await this.source.read(position, length);
    if (bytes.length < length && !mayBeLess) throw new EndOfStreamError();
    target.set(bytes);
    return bytes.length;
  }
}

/** Enough sound after a tag for the library to know the kind of file. */
const SOUND_SAMPLE_BYTES = 64 * 1024;
const MEDIA_TYPES_OF_MARKERS: Readonly<Record<string, string>> = { OggS: 'audio/ogg', fLaC: 'audio/flac' };

/** A file whose tags cannot be read may still play. */
async function parseTags(
  source: ByteSource,
  path: string,
  skipCovers: boolean,
): Promise<IAudioMetadata | undefined> {
  const header = await source.read(0, 10);
  // The library goes by the name, which may be wrong, unless it is told the type.
  const mimeType =
    MEDIA_TYPES_OF_MARKERS[ascii(header, 0, 4)] ??
    (/\.(e?ac3|ec3|adts)$/i.test(path) ? 'audio/mpeg' : undefined);
  const tokenizer = new SourceTokenizer(await resynchronised(source, header, path), { path, mimeType });
  return parseFromTokenizer(tokenizer, { skipCovers, includeChapters: true }).catch(() => undefined);
}

/** ID3v2.3 §5: a tag may have a zero after each byte of 0xFF, which the library leaves in. A chapter has eight of them. */
async function resynchronised(source: ByteSource, header: Uint8Array, path: string): Promise<ByteSource> {
  const [, , , version = 0, , flags = 0] = header;
  const length = id3Length(header, 0);
  if (length === undefined || version > 3 || !(flags & 0x80)) return source;
  checkDocumentSize(length, path);
  const tag = await source.read(0, length);
  const plain = tag.filter((byte, at) => at < header.length || byte !== 0 || tag[at - 1] !== 0xff);
  plain[5] = flags & 0x7f;
  return sourceOf(
    joinBytes([
      plain,
      new Uint8Array(tag.length - plain.length),
      await source.read(length, SOUND_SAMPLE_BYTES),
    ]),
  );
}

/** The tags of any file but MP4. `roughDuration` places a chapter that has only a byte offset. */
export async function readTaggedRecording(
  source: ByteSource,
  path: string,
  roughDuration: number,
): Promise<Recording> {
  const { common, format, native = {} } = (await parseTags(source, path, true)) ?? {};
  const text = (tag: string | undefined): string | undefined => plainText(tag ?? '') || undefined;
  const soundStart = id3Length(await source.read(0, 10), 0) ?? 0;
  const secondsAtByte = (offset: number): number =>
    (Math.max(0, offset - soundStart) / (source.size - soundStart)) * roughDuration;
  return {
    path,
    format: 'Audio',
    title: text(common?.title),
    album: text(common?.album),
    artist: text(common?.artist ?? common?.albumartist),
    track: common?.track.no ?? undefined,
    trackCount: common?.track.of ?? undefined,
    disc: common?.disk.no ?? undefined,
    mayBeLegacy: !('vorbis' in native),
    chapters: chaptersInTags(Object.values(native).flat(), secondsAtByte),
    numberedChapters: (format?.chapters ?? [])
      .map(({ start, timeScale = 1, title }) => ({ begin: start / timeScale, title: text(title) ?? '' }))
      .sort((one, other) => one.begin - other.begin),
  };
}

export async function readTaggedCover(source: ByteSource, path: string): Promise<Uint8Array | undefined> {
  return selectCover((await parseTags(source, path, false))?.common.picture)?.data;
}
