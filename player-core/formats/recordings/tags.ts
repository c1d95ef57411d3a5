import { parseFromTokenizer } from 'music-metadata';
import { AbstractRandomAccessTokenizer, EndOfStreamError, type INormalizedReadChunkOptions } from 'strtok3';
import type { ByteSource } from '../../book/book-files.ts';
import { plainText } from '../../book/text-document.ts';
import type { Recording } from './recording.ts';

/** Lets music-metadata read a file by ranges. */
class SourceTokenizer extends AbstractRandomAccessTokenizer {
  override readonly fileInfo: { size: number; path: string };

  constructor(
    private readonly source: ByteSource,
    path: string,
  ) {
    super();
    this.fileInfo = { size: source.size, path };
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

/** The tags of an MPEG, WAV or AIFF file. One whose tags cannot be read may still play. */
export async function readTaggedRecording(source: ByteSource, path: string): Promise<Recording> {
  const { common, format } =
    (await parseFromTokenizer(new SourceTokenizer(source, path), {
      skipCovers: true,
      includeChapters: true,
    }).catch(() => undefined)) ?? {};
  const text = (tag: string | undefined): string | undefined => plainText(tag ?? '') || undefined;
  return {
    path,
    format: 'Audio',
    title: text(common?.title),
    album: text(common?.album),
    artist: text(common?.artist ?? common?.albumartist),
    track: common?.track.no ?? undefined,
    disc: common?.disk.no ?? undefined,
    chapters: (format?.chapters ?? [])
      .map(({ start, timeScale = 1, title }) => ({ begin: start / timeScale, title: text(title) ?? '' }))
      .sort((one, other) => one.begin - other.begin),
  };
}
