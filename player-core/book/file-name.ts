/** Windows keeps these names for devices, whatever ending they have. */
const DEVICE_NAME = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

// biome-ignore format: one style to a line
/** How a name may be spelt. `standIn` is for a text of which nothing is left, and `prefix` goes before the name of a device. */
const STYLES = {
  /** In any script, as every system allows it. */
  readable: { refused: /[\p{Cc}<>:"/\\|?*\s]+/gu, filler: ' ', ends: /^[. ]+|[. ]+$/g, needs: /./, longest: 80, standIn: 'Book', prefix: 'Book ' },
  /** With only the characters of Z39.86 §3.3.1, as §9.1 asks of a bookmark file. */
  portable: { refused: /[^A-Za-z0-9._-]+/g, filler: '_', ends: /^[.-]+|\.+$/g, needs: /[A-Za-z0-9]/, longest: 120, standIn: 'marks', prefix: '_' },
} as const;

export function isDeviceName(name: string): boolean {
  return DEVICE_NAME.test(name);
}

/** A title or an identifier as the name of a file or folder. */
export function fileNameOf(text: string, style: keyof typeof STYLES = 'readable'): string {
  const { refused, filler, ends, needs, longest, standIn, prefix } = STYLES[style];
  const characters = [...text.replace(refused, filler)];
  const name = characters.slice(0, longest).join('').replace(ends, '');
  if (!needs.test(name)) return standIn;
  return isDeviceName(name) ? prefix + name : name;
}
