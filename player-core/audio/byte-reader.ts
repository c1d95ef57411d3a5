import { BookError } from '../book/book-error.ts';
import { type CodedMessage, coded } from '../book/coded-message.ts';
import { ascii, viewOf } from './bytes.ts';

/** Reads big-endian fields one after another. Past the end it throws a RangeError. */
export class ByteReader {
  private readonly view: DataView;

  constructor(
    private readonly content: Uint8Array,
    public at = 0,
  ) {
    this.view = viewOf(content);
  }

  get left(): number {
    return this.content.length - this.at;
  }

  u8(): number {
    return this.view.getUint8(this.take(1));
  }

  u16(): number {
    return this.view.getUint16(this.take(2));
  }

  u32(): number {
    return this.view.getUint32(this.take(4));
  }

  i32(): number {
    return this.view.getInt32(this.take(4));
  }

  i64(): number {
    return this.i32() * 2 ** 32 + this.u32();
  }

  bytes(length: number): Uint8Array {
    return this.content.subarray(this.take(length), this.at);
  }

  ascii(length: number): string {
    return ascii(this.bytes(length), 0, length);
  }

  skip(length: number): this {
    this.take(length);
    return this;
  }

  /** A count from the file costs nothing unless the items are really there. */
  list<Item>(count: number, read: (index: number) => Item): Item[] {
    const items: Item[] = [];
    while (items.length < count) items.push(read(items.length));
    return items;
  }

  private take(length: number): number {
    if (length < 0 || length > this.left) throw new RangeError('past the end');
    this.at += length;
    return this.at - length;
  }
}

/** Runs a reader of binary fields, and says which part of the file stopped short if one does. */
export function readingFields<Result>(file: string, part: CodedMessage, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof RangeError
      ? BookError.damaged(file, coded('its {part} is cut short or garbled', { part }))
      : error;
  }
}
