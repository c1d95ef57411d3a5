export type Bytes = Uint8Array | number | string | Bytes[];

/** A number is one byte, and a string is Latin-1. */
export function bytes(...parts: Bytes[]): Buffer {
  return Buffer.concat(
    parts.map((part) =>
      Array.isArray(part)
        ? bytes(...part)
        : typeof part === 'number'
          ? Buffer.of(part)
          : typeof part === 'string'
            ? Buffer.from(part, 'latin1')
            : part,
    ),
  );
}

export const u16 = (...values: number[]) => bytes(values.map((value) => [value >> 8, value]));
export const u32 = (...values: number[]) => bytes(values.map((value) => u16(value >>> 16, value)));
export const wide = (text: string) => Buffer.from(text, 'utf16le').swap16();
