import { BookError } from '../../book/book-error.ts';
import type { ByteSource } from '../../book/book-files.ts';
import { loadOnce } from '../../load-once.ts';
import type { AudioFile } from '../audio-file.ts';
import { bisect, type Landmark } from '../bisect.ts';
import { type Block, blockFile } from '../block-file.ts';
import { CODINGS } from '../codings.ts';
import { type DecoderMaker, decodeAfresh, framesOf } from '../packet-decoder.ts';
import { endOfLink, type OggLink, readLink } from './ogg-link.ts';
import { firstPageIn, type OggPage, PacketAssembler, pagesIn } from './ogg-pages.ts';

const TAIL_BYTES = 96 * 1024;

/** Opus, Vorbis or FLAC in Ogg, from the link that starts at an offset. Pages state their times, so a seek needs no index. */
export async function openOgg(source: ByteSource, path: string, start: number): Promise<AudioFile> {
  const link = await readLink(source, path, start);
  const { head, setup } = link;
  const { name: coding, load } = CODINGS[link.coding];
  const decoder = await load();
  if (typeof decoder === 'string') throw BookError.unsupported(path, decoder);
  const stream = new OggStream(source, link, decoder);
  const { zero, framesPerByte } = await stream.readStart();
  return blockFile(
    {
      coding,
      sampleRate: setup.sampleRate,
      channels: setup.channels === 2 ? 2 : 1,
      roughLength: framesPerByte * (source.size - head.end),
      lengthUpTo: async (limit) => Math.max(0, Math.min(limit, (await stream.extent()).last.granule - zero)),
      hasSoundAtEnd: true,
      fill: (block) => stream.fill(block, zero),
      async damage() {
        const time = Math.max(0, (await stream.extent()).last.granule - zero) / setup.sampleRate;
        return (await stream.isCut()) ? [{ kind: 'cut', time, seconds: null }] : [];
      },
      async next() {
        const { end } = await stream.extent();
        return end < source.size ? openOgg(source, path, end) : undefined;
      },
    },
    path,
  );
}

class OggStream {
  /** Its last page, and where the next link starts. */
  readonly extent = loadOnce(async () => {
    const { head } = this.link;
    const end = await endOfLink(this.source, this.link);
    for (let reach = TAIL_BYTES; ; reach *= 4) {
      const start = Math.max(head.end, end - reach);
      let last: OggPage | undefined;
      for await (const page of this.pagesIn(start, end)) if (page.granule >= 0) last = page;
      if (last || start === head.end) return { end, last: last ?? head };
    }
  });

  /** The time at the start of the first packet. */
  private origin = 0;

  constructor(
    private readonly source: ByteSource,
    private readonly link: OggLink,
    private readonly makeDecoder: DecoderMaker,
  ) {}

  /** A recording of a broadcast starts at a late time. Vorbis may start before zero, and that much is dropped. */
  async readStart(): Promise<{ zero: number; framesPerByte: number }> {
    const { head, setup, preSkip } = this.link;
    const assembler = new PacketAssembler();
    const packets: Uint8Array[] = [];
    const first = await firstPageIn(
      this.pagesIn(head.end),
      (page) => packets.push(...assembler.add(page)) > 0,
    );
    if (!first) return { zero: preSkip, framesPerByte: 0 };
    const frames = await decodeAfresh(this.makeDecoder, setup, packets).then(framesOf, () => first.granule);
    const isSecond = first.sequence === head.sequence + 1 || first.isContinued;
    this.origin = first.isLast || !isSecond ? 0 : first.granule - frames;
    return { zero: Math.max(0, this.origin) + preSkip, framesPerByte: frames / (first.end - head.end) };
  }

  /** The sound of each page is placed by the time that the page states, so damage shifts nothing after it. */
  async fill(block: Block, zero: number): Promise<void> {
    const { coding, setup } = this.link;
    const { end, last } = await this.extent();
    let before = await this.pageBefore(block.start + zero - CODINGS[coding].leadIn);
    // The last page is placed by its start, since its end is trimmed. So the decoder must be running by then.
    if (before && before.sequence + 1 >= last.sequence) before = await this.pageBefore(before.granule - 1);
    const assembler = new PacketAssembler();
    if (before) assembler.add(before);
    let time = before?.granule ?? this.origin;
    const decoder = await this.makeDecoder(setup);
    try {
      for await (const page of this.pagesIn(before?.end ?? this.link.head.end, end)) {
        const packets = assembler.add(page);
        if (packets.length === 0) continue;
        const sound = await decoder.decode(packets);
        const byEnd = page.granule - framesOf(sound);
        block.place(sound, (page.isLast ? Math.max(time, byEnd) : byEnd) - zero);
        time = page.granule;
        if (time - zero >= block.end) break;
      }
    } finally {
      decoder.close();
    }
    block.isDamaged ||= block.end === last.granule - zero && (await this.isCut());
  }

  /** Whether the file ends in part of a page, before the page that is flagged as the last. */
  async isCut(): Promise<boolean> {
    const { end, last } = await this.extent();
    return !last.isLast && last.end < end && end === this.source.size;
  }

  /** The last page of sound that ends at or before a time. */
  private async pageBefore(time: number): Promise<OggPage | undefined> {
    const { end, last } = await this.extent();
    const landmarkAfter = async (offset: number): Promise<Landmark | undefined> => {
      const page = await firstPageIn(this.pagesIn(offset, end), ({ granule }) => granule >= 0);
      return page && { offset: page.offset, time: page.granule };
    };
    const range = {
      low: { offset: this.link.head.end, time: this.origin },
      high: { offset: last.offset, time: last.granule },
    };
    let before: OggPage | undefined;
    for await (const page of this.pagesIn((await bisect(time, range, landmarkAfter)).offset, end)) {
      if (page.granule > time) break;
      if (page.granule >= 0) before = page;
    }
    return before;
  }

  private async *pagesIn(start: number, end?: number): AsyncGenerator<OggPage> {
    for await (const page of pagesIn(this.source, start, end)) {
      if (page.isFirst) return;
      if (page.serial === this.link.head.serial) yield page;
    }
  }
}
