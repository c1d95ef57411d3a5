/** The fonts that a book brings. Each gets a family name of its own, so that none can stand in for a font of the window. */

export interface BookFont {
  readonly family: string;
  /** The files to try, in order. */
  readonly paths: readonly string[];
  readonly descriptors: FontFaceDescriptors;
}

const FONT_MARKERS = /^(wOFF|wOF2|OTTO|true|ttcf|\0.\0\0)/s;
const MOST_FONTS = 40;

export function fontOf({ style }: CSSFontFaceRule, resolve: (href: string) => string): BookFont {
  const descriptor = (name: string): string => style.getPropertyValue(name) || 'normal';
  return {
    family: unquoted(style.getPropertyValue('font-family')),
    paths: [...style.getPropertyValue('src').matchAll(/url\("([^"]*)"\)/g)].map(([, href = '']) =>
      resolve(href.replace(/[?#].*/, '')),
    ),
    descriptors: {
      weight: descriptor('font-weight'),
      style: descriptor('font-style'),
      unicodeRange: style.getPropertyValue('unicode-range') || 'U+0-10FFFF',
    },
  };
}

function unquoted(family: string): string {
  return family
    .replace(/["'\\]/g, '')
    .trim()
    .toLowerCase();
}

/** Gives undefined if the list names none of the book's fonts. */
export function withBookFonts(families: string, fonts: readonly BookFont[]): string | undefined {
  const own = families
    .split(',')
    .map(unquoted)
    .filter((name) => fonts.some(({ family }) => family === name));
  return own.length > 0 ? `${own.map((name) => `"book ${name}"`).join(', ')}, ${families}` : undefined;
}

export class BookFonts {
  private readonly faces = new Map<string, Promise<FontFace | undefined>>();

  constructor(
    private readonly urlOf: (path: string) => string,
    private readonly uid: string,
  ) {}

  /** A font that cannot be read leaves its text in the next one of the list. */
  add(fonts: readonly BookFont[]): void {
    for (const font of fonts) {
      const key = JSON.stringify(font);
      if (!this.faces.has(key) && this.faces.size < MOST_FONTS) this.faces.set(key, this.load(font));
    }
  }

  remove(): void {
    for (const loading of this.faces.values())
      void loading.then((face) => face && document.fonts.delete(face));
    this.faces.clear();
  }

  private async load({ family, paths, descriptors }: BookFont): Promise<FontFace | undefined> {
    for (const path of paths) {
      const face = await fetch(this.urlOf(path))
        .then(async (response) => unmangled(new Uint8Array(await response.arrayBuffer()), this.uid))
        .then((bytes) => new FontFace(`book ${family}`, bytes, descriptors).load())
        .catch(() => undefined);
      if (!face) continue;
      document.fonts.add(face);
      return face;
    }
    return undefined;
  }
}

/** EPUB 3.3 §4.4 mangles the first 1,040 bytes with a hash of the identifier. Adobe mangles 1,024 with the UUID itself. */
async function unmangled(bytes: Uint8Array<ArrayBuffer>, uid: string): Promise<Uint8Array<ArrayBuffer>> {
  const isFont = (some: Uint8Array): boolean =>
    FONT_MARKERS.test(String.fromCharCode(...some.subarray(0, 4)));
  if (isFont(bytes)) return bytes;
  const hash = new Uint8Array(
    await crypto.subtle.digest('SHA-1', new TextEncoder().encode(uid.replace(/[ \t\r\n]/g, ''))),
  );
  const uuid = (uid.replace(/^urn:uuid:|-/gi, '').match(/../g) ?? []).map((pair) =>
    Number.parseInt(pair, 16),
  );
  const mangled = (key: ArrayLike<number>, length: number): Uint8Array<ArrayBuffer> =>
    bytes.map((byte, at) => (at < length ? byte ^ (key[at % key.length] ?? 0) : byte));
  return [mangled(hash, 1040), mangled(uuid, 1024)].find(isFont) ?? bytes;
}
